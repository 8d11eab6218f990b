//! Which parts of a line robots can have walked to.

use std::collections::BTreeMap;

use tobs_geom::{Span, Tick};

use crate::SourceId;

/// A part of a line on which the robots of `source` were the first, at `time`. They spread along the line from there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub(crate) span: Span,
    pub(crate) time: Tick,
    pub(crate) source: SourceId,
}

impl Visit {
    /// What its robots have covered by `time`.
    pub(crate) fn grown_to(&self, time: Tick) -> Span {
        Span { lo: self.span.lo - (time - self.time), hi: self.span.hi + (time - self.time) }
    }
}

/// The visits to any number of lines, each named by an `L`. They must be added in order of time.
///
/// All visits grow at one rate, and each began outside the others. So a point is covered only if one of the two visits
/// next to it covers it.
pub(crate) struct Envelopes<L>(BTreeMap<(L, Tick), Visit>);

impl<L: Copy + Ord> Envelopes<L> {
    pub(crate) fn new() -> Self {
        Envelopes(BTreeMap::new())
    }

    /// The visits to `line` from the last one that begins at `from` or before, in order.
    pub(crate) fn visits(&self, line: L, from: Tick) -> impl Iterator<Item = &Visit> {
        let before = self.0.range((line, Tick::MIN)..=(line, from)).next_back();
        self.0.range((line, before.map_or(from, |(&(_, lo), _)| lo))..=(line, Tick::MAX)).map(|(_, visit)| visit)
    }

    /// The parts of `span` that nobody has covered before `time`, or in the case of a point, by then.
    pub(crate) fn uncovered(&self, line: L, span: Span, time: Tick) -> Vec<Span> {
        let (mut parts, mut rest) = (Vec::new(), span);
        for visit in self.visits(line, span.lo) {
            let covered = visit.grown_to(time);
            if rest.hi < covered.lo {
                break;
            }
            if rest.lo < covered.lo {
                parts.push(Span { lo: rest.lo, hi: covered.lo });
            }
            if rest.hi <= covered.hi {
                return parts;
            }
            rest.lo = rest.lo.max(covered.hi);
        }
        parts.push(rest);
        parts
    }

    /// Adds a visit to a part that was [uncovered](Self::uncovered).
    pub(crate) fn add(&mut self, line: L, visit: Visit) {
        self.0.insert((line, visit.span.lo), visit);
    }

    pub(crate) fn bytes(&self) -> usize {
        2 * self.0.len() * size_of::<((L, Tick), Visit)>()
    }
}
