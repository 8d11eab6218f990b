//! Degenerate scenes, the ends of the number range, and budgets.

use std::time::Duration;

use tobs_geom::{Budget, FOREVER, MAX_COORDINATE, MAX_TIME, Point, Query, Rect, Stopped, Window};
use tobs_testkit::{Rng, cases, families, reference, small};
use tobs_wave::{PrepareError, Variant, Wavefront};

use crate::support::{assert_legal, legal_path, prepare, walls};

#[test]
fn instants_points_and_blocks_without_windows_delay_nothing() {
    let mut case = walls([0, 4], &[([-9, 2, 9, 2], 2, 2), ([0, 1, 0, 1], 0, FOREVER)]);
    case.scene.add(Rect::new(Point::new(-9, -9), Point::new(9, 9)), []);
    assert_eq!(legal_path(&case, Variant::Narrowing).waypoints().len(), 2);
}

#[test]
fn one_wavefront_answers_any_departure_between_any_points_on_walls() {
    for seed in 0..cases(150) {
        let rng = &mut Rng::new(seed);
        let case = small::paper(rng);
        let wavefront = prepare(&case);
        let on_walls =
            case.scene.blocks().flat_map(|wall| [wall.rect.lo, wall.rect.hi, wall.rect.nearest(case.query.goal)]);
        let points: Vec<Point> = on_walls.chain([case.query.start]).collect();
        for _ in 0..4 {
            let query = Query::new(rng.pick(&points), rng.pick(&points)).departing(rng.range(-20, 40));
            let query = query.staying(rng.one_in(2));
            let path = wavefront.fastest(&query, Variant::Narrowing, &Budget::unlimited()).unwrap().path.unwrap();
            assert_eq!(Some(path.arrival()), reference::arrival(&case.scene, &query), "{query:?} in {case}");
            assert_legal(&case, &query, &path);
        }
    }
}

#[test]
fn a_path_has_no_turn_that_open_space_does_not_need() {
    let pegs: Vec<_> = (1..20).map(|step| ([3 * step, 3 * step, 3 * step + 1, 3 * step], 0, FOREVER)).collect();
    let mut case = walls([70, 70], &pegs);
    // These two keep the start's own wavelet from holding the goal.
    case.scene.add(Rect::new(Point::new(-1, 1), Point::new(1, 1)), [Window::ALWAYS]);
    case.scene.add(Rect::new(Point::new(2, -1), Point::new(2, 1)), [Window::ALWAYS]);
    let path = legal_path(&case, Variant::Narrowing);
    assert_eq!((path.arrival(), path.legs().len()), (140, 3), "{path:?}");
}

#[test]
fn the_whole_range_of_numbers_is_legal() {
    const FAR: i64 = MAX_COORDINATE;
    let mut case =
        walls([0, FAR], &[([-FAR, 0, FAR, 0], -MAX_TIME, MAX_TIME), ([-FAR, 1 - FAR, 0, 1 - FAR], -FOREVER, 0)]);
    case.query.start = Point::new(0, -FAR);
    for (depart, arrival) in [(-MAX_TIME, 4 * FAR - MAX_TIME), (MAX_TIME, 2 * FAR + MAX_TIME)] {
        case.query.depart = depart;
        assert_eq!(legal_path(&case, Variant::Narrowing).arrival(), arrival);
    }
}

#[test]
fn a_path_past_the_horizon_is_refused() {
    // Each row is a standing wall with one slit, and the slits alternate between the far west and the far east.
    const FAR: i64 = MAX_COORDINATE;
    let row = |y: i64| {
        let slit = if y % 2 == 0 { FAR / 2 } else { -FAR / 2 };
        [([-FAR, y, slit, y], -FOREVER, FOREVER), ([slit + 1, y, FAR, y], -FOREVER, FOREVER)]
    };
    let mut case = walls([0, 41], &(1..=40).flat_map(row).collect::<Vec<_>>());
    case.query.depart = 2 * MAX_TIME - FAR;
    let outcome = prepare(&case).fastest(&case.query, Variant::Narrowing, &Budget::unlimited());
    assert_eq!(outcome.err(), Some(Stopped::Horizon));
}

#[test]
fn every_phase_heeds_the_budget() {
    let case = families::named("dense").unwrap().case(2000, 7);
    let (wavefront, cancelled) = (prepare(&case), Budget::unlimited());
    cancelled.cancel();
    let fastest = |budget: &Budget| wavefront.fastest(&case.query, Variant::Narrowing, budget);
    let needed = fastest(&Budget::unlimited()).unwrap().stats.bytes as usize;
    assert_eq!(fastest(&Budget::unlimited().with_memory_limit(needed * 9 / 10)).err(), Some(Stopped::Memory));
    assert!(fastest(&Budget::unlimited().with_memory_limit(needed)).is_ok());
    for (budget, reason) in
        [(cancelled, Stopped::Cancelled), (Budget::unlimited().with_time_limit(Duration::ZERO), Stopped::Time)]
    {
        assert_eq!(Wavefront::new(&case.scene, &budget).err(), Some(PrepareError::Stopped(reason)));
        assert_eq!(fastest(&budget).err(), Some(reason));
        assert_eq!(wavefront.flood(case.query.start, 0, Variant::Naive, &budget).err(), Some(reason));
    }
}
