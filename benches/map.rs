//! A random query of a saved map, beside a binary search of an array with one entry for each node of that map.

use std::hint::black_box;

use criterion::{Criterion, criterion_main};
use tobs_geom::{Budget, Point, Query, Rect};
use tobs_map::Map;
use tobs_testkit::{Rng, families};
use tobs_wave::{Variant, Wavefront};

const WALLS: usize = 100_000;

/// Enough that the caches and the branch predictor cannot learn them.
const QUERIES: usize = 1 << 20;

/// A saved map that agrees with the wavefront's own search, and points spread evenly over its scene.
struct Subject {
    map: Map,
    goals: Vec<Point>,
}

impl Subject {
    fn of(family: &families::Family) -> Subject {
        let (case, budget) = (family.case(WALLS, 7), Budget::unlimited());
        let wavefront = Wavefront::new(&case.scene, &budget).unwrap();
        let built = Map::builder(&case.scene, case.query.start, 0).build_by_wavefront(&wavefront, Variant::Narrowing);
        let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench.tobsmap");
        built.unwrap().save(&file).unwrap();
        let map = Map::open(&file).unwrap();
        let (Rect { lo, hi }, mut rng) = (map.extent(), Rng::new(1));
        let goals: Vec<_> = (0..QUERIES).map(|_| Point::new(rng.range(lo.x, hi.x), rng.range(lo.y, hi.y))).collect();
        for goal in [case.query.goal, goals[0]] {
            let searched = wavefront.fastest(&Query::new(case.query.start, goal), Variant::Narrowing, &budget);
            assert_eq!(map.arrival(goal).unwrap(), searched.unwrap().path.map(|path| path.arrival()));
        }
        Subject { map, goals }
    }
}

fn queries() {
    let mut criterion = Criterion::default().configure_from_args();
    for family in families::ALL {
        // Built on first use, so that a filter on the command line skips the work.
        let subject = std::cell::LazyCell::new(|| Subject::of(family));
        let mut group = criterion.benchmark_group(format!("map of {}", family.name));
        group.bench_function("query", |bencher| {
            let Subject { map, goals } = &*subject;
            let mut goals = goals.iter().cycle();
            bencher.iter(|| goals.next().map(|&goal| map.arrival(goal).unwrap().expect("walls enclose nothing")))
        });
        group.bench_function("binary search", |bencher| {
            let (nodes, mut rng) = (subject.map.stats().nodes as i64, Rng::new(1));
            let array: Vec<i64> = (0..nodes).collect();
            let keys: Vec<i64> = (0..QUERIES).map(|_| rng.range(0, nodes - 1)).collect();
            let mut keys = keys.iter().cycle();
            bencher.iter(|| keys.next().map(|key| black_box(&array).binary_search(key).expect("every key is there")))
        });
    }
}

criterion_main!(queries);
