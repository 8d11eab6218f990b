//! Tiles and edges: the two forms in which the area of a solid is worked on.

use tobs_geom::{Axis, Point, Rect, Sign, Slots};

/// A half-open rectangle of [slots](Slots).
///
/// Slots keep a passage of exactly the robot's size open, though its two sides have the same coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile(pub(crate) [Slots; 2]);

impl Tile {
    /// All of `rect`, so that the tiles of two rectangles overlap exactly if those touch.
    pub(crate) fn closed(rect: Rect) -> Tile {
        Tile(Axis::BOTH.map(|axis| Slots::closed(rect.span(axis))))
    }

    /// The inside of `rect`, so that a free line stays between two that touch.
    pub(crate) fn open(rect: Rect) -> Tile {
        Tile(Axis::BOTH.map(|axis| Slots::open(rect.span(axis))))
    }

    /// `rect` without its east and north sides, so that two that touch fit together.
    pub(crate) fn flush(rect: Rect) -> Tile {
        Tile(Axis::BOTH.map(|axis| Slots { start: 2 * rect.lo[axis], end: 2 * rect.hi[axis] }))
    }

    pub(crate) fn on(self, axis: Axis) -> Slots {
        self.0[axis as usize]
    }

    pub(crate) fn rect(self) -> Rect {
        Rect::on(Axis::X, self.on(Axis::X).closure(), self.on(Axis::Y).closure())
    }

    /// The edge through which a move towards `sign` on `axis` enters it.
    pub(crate) fn edge(self, axis: Axis, sign: Sign) -> Edge {
        let line = if sign == Sign::Plus { self.on(axis).start } else { self.on(axis).end };
        Edge { line, across: self.on(axis.other()), inward: sign }
    }
}

/// A straight part of the border of some tiles, square to one axis. Edges sort by line, and then along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    /// It lies just before this slot of its axis.
    pub(crate) line: i64,
    pub(crate) across: Slots,
    /// Which way the tiles lie.
    pub(crate) inward: Sign,
}

impl Edge {
    pub(crate) fn order(&self) -> [i64; 2] {
        [self.line, self.across.start]
    }

    /// Its end towards `sign`, in slots.
    pub(crate) fn end(self, axis: Axis, sign: Sign) -> Point {
        Point::on(axis, self.line, if sign == Sign::Minus { self.across.start } else { self.across.end })
    }

    pub(crate) fn rect(self, axis: Axis) -> Rect {
        Rect::on(axis, Slots { start: self.line, end: self.line }.closure(), self.across.closure())
    }
}
