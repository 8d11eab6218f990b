//! Cuts a rectilinear region into rectangles, by a sweep from west to east in O(n log n).
//!
//! The sweep holds the strips of y that are inside. A rectangle ends only where a side touches its strip, so each side
//! makes at most two.

use std::collections::BTreeMap;

use crate::{Number, Point, Rect, Segment};

/// A stretch of an upright line at which the winding number changes.
#[derive(Clone, Copy)]
struct Change {
    x: Number,
    lo: Number,
    hi: Number,
    /// +1 where anticlockwise rings are entered from the west.
    winding: i64,
}

#[derive(Clone, Copy)]
struct Strip {
    lo: Number,
    hi: Number,
    /// The x at which its rectangle began.
    since: Number,
}

/// The strips that are inside, by their lower end. No two touch.
#[derive(Default)]
struct Sweep {
    strips: BTreeMap<Number, Strip>,
}

impl Sweep {
    /// Swaps inside and outside along `change`, and returns the strips that end there, from south to north.
    fn flip(&mut self, change: Change) -> Vec<Strip> {
        let touched = self.strips.range(..=change.hi).rev().take_while(|(_, strip)| strip.hi >= change.lo);
        let mut ended: Vec<Strip> = touched.map(|(_, strip)| *strip).collect();
        ended.reverse();
        let mut ends = vec![change.lo, change.hi];
        for strip in &ended {
            self.strips.remove(&strip.lo);
            ends.extend([strip.lo, strip.hi]);
        }
        ends.sort_unstable();
        let ends: Vec<Number> = ends.chunk_by(Number::eq).filter(|same| same.len() == 1).map(|same| same[0]).collect();
        for pair in ends.chunks_exact(2) {
            self.strips.insert(pair[0], Strip { lo: pair[0], hi: pair[1], since: change.x });
        }
        ended
    }
}

/// Hands to `take` rectangles that together are what closed rectilinear rings wind round an odd number of times.
pub(super) fn fill<E>(
    sides: impl Iterator<Item = Segment>,
    mut take: impl FnMut(Rect) -> Result<(), E>,
) -> Result<(), E> {
    let mut sweep = Sweep::default();
    for change in changes(sides).into_iter().filter(|change| change.winding % 2 != 0) {
        for strip in sweep.flip(change).into_iter().filter(|strip| strip.since < change.x) {
            take(Rect::new((strip.since, strip.lo), (change.x, strip.hi)))?;
        }
    }
    Ok(())
}

/// A place where closed rectilinear rings wind round neither once anticlockwise nor not at all, if there is one.
pub(super) fn tangle(sides: impl Iterator<Item = Segment>) -> Option<Point> {
    let mut sweep = Sweep::default();
    let wrong = changes(sides).into_iter().find(|&change| {
        let ended = sweep.flip(change);
        let enters = change.winding == 1 && ended.iter().all(|strip| strip.hi == change.lo || strip.lo == change.hi);
        let leaves = change.winding == -1 && ended.iter().any(|strip| strip.lo <= change.lo && change.hi <= strip.hi);
        !enters && !leaves
    });
    wrong.map(|change| Point::new(change.x, change.lo))
}

/// What the upright sides add up to, in the order of the sweep.
fn changes(sides: impl Iterator<Item = Segment>) -> Vec<Change> {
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
