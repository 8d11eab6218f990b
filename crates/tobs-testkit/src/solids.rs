//! Random scenes of boxes and polygons that do not touch, small enough for the [reference search](crate::reference).

use tobs_geom::{Axis, BlockId, Point, Query, Rect, Scene, Span, Tick, Window};

use crate::small::windows;
use crate::{Case, Rng, referee};

/// What a scene holds beside walls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Boxes.
    Boxes,
    /// Permanent polygons, and boxes.
    Polygons,
    /// Polygons with any windows, and boxes.
    TimedPolygons,
}

impl Kind {
    /// All three.
    pub const ALL: [Kind; 3] = [Kind::Boxes, Kind::Polygons, Kind::TimedPolygons];
}

/// A case in which several blocks may be one polygon.
#[derive(Clone, Debug)]
pub struct SolidCase {
    /// The scene and its question.
    pub case: Case,
    /// For each block, the number of its obstacle.
    pub owners: Vec<u32>,
}

impl SolidCase {
    /// The obstacle of which `block` is a piece.
    pub fn owner(&self, block: BlockId) -> u32 {
        self.owners[block.0 as usize]
    }

    /// The smallest case that still `fails`, as far as leaving out one obstacle at a time can tell.
    pub fn shrunk(mut self, fails: impl Fn(&SolidCase) -> bool) -> SolidCase {
        while let Some(smaller) = self.owners.iter().map(|&owner| self.without(owner)).find(&fails) {
            self = smaller;
        }
        self
    }

    fn without(&self, owner: u32) -> SolidCase {
        let scene = &self.case.scene;
        let mut kept = Scene::new().with_bounds(scene.bounds()).with_half_size(scene.half_size());
        for block in scene.blocks().filter(|block| self.owner(block.id) != owner) {
            kept.add(block.rect, block.windows.iter().copied());
        }
        let owners = self.owners.iter().copied().filter(|&each| each != owner).collect();
        SolidCase { case: Case { scene: kept, query: self.case.query }, owners }
    }
}

/// A scene of that kind, with or without bounds and a robot with a size.
///
/// The start is free at departure, but may lie in a solid that is absent then. So may the goal.
pub fn case(rng: &mut Rng, kind: Kind) -> SolidCase {
    let half = if rng.one_in(3) { Point::new(rng.pick(&[1, 1, 2]), rng.pick(&[1, 1, 2])) } else { Point::default() };
    let size = rng.pick(&[8, 14, 20, 30]) + 4 * half.x;
    let (horizon, wall_tenths) = (rng.range(size, 3 * size), rng.pick(&[0, 2, 5, 8]));
    // In one scene of four only the polygons are timed, if anything is.
    let has_timed_blocks = kind == Kind::Boxes || !rng.one_in(4);
    let room = Rect::new(Point::default(), Point::new(size, if rng.one_in(30) { rng.range(0, 2) } else { size }));
    let bounds = rng.one_in(3).then(|| room.grown(half));
    let (mut scene, mut owners) = (Scene::new().with_bounds(bounds).with_half_size(half), Vec::new());
    for owner in 0..rng.range(size / 2, 4 * size) as u32 {
        let is_polygon = kind != Kind::Boxes && (owner == 0 || rng.range(1, 10) > wall_tenths && !rng.one_in(3));
        let lo = Point::new(rng.range(-3, size), rng.range(-3, size));
        let pieces = match is_polygon {
            true => polygon(rng, if owner == 0 { Point::new(lo.x / 4, lo.y / 4) } else { lo }, size, half),
            false => vec![block(rng, lo, size, wall_tenths)],
        };
        let touches =
            |piece: &Rect| scene.blocks().any(|block| block.rect.grown(half).intersection(piece.grown(half)).is_some());
        if !pieces.iter().any(touches) {
            let is_permanent = if is_polygon { kind == Kind::Polygons } else { !has_timed_blocks };
            let during = if is_permanent { vec![Window::ALWAYS] } else { schedule(rng, horizon) };
            for piece in pieces {
                scene.add(piece, during.iter().copied());
                owners.push(owner);
            }
        }
    }
    let point = |rng: &mut Rng| Point::new(rng.range(0, room.hi.x), rng.range(0, room.hi.y));
    let depart = if rng.one_in(4) { rng.range(-4, size) } else { 0 };
    let (goal, stay) = (point(rng), rng.one_in(4));
    let mut queries = (0..20).map(|_| Query::new(point(rng), goal).departing(depart).staying(stay));
    match queries.find(|query| !referee::starts_blocked(&scene, query)) {
        Some(query) => SolidCase { case: Case { scene, query }, owners },
        None => case(rng, kind),
    }
}

