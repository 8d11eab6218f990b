//! Cuts a rectilinear region into rectangles, in O(n log n).
//!
//! A sweep holds the strips of y that are inside. A rectangle ends only where a side touches its strip, so each side
//! makes at most two.

use std::num::Wrapping;

use super::winding::{Change, CrossSection, changes};
use crate::{Number, Point, Rect, Segment};

/// Hands to `take` rectangles that together are what closed rectilinear rings wind round an odd number of times.
///
/// The sides come ring by ring, each in order, and no ring begins where the last ended.
/// Where a ring runs out and back along one line, it has no area but is still in the way. Such a spike is handed over
/// as a flat rectangle.
pub(super) fn fill<E>(
    sides: impl Iterator<Item = Segment>,
    mut take: impl FnMut(Rect) -> Result<(), E>,
) -> Result<(), E> {
    let sides: Vec<Segment> = sides.collect();
    let (mut inside, mut boundary) = (CrossSection::default(), Wrapping(0));
    for change in changes(sides.iter().copied()).into_iter().filter(Change::is_odd) {
        boundary += distance(change.lo, change.hi);
        for strip in inside.flip(change).into_iter().filter(|strip| strip.since < change.x) {
            boundary += 2 * distance(strip.since, change.x);
            take(Rect::new((strip.since, strip.lo), (change.x, strip.hi)))?;
        }
    }
    // Sides that are no longer than the boundary of the area have no spike, which saves looking for one.
    let length = |side: &Segment| Wrapping(distance(side.from.x, side.to.x) + distance(side.from.y, side.to.y));
    if boundary == sides.iter().map(length).sum() {
        return Ok(());
    }
    let mirror = |line: Segment| Segment::new(Point::new(line.from.y, line.from.x), Point::new(line.to.y, line.to.x));
    let mirrored: Vec<Segment> = sides.iter().copied().map(mirror).collect();
    let mut spikes = upright_spikes(&sides).into_iter().chain(upright_spikes(&mirrored).into_iter().map(mirror));
    spikes.try_for_each(|spike| take(Rect::new(spike.from, spike.to)))
}

fn distance(a: Number, b: Number) -> u128 {
    a.picos().abs_diff(b.picos())
}

/// The upright stretches along which one ring runs more than once, but for those that lie wholly inside.
///
/// A side that two rings share is none: a hole that is flush with the outline is a notch in it.
fn upright_spikes(sides: &[Segment]) -> Vec<Segment> {
    let southward = |side: &Segment| Segment::new(side.from.max(side.to), side.from.min(side.to));
    // Once all sides run one way, their winding is the number of them.
    let stretches = rings(sides).flat_map(|ring| changes(ring.iter().map(southward)));
    let mut doubled: Vec<Change> = stretches.filter(|stretch| stretch.winding > 1).collect();
    doubled.sort_by_key(|stretch| stretch.x);

    let mut edges = changes(sides.iter().copied()).into_iter().filter(Change::is_odd).peekable();
    let mut inside = CrossSection::default();
    doubled.retain(|&stretch| {
        while let Some(edge) = edges.next_if(|edge| edge.x < stretch.x) {
            inside.flip(edge);
        }
        !inside.holds(stretch)
    });
    doubled.iter().map(|stretch| Segment::new(stretch.south_end(), (stretch.x, stretch.hi))).collect()
}

/// Splits `sides` wherever one does not begin at the end of the one before it.
fn rings(sides: &[Segment]) -> impl Iterator<Item = &[Segment]> {
    sides.chunk_by(|side, next| side.to == next.from)
}
