//! The cells, tiles and steps of a grid scene, and their places among the ticks.

use tobs_geom::{FOREVER, Point, Rect, Scene, Span, Tick, Window};
use tobs_timetable::Hull;
use tobs_timetable::internal::Ruler;

use crate::bits::{Bits, Mark, SIDE};
use crate::refusal::{MAX_CELLS, NotCovered};

/// A time, counted in the steps that take the robot from one cell to the next.
pub(crate) type Step = i64;

/// The number of a tile. A rim of tiles without cells lies round the others, so that each of those has four neighbours.
pub(crate) type Tile = usize;

/// The neighbours of `tile`, by [side](crate::kernel::Sides). Those of the rim may lie beyond all tiles.
#[inline(always)]
pub(crate) fn neighbours(tile: Tile, stride: usize) -> [Tile; 4] {
    [tile.wrapping_sub(1), tile + 1, tile.wrapping_sub(stride), tile + stride]
}

/// The difference between two cells, along x and along y.
pub(crate) type Way = [i64; 2];

/// The places of opposite moves differ in their lowest bit.
pub(crate) const MOVES: [Way; 4] = [[1, 0], [-1, 0], [0, 1], [0, -1]];

/// A cell, counted from the corner of the bounds with the least x and y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) x: i64,
    pub(crate) y: i64,
}

impl Cell {
    #[inline]
    pub(crate) fn distance(self, other: Cell) -> i64 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }

    #[inline]
    pub(crate) fn moved(self, [x, y]: Way) -> Cell {
        Cell { x: self.x + x, y: self.y + y }
    }

    #[inline]
    pub(crate) fn way_to(self, other: Cell) -> Way {
        [other.x - self.x, other.y - self.y]
    }

    /// Its place within its tile.
    #[inline]
    pub(crate) fn mark(self) -> Mark {
        let row = self.y as usize % SIDE;
        Mark { rows: row..row + 1, columns: 1 << (self.x as usize % SIDE) }
    }

    /// Whether it is among the `bits` of its tile.
    #[inline]
    pub(crate) fn is_in(self, bits: &Bits) -> bool {
        bits.0[self.y as usize % SIDE] >> (self.x as usize % SIDE) & 1 == 1
    }
}

/// What an obstacle shuts. A wall belongs to the cell on its upper side, the one with the greater x or y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    Cells,
    /// The edges that a move along x crosses.
    WallsX,
    WallsY,
}

/// The cells from `lo` to `hi`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub(crate) lo: Cell,
    pub(crate) hi: Cell,
}

impl Area {
    /// The smallest that holds both.
    pub(crate) fn hull(self, other: Area) -> Area {
        let lo = Cell { x: self.lo.x.min(other.lo.x), y: self.lo.y.min(other.lo.y) };
        Area { lo, hi: Cell { x: self.hi.x.max(other.hi.x), y: self.hi.y.max(other.hi.y) } }
    }

    /// Its cell that is nearest to `cell`.
    #[inline]
    pub(crate) fn nearest(self, cell: Cell) -> Cell {
        Cell { x: cell.x.clamp(self.lo.x, self.hi.x), y: cell.y.clamp(self.lo.y, self.hi.y) }
    }
}

/// Some cells, or one wall of each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub(crate) layer: Layer,
    pub(crate) area: Area,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Board {
    pub(crate) ruler: Ruler,
    bounds: Rect,
    pub(crate) width: i64,
    pub(crate) height: i64,
    /// The difference between the numbers of a tile and of the one in the next row.
    pub(crate) stride: usize,
    /// Whether time runs backward, so that each step stands for its negative.
    pub(crate) is_reversed: bool,
}

