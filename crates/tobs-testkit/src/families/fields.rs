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
