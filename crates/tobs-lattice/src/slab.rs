//! The timed obstacles during 64 steps, as bitmaps. A tile has one for each step at which it changes, and no others.

use tobs_geom::{Budget, Stopped};

use crate::bits::{Bits, Mark};
use crate::board::{Area, Board, Cell, Layer, Tile};

/// The steps in a slab.
pub(crate) const STEPS: usize = 64;

/// Where the bitmaps of one tile are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sheet {
    /// A bit for each step at which the tile, or a wall on its outline, may differ from the step before.
    pub(crate) changes: u64,
    /// The place of its bitmap for the first step; 0, the place of an empty one, if nothing is ever shut in it.
    first: u32,
}

impl Sheet {
    /// Notes that it is in use, with these `changes` too. Its place is given by [`Slab::blank`].
    #[inline(always)]
    pub(crate) fn note(&mut self, changes: u64) {
        *self = Sheet { changes: self.changes | changes, first: 1 };
    }

    /// The place of its bitmap for the step at `offset`.
    #[inline(always)]
    pub(crate) fn place(self, offset: usize) -> usize {
        self.first as usize + (self.changes & (u64::MAX >> (STEPS - 1 - offset) & !1)).count_ones() as usize
    }
}

#[derive(Clone)]
pub(crate) struct Slab {
    /// By tile.
    pub(crate) sheets: Vec<Sheet>,
    /// The tiles that change.
    pub(crate) changing: Vec<u32>,
    /// The cells that are shut.
    pub(crate) cells: Vec<Bits>,
    /// Beside each of `cells`, the walls across x and across y; empty if there are no walls.
    pub(crate) walls: Vec<[Bits; 2]>,
    /// How many of `cells` belong to no sheet any more.
    unused: usize,
}

impl Slab {
    /// The slab with empty bitmaps for those of `sheets` that are in use.
    #[inline(always)]
    pub(crate) fn blank(mut sheets: Vec<Sheet>, has_walls: bool, budget: &Budget) -> Result<Slab, Stopped> {
        let (mut changing, mut count) = (Vec::new(), 1);
        for (sheet, tile) in sheets.iter_mut().zip(0..).filter(|(sheet, _)| sheet.first > 0) {
            sheet.first = count as u32;
            count = sheet.place(STEPS - 1) + 1;
            changing.extend((sheet.changes != 0).then_some(tile));
        }
        budget.check(count * size_of::<Bits>() * if has_walls { 3 } else { 1 })?;
        let (cells, walls) = (vec![Bits::EMPTY; count], vec![[Bits::EMPTY; 2]; if has_walls { count } else { 0 }]);
        Ok(Slab { sheets, changing, cells, walls, unused: 0 })
    }

    /// Shuts `mark` in `tile` from the first of these offsets to the second.
    #[inline(always)]
    pub(crate) fn draw(&mut self, tile: Tile, layer: Layer, mark: &Mark, [first, last]: [usize; 2]) {
        let places = self.sheets[tile].place(first)..self.sheets[tile].place(last) + 1;
        if layer == Layer::Cells {
            self.cells[places].iter_mut().for_each(|bits| bits.add(mark));
        } else {
            self.walls[places].iter_mut().for_each(|walls| walls[usize::from(layer == Layer::WallsY)].add(mark));
        }
    }

    /// This slab with the whole tiles of `area` taken from `other`.
    pub(crate) fn patched(&self, board: &Board, area: Area, other: &Slab) -> Slab {
        let mut slab = self.clone();
        board.split(area, |tile, _| {
            let places = |sheet: Sheet| sheet.place(0)..if sheet.first == 0 { 0 } else { sheet.place(STEPS - 1) + 1 };
            let (new, first) = (other.sheets[tile], slab.cells.len());
            slab.unused += places(slab.sheets[tile]).len();
            slab.sheets[tile] = Sheet { first: if new.first == 0 { 0 } else { first as u32 }, ..new };
            slab.cells.extend_from_slice(&other.cells[places(new)]);
            if !other.walls.is_empty() {
                slab.walls.resize(first, Default::default());
                slab.walls.extend_from_slice(&other.walls[places(new)]);
            }
        });
        if !slab.walls.is_empty() {
            slab.walls.resize(slab.cells.len(), Default::default());
        }
        slab.changing = (0..).zip(&slab.sheets).filter(|(_, sheet)| sheet.changes != 0).map(|(tile, _)| tile).collect();
        slab
    }

    /// Whether so much of it is left over from patching that it is better made anew.
    pub(crate) fn is_worn(&self) -> bool {
        2 * self.unused > self.cells.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.sheets[..]) + size_of_val(&self.cells[..]) + size_of_val(&self.walls[..])
    }

    /// Whether `cell` is shut at the step at `offset`.
    #[inline(always)]
    pub(crate) fn shuts(&self, board: &Board, cell: Cell, offset: usize) -> bool {
        cell.is_in(&self.cells[self.sheets[board.tile(cell)].place(offset)])
    }

    /// Whether a wall keeps the robot from going between two neighbours, to arrive at the step at `offset`.
    #[inline(always)]
    pub(crate) fn parts(&self, board: &Board, [one, other]: [Cell; 2], offset: usize) -> bool {
        let upper = Cell { x: one.x.max(other.x), y: one.y.max(other.y) };
        let walls = || &self.walls[self.sheets[board.tile(upper)].place(offset)];
        !self.walls.is_empty() && upper.is_in(&walls()[usize::from(one.x == other.x)])
    }
}
