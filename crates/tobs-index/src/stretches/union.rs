//! The union of sets of stretches that may overlap and interleave.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tobs_geom::{Sign, Span};

use super::tree::{Gap, Root};
use super::{Forest, Stretches};

/// A part of a union that is credited to one of the united sets. It ends where the next run starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// Where it starts.
    pub from: i64,
    /// The index of that set.
    pub set: usize,
}

impl Forest {
    /// The union of `sets`, which have the same growth: the paper's *Merge*. `None` if there are no sets.
    ///
    /// It calls `report` with each [`Run`] in order. A run costs O(log n) time and nodes, and a set whose hull overlaps
    /// no other is a single run.
    pub fn unite(&mut self, sets: &[Stretches], mut report: impl FnMut(Run)) -> Option<Stretches> {
        let growth = sets.first()?.growth;
        debug_assert!(sets.iter().all(|set| set.growth == growth));
        let mut rests = sets.to_vec();
        let mut by_start: BinaryHeap<_> =
            sets.iter().zip(0..).map(|(set, index)| Reverse((set.hull.lo, index))).collect();
        let mut parts: Vec<Stretches> = Vec::new();
        while let Some(Reverse((start, index))) = by_start.pop() {
            let rest: Stretches = rests[index];
            let covered = parts.last().map(|part| part.hull.hi);
            if covered.is_some_and(|covered| rest.hull.hi <= covered) {
                continue;
            }
            let from = covered.map_or(start, |covered| covered.max(start));
            let next_start = by_start.peek().map_or(rest.hull.hi, |Reverse((start, _))| *start);
            // Up to the first gap that another set may enter, the run is this set's.
            let gap = self.gap(rest, from.max(next_start), Sign::Plus);
            let to = gap.map_or(rest.hull.hi, |gap| gap.lo);
            if from <= to
                && let Some(part) = self.clip(rest, Span { lo: from, hi: to })
            {
                report(Run { from: part.hull.lo, set: index });
                parts.push(part);
            }
            if let Some(gap) = gap
                && let Some(later) = self.clip(rest, Span { lo: gap.hi, hi: rest.hull.hi })
            {
                rests[index] = later;
                by_start.push(Reverse((gap.hi, index)));
            }
        }
        let hull = Span { lo: parts.first()?.hull.lo, hi: parts.last()?.hull.hi };
        Some(Stretches { hull, growth, root: self.concatenate(&parts) })
    }

    /// The tree of all gaps in and between `parts`, which are in order.
    ///
    /// It joins them by halves, so that k single stretches take O(k) nodes.
    fn concatenate(&mut self, parts: &[Stretches]) -> Root {
        if let [only] = parts {
            return only.root;
        }
        let (low, high) = parts.split_at(parts.len() / 2);
        let between = Span { lo: low[low.len() - 1].hull.hi, hi: high[0].hull.lo };
        let (low_root, high_root) = (self.concatenate(low), self.concatenate(high));
        if between.length() == 0 && (low_root == 0 || high_root == 0) {
            return low_root.max(high_root);
        }
        self.nodes.join(low_root, Gap::new(between, parts[0].growth), high_root, Sign::Plus)
    }
}
