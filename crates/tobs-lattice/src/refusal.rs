//! What keeps a scene or a query off the lattice.

use tobs_geom::BlockId;

/// The most cells of a board, with its sides rounded up to whole tiles.
pub(crate) const MAX_CELLS: u64 = 1 << 24;

/// Why the lattice search cannot answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotCovered {
    /// The robot is not a square. Cells are as large as it is.
    Robot,
    /// There are no bounds, or they do not hold a whole number of cells.
    Bounds,
    /// There are more cells than in a square of 4,096 by 4,096.
    Size,
    /// A side of this block is not on the edge of a cell, or the block moves.
    Place(BlockId),
    /// This block comes or goes between two steps.
    Time(BlockId),
    /// The start or the goal is not the centre of a cell.
    Ends,
    /// The departure lies between two steps.
    Departure,
}
