//! The nine copies of a point: just before it, on it and just after it, on each axis.

use std::ops::{BitAnd, BitOr, Not};

use tobs_geom::{Axis, Heading, Slots, Tick};

/// A set of copies of one point. The copy at offsets `(x, y)`, each -1, 0 or 1, is bit `3x + y + 4`.
///
/// A robot that touches a wall is on one side of it. A path is legal as long as there is a copy that it can be on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sides(u16);

impl Sides {
    pub(crate) const NONE: Sides = Sides(0);
    pub(crate) const CENTRE: Sides = Sides(0b000_010_000);
    pub(crate) const ALL: Sides = Sides(0b111_111_111);

    /// The three copies at `offset` on `axis`.
    #[inline]
    pub(super) const fn line(axis: Axis, offset: Tick) -> Sides {
        match axis {
            Axis::X => Sides(0b000_000_111 << (3 * (offset + 1))),
            Axis::Y => Sides(0b001_001_001 << (offset + 1)),
        }
    }

    /// The three copies that lie towards `heading`.
    #[inline]
    pub(super) const fn towards(heading: Heading) -> Sides {
        Sides::line(heading.axis, heading.sign.times(1))
    }

    /// The copies of a point at `value` on `axis` that lie in `slots` on that axis.
    #[inline]
    pub(super) fn within(slots: Slots, axis: Axis, value: Tick) -> Sides {
        let inside = (-1..=1).filter(|offset| slots.contains(2 * value + offset));
        inside.fold(Sides::NONE, |sides, offset| sides | Sides::line(axis, offset))
    }

    /// The copies whose number, from 0 to 8, passes `test`.
    #[inline]
    pub(super) fn from_fn(test: impl Fn(usize) -> bool) -> Sides {
        Sides((0..9).fold(0, |bits, copy| bits | u16::from(test(copy)) << copy))
    }

    #[inline]
    pub(super) const fn has(self, copy: usize) -> bool {
        self.0 >> copy & 1 == 1
    }

    pub(super) const fn count(self) -> u32 {
        self.0.count_ones()
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self == Sides::NONE
    }

    #[inline]
    pub(crate) fn includes(self, other: Sides) -> bool {
        self & other == other
    }

    /// Each copy's neighbour towards `heading`.
    #[inline]
    pub(super) fn stepped(self, heading: Heading) -> Sides {
        let (bits, stride) = ((self & !Sides::towards(heading)).0, if heading.axis == Axis::X { 3 } else { 1 });
        Sides(if heading.sign.times(1) > 0 { bits << stride } else { bits >> stride })
    }

    /// These copies and their neighbours.
    #[inline]
    pub(super) fn widened(self) -> Sides {
        Heading::ALL.into_iter().fold(self, |sides, heading| sides | self.stepped(heading))
    }

    /// The `free` copies that are joined to one of these by free copies.
    #[inline]
    pub(super) fn settled(self, free: Sides) -> Sides {
        let mut reached = self & free;
        while reached != free && reached.widened() & free != reached {
            reached = reached.widened() & free;
        }
        reached
    }

    /// These copies and their limits: a robot just beside a line can be on it at no cost.
    #[inline]
    pub(super) fn closed(self) -> Sides {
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
