//! What a search cost.

/// The work of one search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Labels made.
    pub labels: usize,
    /// Labels whose zone was handed on to the neighbouring cells.
    pub expansions: usize,
    /// Cells that are kept now, from this search and all others.
    pub cells: usize,
    /// The memory of the labels and of all cells.
    pub bytes: usize,
}

impl Stats {
    /// This work, and that of a side search.
    pub(crate) fn with(self, side: Stats) -> Stats {
        Stats { labels: self.labels + side.labels, expansions: self.expansions + side.expansions, ..self }
    }
}
