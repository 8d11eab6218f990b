//! The persistent split/merge tree (Section 5.1 of the paper).
//!
//! A *stretch* is a closed interval of a line, and a *gap* is the space between two of them. A set of stretches is kept
//! as its hull and a tree of its gaps. All stretches grow at both ends at one rate, measured by a clock called
//! *growth*. So a gap is stored as it would be at growth 0, and growing changes no node. Gaps that have closed stay in
//! the tree: each node knows the widest gap below it, so that a search can skip them.

mod tree;
mod union;

use tobs_geom::{Sign, Span};

use crate::{Damaged, Words};
use tree::{Nodes, Root};
pub use union::Run;

/// One version of a set of disjoint closed intervals, never empty, whose gaps are in a [`Forest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretches {
    /// From the start of the first stretch to the end of the last.
    pub hull: Span,
    /// The clock: while it rises by one, every stretch grows by one at both ends.
    pub growth: i64,
    /// The number of its tree in the forest; 0 for a tree without gaps.
    pub root: u32,
}

impl Stretches {
    /// The one stretch `span`, when the clock shows `growth`.
    pub const fn single(span: Span, growth: i64) -> Stretches {
        Stretches { hull: span, growth, root: 0 }
    }

    /// The same stretches when the clock has risen to `growth`. Stretches that meet merge. Costs O(1).
    pub const fn grown_to(self, growth: i64) -> Stretches {
        debug_assert!(growth >= self.growth);
        let by = growth - self.growth;
        Stretches { hull: Span { lo: self.hull.lo - by, hi: self.hull.hi + by }, growth, root: self.root }
    }

    /// [`Forest::gap`] on a copy of [`Forest::words`], read in place.
    pub fn stored_gap(&self, words: &(impl Words + ?Sized), from: i64, sign: Sign) -> Result<Option<Span>, Damaged> {
        tree::open_gap(words, self.root, self.growth, from, sign)
    }
}

/// Every version of any number of [`Stretches`]. Operations make new versions, and old ones stay readable.
///
/// ```
/// use tobs_geom::{Sign, Span};
/// use tobs_index::{Forest, Stretches};
///
/// let mut forest = Forest::default();
/// let teeth = [0, 10, 14].map(|at| Stretches::single(Span::new(at, at), 0));
/// let comb = forest.unite(&teeth, |_| {}).unwrap();
/// let later = comb.grown_to(2);
/// assert_eq!(forest.iter(later).collect::<Vec<_>>(), [Span::new(-2, 2), Span::new(8, 16)]);
/// assert_eq!(forest.gap(comb, 11, Sign::Plus), Some(Span::new(10, 14)));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Forest {
    nodes: Nodes,
}

impl Forest {
    /// The nearest gap that reaches beyond `from` towards `sign`, as the span between its two stretches. Costs O(log
    /// n).
    pub fn gap(&self, set: Stretches, from: i64, sign: Sign) -> Option<Span> {
        set.stored_gap(self.words(), from, sign).expect("the version is of this forest")
    }

    /// The length of the widest gap; 0 for a single stretch. Costs O(1).
    pub fn widest_gap(&self, set: Stretches) -> i64 {
        self.nodes.widest(set.root, set.growth)
    }

    /// The stretches in order, at O(log n) each.
    pub fn iter(&self, set: Stretches) -> impl Iterator<Item = Span> {
        let mut next = Some(set.hull.lo);
        std::iter::from_fn(move || {
            let lo = next?;
            let gap = self.gap(set, lo, Sign::Plus);
            next = gap.map(|gap| gap.hi);
            Some(Span { lo, hi: gap.map_or(set.hull.hi, |gap| gap.lo) })
        })
    }

    /// What lies within `span`, if anything: the paper's *Split*. Costs O(log n) time and nodes.
    pub fn clip(&mut self, set: Stretches, span: Span) -> Option<Stretches> {
        let mut hull = set.hull.intersection(span)?;
        if self.widest_gap(set) == 0 {
            return Some(Stretches::single(hull, set.growth));
        }
        if hull == set.hull {
            return Some(set);
        }
        let holding = |value| self.gap(set, value, Sign::Plus).filter(|gap| gap.lo < value);
        hull = Span {
            lo: holding(hull.lo).map_or(hull.lo, |gap| gap.hi),
            hi: holding(hull.hi).map_or(hull.hi, |gap| gap.lo),
        };
        if hull.lo > hull.hi {
            return None;
        }
        let mut root: Root = 0;
        if self.gap(set, hull.lo, Sign::Plus).is_some_and(|gap| gap.hi <= hull.hi) {
            root = self.nodes.split(set.root, hull.lo, Sign::Plus);
            root = self.nodes.split(root, hull.hi, Sign::Minus);
        }
        Some(Stretches { hull, growth: set.growth, root })
    }

    /// The number of nodes made so far. Each takes 40 bytes.
    pub fn node_count(&self) -> usize {
        self.nodes.count()
    }

    /// All nodes as plain words, for [`Stretches::stored_gap`].
    pub fn words(&self) -> &[i64] {
        &self.nodes.words
    }
}
