//! The last digits of floats far from the origin neither open nor close a way.

use tobs::{ArrivalMap, Number, Obstacle, Planner, Point, Query, Rect, Scene};

use crate::support::number;

const EAST: f64 = 3_389_000.0;

/// `value` after `steps` of the least changes that a float can make.
fn nudged(value: f64, steps: i64) -> f64 {
    f64::from_bits(value.to_bits().wrapping_add_signed(steps))
}

/// The arrival 8 further along a corridor from `south` to `north`, with `obstacle` in it until 30.
fn arrival(south: Number, north: Number, obstacle: Obstacle) -> Number {
    let scene = Scene::new().with_bounds(Rect::new((EAST, south), (EAST + 10.0, north)));
    let planner = Planner::builder().cover(0.5).build(scene.with_obstacles([obstacle.during(0, 30)])).unwrap();
    let y = (south + north) * Number::HALF;
    planner.fastest(Query::new((EAST + 1.0, y), (EAST + 9.0, y))).unwrap().path().unwrap().arrival()
}

#[test]
fn noise_opens_no_gap_and_slants_no_wall() {
    for (south, north) in [
        (5_819_000.3, 5_819_002.3),
        (-9_900_002.75, -9_900_000.75),
        (20_037_000.1, 20_037_002.1),
        (5_819_000.123_456_789, 5_819_002.123_456_789),
    ] {
        for steps in -4..=4 {
            let (low, high, x) = (nudged(south, steps), nudged(north, -steps), EAST + 5.0);
            let door = Obstacle::wall((x, low), (nudged(x, steps), high));
            assert!(Planner::new(Scene::new().with_obstacles([door.clone()])).is_ok(), "{door:?}");
            assert_eq!(arrival(south.into(), north.into(), door), 34.into(), "{south} {steps}");
            assert_eq!(arrival(low.into(), high.into(), Obstacle::wall((x, south), (x, north))), 34.into());
            assert!(arrival(south.into(), north.into(), Obstacle::wall((x, low), (x + 1.0, high))) > 30.into());
        }
    }
}

#[test]
fn noise_closes_no_gap_of_the_robots_size() {
    for steps in -4..=4 {
        let (south, north) = (nudged(5_819_000.3, steps), nudged(5_819_000.9, -steps));
        let scene = Scene::new().with_robot((0.6, 0.6)).with_bounds(Rect::new((0, south), (10, 5_819_005)));
        let [start, goal] = [(1, steps), (9, -steps)].map(|(x, steps)| Point::new(x, nudged(5_819_000.6, steps)));
        let scene = scene.with_start(start).with_goal(goal);
        let planner = Planner::new(scene.with_obstacles([Obstacle::rect((0, north), (10, 5_819_005))])).unwrap();
        let (start, goal) = (planner.scene().start().unwrap(), planner.scene().goal().unwrap());
        let path = planner.fastest(Query::new(start, goal)).unwrap().into_path().unwrap();
        assert_eq!((path.arrival(), planner.check(path.waypoints()).unwrap()), (8.into(), None));
        assert_eq!(ArrivalMap::build(&planner, start).unwrap().arrival(goal).unwrap(), Some(8.into()));
    }
}

#[test]
fn a_gap_that_no_float_explains_stays_open() {
    for (south, end) in [
        ("1000.3", "1000.300000001"),
        ("5819000.3", "5819000.30000001"),
        ("5819000.123456789", "5819000.1234568"),
        ("1000000000.5", "1000000000.500000001"),
    ] {
        let (south, x) = (number(south), EAST + 5.0);
        let door = Obstacle::wall((x, number(end)), (x, south + 2.into()));
        assert!(arrival(south, south + 2.into(), door) < 11.into(), "{end}");
    }
}
