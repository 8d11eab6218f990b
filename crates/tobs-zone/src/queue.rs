//! A priority queue whose least key never falls, and that is quickest on ties.
//!
//! In the L1 metric whole rectangles of points are equally good, so most items have the key of the one before. Those
//! go on a stack, which costs O(1) and makes A* dive for the goal instead of filling the rectangle.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use tobs_geom::Tick;

/// Ordered by `rank` alone, greatest first.
struct Ranked<T> {
    rank: Tick,
    item: T,
}

/// Items by their keys, the least first.
pub struct Queue<T> {
    /// The key of the item popped last.
    now: Tick,
    ties: Vec<Ranked<T>>,
    /// The ties from this index on were pushed since the last pop.
    fresh: usize,
    later: BinaryHeap<Ranked<T>>,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Queue { now: Tick::MIN, ties: Vec::new(), fresh: 0, later: BinaryHeap::new() }
    }
}

impl<T> Queue<T> {
    /// A `key` below the last one popped counts as equal to it. Of the ties pushed since, the most `urgent` goes first.
    #[inline]
    pub fn push(&mut self, key: Tick, urgent: Tick, item: T) {
        if key <= self.now {
            self.ties.push(Ranked { rank: urgent, item });
        } else {
            self.later.push(Ranked { rank: -key, item });
        }
    }

    /// Takes an item with the least key.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        if self.ties.is_empty() {
            let next = self.later.pop()?;
            self.now = -next.rank;
            return Some(next.item);
        }
        self.ties[self.fresh..].sort_unstable();
        self.fresh = self.ties.len() - 1;
        self.ties.pop().map(|next| next.item)
    }

    /// The key of the item popped last.
    #[inline]
    pub(crate) fn now(&self) -> Tick {
        self.now
    }

    pub(crate) fn clear(&mut self) {
        self.ties.clear();
        self.later.clear();
        (self.now, self.fresh) = (Tick::MIN, 0);
    }

    pub(crate) fn bytes(&self) -> usize {
        (self.ties.len() + self.later.len()) * size_of::<Ranked<T>>()
    }
}

impl<T> Ord for Ranked<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank.cmp(&other.rank)
    }
}

impl<T> PartialOrd for Ranked<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.rank == other.rank
    }
}

impl<T> Eq for Ranked<T> {}
