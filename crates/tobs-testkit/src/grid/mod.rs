//! Grid maps with timed closures, as grid planners know them, and their three text files.

mod files;
pub mod maps;
mod plan;
mod traffic;

use tobs_geom::{Point, Query, Rect, Scene, Window};

pub use files::BadFile;
pub use plan::{Entry, Plan, Rule};
pub use traffic::Traffic;

use crate::{Case, Rng};

/// A cell: its column, and its row from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
}

/// A rectangle of cells that is blocked from one step to another. All ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Closure {
    /// The least column and row.
    pub lo: Cell,
    /// The greatest column and row.
    pub hi: Cell,
    /// The first blocked step.
    pub appear: u32,
    /// The last blocked step.
    pub disappear: u32,
}

/// A question on a grid. The robot leaves at step 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trip {
    /// The start.
    pub from: Cell,
    /// The goal.
    pub to: Cell,
}

/// Cells that are free or blocked for ever, and closures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// For each cell, row by row, whether it is free but for closures.
    pub free: Vec<bool>,
    /// The closures, all within the grid.
    pub closures: Vec<Closure>,
}

impl Grid {
    /// The grid without closures whose cells are free where `free` says so.
    pub fn from_fn(width: u32, height: u32, free: impl FnMut(Cell) -> bool) -> Grid {
        Grid { width, height, free: cells(width, height).map(free).collect(), closures: Vec::new() }
    }

    /// Whether `cell` lies within the grid and is free but for closures.
    pub fn is_free(&self, cell: Cell) -> bool {
        cell.x < self.width && cell.y < self.height && self.free[self.index(cell)]
    }

    /// Adds `count` random boxes and lines of cells, which close at some step from 1 to `horizon`.
    pub fn with_closures(mut self, rng: &mut Rng, count: usize, horizon: u32) -> Grid {
        let longest = (self.width / 12).max(2);
        for _ in 0..count {
            let (lo, appear) = (self.random_cell(rng), 1 + below(rng, horizon));
            let (across, down) = rng.pick(&[(longest, 1), (1, longest), (longest / 2, longest / 2)]);
            let x = (lo.x + below(rng, across)).min(self.width - 1);
            let y = (lo.y + below(rng, down)).min(self.height - 1);
            let disappear = appear + below(rng, horizon / 3 + 1);
            self.closures.push(Closure { lo, hi: Cell { x, y }, appear, disappear });
        }
        self
    }

    /// `count` random trips within the largest connected part of the map; none if no cell is free.
    pub fn trips(&self, rng: &mut Rng, count: usize) -> Vec<Trip> {
        let part = self.largest_part();
        let count = if part.is_empty() { 0 } else { count };
        (0..count).map(|_| Trip { from: rng.pick(&part), to: rng.pick(&part) }).collect()
    }

    /// The same floor with `factor` by `factor` cells for each cell, and `factor` steps for each step.
    pub fn refined(&self, factor: u32) -> Grid {
        let free = |cell: Cell| self.is_free(Cell { x: cell.x / factor, y: cell.y / factor });
        let closures = self.closures.iter().map(|&Closure { lo, hi, appear, disappear }| Closure {
            lo: lo.refined(factor),
            hi: Cell { x: (hi.x + 1) * factor - 1, y: (hi.y + 1) * factor - 1 },
            appear: appear * factor,
            disappear: disappear * factor,
        });
        Grid { closures: closures.collect(), ..Grid::from_fn(self.width * factor, self.height * factor, free) }
    }

    /// `trip` as an integer scene, in which a cell is two ticks wide and a step takes two ticks.
    pub fn case(&self, trip: Trip) -> Case {
        let half_cell = Point::new(1, 1);
        let centre = |cell: Cell| Point::new(2 * i64::from(cell.x), 2 * i64::from(cell.y));
        let rect = |lo: Cell, hi: Cell| Rect::new(centre(lo), centre(hi)).grown(half_cell);
        let bounds = rect(Cell { x: 0, y: 0 }, Cell { x: self.width - 1, y: self.height - 1 });
        let mut scene = Scene::new().with_bounds(Some(bounds)).with_half_size(half_cell);
        for cell in cells(self.width, self.height).filter(|&cell| !self.is_free(cell)) {
            scene.add(rect(cell, cell), [Window::ALWAYS]);
        }
        for &Closure { lo, hi, appear, disappear } in &self.closures {
            scene.add(rect(lo, hi), [Window::new(2 * i64::from(appear), 2 * i64::from(disappear))]);
        }
        Case { scene, query: Query::new(centre(trip.from), centre(trip.to)) }
    }

    fn index(&self, cell: Cell) -> usize {
        cell.y as usize * self.width as usize + cell.x as usize
    }

    fn random_cell(&self, rng: &mut Rng) -> Cell {
        Cell { x: below(rng, self.width), y: below(rng, self.height) }
    }

    fn largest_part(&self) -> Vec<Cell> {
        let mut unseen = self.clone();
        let parts = cells(self.width, self.height).map(|seed| {
            let (mut part, mut open) = (Vec::new(), vec![seed]);
            while let Some(cell) = open.pop() {
                if unseen.is_free(cell) {
                    unseen.free[self.index(cell)] = false;
                    part.push(cell);
                    open.extend(cell.neighbours());
                }
            }
            part
        });
        parts.max_by_key(Vec::len).unwrap_or_default()
    }
}

impl Cell {
    /// The first of its cells in a [refined](Grid::refined) grid.
    pub const fn refined(self, factor: u32) -> Cell {
        Cell { x: self.x * factor, y: self.y * factor }
    }

    /// The four cells beside it. Those before row or column 0 wrap round, to far outside any grid.
    fn neighbours(self) -> [Cell; 4] {
        let step = |(dx, dy)| Cell { x: self.x.wrapping_add_signed(dx), y: self.y.wrapping_add_signed(dy) };
        [(1, 0), (-1, 0), (0, 1), (0, -1)].map(step)
    }
}

/// Every cell of a grid, row by row.
pub(crate) fn cells(width: u32, height: u32) -> impl Iterator<Item = Cell> {
    (0..height).flat_map(move |y| (0..width).map(move |x| Cell { x, y }))
}

fn below(rng: &mut Rng, end: u32) -> u32 {
    rng.range(0, i64::from(end) - 1) as u32
}