impl Board {
    /// The board whose cells are as large as the robot of `setting`, and on which a step begins at `epoch`.
    pub(crate) fn new(setting: &Scene, epoch: Tick) -> Result<Board, NotCovered> {
        let (half, bounds) = (setting.half_size().x, setting.bounds().ok_or(NotCovered::Bounds)?);
        if half == 0 || setting.half_size().y != half {
            return Err(NotCovered::Robot);
        }
        let origin = Point::new(bounds.lo.x + half, bounds.lo.y + half);
        let ruler = Ruler { origin, half, epoch: epoch.rem_euclid(2 * half), step: 2 * half };
        let (width, height) = ((bounds.hi.x - bounds.lo.x) / ruler.step, (bounds.hi.y - bounds.lo.y) / ruler.step);
        if !ruler.is_on_edges(bounds) || width == 0 || height == 0 {
            return Err(NotCovered::Bounds);
        }
        let padded = |cells: i64| (cells as u64).next_multiple_of(SIDE as u64);
        if padded(width).saturating_mul(padded(height)) > MAX_CELLS {
            return Err(NotCovered::Size);
        }
        Ok(Board { ruler, bounds, width, height, stride: (width as usize).div_ceil(SIDE) + 1, is_reversed: false })
    }

    /// The same with time running backward.
    pub(crate) fn reversed(self) -> Board {
        Board { is_reversed: true, ..self }
    }

    /// The number of tiles, with those of the rim.
    pub(crate) fn tiles(&self) -> usize {
        ((self.height as usize).div_ceil(SIDE) + 2) * self.stride
    }

    #[inline]
    pub(crate) fn has(&self, cell: Cell) -> bool {
        ((cell.x as u64) < self.width as u64) & ((cell.y as u64) < self.height as u64)
    }

    /// The tile of a cell that it has.
    #[inline]
    pub(crate) fn tile(&self, cell: Cell) -> Tile {
        (cell.y as usize / SIDE + 1) * self.stride + cell.x as usize / SIDE
    }

    /// The cells of a tile that is not on the rim. Some may lie beyond the bounds.
    #[inline]
    pub(crate) fn area(&self, tile: Tile) -> Area {
        let (column, row) = (tile as u32 % self.stride as u32, tile as u32 / self.stride as u32 - 1);
        let lo = Cell { x: i64::from(column) * SIDE as i64, y: i64::from(row) * SIDE as i64 };
        Area { lo, hi: Cell { x: lo.x + SIDE as i64 - 1, y: lo.y + SIDE as i64 - 1 } }
    }

    /// The cells that are among the `bits` of `tile`.
    pub(crate) fn cells(&self, tile: Tile, bits: Bits) -> impl Iterator<Item = Cell> {
        let rows = (0..SIDE).filter(move |&y| bits.0[y] != 0);
        let ways = rows.flat_map(move |y| (0..SIDE).filter(move |x| bits.0[y] >> x & 1 == 1).map(move |x| [x, y]));
        ways.map(move |way| self.area(tile).lo.moved(way.map(|cells| cells as i64)))
    }

    /// The cell with this centre, which may lie beyond the bounds.
    pub(crate) fn cell_at(&self, centre: Point) -> Option<Cell> {
        let Ruler { origin, step, .. } = self.ruler;
        let cell = Cell { x: (centre.x - origin.x) / step, y: (centre.y - origin.y) / step };
        (self.centre(cell) == centre).then_some(cell)
    }

    pub(crate) fn centre(&self, cell: Cell) -> Point {
        self.ruler.point(Point::new(2 * cell.x, 2 * cell.y))
    }

    /// The first step at `time` or after it. The open end of a window stays as it is.
    #[inline]
    pub(crate) fn step_at(&self, time: Tick) -> Step {
        if time.abs() >= FOREVER { time } else { -(self.ruler.epoch - time).div_euclid(self.ruler.step) }
    }

    /// The step at `time`, unless that lies between two.
    pub(crate) fn whole_step(&self, time: Tick) -> Option<Step> {
        Some(self.step_at(time)).filter(|&step| self.ruler.time(step) == time)
    }

    /// The step after which no path is followed.
    pub(crate) fn horizon(&self) -> Step {
        self.step_at(tobs_geom::HORIZON) - 1
    }

