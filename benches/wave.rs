//! The wavefront on the families of walls: preparing, one query, and a flood.

use criterion::{Criterion, criterion_main};
use tobs_geom::Budget;
use tobs_testkit::families;
use tobs_wave::{Trail, Variant, Wavefront};
use tobs_zone::ZoneSearch;

const WALLS: usize = 10_000;

fn wavefront(criterion: &mut Criterion) {
    let budget = Budget::unlimited();
    for name in ["dense", "sparse", "comb", "diagonals", "beams"] {
        let case = families::named(name).unwrap().case(WALLS, 7);
        let slits = WALLS as i64 / 2;
        let expected = if name == "comb" {
            Some(16 * slits * slits + 5 * slits + 4)
        } else {
            let outcome = ZoneSearch::new(&case.scene, &budget).unwrap().fastest(&case.query, &budget).unwrap();
            outcome.path.map(|path| path.arrival())
        };
        let mut group = criterion.benchmark_group(format!("wavefront on {name}"));
        group.sample_size(10);
        let prepare = || Wavefront::new(&case.scene, &budget).unwrap();
        group.bench_function("prepare", |bencher| bencher.iter(prepare));
        let prepared = prepare();
        group.bench_function("fastest", |bencher| {
            bencher.iter(|| {
                let outcome = prepared.fastest(&case.query, Variant::Narrowing, &budget).unwrap();
                assert_eq!(outcome.path.map(|path| path.arrival()), expected);
            })
        });
        group.bench_function("flood", |bencher| {
            bencher.iter(|| {
                let flood = prepared.flood(case.query.start, 0, Variant::Narrowing, &budget).unwrap();
                let holding = flood.patches.iter().filter(|patch| patch.rect.contains(case.query.goal));
                let earliest = holding
                    .map(|patch| {
                        Trail::open(&*flood.trail).unwrap().path(patch.source, case.query.goal).unwrap().arrival()
                    })
                    .min();
                assert_eq!(earliest, expected);
            })
        });
    }
}

fn all() {
    let mut criterion = Criterion::default().configure_from_args();
    wavefront(&mut criterion);
}

criterion_main!(all);
