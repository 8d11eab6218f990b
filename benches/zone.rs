//! The zone search, from the integer scene to the path: one query among walls, and a batch on a floor.

use criterion::{Criterion, criterion_main};
use tobs_geom::{Budget, Query, Scene, Tick};
use tobs_testkit::baseline::{Baseline, Sipp};
use tobs_testkit::grid::maps;
use tobs_testkit::{Rng, families};
use tobs_wave::{Variant, Wavefront};
use tobs_zone::ZoneSearch;

const WALLS: usize = 20_000;
const SIDE: u32 = 256;
const CLOSURES: usize = 250;
const QUERIES: usize = 100;

fn arrivals(scene: &Scene, queries: &[Query]) -> Vec<Option<Tick>> {
    let budget = Budget::unlimited();
    let mut search = ZoneSearch::new(scene, &budget).unwrap();
    search.prepare_for(queries.len(), &budget).unwrap();
    queries.iter().map(|query| Some(search.fastest(query, &budget).unwrap().path?.arrival())).collect()
}

fn walls(criterion: &mut Criterion) {
    for name in ["dense", "sparse", "beams"] {
        let (case, budget) = (families::named(name).unwrap().case(WALLS, 7), Budget::unlimited());
        let wave = Wavefront::new(&case.scene, &budget).unwrap();
        let expected = wave.fastest(&case.query, Variant::Narrowing, &budget).unwrap().path.map(|path| path.arrival());
        criterion.bench_function(&format!("zone/{name}"), |bencher| {
            bencher.iter(|| assert_eq!(arrivals(&case.scene, &[case.query]), [expected]));
        });
    }
}

fn floors(criterion: &mut Criterion) {
    let rng = &mut Rng::new(1);
    for (name, grid) in [("city", maps::city(rng, SIDE)), ("maze", maps::maze(rng, SIDE))] {
        let trips = grid.trips(rng, QUERIES);
        let grid = grid.with_closures(rng, CLOSURES, 2 * SIDE);
        let scene = grid.case(trips[0]).scene;
        let queries: Vec<_> = trips.iter().map(|&trip| grid.case(trip).query).collect();
        // A step of the grid takes two ticks.
        let mut sipp = Sipp::new(&grid);
        let expected: Vec<_> =
            trips.iter().map(|&trip| sipp.arrival(trip).map(|steps| 2 * Tick::from(steps))).collect();
        criterion.bench_function(&format!("zone/{name} batch"), |bencher| {
            bencher.iter(|| assert_eq!(arrivals(&scene, &queries), expected));
        });
    }
}

fn all() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    walls(&mut criterion);
    floors(&mut criterion);
}

criterion_main!(all);
