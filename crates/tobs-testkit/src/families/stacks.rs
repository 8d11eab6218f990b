//! Stacks of long shutters, at which robots wait.

use tobs_geom::{Point, Scene, Tick, Window};

use super::{STANDING, case, horizontal, vertical};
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

/// Pegs under a wall shoot rays at it one after another, each in a window of its own.
pub(super) fn blinker(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, pegs) = (Scene::new(), walls / 3);
    let width = 20 * pegs;
    let windows = (0..pegs).map(|peg| Window::new(20 * peg + 1, 20 * peg + 20));
    scene.add(horizontal(-4 * width, 4 * width, 3), windows);
    for peg in 0..pegs {
        scene.add(horizontal(20 * peg + 2, 20 * peg + 4, 1), [STANDING]);
        let x = rng.range(0, width);
        scene.add(horizontal(x, x + rng.range(1, 60), 5 + peg), [STANDING]);
    }
    case(scene, Point::new(0, 0), Point::new(width, pegs + 9))
}

/// A standing row across `-reach..reach`, with a slit of one tick before each of `slits`, which are in order.
fn add_slit_row(scene: &mut Scene, y: Tick, reach: Tick, slits: impl Iterator<Item = Tick>) {
    let mut west = -reach;
    for slit in slits {
        scene.add(horizontal(west, slit - 1, y), [STANDING]);
        west = slit;
    }
    scene.add(horizontal(west, reach, y), [STANDING]);
}

/// Rows of posts north and south of the start send two combs back inward, through each other and the same shutters.
pub(super) fn pincer(_: &mut Rng, walls: i64) -> Case {
    let (mut scene, posts) = (Scene::new(), walls / 4);
    let pitch = 8 * posts;
    let (width, height) = (pitch * posts, posts + 2);
    let (reach, opening) = (10 * width, 2 * width);
    for side in [-1, 1] {
        scene.add(horizontal(-reach, reach, side * (height - 1)), [Window::new(0, opening)]);
        for post in 0..posts {
            scene.add(vertical(post * pitch + side * pitch / 4, side * height, side * (height + 1)), [STANDING]);
        }
        scene.add(horizontal(-reach, reach, side * (height + 2)), [Window::new(0, 2 * opening)]);
    }
    for row in 0..posts {
        let met_after = |rows: i64| Window::new(opening + 6 + 3 * rows, opening + 7 + 3 * rows);
        scene.add(horizontal(-reach, reach, 2 * row + 1 - posts), [met_after(row), met_after(posts - 1 - row)]);
    }
    case(scene, Point::new(width / 2, 0), Point::new(pitch / 2, height + 3))
}

/// Between each two shutters a peg stands in a random gap of the comb.
pub(super) fn peel(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, slits) = (Scene::new(), walls / 3);
    let pitch = 8 * slits;
    let width = pitch * slits;
    scene.add(horizontal(-10 * width, 10 * width, 0), [Window::new(0, 2 * width)]);
    add_slit_row(&mut scene, 1, 10 * width, (0..slits).map(|slit| slit * pitch));
    for row in 0..slits {
        scene.add(horizontal(-10 * width, 10 * width, 2 + 2 * row), [Window::new(0, 2 * width + 3 + 3 * row)]);
        let x = rng.range(0, slits - 1) * pitch + rng.range(0, pitch);
        scene.add(horizontal(x, x + 1, 3 + 2 * row), [STANDING]);
    }
    case(scene, Point::new(width / 2, -1), Point::new(pitch / 2, 2 * slits + 5))
}
