//! Stops, several goals and deadlines.

use tobs::{Obstacle, Planner, Rect, Scene, Trip};
use tobs_plot::Picture;
use tobs_testkit::{Rng, cases};

use crate::layout::assert_legible;
use crate::support::{height_of, planned, warehouse};

/// A hall with a gate across it that opens at 20, and a crate.
fn hall() -> Planner {
    let obstacles = [
        Obstacle::wall((6, 0), (6, 8)).with_id("gate").during(0, 20),
        Obstacle::rect((9, 2), (11, 4)).with_id("crate"),
    ];
    Planner::new(Scene::new().with_bounds(Rect::new((0, 0), (16, 8))).with_obstacles(obstacles)).unwrap()
}

#[track_caller]
fn assert_shows(picture: Picture, texts: &[&str]) {
    let svg = picture.with_width(1200).svg().unwrap();
    assert_legible(&svg);
    for text in texts {
        height_of(&svg, text);
    }
}

#[test]
fn each_stop_has_its_number_and_its_dwell_without_the_wait_that_follows() {
    let (planner, trip) =
        (hall(), Trip::new((1, 1), (15, 1)).via((3, 6), 2).via((6, 6), 1).via((8, 6), 0).or_to((12, 6)));
    let caption =
        "Leaves at 0 and arrives at 26, on the best of 2 goals. Travels 16, makes 3 stops and waits once, for 7.";
    let stops = ["stop 1", "dwell 2, t = 7 to 9", "stop 2", "dwell 1, t = 12 to 13", "stop 3", "t = 22"];
    assert_shows(planned(&planner, &trip), &[&stops[..], &[caption, "waits 7 for gate", "other goal"]].concat());
    assert_shows(planned(&planner, &trip).at(8), &["At 8, the robot is at (3, 6) and rests on stop 1."]);
}

#[test]
fn a_late_departure_is_set_against_its_deadline() {
    let caption = "Leaves at 86, the latest that is in time for 100, and arrives at 100. Travels 14 and never waits.";
    let (planner, trip) = (hall(), Trip::new((1, 1), (15, 1)).arriving_by(100));
    assert_shows(planned(&planner, &trip), &[caption, "latest start", "t = 86", "due by 100"]);
}

#[test]
fn a_trip_that_fails_shows_all_its_places_and_says_where() {
    let (planner, trip) = (hall(), Trip::new((1, 1), (15, 1)).via((3, 6), 2).via((10, 3), 0));
    assert_shows(planned(&planner, &trip), &["start", "stop 1", "dwell 2", "stop 2", "goal", "nearest it gets"]);
    assert!(planned(&planner, &trip).svg().unwrap().contains("The trip fails: stop 2 at (10, 3) cannot be reached"));
    let late = Trip::new((1, 1), (15, 1)).arriving_by(10);
    assert_shows(
        planned(&planner, &late),
        &["The trip fails: the deadline cannot be met; the earliest arrival is at 29."],
    );
}

#[test]
fn stops_that_crowd_each_other_stay_legible() {
    let planner = warehouse();
    for seed in 0..cases(1000).div_ceil(100) {
        let rng = &mut Rng::new(seed);
        let stop =
            |trip: Trip, _| trip.via((3.0 + rng.range(0, 12) as f64 / 4.0, rng.range(3, 5)), rng.pick(&[0, 1, 30]));
        let picture = planned(&planner, &(0..12).fold(Trip::new((3, 3), (33, 4)), stop));
        assert_legible(&picture.svg().unwrap());
        assert!(!picture.animated_svg().unwrap().contains("NaN"));
    }
}
