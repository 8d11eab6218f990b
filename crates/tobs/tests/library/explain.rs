//! Why a goal is unreachable.

use tobs::{Number, Obstacle, Planner, Query, Rect, Scene};
use tobs_testkit::{Rng, cases, reference};

use crate::properties::random_case;
use crate::support::{OPEN, Spelling, arrival, scene};

fn reason(scene: Scene, stay: bool) -> String {
    let planner = Planner::new(scene.with_bounds(Rect::new((-2, -2), (12, 2)))).unwrap();
    planner
        .explain(Query::new((0, 0), (9, 0)).staying(stay))
        .unwrap()
        .map_or("reachable".to_owned(), |why| why.to_string())
}

fn rack() -> Obstacle {
    Obstacle::rect((8, -2), (12, 2)).with_id("rack")
}

#[test]
fn a_goal_inside_an_obstacle_names_it() {
    let nearest = "; the nearest point that it can reach is (8, 0), at time 8";
    assert_eq!(
        reason(scene([rack()]), false),
        format!(r#"at the goal the robot would be inside obstacle "rack"{nearest}"#)
    );
    assert!(
        reason(scene([rack().during(3, OPEN)]), false)
            .ends_with(&format!("which appears at 3 and never goes{nearest}"))
    );
}

#[test]
fn a_goal_that_can_only_be_visited_says_when() {
    assert_eq!(reason(scene([rack().during(30, OPEN)]), false), "reachable");
    assert_eq!(
        reason(scene([rack().during(30, OPEN)]), true),
        r#"the robot cannot stay on the goal, because of obstacle "rack"; it can be there at time 9"#
    );
}

#[test]
fn sealed_shut_and_narrow_ways_are_told_apart() {
    let wall = |top: f64| Obstacle::wall((5, -2), (5, top));
    assert!(reason(scene([wall(2.0)]), false).starts_with("the goal is sealed off from the start for good"));
    assert!(reason(scene([wall(2.0)]).with_robot((1, 1)), false).starts_with("the goal is sealed off from the start"));
    assert!(reason(scene([wall(2.0).during(4, OPEN)]), false).starts_with("the goal is sealed off for good before"));
    assert_eq!(
        reason(scene([wall(1.5)]).with_robot((1, 1)), false),
        "every way to the goal is too narrow for this robot; the nearest point that it can reach is (4.5, 0), at time 4.5"
    );
}

#[test]
fn a_robot_that_is_caught_names_what_catches_it() {
    let press = Obstacle::rect((-3, -3), (3, 3)).with_id("press").during(2, 9);
    assert!(reason(scene([press]), false).starts_with(r#"the robot cannot get away before obstacle "press" appears"#));
}

#[test]
fn the_nearest_point_is_reached_at_its_time_and_no_lattice_point_is_nearer() {
    let mut unreachable = 0;
    for seed in 0..cases(1500) {
        let case = random_case(&mut Rng::new(seed));
        let (planner, query) = (Planner::new(Spelling::plain().scene(&case)).unwrap(), Spelling::plain().query(&case));
        let why = planner.explain(query).unwrap();
        assert_eq!(why.is_none(), reference::arrival(&case.scene, &case.query).is_some(), "{case}");
        let Some(nearest) = why.map(|why| why.nearest) else { continue };
        unreachable += 1;

        let there = Query::new(query.start, nearest.at).departing(case.query.depart);
        assert_eq!(arrival(&planner, there), Some(nearest.time), "{case}");
        let arrivals = reference::Arrivals::new(&case.scene, case.query.start, case.query.depart);
        let best = arrivals.iter().filter(|(_, time)| time.is_some()).map(|(at, _)| at.distance(case.query.goal)).min();
        let distance = (nearest.at.x - query.goal.x).abs() + (nearest.at.y - query.goal.y).abs();
        assert!(distance <= Number::from(best.unwrap()), "{case}");
    }
    assert!(unreachable > cases(1500) / 30, "too few goals were unreachable: {unreachable}");
}
