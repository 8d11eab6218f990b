//! Budgets, the edge of the number range, and labels that cannot be trusted.

use std::iter;
use std::time::Duration;

use tobs_geom::{Budget, MAX_COORDINATE, Point, Query, Rect, Scene, Stopped, Window};
use tobs_testkit::{Case, Rng, cases, small};
use tobs_zone::trace;

use crate::{arrival, prepared};

/// A corridor as wide as the legal range, that doubles back `turns` times.
fn hairpins(turns: i64) -> Case {
    let far = MAX_COORDINATE;
    let mut scene = Scene::new().with_bounds(Some(Rect::new(Point::new(-far, 0), Point::new(far, turns + 1))));
    for y in 1..=turns {
        let side = if y % 2 == 0 { 1 } else { -1 };
        scene.add(Rect::new(Point::new(side * far, y), Point::new(side * (1 - far), y)), [Window::ALWAYS]);
    }
    Case { scene, query: Query::new(Point::new(0, 0), Point::new(0, turns + 1)) }
}

#[test]
fn a_path_past_the_horizon_is_an_error_and_no_overflow() {
    assert_eq!(arrival(&hairpins(4)), Some(8 * (MAX_COORDINATE - 1) + 5));
    let case = hairpins(300);
    for queries in [1, usize::MAX] {
        let outcome = prepared(&case, queries).fastest(&case.query, &Budget::unlimited());
        assert_eq!(outcome.unwrap_err(), Stopped::Horizon);
    }
}

#[test]
fn landmarks_leave_a_short_path_alone_on_a_floor_that_is_too_long() {
    let mut case = hairpins(300);
    case.query.goal = Point::new(5, 0);
    let outcome = prepared(&case, usize::MAX).fastest(&case.query, &Budget::unlimited());
    assert_eq!(outcome.unwrap().path.unwrap().arrival(), 5);
}

#[test]
fn every_limit_stops_a_search() {
    let case = hairpins(4);
    let cancelled = Budget::unlimited();
    cancelled.cancel();
    let late = Budget::unlimited().with_time_limit(Duration::ZERO);
    let small = Budget::unlimited().with_memory_limit(16);
    for (budget, reason) in [(cancelled, Stopped::Cancelled), (late, Stopped::Time), (small, Stopped::Memory)] {
        let mut search = prepared(&case, 1);
        assert_eq!(search.fastest(&case.query, &budget).unwrap_err(), reason);
        assert_eq!(search.flood(case.query.start, 0, &budget).unwrap_err(), reason);
        assert_eq!(search.prepare_for(usize::MAX, &budget), Err(reason));
        assert!(search.fastest_within(&case.query, 2, &Budget::unlimited()).unwrap().is_none());
        assert!(search.fastest_within(&case.query, 99, &Budget::unlimited()).unwrap().is_some());
    }
}

#[test]
fn a_robot_larger_than_its_bounds_gets_nowhere() {
    let bounds = Rect::new(Point::new(-1, -9), Point::new(1, 9));
    let scene = Scene::new().with_bounds(Some(bounds)).with_half_size(Point::new(2, 2));
    assert_eq!(arrival(&Case { scene, query: Query::new(Point::new(0, 0), Point::new(0, 0)) }), None);
}

#[test]
fn damaged_labels_trace_to_nothing_or_to_legs_at_full_speed() {
    let mut refused = 0;
    for seed in 0..cases(2000) {
        let rng = &mut Rng::new(seed);
        let case = small::general(rng);
        let labels = prepared(&case, 1).flood(case.query.start, 0, &Budget::unlimited()).unwrap().labels;
        let chain = iter::successors(labels.last().copied(), |label| Some(labels[label.parent?.0 as usize]));
        let mut chain: Vec<_> = chain.collect();
        let Some(goal) = chain.first().map(|label| label.rect().nearest(case.query.goal)) else { continue };
        for _ in 0..rng.range(1, 3) {
            let victim = rng.range(0, chain.len() as i64 - 1) as usize;
            let label = &mut chain[victim];
            let cell = &mut label.cell;
            let slots = [&mut cell.x, &mut cell.y, &mut cell.time].into_iter();
            let numbers = slots.flat_map(|slots| [&mut slots.start, &mut slots.end]).chain(&mut label.zone.offsets);
            *numbers.into_iter().nth(rng.range(0, 14) as usize).unwrap() ^= 1 << rng.range(0, 63);
        }
        match trace(&chain, goal) {
            None => refused += 1,
            Some(path) => {
                assert!(path.legs().all(|leg| leg.duration() > 0 && [0, leg.duration()].contains(&leg.length())))
            }
        }
    }
    assert!(refused > 0);
}
