//! Slots, which give open and closed ends one form.
//!
//! On each of x, y and time, slot `2v` is the value `v` and slot `2v + 1` is the open span after it. A wall, a closed
//! solid, an open solid and an instant are then all half-open boxes of slots, and every rule of touching and sealing
//! follows from whether two such boxes overlap.

use crate::{Axis, Point, Rect, Span, Tick, Window};

/// The slots from `start` (included) to `end` (excluded).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slots {
    /// The first slot.
    pub start: i64,
    /// The slot after the last.
    pub end: i64,
}

impl Slots {
    /// The slots of `span` with its ends.
    #[inline]
    pub const fn closed(span: Span) -> Slots {
        Slots { start: 2 * span.lo, end: 2 * span.hi + 1 }
    }

    /// The slots of `span` without its ends.
    #[inline]
    pub const fn open(span: Span) -> Slots {
        Slots { start: 2 * span.lo + 1, end: 2 * span.hi }
    }

    /// The slot of `value` and the one on either side: every way to be at that coordinate.
    #[inline]
    pub const fn around(value: Tick) -> Slots {
        Slots { start: 2 * value - 1, end: 2 * value + 2 }
    }

    /// The slots of time in `window`.
    #[inline]
    pub const fn during(window: Window) -> Slots {
        Slots { start: 2 * window.appear, end: 2 * window.disappear + window.is_instant() as i64 }
    }

    /// The values that these slots hold or touch.
    #[inline]
    pub const fn closure(self) -> Span {
        Span { lo: self.start >> 1, hi: self.end >> 1 }
    }

    /// Whether `slot` is one of them.
    #[inline]
    pub const fn contains(self, slot: i64) -> bool {
        self.start <= slot && slot < self.end
    }

    /// Whether there are none.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.start >= self.end
    }

    /// The slots that the two share, which may be none.
    #[inline]
    pub fn common(self, other: Slots) -> Slots {
        Slots { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    /// Whether the two share a slot. Neither may be empty.
    #[inline]
    pub const fn overlaps(self, other: Slots) -> bool {
        (self.start < other.end) & (other.start < self.end)
    }
}

/// A box of slots in space and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SlotBox {
    /// Its slots on [`Axis::X`].
    pub x: Slots,
    /// Its slots on [`Axis::Y`].
    pub y: Slots,
    /// Its slots of time.
    pub time: Slots,
}

impl SlotBox {
    /// The slots that the centre of a body with this `half_size` may not use on account of `rect` during `window`.
    ///
    /// For a point this is the closed rectangle, which seals things that touch. On an axis on which the body has a size,
    /// the rectangle is grown by half that size and left open, which lets it pass a gap of exactly its own size.
    #[inline]
    pub fn forbidden(rect: Rect, window: Window, half_size: Point) -> SlotBox {
        let on = |axis: Axis| {
            let grown = rect.grown(half_size).span(axis);
            if half_size[axis] == 0 { Slots::closed(grown) } else { Slots::open(grown) }
        };
        SlotBox { x: on(Axis::X), y: on(Axis::Y), time: Slots::during(window) }
    }

    /// Its slots on `axis`.
    #[inline]
    pub const fn on(self, axis: Axis) -> Slots {
        match axis {
            Axis::X => self.x,
            Axis::Y => self.y,
        }
    }

    /// The slots that the two share, which may be none.
    #[inline]
    pub fn common(self, other: SlotBox) -> SlotBox {
        SlotBox { x: self.x.common(other.x), y: self.y.common(other.y), time: self.time.common(other.time) }
    }

    /// Whether the two share a slot. Neither may be empty.
    #[inline]
    pub const fn overlaps(self, other: SlotBox) -> bool {
        self.x.overlaps(other.x) & self.y.overlaps(other.y) & self.time.overlaps(other.time)
    }
}
