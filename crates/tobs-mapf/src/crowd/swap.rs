//! Two robots that must change places in a corridor back out of it together, to the nearest fork.

use crate::grid::{Cell, Grid};
use crate::problem::Robot;

/// What lies beyond a cell, seen from a neighbour.
enum Beyond {
    DeadEnd,
    Corridor(Cell),
    Fork,
}

/// The floor as one step of the crowd finds it.
pub(super) struct Lookout<'a, F> {
    pub(super) grid: &'a Grid,
    /// Whether a robot stands on the cell that is its goal.
    pub(super) is_parked_on: F,
}

impl<F: Fn(Cell) -> bool> Lookout<'_, F> {
    /// Whether it would do no good for `pusher` to push `pushed` ahead of it, from the cells `behind` and `ahead`.
    pub(super) fn must_swap(&self, [pusher, pushed]: [&Robot; 2], [mut behind, mut ahead]: [Cell; 2]) -> bool {
        while pusher.compass.is_nearer(behind, ahead) {
            match self.beyond(behind, ahead) {
                Beyond::Fork => return false,
                Beyond::DeadEnd => break,
                Beyond::Corridor(next) => (behind, ahead) = (ahead, next),
            }
        }
        pushed.compass.is_nearer(ahead, behind) && (behind == pusher.goal || pusher.compass.is_nearer(behind, ahead))
    }

    /// Whether a robot on `cell` that backs away from `ahead` gets to a fork.
    pub(super) fn can_back_out(&self, mut cell: Cell, mut ahead: Cell) -> bool {
        let first = ahead;
        while cell != first {
            match self.beyond(ahead, cell) {
                Beyond::Fork => return true,
                Beyond::DeadEnd => break,
                Beyond::Corridor(next) => (ahead, cell) = (cell, next),
            }
        }
        false
    }

    /// A bay of one cell with a robot parked in it is no way out.
    fn beyond(&self, from: Cell, cell: Cell) -> Beyond {
        let is_full_bay = |next: Cell| self.grid.neighbours(next).count() == 1 && (self.is_parked_on)(next);
        let mut ways = self.grid.neighbours(cell).filter(|&next| next != from && !is_full_bay(next));
        match (ways.next(), ways.next()) {
            (None, _) => Beyond::DeadEnd,
            (Some(next), None) => Beyond::Corridor(next),
            _ => Beyond::Fork,
        }
    }
}
