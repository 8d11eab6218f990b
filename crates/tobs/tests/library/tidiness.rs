//! Which of the equally fast paths is chosen, and what its waits are said to be for.

use tobs::{Number, Obstacle, Path, Planner, Query, Rect, Waypoint};
use tobs_testkit::{Rng, cases};

use crate::properties::random_case;
use crate::support::{OPEN, Spelling, fastest, planner, scene};

fn waits(path: &Path) -> Vec<String> {
    let say =
        |wait: &tobs::Wait| format!("{} {}-{} {}", wait.at, wait.from, wait.until, wait.obstacle.as_ref().unwrap());
    path.waits().iter().map(say).collect()
}

fn shutter(id: &str, y: i32) -> Obstacle {
    Obstacle::wall((-100, y), (100, y)).with_id(id)
}

fn corridor(obstacles: impl IntoIterator<Item = Obstacle>) -> Path {
    let planner = Planner::new(scene(obstacles).with_bounds(Rect::new((0, 0), (20, 2)))).unwrap();
    fastest(&planner, Query::new((0, 1), (20, 1))).unwrap()
}

#[test]
fn the_robot_waits_in_front_of_each_door() {
    let doors = planner([shutter("first", 2).during(0, 5), shutter("second", 4).during(0, 20)]);
    let path = fastest(&doors, Query::new((0, 0), (0, 6))).unwrap();
    assert_eq!(waits(&path), ["(0, 2) 2-5 first", "(0, 4) 7-20 second"]);
}

#[test]
fn the_robot_waits_once_at_the_edge_of_a_box_that_it_cannot_cross_yet() {
    let path = corridor([Obstacle::rect((3, -1), (6, 3)).with_id("press").during(0, 5).during(7, 12)]);
    assert_eq!(waits(&path), ["(3, 1) 3-12 press"]);
}

#[test]
fn a_wait_before_a_flickering_gate_ends_when_that_last_opens() {
    let gate = Obstacle::rect((3, -1), (6, 3)).with_id("gate").during(0, 2).repeating(3, 28);
    let path = corridor([gate, Obstacle::wall((12, 0), (12, 2)).with_id("door").during(0, 50)]);
    assert_eq!(waits(&path), ["(3, 1) 3-29 gate", "(12, 1) 38-50 door"]);
}

#[test]
fn the_robot_does_not_stop_and_start_behind_a_slow_vehicle() {
    let path = corridor([Obstacle::track([(4, 1, 0), (16, 1, 48)], (2, 4)).with_id("sweeper")]);
    assert!(matches!(path.waits(), [wait] if wait.obstacle.as_ref().unwrap().id() == Some("sweeper")), "{path:?}");
}

#[test]
fn a_wait_before_staying_is_for_what_would_cover_the_goal() {
    let lift = planner([Obstacle::rect((3, -1), (5, 1)).with_id("lift").during(6, 9)]);
    let path = fastest(&lift, Query::new((0, 0), (4, 0)).staying(true)).unwrap();
    assert_eq!(waits(&path), ["(3, 0) 3-9 lift"]);
}

#[test]
fn obstacles_that_are_out_of_the_way_cause_no_turns() {
    let posts = (1..30).flat_map(|x| (1..30).map(move |y| Obstacle::rect((3 * x, 3 * y), (3 * x + 1, 3 * y + 1))));
    let path = fastest(&planner(posts), Query::new((2, 2), (92, 89))).unwrap();
    assert_eq!(path.waypoints().len(), 3, "{path:?}");
}

#[test]
fn a_door_is_passed_at_a_round_time_and_not_in_its_last_tick() {
    let doors = planner([shutter("opens", 1).during(0, 5), shutter("shuts", 2).during(7, OPEN)]);
    let path = fastest(&doors, Query::new((0, 0), (50, 3))).unwrap();
    assert!(path.waypoints().iter().all(is_round), "{path:?}");
}

fn is_round(waypoint: &Waypoint) -> bool {
    [waypoint.at.x, waypoint.at.y, waypoint.time].iter().all(|&value| (value * Number::from(1000)).to_i64().is_some())
}

#[test]
fn random_paths_have_round_values_and_a_timed_cause_for_each_wait() {
    for seed in 0..cases(3000) {
        let case = random_case(&mut Rng::new(seed));
        let planner = Planner::new(Spelling::plain().scene(&case)).unwrap();
        let Some(path) = planner.fastest(Spelling::plain().query(&case)).unwrap().into_path() else { continue };
        assert!(path.waypoints().iter().all(is_round), "{case}\n{path:?}");
        for wait in path.waits() {
            let name = wait.obstacle.as_ref().unwrap_or_else(|| panic!("{case}\n{path:?}"));
            let mut ends =
                planner.scene().obstacles()[name.index()].windows().unwrap().iter().filter_map(|w| w.disappear());
            assert!(ends.any(|end| end >= wait.until), "{case}\n{path:?}");
        }
    }
}
