//! The reference search and the referee on scenes whose answers are plain to see.

use tobs_geom::{FOREVER, Point, Query, Rect, Scene, Tick, Waypoint, Window};
use tobs_testkit::referee::{Fault, judge};
use tobs_testkit::reference::{Arrivals, arrival};
use tobs_testkit::{Rng, cases, small};

const NORTHWARD: Query = Query::new(Point::new(0, 0), Point::new(0, 4));

fn scene(blocks: &[([Tick; 4], Window)]) -> Scene {
    let mut scene = Scene::new();
    for &([x1, y1, x2, y2], window) in blocks {
        scene.add(Rect::new(Point::new(x1, y1), Point::new(x2, y2)), [window]);
    }
    scene
}

fn door(appear: Tick, disappear: Tick) -> Scene {
    scene(&[([-70, 2, 70, 2], Window::new(appear, disappear))])
}

/// The path along x = 0 through `steps` of y and time.
fn northward(steps: &[(Tick, Tick)]) -> Vec<Waypoint> {
    steps.iter().map(|&(y, time)| Waypoint::new(Point::new(0, y), time)).collect()
}

#[test]
fn a_wall_blocks_from_its_appearance_until_it_disappears() {
    let doors = [door(0, 7), door(2, 7), door(3, 7), door(-FOREVER, 2), door(0, FOREVER)];
    assert_eq!(doors.map(|scene| arrival(&scene, &NORTHWARD)), [9, 9, 4, 4, 144].map(Some));
}

#[test]
fn a_shared_corner_is_sealed_for_a_point_and_an_exact_gap_is_open_for_a_robot() {
    let corner = scene(&[([-5, 1, 0, 2], Window::ALWAYS), ([0, 2, 5, 3], Window::ALWAYS)]);
    assert_eq!(arrival(&corner, &NORTHWARD), Some(14));
    let gap = scene(&[([-5, 2, -1, 2], Window::ALWAYS), ([1, 2, 5, 2], Window::ALWAYS)]);
    assert_eq!(
        [1, 2].map(|half| arrival(&gap.clone().with_half_size(Point::new(half, 1)), &NORTHWARD)),
        [Some(4), Some(18)]
    );
}

#[test]
fn staying_waits_for_the_last_obstacle_on_the_goal() {
    let late_box = scene(&[([-1, 3, 1, 5], Window::new(10, 20))]);
    assert_eq!([false, true].map(|stay| arrival(&late_box, &NORTHWARD.staying(stay))), [Some(4), Some(21)]);
    assert_eq!(judge(&late_box, &NORTHWARD.staying(true), &northward(&[(0, 0), (4, 4)])), Err(Fault::CannotStay));
}

#[test]
fn the_referee_names_the_first_fault() {
    let verdict = |steps| judge(&door(0, 7), &NORTHWARD, &northward(steps));
    assert_eq!(verdict(&[(0, 0), (2, 2), (2, 7), (4, 9)]), Ok(()));
    assert_eq!(verdict(&[(0, 0), (2, 2), (2, 6), (4, 8)]), Err(Fault::Collides(2)));
    assert_eq!(verdict(&[(0, 0), (4, 14)]), Err(Fault::Malformed(0)));
    assert_eq!(verdict(&[(0, 0), (2, 2)]), Err(Fault::WrongEnds));
}

#[test]
fn the_flood_agrees_with_single_searches_at_any_scale() {
    for seed in 0..cases(200) {
        let case = small::any(&mut Rng::new(seed));
        let flooded = Arrivals::new(&case.scene, case.query.start, case.query.depart).at(case.query.goal);
        let other = case.swapped().scaled(2).shifted(Point::new(-100, 37), -9);
        assert_eq!(arrival(&other.scene, &other.query), flooded.map(|time| 2 * time - 9), "{case}");
    }
}
