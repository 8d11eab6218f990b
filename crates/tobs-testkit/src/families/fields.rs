//! Short walls spread over the plane.

use tobs_geom::{Axis, Point, Rect, Scene, Tick, Window};

use super::{STANDING, case, horizontal, vertical};
use crate::{Case, Rng};

/// Walls that do not touch, filed by the squares of a grid that they enter.
struct Placed {
    columns: i64,
    squares: Vec<Vec<Rect>>,
}

impl Placed {
    const SQUARE: Tick = 400;

    fn new(side: Tick) -> Placed {
        let columns = side / Placed::SQUARE + 1;
        Placed { columns, squares: vec![Vec::new(); (columns * columns) as usize] }
    }

    /// Takes `wall` unless it touches one that is there.
    fn admit(&mut self, wall: Rect) -> bool {
        let [xs, ys] = Axis::BOTH.map(|axis| wall.lo[axis] / Placed::SQUARE..=wall.hi[axis] / Placed::SQUARE);
        let columns = self.columns;
        let entered = xs.flat_map(|x| ys.clone().map(move |y| (x * columns + y) as usize));
        let free = entered.clone().flat_map(|index| &self.squares[index]).all(|old| old.intersection(wall).is_none());
        if free {
            entered.for_each(|index| self.squares[index].push(wall));
        }
        free
    }
}

/// Random walls at a constant density, of which `live_tenths` exist when a front from the middle comes by.
fn field(rng: &mut Rng, walls: i64, live_tenths: i64, longest: Tick) -> Case {
    let side = (walls * 10_000).isqrt();
    let middle = Point::new(side / 2, side / 2);
    let (mut scene, mut placed) = (Scene::new(), Placed::new(side + longest));
    while scene.window_count() < walls as usize {
        let from = Point::new(rng.range(0, side), rng.range(0, side));
        let (mut to, length) = (from, rng.range(20, longest));
        to[rng.pick(&Axis::BOTH)] += length;
        let window = if rng.range(0, 9) < live_tenths {
            let due = from.distance(middle);
            Window::new((due + rng.range(-600, 400)).max(0), due + due / 2 + rng.range(401, 1200))
        } else {
            let appear = rng.range(0, 2 * side);
            Window::new(appear, appear + rng.range(100, 1000))
        };
        if placed.admit(Rect::new(from, to)) {
            scene.add(Rect::new(from, to), [window]);
        }
    }
    case(scene, middle, Point::new(side, side / 2))
}

pub(super) fn dense(rng: &mut Rng, walls: i64) -> Case {
    field(rng, walls, 8, 600)
}

pub(super) fn sparse(rng: &mut Rng, walls: i64) -> Case {
    field(rng, walls, 0, 300)
}

pub(super) fn diagonals(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, size) = (Scene::new(), 10 * (walls / 2));
    scene.add(horizontal(-1, 1, 1), [STANDING]);
    scene.add(vertical(3, -1, 1), [STANDING]);
    for step in (0..size).step_by(10) {
        scene.add(horizontal(10 + step, 12 + step + rng.range(0, 5), 10 + size - step), [STANDING]);
    }
    for step in (0..size).step_by(10) {
        scene.add(horizontal(3 * size + step, 3 * size + step + rng.range(1, 5), 4 * size - step), [STANDING]);
    }
    case(scene, Point::new(0, 0), Point::new(5 * size, 5 * size))
}

pub(super) fn lattice(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, side) = (Scene::new(), 8 * walls.isqrt());
    for x in (0..side).step_by(8) {
        for y in (0..side).step_by(8) {
            let wall = if (x + y) % 16 == 0 { horizontal(x, x + 6, y) } else { vertical(x, y, y + 6) };
            let appear = x + y + 8 * rng.range(-40, 40);
            scene.add(wall, [Window::new(appear, appear + 8)]);
        }
    }
    case(scene, Point::new(-1, -1), Point::new(side, side))
}

/// In the plane of place and phase, the shadow ranges of these walls form a grid that most rays pass through.
pub(super) fn crosshatch(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, width) = (Scene::new(), 16 * walls);
    for y in 1..=walls {
        if rng.one_in(2) {
            let appear = y + rng.range(0, width);
            scene.add(
                horizontal(-rng.range(1, width), width + rng.range(1, width), y),
                [Window::new(appear, appear + 1)],
            );
        } else {
            let x = rng.range(0, width);
            scene.add(horizontal(x, x + 2, y), [Window::new(rng.range(-width, 0), 2 * width + rng.range(0, width))]);
        }
    }
    case(scene, Point::new(0, 0), Point::new(2 * width, walls + 1))
}

/// A diagonal of sources, each a little later than the last, faces a field whose walls stop every ray from within it.
pub(super) fn echoes(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, sources) = (Scene::new(), walls / 2);
    let size = 10 * sources;
    // A floor that lifts late puts the front in one line, and the pegs above it all emit.
    scene.add(horizontal(-40 * size, 40 * size, 0), [Window::new(0, 2 * size)]);
    for source in 0..sources {
        scene.add(horizontal(-10 * source - 3, -10 * source, 1 + source), [STANDING]);
    }
    let columns = sources.isqrt();
    for index in 0..sources {
        let (x, y) = (3 * size + 20 * (index % columns), size + 20 * (index / columns));
        let (x, y) = (x + rng.range(0, 4), y + rng.range(0, 4));
        scene.add(if rng.one_in(2) { horizontal(x, x + 14, y) } else { vertical(x, y, y + 14) }, [STANDING]);
    }
    case(scene, Point::new(-size, -1), Point::new(3 * size + 20 * columns, size + 20 * columns + 40))
}

pub(super) fn aisles(_: &mut Rng, walls: i64) -> Case {
    let (mut scene, columns) = (Scene::new(), walls.isqrt() / 4 + 1);
    let rows = walls / columns;
    for row in 0..rows {
        for column in 0..columns {
            scene.add(horizontal(20 * column, 20 * column + 17, 2 * row), [STANDING]);
        }
    }
    case(scene, Point::new(5, -1), Point::new(20 * columns - 9, 2 * rows))
}

/// The near ends of m walls emit wavelets of one phase, none within another, which all hold the far ends.
pub(super) fn fan(_: &mut Rng, walls: i64) -> Case {
    let (mut scene, unit) = (Scene::new(), 8 * walls);
    scene.add(horizontal(-3 * unit, 1, -3 * unit), [Window::new(0, 5 * unit)]);
    scene.add(vertical(3 * unit, -3 * unit - 1, 6 * unit), [Window::new(0, 7 * unit)]);
    for wall in 0..walls {
        let top = -unit - 16 * wall;
        scene.add(vertical(unit - 8 * wall, top - 6 * unit, top), [Window::new(0, 1)]);
    }
    case(scene, Point::new(0, 0), Point::new(unit, -10 * unit))
}
