//! Stacks of long shutters, at which robots wait.

use tobs_geom::{Point, Scene, Window};

use super::{STANDING, case, horizontal};
use crate::{Case, Rng};

/// With m = `walls` / 2 slits, the arrival is 16m² + 5m + 4.
pub(super) fn comb(_: &mut Rng, walls: i64) -> Case {
    let (mut scene, slits) = (Scene::new(), walls / 2);
    let pitch = 8 * slits;
    let width = pitch * slits;
    let shutter = |y| horizontal(-10 * width, 10 * width, y);
    scene.add(horizontal(-10 * width, -1, 1), [STANDING]);
    for slit in 0..slits {
        scene.add(horizontal(slit * pitch, (slit + 1) * pitch - 1, 1), [STANDING]);
    }
    scene.add(horizontal(width, 10 * width, 1), [STANDING]);
    scene.add(shutter(0), [Window::new(0, 2 * width)]);
    for row in 0..slits {
        scene.add(shutter(2 + row), [Window::new(0, 2 * width + 3 + 2 * row)]);
    }
    case(scene, Point::new(width / 2, -1), Point::new(pitch / 2, slits + 5))
}

pub(super) fn beams(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, beams) = (Scene::new(), walls / 3);
    let width = 100 * beams;
    scene.add(horizontal(-9 * width, 9 * width, 0), [Window::new(0, width)]);
    for beam in 0..beams {
        let (edge, y) = (-width / 2 - beam, 2 + 2 * beam);
        scene.add(horizontal(-9 * width, edge - 3, y), [STANDING]);
        scene.add(horizontal(edge, 9 * width, y + 1), [Window::new(width + 2 + y, 2 * width + 7 * beam)]);
    }
    for row in 0..beams {
        let x = rng.range(-width, width);
        scene.add(horizontal(x, x + rng.range(1, 50), 4 * beams + row), [STANDING]);
    }
    case(scene, Point::new(0, -1), Point::new(0, 6 * beams))
}
