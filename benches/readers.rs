//! Reading a city map and a scene of many walls, from bytes in memory to the scene.

use criterion::{BatchSize, Criterion, Throughput, criterion_main};
use tobs_io::{Input, Reader};
use tobs_testkit::Rng;
use tobs_testkit::grid::maps;

const WALLS: usize = 100_000;

fn readers() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let each_wall = |separator, wall: fn(usize) -> String| (0..WALLS).map(wall).collect::<Vec<_>>().join(separator);
    let entries = each_wall(",\n", |x| format!(r#"{{"wall": [{x}.5, 0, {x}.5, 8], "during": [[3, 9{x}]]}}"#));
    let rows = each_wall("\n", |x| format!("{x}.5,0,{x}.5,8,3,9{x}"));
    let city = maps::city(&mut Rng::new(1), 1024);
    let blocked = city.free.iter().filter(|&&free| !free).count();
    // Each file, and the area that its obstacles cover; a wall counts as one.
    let files = [
        ("map", city.map_text(), blocked),
        ("json", format!("{{\"obstacles\": [{entries}]}}"), WALLS),
        ("table", format!("x1,y1,x2,y2,appear,disappear\n{rows}"), WALLS),
    ];
    let mut group = criterion.benchmark_group("read");
    for (name, text, area) in files {
        let input = || Input::bytes(name, text.as_str());
        let read = |input| Reader::new().scene(input).unwrap();
        let sizes = read(input()).take_obstacles().into_iter().map(|each| each.shape().extent().unwrap().size());
        assert_eq!(sizes.map(|size| (size.width * size.height).to_i64().unwrap().max(1) as usize).sum::<usize>(), area);
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(name, |bencher| bencher.iter_batched(input, read, BatchSize::PerIteration));
    }
    group.finish();
}

criterion_main!(readers);