    /// The steps at which the robot may not be on the cells of `layer` that are shut during `window`, or arrive by
    /// crossing such walls. It may be empty.
    ///
    /// At the window's end a cell is free, but the robot would have had to overlap it on its way there.
    #[inline]
    pub(crate) fn shut_steps(&self, layer: Layer, window: Window) -> Span {
        self.shut_during(layer, Span { lo: self.step_at(window.appear), hi: self.step_at(window.disappear) })
    }

    /// The same for a window that is given in steps of the scene.
    #[inline]
    pub(crate) fn shut_during(&self, layer: Layer, window: Span) -> Span {
        let Span { lo, hi } = self.directed(window);
        Span { lo: lo + i64::from(layer != Layer::Cells), hi }
    }

    /// Turns steps of the scene into those of this board, and back.
    #[inline]
    pub(crate) fn directed(&self, steps: Span) -> Span {
        if self.is_reversed { Span { lo: -steps.hi, hi: -steps.lo } } else { steps }
    }

    /// The box round the centres of these cells during these steps.
    pub(crate) fn hull(&self, Area { lo, hi }: Area, steps: Span) -> Hull {
        let steps = self.directed(steps);
        let time = Span { lo: self.ruler.time(steps.lo), hi: self.ruler.time(steps.hi) };
        Hull { rect: Rect::new(self.centre(lo), self.centre(hi)), time }
    }

    /// All its cells.
    pub(crate) fn whole(&self) -> Area {
        Area { lo: Cell { x: 0, y: 0 }, hi: Cell { x: self.width - 1, y: self.height - 1 } }
    }

    /// The whole tiles that hold the cells within `rect` and those beside it.
    pub(crate) fn tiles_around(&self, rect: Rect) -> Area {
        let cells = |ticks: Tick, offset: i64| ticks.div_euclid(self.ruler.step) + offset;
        let tile = |at: Point, offset| {
            let cell = Cell { x: cells(at.x - self.bounds.lo.x, offset), y: cells(at.y - self.bounds.lo.y, offset) };
            self.area(self.tile(self.whole().nearest(cell)))
        };
        tile(rect.lo, -1).hull(tile(rect.hi, 0))
    }

    /// The part of `rect` within the bounds, unless the robot can at most touch it.
    #[inline]
    pub(crate) fn inside(&self, rect: Rect) -> Option<Rect> {
        rect.intersection(self.bounds.grown(Point::new(-1, -1)))?;
        rect.intersection(self.bounds)
    }

    /// What an obstacle shuts whose sides lie on the edges of cells. One that is a single point shuts nothing.
    #[inline]
    pub(crate) fn patch(&self, rect: Rect) -> Option<Patch> {
        let (rect, first) = (self.inside(rect)?, self.bounds.lo);
        let cells = |ticks: Tick| (ticks as u64 / self.ruler.step as u64) as i64;
        let [lo, end] = [rect.lo, rect.hi].map(|at| Cell { x: cells(at.x - first.x), y: cells(at.y - first.y) });
        let layer = match (lo.x == end.x, lo.y == end.y) {
            (false, false) => Layer::Cells,
            (true, false) => Layer::WallsX,
            (false, true) => Layer::WallsY,
            (true, true) => return None,
        };
        Some(Patch { layer, area: Area { lo, hi: Cell { x: lo.x.max(end.x - 1), y: lo.y.max(end.y - 1) } } })
    }

    /// Calls `visit` with the part of an area in each tile.
    #[inline(always)]
    pub(crate) fn split(&self, Area { lo, hi }: Area, mut visit: impl FnMut(Tile, Mark)) {
        let [left, top, right, bottom] = [lo.x, lo.y, hi.x, hi.y].map(|value| value as usize);
        for row in top / SIDE..bottom / SIDE + 1 {
            let rows = top.saturating_sub(row * SIDE)..(bottom + 1 - row * SIDE).min(SIDE);
            for column in left / SIDE..right / SIDE + 1 {
                let (first, last) = (left.saturating_sub(column * SIDE), (right - column * SIDE).min(SIDE - 1));
                let columns = u16::MAX << first & u16::MAX >> (SIDE - 1 - last);
                visit((row + 1) * self.stride + column, Mark { rows: rows.clone(), columns });
            }
        }
    }
}
