use tobs_geom::{Axis, Block, BlockId, Budget, Point, Rect, Scene, Span, Stopped, Window};
use tobs_testkit::{Rng, cases};
use tobs_wave::{NotCovered, PrepareError, Wavefront, covers, covers_within};

#[test]
fn bounds_sizes_and_solids_are_named() {
    let square = Rect::new(Point::new(0, 0), Point::new(2, 2));
    assert_eq!(covers(&Scene::new().with_bounds(Some(square))), Err(NotCovered::Bounds));
    assert_eq!(covers(&Scene::new().with_half_size(Point::new(1, 1))), Err(NotCovered::RobotSize));
    let mut scene = Scene::new();
    scene.add(square, []);
    assert_eq!(covers(&scene), Ok(()));
    scene.add(square, [Window::ALWAYS]);
    assert_eq!(covers(&scene), Err(NotCovered::Solid(BlockId(1))));
}

/// The last block is not a wall, so a check that ignored its budget would get there and name it.
#[test]
fn a_budget_that_ends_stops_the_check() {
    let mut scene = Scene::new();
    for y in 0..5000 {
        scene.add(Rect::new(Point::new(0, y), Point::new(9, y)), [Window::ALWAYS]);
    }
    let solid = scene.add(Rect::new(Point::new(20, 0), Point::new(29, 9)), [Window::ALWAYS]);
    assert_eq!(covers_within(&scene, &Budget::unlimited()), Err(NotCovered::Solid(solid).into()));

    let (cancelled, tight) = (Budget::unlimited(), Budget::unlimited().with_memory_limit(50_000));
    cancelled.cancel();
    for (budget, reason) in [(cancelled, Stopped::Cancelled), (tight, Stopped::Memory)] {
        assert_eq!(covers_within(&scene, &budget), Err(PrepareError::Stopped(reason)));
        assert_eq!(Wavefront::new(&scene, &budget).err(), Some(PrepareError::Stopped(reason)));
    }
}

#[test]
fn touching_walls_are_found_as_by_trying_all_pairs() {
    let touch = |a: Block, b: Block| a.id < b.id && a.rect.intersection(b.rect).is_some();
    for seed in 0..cases(5000) {
        let (rng, mut scene) = (&mut Rng::new(seed), Scene::new());
        for _ in 0..rng.range(1, 9) {
            let (line, from) = (rng.range(0, 9), rng.range(0, 9));
            let (axis, span) = (rng.pick(&Axis::BOTH), Span::new(from, from + rng.range(0, 4)));
            scene.add(Rect::on(axis, Span::new(line, line), span), [Window::ALWAYS]);
        }
        assert_eq!(covers_within(&scene, &Budget::unlimited()), covers(&scene).map_err(Into::into), "seed {seed}");
        match covers(&scene) {
            Err(NotCovered::Touching(a, b)) => assert!(touch(scene.block(a), scene.block(b)), "seed {seed}"),
            other => {
                assert!(other.is_ok() && !scene.blocks().any(|a| scene.blocks().any(|b| touch(a, b))), "seed {seed}")
            }
        }
    }
}
