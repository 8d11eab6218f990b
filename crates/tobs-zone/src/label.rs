//! What a search knows of one way into one cell.

use tobs_geom::{Axis, Rect, SlotBox, Tick, Zone};

/// The place of a [`Label`] in [`Flood::labels`](crate::Flood::labels).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LabelId(pub u32);

/// The robot can be at any point of [`Label::rect`] at the zone's time, if that is not after [`Label::last`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// The free box of space-time that the zone spreads in.
    pub cell: SlotBox,
    /// The earliest time at each point, by this way.
    pub zone: Zone,
    /// The label that it came from, which has a smaller number; `None` at the start.
    pub parent: Option<LabelId>,
    /// Whether another label of its cell is nowhere later, so that it matters only as a parent.
    pub beaten: bool,
}

impl Label {
    /// The points that its cell holds or touches.
    #[inline]
    pub fn rect(&self) -> Rect {
        footprint(self.cell)
    }

    /// The last tick of its cell.
    #[inline]
    pub fn last(&self) -> Tick {
        last_tick(self.cell)
    }
}

#[inline]
pub(crate) fn footprint(cell: SlotBox) -> Rect {
    Rect::on(Axis::X, cell.x.closure(), cell.y.closure())
}

#[inline]
pub(crate) fn last_tick(cell: SlotBox) -> Tick {
    (cell.time.end - 1) >> 1
}
