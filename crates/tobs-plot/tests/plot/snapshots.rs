//! Whole SVG files. The figures of the docs are compared in `figures.rs`.

use insta::assert_snapshot;
use tobs::{ArrivalMap, Obstacle, Planner, Rect, Scene, Waypoint};
use tobs_plot::Picture;

use crate::support::{door, solved, warehouse};

#[test]
fn a_path_that_waits() {
    assert_snapshot!(solved(&door("door 3")).svg().unwrap());
}

#[test]
fn one_moment() {
    let planner = door("door 3");
    let map = ArrivalMap::build(&planner, (0, 0)).unwrap();
    assert_snapshot!(solved(&planner).with_reach(&map).at(5).svg().unwrap());
}

#[test]
fn a_collision() {
    let (planner, path) = (door("door 3"), [Waypoint::new((0, 0), 0), Waypoint::new((0, 4), 4)]);
    let violation = planner.check(&path).unwrap();
    assert_snapshot!(Picture::of_scene(&planner).with_checked_path(&path, violation.as_ref()).svg().unwrap());
}

#[test]
fn a_path_that_keeps_a_clearance() {
    let scene = door("door 3").scene().clone().with_robot((0.6, 0.6)).with_clearance(0.4);
    assert_snapshot!(solved(&Planner::new(scene).unwrap()).at(8).svg().unwrap());
}

#[test]
fn a_goal_that_is_sealed_off() {
    let scene = Scene::new().with_bounds(Rect::new((0, 0), (8, 3))).with_start((1, 1)).with_goal((7, 2));
    let planner = Planner::new(scene.with_obstacles([Obstacle::rect((4, 0), (5, 3))])).unwrap();
    assert_snapshot!(solved(&planner).svg().unwrap());
}

#[test]
fn every_format_is_the_same_on_every_run() {
    let draw = || {
        let planner = warehouse();
        let map = ArrivalMap::build(&planner, (3, 3)).unwrap();
        let trip = solved(&planner).with_reach(&map);
        let corner = Picture::of_map(&map).with_view(Rect::new((7, 9), (10, 9.2)));
        [trip.svg(), trip.animated_svg(), trip.html(), corner.svg(), corner.html()].map(Result::unwrap)
    };
    assert!(draw() == draw());
}
