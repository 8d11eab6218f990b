//! How often closed rectilinear rings wind round each point, by a sweep from west to east in O(n log n).

use std::collections::BTreeMap;

use crate::{Number, Point, Segment};

/// A stretch of an upright line at which the winding number changes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Change {
    pub(super) x: Number,
    pub(super) lo: Number,
    pub(super) hi: Number,
    /// +1 where anticlockwise rings are entered from the west.
    pub(super) winding: i64,
}

impl Change {
    /// Whether inside and outside swap here. A point is inside if the rings wind round it an odd number of times.
    pub(super) fn is_odd(&self) -> bool {
        self.winding % 2 != 0
    }

    pub(super) fn south_end(&self) -> Point {
        Point::new(self.x, self.lo)
    }
}

/// A stretch of the sweep line that is inside.
#[derive(Clone, Copy)]
pub(super) struct Strip {
    pub(super) lo: Number,
    pub(super) hi: Number,
    /// The x from which it has had these ends.
    pub(super) since: Number,
}

/// All that is inside on the sweep line.
#[derive(Default)]
pub(super) struct CrossSection {
    /// By their lower end. No two touch.
    strips: BTreeMap<Number, Strip>,
}

impl CrossSection {
    /// Swaps inside and outside along `change`, and returns the strips that end there, from south to north.
    pub(super) fn flip(&mut self, change: Change) -> Vec<Strip> {
        let touched = self.strips.range(..=change.hi).rev().take_while(|(_, strip)| strip.hi >= change.lo);
        let mut ended: Vec<Strip> = touched.map(|(_, strip)| *strip).collect();
        ended.reverse();
        let mut ends = vec![change.lo, change.hi];
        for strip in &ended {
            self.strips.remove(&strip.lo);
            ends.extend([strip.lo, strip.hi]);
        }
        // Where the change and a strip share an end, the two cancel out.
        ends.sort_unstable();
        let ends: Vec<Number> = ends.chunk_by(Number::eq).filter(|same| same.len() == 1).map(|same| same[0]).collect();
        for pair in ends.chunks_exact(2) {
            self.strips.insert(pair[0], Strip { lo: pair[0], hi: pair[1], since: change.x });
        }
        ended
    }

    /// Whether all of `stretch` is inside.
    pub(super) fn holds(&self, stretch: Change) -> bool {
        self.strips.range(..=stretch.lo).next_back().is_some_and(|(_, strip)| stretch.hi <= strip.hi)
    }
}

/// What the upright sides add up to, in the order of the sweep.
pub(super) fn changes(sides: impl Iterator<Item = Segment>) -> Vec<Change> {
    let upright = sides.filter(|side| side.from.x == side.to.x);
    let mut ends: Vec<(Point, i64)> = upright.flat_map(|side| [(side.to, 1), (side.from, -1)]).collect();
    ends.sort_unstable();
    let (mut changes, mut winding, mut lo) = (Vec::new(), 0, Number::ZERO);
    for same in ends.chunk_by(|a, b| a.0 == b.0) {
        let (Point { x, y }, step) = (same[0].0, same.iter().map(|(_, step)| step).sum::<i64>());
        if step != 0 {
            if winding != 0 {
                changes.push(Change { x, lo, hi: y, winding });
            }
            (winding, lo) = (winding + step, y);
        }
    }
    changes
}

/// A place at which the winding number becomes other than 0 or 1, if there is one.
pub(super) fn tangle(sides: impl Iterator<Item = Segment>) -> Option<Point> {
    let mut inside = CrossSection::default();
    let wrong = changes(sides).into_iter().find(|&change| {
        let ended = inside.flip(change);
        let enters = change.winding == 1 && ended.iter().all(|strip| strip.hi == change.lo || strip.lo == change.hi);
        let leaves = change.winding == -1 && ended.iter().any(|strip| strip.lo <= change.lo && change.hi <= strip.hi);
        !enters && !leaves
    });
    wrong.map(|change| change.south_end())
}
