//! Scenes with more in them than can be seen.

use tobs::{Budget, Obstacle, Planner, Scene, Stopped, Waypoint};
use tobs_plot::{Error, Picture};

use crate::layout::assert_legible;
use crate::support::{door, height_of, solved};

const MOST_BYTES: usize = 10_000_000;

#[test]
fn the_smallest_of_very_many_obstacles_are_left_out_and_the_picture_says_so() {
    let speck = |index: i32| {
        let (x, y) = (f64::from(index % 500) * 2.003, f64::from(index / 500) * 2.007);
        Obstacle::rect((x, y), (x + 1.1, y + 1.3)).during(index % 977, 1000 + index % 991)
    };
    let hall = Obstacle::rect((100, 100), (400, 300)).with_id("the hall");
    let planner = Planner::new(Scene::new().with_obstacles((0..250_000).map(speck).chain([hall]))).unwrap();
    let picture = Picture::of_scene(&planner);
    for file in [picture.svg().unwrap(), picture.html().unwrap()] {
        assert!(file.len() < MOST_BYTES, "{}", file.len());
        assert!(file.contains("of 250,001 walls and boxes are only shaded") && file.contains("the hall"));
    }
}

#[test]
fn a_path_of_very_many_turns_is_thinned() {
    let planner = Planner::new(Scene::new()).unwrap();
    let stairs: Vec<Waypoint> = (0..400_000).map(|step| Waypoint::new((step / 2, (step + 1) / 2), step)).collect();
    let picture = Picture::of_scene(&planner).with_checked_path(&stairs, None);
    for file in [picture.svg(), picture.animated_svg(), picture.html()].map(Result::unwrap) {
        assert!(file.len() < MOST_BYTES && file.contains("400,000 waypoints are drawn"));
    }
}

#[test]
fn a_trip_that_is_lost_in_its_scene_gets_a_close_up() {
    let scene = door("door").scene().clone();
    assert!(!solved(&Planner::new(scene.clone()).unwrap()).svg().unwrap().contains("Close-up"));
    let planner = Planner::new(scene.with_obstacles([Obstacle::wall((900, 0), (900, 900))])).unwrap();
    assert!(solved(&planner).svg().unwrap().contains("Close-up A"));
}

#[test]
fn a_wait_in_a_crowd_gets_a_close_up_of_its_moment() {
    let post = |index: i32| Obstacle::wall((index % 30, 5 + index / 30), (f64::from(index % 30) + 0.5, 5 + index / 30));
    let planner = Planner::new(door("door").scene().clone().with_obstacles((0..900).map(post))).unwrap();
    let svg = solved(&planner).svg().unwrap();
    height_of(&svg, "Close-up A, t = 4.5");
    assert_legible(&svg);
}

#[test]
fn a_budget_stops_the_drawing() {
    let (planner, budget) = (door("door"), Budget::unlimited());
    budget.cancel();
    let stopped = solved(&planner).with_budget(budget).html();
    assert!(matches!(stopped, Err(Error::Library(tobs::Error::Stopped(Stopped::Cancelled)))));
}
