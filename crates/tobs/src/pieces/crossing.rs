//! Whether any two of many lines cross, in O(n log n) and exact arithmetic.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use ethnum::I256;

use crate::{Point, Segment};

/// `Greater` if `c` lies to the left of the line from `a` to `b`.
pub(super) fn turn(a: Point, b: Point, c: Point) -> Ordering {
    let from_a = |point: Point| [point.x.picos() - a.x.picos(), point.y.picos() - a.y.picos()].map(I256::from);
    let ([bx, by], [cx, cy]) = (from_a(b), from_a(c));
    (bx * cy).cmp(&(by * cx))
}

/// A side from its lesser end to its greater, ordered from south to north among those that a sweep line meets.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SweptSide {
    first: Point,
    last: Point,
    number: usize,
}

impl SweptSide {
    fn crosses(&self, other: &SweptSide) -> bool {
        let parts = |line: &SweptSide, ends: &SweptSide| {
            let [first, last] = [ends.first, ends.last].map(|end| turn(line.first, line.last, end));
            first.is_ne() && first == last.reverse()
        };
        parts(self, other) && parts(other, self)
    }
}

impl Ord for SweptSide {
    fn cmp(&self, other: &SweptSide) -> Ordering {
        if self.first < other.first {
            return other.cmp(self).reverse();
        }
        let beside = |end| turn(other.first, other.last, end);
        beside(self.first).then_with(|| beside(self.last)).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for SweptSide {
    fn partial_cmp(&self, other: &SweptSide) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A corner near which two sides cross, if any do.
///
/// This is the sweep of Shamos and Hoey. The two sides of the first crossing are neighbours on the sweep line just
/// before it, so only new neighbours need a test.
pub(super) fn crossing(sides: impl Iterator<Item = Segment>) -> Option<Point> {
    let swept = |(number, side): (usize, Segment)| SweptSide {
        first: side.from.min(side.to),
        last: side.from.max(side.to),
        number,
    };
    let sides: Vec<SweptSide> = sides.enumerate().map(swept).collect();
    let mut events: Vec<(Point, bool, usize)> =
        sides.iter().flat_map(|side| [(side.first, true, side.number), (side.last, false, side.number)]).collect();
    events.sort_unstable();

    let mut met = BTreeSet::new();
    let cross = |a: Option<&SweptSide>, b: Option<&SweptSide>| a.zip(b).is_some_and(|(a, b)| a.crosses(b));
    let wrong = events.into_iter().find(|&(_, begins, number)| {
        let side = &sides[number];
        let changed = if begins { met.insert(*side) } else { met.remove(side) };
        let (below, above) = (met.range(..side).next_back(), met.range((Excluded(side), Unbounded)).next());
        !changed || if begins { cross(below, Some(side)) || cross(Some(side), above) } else { cross(below, above) }
    });
    wrong.map(|(corner, ..)| corner)
}
