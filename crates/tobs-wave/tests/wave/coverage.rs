use tobs_geom::{Axis, Block, BlockId, Point, Rect, Scene, Span, Window};
use tobs_testkit::{Rng, cases};
use tobs_wave::{NotCovered, covers};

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
        match covers(&scene) {
            Err(NotCovered::Touching(a, b)) => assert!(touch(scene.block(a), scene.block(b)), "seed {seed}"),
            other => {
                assert!(other.is_ok() && !scene.blocks().any(|a| scene.blocks().any(|b| touch(a, b))), "seed {seed}")
            }
        }
    }
}
