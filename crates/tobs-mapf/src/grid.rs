//! The permanent floor, and the numbering of its cells.
//!
//! The floor is cut into *strips* of 64 columns. A bitmap has one word for each row of each strip, with a blank row
//! above and below the strip, and a cell's number is the place of its bit.

use std::ops::{Index, IndexMut};

use tobs_geom::Axis;

use crate::floor::{Floor, Place, Steps};

/// A cell, by the place of its bit in a bitmap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell(u32);

impl Cell {
    pub(crate) fn word(self) -> usize {
        (self.0 / 64) as usize
    }

    pub(crate) fn bit(self) -> u64 {
        1 << (self.0 % 64)
    }

    pub(crate) fn is_in(self, bitmap: &[u64]) -> bool {
        bitmap[self.word()] & self.bit() != 0
    }

    /// Its colour on a chessboard.
    pub(crate) fn is_dark(self) -> bool {
        (self.0 ^ (self.0 / 64)) & 1 == 1
    }
}

/// The edge between a cell and the next higher one along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub(crate) low: Cell,
    pub(crate) axis: Axis,
}

impl Edge {
    /// The edge between two cells that are side by side.
    pub(crate) fn between(a: Cell, b: Cell) -> Edge {
        Edge { low: a.min(b), axis: if a.0.abs_diff(b.0) == 64 { Axis::Y } else { Axis::X } }
    }
}

/// A value for each cell.
#[derive(Clone)]
pub(crate) struct PerCell<T>(Vec<T>);

impl<T: Clone> PerCell<T> {
    pub(crate) fn new(grid: &Grid, value: T) -> PerCell<T> {
        PerCell(vec![value; grid.cells()])
    }
}

impl<T> Index<Cell> for PerCell<T> {
    type Output = T;

    fn index(&self, cell: Cell) -> &T {
        &self.0[cell.0 as usize]
    }
}

impl<T> IndexMut<Cell> for PerCell<T> {
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        &mut self.0[cell.0 as usize]
    }
}

/// The cells and edges that are ever open.
pub(crate) struct Grid {
    pub(crate) strips: usize,
    /// The words of a strip. It is even, so that a cell's number gives its colour.
    pub(crate) rows: usize,
    /// A bitmap of the cells that are no walls.
    pub(crate) open: Vec<u64>,
    /// For each axis, a bitmap of the cells that lead to the next higher one.
    edges: [Vec<u64>; 2],
}

impl Grid {
    pub(crate) fn new(floor: &Floor) -> Grid {
        let (strips, rows) = (floor.width.div_ceil(64) as usize, (floor.height as usize + 2).next_multiple_of(2));
        let mut grid = Grid { strips, rows, open: vec![0; strips * rows], edges: Default::default() };
        let places = (0..floor.height).flat_map(|y| (0..floor.width).map(move |x| Place { x, y }));
        for (place, _) in places.zip(&floor.is_wall).filter(|(_, is_wall)| !**is_wall) {
            let cell = grid.cell(place);
            grid.open[cell.word()] |= cell.bit();
        }
        let open = |word: usize| grid.open.get(word).copied().unwrap_or(0);
        let on_x = (0..grid.words()).map(|word| open(word) & (open(word) >> 1 | open(word + rows) << 63));
        let on_y = (0..grid.words()).map(|word| open(word) & open(word + 1));
        grid.edges = [on_x.collect(), on_y.collect()];
        for closure in floor.closures.iter().filter(|closure| closure.steps == Steps::ALWAYS) {
            if let (Some(axis), cell) = (closure.edge, grid.cell(closure.place)) {
                grid.edges[usize::from(axis == Axis::Y)][cell.word()] &= !cell.bit();
            }
        }
        grid
    }

    /// A bitmap of the cells that lead to the next higher one along `axis`.
    pub(crate) fn edges(&self, axis: Axis) -> &[u64] {
        &self.edges[usize::from(axis == Axis::Y)]
    }

    /// The words of a bitmap.
    pub(crate) fn words(&self) -> usize {
        self.open.len()
    }

    /// How many numbers of cells there are, walls and blank rows included.
    pub(crate) fn cells(&self) -> usize {
        self.words() * 64
    }

    pub(crate) fn cell(&self, Place { x, y }: Place) -> Cell {
        Cell((x / 64 * self.rows as u32 + y + 1) * 64 + x % 64)
    }

    pub(crate) fn place(&self, cell: Cell) -> Place {
        let (strip, row) = (cell.word() / self.rows, cell.word() % self.rows);
        Place { x: strip as u32 * 64 + cell.0 % 64, y: row as u32 - 1 }
    }

    /// Where each of the four moves from `cell` ends. One that meets a wall ends on `cell`.
    #[inline]
    pub(crate) fn ways(&self, cell @ Cell(number): Cell) -> [Cell; 4] {
        let to_next_strip = self.rows as u32 * 64 - 63;
        // Left of the first strip stands cell 0, which is blank.
        let left = Cell(if number % 64 == 0 { number.saturating_sub(to_next_strip) } else { number - 1 });
        let right = Cell(number + if number % 64 == 63 { to_next_strip } else { 1 });
        let (up, down) = (Cell(number - 64), Cell(number + 64));
        let way = |low: Cell, axis: Axis, next: Cell| if self.has_edge(Edge { low, axis }) { next } else { cell };
        [way(left, Axis::X, left), way(cell, Axis::X, right), way(up, Axis::Y, up), way(cell, Axis::Y, down)]
    }

    pub(crate) fn neighbours(&self, cell: Cell) -> impl Iterator<Item = Cell> + use<> {
        self.ways(cell).into_iter().filter(move |&next| next != cell)
    }

    pub(crate) fn has_edge(&self, edge: Edge) -> bool {
        edge.low.is_in(self.edges(edge.axis))
    }
}