/// The usual windows, or many short ones, between which there is barely time to cross.
fn schedule(rng: &mut Rng, horizon: Tick) -> Vec<Window> {
    if !rng.one_in(4) {
        return windows(rng, horizon);
    }
    let (mut appear, longest) = (rng.range(-3, 8), rng.range(2, 14));
    let series = (0..rng.range(2, 8)).map(|_| {
        let window = Window::new(appear, appear + rng.range(0, longest));
        appear = window.disappear + rng.range(1, longest);
        window
    });
    series.collect()
}

fn block(rng: &mut Rng, lo: Point, size: Tick, wall_tenths: i64) -> Rect {
    let (axis, length) = (rng.pick(&Axis::BOTH), rng.range(1, size));
    let thickness = if rng.range(1, 10) <= wall_tenths { 0 } else { rng.pick(&[1, 1, 2, 3, size / 2]) };
    let back = rng.pick(&[0, length / 2]);
    Rect::on(
        axis,
        Span::new(lo[axis] - back, lo[axis] - back + length),
        Span::new(lo[axis.other()], lo[axis.other()] + thickness),
    )
}

/// Cells of an uneven grid that hang together, and never meet at a corner alone. Thin arms, pockets and holes are common.
fn polygon(rng: &mut Rng, lo: Point, size: Tick, half: Point) -> Vec<Rect> {
    let count = rng.range(2, 7) as usize;
    let lines = Axis::BOTH.map(|axis| {
        let widest = rng.pick(&[1, 2, size / count as Tick + 1]) + 2 * half[axis];
        (0..=count).fold(Vec::new(), |mut lines: Vec<Tick>, _| {
            lines.push(lines.last().map_or(lo[axis], |last| last + rng.range(1, widest)));
            lines
        })
    });
    let mut cells = vec![Point::new(rng.range(0, count as Tick - 1), rng.range(0, count as Tick - 1))];
    let grid = Rect::new(Point::default(), Point::new(count as Tick - 1, count as Tick - 1));
    for _ in 0..rng.range(3, 6 * (count * count) as Tick) {
        let mut next = if rng.one_in(3) { rng.pick(&cells) } else { cells[cells.len() - 1] };
        next[rng.pick(&Axis::BOTH)] += rng.pick(&[-1, 1]);
        let has = |x, y| cells.contains(&Point::new(next.x + x, next.y + y));
        let diagonals = [(-1, -1), (-1, 1), (1, -1), (1, 1)];
        let pinches = diagonals.iter().any(|&(x, y)| has(x, y) && !has(x, 0) && !has(0, y));
        let thickens = diagonals.iter().any(|&(x, y)| has(x, y) && has(x, 0) && has(0, y));
        if grid.contains(next) && !has(0, 0) && !pinches && (!thickens || rng.one_in(6)) {
            cells.push(next);
        }
    }
    let corner = |x: Tick, y: Tick| Point::new(lines[0][x as usize], lines[1][y as usize]);
    cells.iter().map(|cell| Rect::new(corner(cell.x, cell.y), corner(cell.x + 1, cell.y + 1))).collect()
}
