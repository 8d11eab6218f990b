use tobs_geom::{Axis, Block, BlockId, Budget, Point, Rect, Scene, Span, Stopped, Tick, Window};
use tobs_testkit::solids::{self, Kind};
use tobs_testkit::{Rng, cases};
use tobs_wave::{NotCovered, PrepareError, Wavefront, covers, covers_solids, covers_within};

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

#[test]
fn a_box_beside_a_polygon_with_pockets_and_holes_touches_it_as_its_blocks_say() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let solid = solids::case(rng, Kind::Polygons);
        let polygon = || solid.case.scene.blocks().filter(|block| solid.owner(block.id) == 0).map(|block| block.rect);
        for _ in 0..20 {
            let lo = Point::new(rng.range(-2, 14), rng.range(-2, 14));
            let (probe, mut scene) = (Rect::new(lo, Point::new(lo.x + 1, lo.y + rng.range(0, 1))), Scene::new());
            std::iter::once(probe).chain(polygon()).for_each(|rect| _ = scene.add(rect, [Window::ALWAYS]));
            let verdict = covers_solids(&scene, &|block| block.0.min(1), &Budget::unlimited());
            assert_eq!(verdict.is_err(), polygon().any(|rect| rect.intersection(probe).is_some()), "seed {seed}");
        }
    }
}

#[test]
fn touching_solids_are_found_as_by_trying_all_pairs() {
    let mut refused = 0;
    for seed in 0..cases(3000) {
        let rng = &mut Rng::new(seed);
        let half = rng.pick(&[Point::default(), Point::new(1, 2)]);
        let (mut scene, mut owners) = (Scene::new().with_half_size(half), Vec::new());
        for owner in 0..rng.range(2, 5) as u32 {
            // Blocks that share a corner and its quadrant make a polygon that does not touch itself.
            let (corner, east, north) =
                (Point::new(rng.range(0, 25), rng.range(0, 25)), rng.pick(&[-1, 1]), rng.pick(&[-1, 1]));
            let pieces = rng.range(1, 3);
            for _ in 0..pieces {
                let (width, height) = (rng.range(1, 9), rng.range(Tick::from(pieces > 1), 9));
                scene.add(
                    Rect::new(corner, Point::new(corner.x + east * width, corner.y + north * height)),
                    [Window::ALWAYS],
                );
                owners.push(owner);
            }
        }
        let owner = |block: BlockId| owners[block.0 as usize];
        let pairs = scene.blocks().flat_map(|a| scene.blocks().map(move |b| (a, b)));
        let touching = pairs.filter(|(a, b)| a.rect.grown(half).intersection(b.rect.grown(half)).is_some());
        let touching: Vec<_> = touching.map(|(a, b)| (owner(a.id), owner(b.id))).filter(|(a, b)| a < b).collect();
        match covers_solids(&scene, &owner, &Budget::unlimited()) {
            Err(PrepareError::NotCovered(NotCovered::Touching(a, b))) => {
                assert!(touching.contains(&(owner(a), owner(b))), "seed {seed}");
                refused += 1;
            }
            other => assert!(other.is_ok() && touching.is_empty(), "seed {seed}"),
        }
    }
    assert!(0 < refused && refused < cases(3000));
}
