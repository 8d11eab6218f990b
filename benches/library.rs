//! What the library adds to a solver: turning a scene into ticks, choosing a route, checking it, and shooting rays.

use criterion::{BatchSize, Criterion, criterion_main};
use tobs::{Heading, Obstacle, Planner, Query, Ray, Rect, Scene};

const BAFFLES: i32 = 50_000;

/// A corridor with walls from both sides in turn. The way through takes two steps for each.
fn slalom() -> (Scene, Query) {
    let baffles = (1..=BAFFLES).map(|x| Obstacle::wall((x, x % 2), (x, x % 2 + 2)));
    (Scene::new().with_obstacles(baffles), Query::new((0, 1), (BAFFLES + 1, 2)))
}

fn paths(criterion: &mut Criterion) {
    let (scene, query) = slalom();
    let scene = scene.with_bounds(Rect::new((0, 0), (BAFFLES + 1, 3)));
    criterion.bench_function("library/build", |bencher| {
        bencher.iter_batched(|| scene.clone(), |scene| Planner::new(scene).unwrap(), BatchSize::LargeInput);
    });

    let (planner, arrival) = (Planner::new(scene).unwrap(), (2 * BAFFLES).into());
    let fastest = || planner.fastest(query).unwrap().into_path().unwrap();
    criterion.bench_function("library/summary", |bencher| {
        bencher.iter(|| assert_eq!(planner.summary(query).unwrap().summary().unwrap().arrival, arrival));
    });
    criterion.bench_function("library/fastest", |bencher| bencher.iter(|| assert_eq!(fastest().arrival(), arrival)));
    let path = fastest();
    criterion.bench_function("library/check", |bencher| {
        bencher.iter(|| assert_eq!(planner.check(path.waypoints()), Ok(None)));
    });
}

fn rays(criterion: &mut Criterion) {
    let planner = Planner::new(slalom().0).unwrap();
    let mut starts = (0..BAFFLES).cycle().step_by(7919);
    criterion.bench_function("library/shoot", |bencher| {
        bencher.iter(|| {
            let x = starts.next().unwrap();
            let hit = planner.shoot(Ray::new((x, 1.5), Heading::EAST)).unwrap();
            assert_eq!(hit.map(|hit| hit.at.x), Some((x + 1).into()));
        });
    });
}

fn all() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    paths(&mut criterion);
    rays(&mut criterion);
}

criterion_main!(all);
