//! Sorted values with a sparse index over them, so that a search has fewer cache misses than a binary search.

use std::ops::Range;

use tobs_geom::Span;

use crate::lanes::WIDTH;

#[derive(Debug)]
pub(crate) struct Sorted {
    /// The values, then every eighth of them, and so on.
    levels: Vec<Vec<i64>>,
}

impl Sorted {
    pub(crate) fn new(values: Vec<i64>) -> Sorted {
        debug_assert!(values.is_sorted());
        let thinned = |level: &Vec<i64>| (level.len() > WIDTH).then(|| level.iter().copied().step_by(WIDTH).collect());
        Sorted { levels: std::iter::successors(Some(values), thinned).collect() }
    }

    pub(crate) fn len(&self) -> usize {
        self.levels[0].len()
    }

    /// How many values are less than `bound`. Costs O(log n).
    #[inline]
    pub(crate) fn count_under(&self, bound: i64) -> usize {
        self.levels.iter().rev().fold(0, |count_above: usize, level| {
            let start = count_above.saturating_sub(1) * WIDTH;
            let block = &level[start..level.len().min(start + WIDTH)];
            start + block.iter().map(|&value| usize::from(value < bound)).sum::<usize>()
        })
    }

    /// The range of indexes of the values in `span`.
    #[inline]
    pub(crate) fn places(&self, span: Span) -> Range<usize> {
        self.count_under(span.lo)..self.count_under(span.hi + 1)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.levels.iter().map(|level| size_of_val(&**level)).sum()
    }
}
