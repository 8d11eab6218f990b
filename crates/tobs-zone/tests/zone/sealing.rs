//! Things that touch leave no way between them.

use tobs_geom::{Point, Query, Rect, Scene, Tick, Window};
use tobs_testkit::Case;

use crate::arrival;

fn across(blocks: &[[Tick; 4]], half_size: Tick, from: Tick) -> Option<Tick> {
    let mut scene = Scene::new().with_half_size(Point::new(half_size, half_size));
    for &[x1, y1, x2, y2] in blocks {
        scene.add(Rect::new(Point::new(x1, y1), Point::new(x2, y2)), [Window::ALWAYS]);
    }
    arrival(&Case { scene, query: Query::new(Point::new(-from, -from), Point::new(from, from)) })
}

#[test]
fn a_shared_corner_is_sealed() {
    assert_eq!(across(&[[-3, 0, 0, 3], [0, -3, 3, 0]], 0, 1), Some(12));
}

#[test]
fn a_joint_of_walls_is_sealed() {
    assert_eq!(across(&[[0, 0, 0, 4], [0, 0, 4, 0]], 0, 1), Some(10));
}

#[test]
fn a_robot_passes_a_gap_of_its_own_size_and_no_less() {
    assert_eq!(across(&[[-20, 0, -1, 0], [1, 0, 20, 0]], 1, 3), Some(12));
    assert_eq!(across(&[[-20, 0, -1, 0], [0, 0, 20, 0]], 1, 3), Some(48));
}

#[test]
fn a_robot_may_reach_the_next_cell_just_as_its_own_is_covered() {
    let mut scene = Scene::new().with_half_size(Point::new(1, 1));
    scene.add(Rect::new(Point::new(-9, -9), Point::new(2, 9)), [Window::new(3, 50)]);
    assert_eq!(arrival(&Case { scene, query: Query::new(Point::new(0, 0), Point::new(8, 0)) }), Some(8));
}
