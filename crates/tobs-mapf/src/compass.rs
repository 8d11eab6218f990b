//! The distances to one goal, in little more than a bit for each cell.

use crate::floor::Step;
use crate::grid::{Cell, Grid};

/// Tells which moves lead nearer to a goal on the permanent floor.
///
/// The distances of two neighbours differ by exactly 1, and a cell's colour gives the lowest bit of its distance. So
/// the second bit is enough to tell which of the two is nearer.
pub(crate) struct Compass {
    goal: Cell,
    second_bits: Vec<u64>,
    /// The least distance in each word of a bitmap, up to `u16::MAX`.
    pub(crate) nearest: Vec<u16>,
}

impl Compass {
    pub(crate) fn bytes(grid: &Grid) -> usize {
        grid.words() * (size_of::<u64>() + size_of::<u16>())
    }

    /// A compass that knows no cell yet.
    pub(crate) fn blank(grid: &Grid, goal: Cell) -> Compass {
        Compass { goal, second_bits: vec![0; grid.words()], nearest: vec![u16::MAX; grid.words()] }
    }

    /// Takes in some cells of a word: the second bits of their distances, and the least of those distances.
    pub(crate) fn note(&mut self, word: usize, second_bits: u64, nearest: Step) {
        self.second_bits[word] |= second_bits;
        self.nearest[word] = self.nearest[word].min(nearest.try_into().unwrap_or(u16::MAX));
    }

    /// Whether the move from `cell` to its neighbour `next` leads nearer to the goal.
    pub(crate) fn is_nearer(&self, cell: Cell, next: Cell) -> bool {
        cell.is_in(&self.second_bits) ^ next.is_in(&self.second_bits) ^ cell.is_dark() ^ self.goal.is_dark()
    }

    /// The distance of `next`, given that of its neighbour `cell`.
    pub(crate) fn distance_after(&self, cell: Cell, distance: Step, next: Cell) -> Step {
        distance + 1 - 2 * Step::from(self.is_nearer(cell, next))
    }
}
