//! Checks that the rings of a polygon are simple, in O(n log n) and exact arithmetic.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use ethnum::I256;

use super::strips;
use crate::validate::ensure;
use crate::{Flaw, Point, Polygon, Rect, Segment};

/// Rings may touch each other and themselves, but not cross.
pub(crate) fn check_rings(polygon: &Polygon) -> Result<(), Flaw> {
    ensure(polygon.rings().flatten().all(|corner| corner.is_finite()), Flaw::NotFinite)?;
    for ring in polygon.rings().map(corners) {
        ensure(ring.len() >= 3 && turns(&ring).any(|[a, b, c]| turn(a, b, c).is_ne()), Flaw::FlatRing)?;
        if let Some([_, tip, _]) = turns(&ring).find(|&[a, b, c]| (a < b) != (b < c) && turn(a, b, c).is_eq()) {
            return Err(Flaw::TangledRings(tip));
        }
    }
    let tangle = if sides(polygon).any(Segment::is_slanted) {
        stray_hole(polygon).or_else(|| crossing(sides(polygon)))
    } else {
        // Each ring is also swept alone, since the loop of one could cancel out within another.
        let alone = |ring| strips::tangle(ring_sides(ring, true));
        strips::tangle(sides(polygon))
            .or_else(|| polygon.rings().filter(|_| !polygon.holes().is_empty()).find_map(alone))
    };
    tangle.map_or(Ok(()), |place| Err(Flaw::TangledRings(place)))
}

/// The sides of all rings, each with the solid on its left.
pub(super) fn sides(polygon: &Polygon) -> impl Iterator<Item = Segment> {
    polygon.rings().enumerate().flat_map(|(index, ring)| ring_sides(ring, index == 0))
}

fn ring_sides(ring: &[Point], anticlockwise: bool) -> impl Iterator<Item = Segment> + use<> {
    let mut ring = corners(ring);
    if turns(&ring).min_by_key(|[_, b, _]| *b).is_some_and(|[a, b, c]| turn(a, b, c).is_gt() != anticlockwise) {
        ring.reverse();
    }
    (0..ring.len()).map(move |at| Segment::new(ring[at], ring[(at + 1) % ring.len()]))
}

/// The points of a ring, without those that repeat their neighbour.
fn corners(ring: &[Point]) -> Vec<Point> {
    let mut corners = ring.to_vec();
    corners.dedup();
    if corners.first() == corners.last() {
        corners.pop();
    }
    corners
}

/// Each corner between its two neighbours.
fn turns(ring: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    (0..ring.len()).map(|at| [at, at + 1, at + 2].map(|at| ring[at % ring.len()]))
}

/// `Greater` if `c` lies to the left of the line from `a` to `b`.
fn turn(a: Point, b: Point, c: Point) -> Ordering {
    let from_a = |point: Point| [point.x.picos() - a.x.picos(), point.y.picos() - a.y.picos()].map(I256::from);
    let ([bx, by], [cx, cy]) = (from_a(b), from_a(c));
    (bx * cy).cmp(&(by * cx))
}

/// A corner of a hole that is not even within the extent of the outline.
fn stray_hole(polygon: &Polygon) -> Option<Point> {
    let extent = polygon.outline().iter().map(|&corner| Rect::new(corner, corner)).reduce(Rect::hull)?;
    polygon.holes().iter().flatten().copied().find(|&corner| !extent.contains(corner))
}

/// A side from its lesser end to its greater, ordered from south to north among those that a sweep line meets.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Swept {
    first: Point,
    last: Point,
    number: usize,
}

impl Swept {
    fn crosses(&self, other: &Swept) -> bool {
        let parts = |line: &Swept, ends: &Swept| {
            let [first, last] = [ends.first, ends.last].map(|end| turn(line.first, line.last, end));
            first.is_ne() && first == last.reverse()
        };
        parts(self, other) && parts(other, self)
    }
}

impl Ord for Swept {
    fn cmp(&self, other: &Swept) -> Ordering {
        if self.first < other.first {
            return other.cmp(self).reverse();
        }
        let beside = |end| turn(other.first, other.last, end);
        beside(self.first).then_with(|| beside(self.last)).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Swept {
    fn partial_cmp(&self, other: &Swept) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A corner near which two sides cross, by the sweep of Shamos and Hoey: the first crossing is between neighbours.
fn crossing(sides: impl Iterator<Item = Segment>) -> Option<Point> {
    let swept = |(number, side): (usize, Segment)| Swept {
        first: side.from.min(side.to),
        last: side.from.max(side.to),
        number,
    };
    let sides: Vec<Swept> = sides.enumerate().map(swept).collect();
    let mut events: Vec<(Point, bool, usize)> =
        sides.iter().flat_map(|side| [(side.first, true, side.number), (side.last, false, side.number)]).collect();
    events.sort_unstable();

    let mut met = BTreeSet::new();
    let cross = |a: Option<&Swept>, b: Option<&Swept>| a.zip(b).is_some_and(|(a, b)| a.crosses(b));
    let wrong = events.into_iter().find(|&(_, begins, number)| {
        let side = &sides[number];
        let changed = if begins { met.insert(*side) } else { met.remove(side) };
        let (below, above) = (met.range(..side).next_back(), met.range((Excluded(side), Unbounded)).next());
        !changed || if begins { cross(below, Some(side)) || cross(Some(side), above) } else { cross(below, above) }
    });
    wrong.map(|(corner, ..)| corner)
}
