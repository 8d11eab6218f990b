//! Scenes that strain the subdivision.

use std::sync::Mutex;

use tobs_geom::{Budget, FOREVER, Point, Rect, Scene, Stopped, Tick, Window};
use tobs_map::{Error, Map};
use tobs_testkit::reference::Arrivals;
use tobs_testkit::{Case, Rng, families};
use tobs_wave::{Variant, Wavefront};

use crate::{by_wavefront, by_zones};

#[test]
fn both_solvers_give_one_map_on_every_family() {
    for family in families::ALL {
        let (case, mut rng) = (family.case(80, 7), Rng::new(1));
        let (wave, zone) = (by_wavefront(&case).unwrap(), by_zones(&case));
        let ends: Vec<Point> = case.scene.blocks().flat_map(|block| [block.rect.lo, block.rect.hi]).collect();
        for _ in 0..3000 {
            // Lines through the ends of walls are where cuts and ties are.
            let mut near = || rng.pick(&ends).moved(rng.pick(&tobs_geom::Heading::ALL), rng.pick(&[0, 1, 2, 30]));
            let goal = Point::new(near().x, near().y);
            assert_eq!(wave.arrival(goal), zone.arrival(goal), "{} at {goal:?}", family.name);
        }
        let view = Rect::new(case.query.start, case.query.goal).grown(Point::new(99, 99));
        let shapes = |map: &Map| {
            let faces = map.faces(view, &Budget::unlimited()).unwrap().into_iter();
            let mut shapes: Vec<_> = faces.map(|face| (face.time, face.rings[0].clone(), face.rings.len())).collect();
            shapes.retain(|(_, outline, _)| outline.len() > 2);
            shapes.sort();
            shapes
        };
        assert!(shapes(&wave) == shapes(&zone), "{}", family.name);
    }
}

#[test]
fn the_subdivision_grows_with_the_walls_and_not_with_the_faces() {
    for name in ["comb", "echoes", "nested", "peel", "pincer"] {
        let nodes = |walls| by_wavefront(&families::named(name).unwrap().case(walls, 7)).unwrap().stats().nodes;
        let (small, large) = (nodes(400), nodes(1600));
        assert!(large < 6 * small, "{name}: {small} and {large}");
    }
}

#[test]
fn diagonal_cuts_do_not_multiply_the_cells_of_a_zone_map() {
    let slits = 25;
    let nodes = by_zones(&families::named("comb").unwrap().case(2 * slits, 7)).stats().nodes;
    assert!(nodes < 10 * (slits * slits) as u64, "{nodes}");
}

/// A room whose only door is in a corner, and which is free for `step` longer each time: diagonal bands of time.
fn flickering_room(side: Tick, step: Tick, flickers: Tick) -> Case {
    let (mut scene, period) =
        (Scene::new().with_bounds(Some(Rect::new(Point::new(-1, 0), Point::new(side, side)))), 3 * side);
    scene.add(Rect::new(Point::new(0, 1), Point::new(0, side)), [Window::ALWAYS]);
    let shut = (0..flickers).map(|turn| Window::new(turn * period + side / 2 + turn * step, (turn + 1) * period));
    scene.add(
        Rect::new(Point::new(0, 0), Point::new(side, side)),
        shut.chain([Window::new(flickers * period, FOREVER)]),
    );
    Case { scene, query: tobs_geom::Query::new(Point::new(-1, 0), Point::new(side, side)) }
}

#[test]
fn close_diagonal_bands_need_no_staircase_of_cuts() {
    let case = flickering_room(24, 1, 14);
    let map = by_zones(&case);
    for (point, time) in Arrivals::new(&case.scene, case.query.start, 0).iter() {
        assert_eq!(map.arrival(point), Ok(time), "{point:?}");
    }
    assert!(by_zones(&flickering_room(1 << 30, 1, 200)).stats().nodes < 2000);
}

#[test]
fn threads_change_no_byte_and_progress_gets_to_the_end() {
    let case = families::named("dense").unwrap().case(1500, 7);
    let wavefront = Wavefront::new(&case.scene, &Budget::unlimited()).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let shares = Mutex::new(Vec::new());
        let note = |share| shares.lock().unwrap().push(share);
        let builder = Map::builder(&case.scene, case.query.start, 0).progress(&note);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let map = pool.install(|| builder.build_by_wavefront(&wavefront, Variant::Narrowing)).unwrap();
        let shares = shares.into_inner().unwrap();
        assert!(shares.len() > 3 && shares[0] == 0.0 && shares.contains(&1.0), "{shares:?}");
        map
    });
    assert!(one.as_bytes() == three.as_bytes());
}

#[test]
fn quadratically_many_faces_stop_at_the_budget_and_a_small_view_does_not() {
    let case = families::named("comb").unwrap().case(2000, 7);
    let (map, budget) = (by_wavefront(&case).unwrap(), Budget::unlimited().with_memory_limit(1 << 22));
    assert_eq!(map.faces(map.extent(), &budget), Err(Error::Stopped(Stopped::Memory)));
    let window = Rect::new(Point::new(1_000_000, 500), Point::new(1_020_000, 510));
    assert!(map.faces(window, &budget).unwrap().len() > 20);
}
