//! The nine copies of a point: just before it, on it and just after it, on each axis.

use std::ops::{BitAnd, BitOr, Not};

use crate::{Axis, Heading, Point, SlotBox, Slots, Tick};

/// A set of copies of one point. The copy at offsets `(x, y)`, each -1, 0 or 1, is bit `3x + y + 4`.
///
/// A robot that touches a wall is on one side of it. A path is legal as long as there is a copy that it can be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sides(u16);

impl Sides {
    /// No copy.
    pub const NONE: Sides = Sides(0);
    /// The point itself.
    pub const CENTRE: Sides = Sides(0b000_010_000);
    /// All nine.
    pub const ALL: Sides = Sides(0b111_111_111);

    /// The three copies at `offset` on `axis`.
    #[inline]
    pub const fn line(axis: Axis, offset: Tick) -> Sides {
        match axis {
            Axis::X => Sides(0b000_000_111 << (3 * (offset + 1))),
            Axis::Y => Sides(0b001_001_001 << (offset + 1)),
        }
    }

    /// The three copies that lie towards `heading`.
    #[inline]
    pub const fn towards(heading: Heading) -> Sides {
        Sides::line(heading.axis, heading.sign.times(1))
    }

    /// The copies of a point at `value` on `axis` that lie in `slots` on that axis.
    #[inline]
    pub fn within(slots: Slots, axis: Axis, value: Tick) -> Sides {
        let inside = (-1..=1).filter(|offset| slots.contains(2 * value + offset));
        inside.fold(Sides::NONE, |sides, offset| sides | Sides::line(axis, offset))
    }

    /// The copies of `point` that lie in `region`, at whatever time.
    #[inline]
    pub fn inside(region: SlotBox, point: Point) -> Sides {
        Sides::within(region.x, Axis::X, point.x) & Sides::within(region.y, Axis::Y, point.y)
    }

    /// The copies whose number, from 0 to 8, passes `test`.
    #[inline]
    pub fn from_fn(test: impl Fn(usize) -> bool) -> Sides {
        Sides((0..9).fold(0, |bits, copy| bits | u16::from(test(copy)) << copy))
    }

    /// Whether it holds the copy of this number.
    #[inline]
    pub const fn has(self, copy: usize) -> bool {
        self.0 >> copy & 1 == 1
    }

    /// The number of copies.
    pub const fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// Whether it holds no copy.
    #[inline]
    pub fn is_empty(self) -> bool {
        self == Sides::NONE
    }

    /// Whether it holds every copy of `other`.
    #[inline]
    pub fn includes(self, other: Sides) -> bool {
        self & other == other
    }

    /// Each copy's neighbour towards `heading`.
    #[inline]
    pub fn stepped(self, heading: Heading) -> Sides {
        let (bits, stride) = ((self & !Sides::towards(heading)).0, if heading.axis == Axis::X { 3 } else { 1 });
        Sides(if heading.sign.times(1) > 0 { bits << stride } else { bits >> stride })
    }

    /// These copies and their neighbours.
    #[inline]
    pub fn widened(self) -> Sides {
        Heading::ALL.into_iter().fold(self, |sides, heading| sides | self.stepped(heading))
    }

    /// The `free` copies that are joined to one of these by free copies.
    #[inline]
    pub fn settled(self, free: Sides) -> Sides {
        let mut reached = self & free;
        while reached != free && reached.widened() & free != reached {
            reached = reached.widened() & free;
        }
        reached
    }

    /// The copies that a resting robot can use during a long stretch of time, if the order of events does not matter.
    ///
    /// The robot is on one of these copies at one end of the stretch. Only the `free` ones are ever open, and each of
    /// `passing` closes for a while, any number of times. The order does not matter if the robot has a copy that never
    /// closes, and can always get from there to every other one that is open.
    pub fn kept_through(self, free: Sides, passing: impl IntoIterator<Item = Sides>) -> Option<Sides> {
        let mut closures = vec![Sides::NONE];
        for sides in passing {
            for index in 0..closures.len() {
                if !closures.contains(&(closures[index] | sides)) {
                    closures.push(closures[index] | sides);
                }
            }
        }
        let refuge = closures.iter().fold(self & free, |refuge, &closed| refuge & !closed);
        let usable = self.settled(free);
        let is_kept = |&closed: &Sides| refuge.settled(free & !closed) == usable & !closed;
        (!refuge.is_empty() && closures.iter().all(is_kept)).then_some(usable)
    }

    /// These copies and their limits: a robot just beside a line can be on it at no cost.
    #[inline]
    pub fn closed(self) -> Sides {
        Heading::ALL
            .into_iter()
            .fold(self, |sides, heading| sides | (sides & Sides::towards(heading)).stepped(-heading))
    }
}

impl BitAnd for Sides {
    type Output = Sides;

    #[inline]
    fn bitand(self, other: Sides) -> Sides {
        Sides(self.0 & other.0)
    }
}

impl BitOr for Sides {
    type Output = Sides;

    #[inline]
    fn bitor(self, other: Sides) -> Sides {
        Sides(self.0 | other.0)
    }
}

impl Not for Sides {
    type Output = Sides;

    #[inline]
    fn not(self) -> Sides {
        Sides(self.0 ^ Sides::ALL.0)
    }
}
