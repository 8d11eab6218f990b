//! One bit for each cell of a tile.

use std::array::from_fn;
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

    /// Adds those cells of `other` that it lacks, and removes those that it has.
    #[inline(always)]
    pub(crate) fn toggle(&mut self, other: &Bits) {
        self.0 = from_fn(|row| self.0[row] ^ other.0[row]);
    }

    pub(crate) fn without(&self, other: &Bits) -> Bits {
        Bits(from_fn(|row| self.0[row] & !other.0[row]))
    }

    /// The number of its cells.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        bytemuck::cast::<_, [u64; 4]>(self.0).iter().map(|word| word.count_ones() as usize).sum()
    }
}
