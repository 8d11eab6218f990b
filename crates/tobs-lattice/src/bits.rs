//! One bit for each cell of a tile.

use std::ops::Range;

/// A tile is a square with this many cells on a side, so that its bits fill one vector register.
pub(crate) const SIDE: usize = 16;

/// A set of cells of one tile: a word for each row, whose lowest bit is the first column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(32))]
pub(crate) struct Bits(pub(crate) [u16; SIDE]);

/// A rectangle of cells within one tile.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub(crate) rows: Range<usize>,
    /// A bit for each of its columns.
    pub(crate) columns: u16,
}

impl Bits {
    pub(crate) const EMPTY: Bits = Bits([0; SIDE]);

    #[inline]
    pub(crate) fn add(&mut self, mark: &Mark) {
        self.0[mark.rows.clone()].iter_mut().for_each(|row| *row |= mark.columns);
    }

    #[inline]
    pub(crate) fn remove(&mut self, mark: &Mark) {
        self.0[mark.rows.clone()].iter_mut().for_each(|row| *row &= !mark.columns);
    }
}
