//! The labels that wait to be expanded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tobs_geom::Tick;

use crate::label::LabelId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Waiting {
    /// No way through this label ends earlier.
    pub(crate) bound: Tick,
    /// Among equal bounds the least goes first.
    pub(crate) tie: Tick,
    pub(crate) label: LabelId,
}

#[derive(Default)]
pub(crate) struct Queue {
    heap: BinaryHeap<Reverse<Waiting>>,
}

impl Queue {
    #[inline]
    pub(crate) fn push(&mut self, waiting: Waiting) {
        self.heap.push(Reverse(waiting));
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Waiting> {
        self.heap.pop().map(|Reverse(waiting)| waiting)
    }

    pub(crate) fn clear(&mut self) {
        self.heap.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        self.heap.len() * size_of::<Waiting>()
    }
}
