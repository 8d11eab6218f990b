//! The faces that cells share, and what becomes of a zone that passes through one.

use tobs_geom::{Axis, Heading, Leg, Rect, SlotBox, Slots, Span, Tick, Zone};

use crate::cells::CellId;

/// A way from one cell into the next. Its face is worked out from the two cells when it is needed.
#[derive(Clone, Copy)]
pub(crate) struct Portal {
    pub(crate) to: CellId,
    pub(crate) passage: Passage,
}

/// The slots in which the cells lie that a robot can get into from `cell`.
#[inline]
pub(crate) fn surroundings(cell: SlotBox) -> SlotBox {
    let grow = |slots: Slots| Slots { start: slots.start - 1, end: slots.end + 1 };
    SlotBox { x: grow(cell.x), y: grow(cell.y), time: Slots { start: cell.time.start, end: cell.time.end + 1 } }
}

/// How two cells meet.
#[derive(Clone, Copy)]
pub(crate) enum Passage {
    /// With `at_end`, the robot may also arrive on the side at the very tick before which its own cell ends.
    Side {
        axis: Axis,
        at_end: bool,
    },
    Lid,
}

impl Passage {
    /// The ways from the cell `from` into the cell `to`: a side, a lid, or both.
    ///
    /// A cell that outlasts its neighbour has both, for a robot that touches the side just as the neighbour ends.
    #[inline]
    pub(crate) fn between(from: &SlotBox, to: &SlotBox) -> [Option<Passage>; 2] {
        let (side, lid) = (Passage::side(from, to), to.time.contains(from.time.end).then(|| Lid::between(from, to)));
        match (side, lid.flatten()) {
            (Some(axis), Some(Lid { shut: [false, false, false, false], .. })) => {
                [Some(Passage::Side { axis, at_end: true }), None]
            }
            (side, lid) => [side.map(|axis| Passage::Side { axis, at_end: false }), lid.map(|_| Passage::Lid)],
        }
    }

    /// The axis along which a robot crosses between two cells, if they lie side by side at some time.
    #[inline]
    pub(crate) fn side(from: &SlotBox, to: &SlotBox) -> Option<Axis> {
        let SlotBox { x, y, time } = from.common(*to);
        let (axis, along, across) = if x.is_empty() { (Axis::X, x, y) } else { (Axis::Y, y, x) };
        ((along.start == along.end) & !across.is_empty() & !time.is_empty()).then_some(axis)
    }

    /// The first tick at which the robot can pass.
    #[inline]
    pub(crate) fn opens(self, from: &SlotBox, to: &SlotBox) -> Tick {
        match self {
            Passage::Side { .. } => from.time.start.max(to.time.start) >> 1,
            Passage::Lid => from.time.end >> 1,
        }
    }

    /// The face between two cells for which [`Passage::between`] gave this passage.
    #[inline]
    pub(crate) fn face(self, from: &SlotBox, to: &SlotBox) -> Option<Face> {
        let Passage::Side { axis, at_end } = self else { return Lid::between(from, to).map(Face::Lid) };
        let shared = from.common(*to);
        let open = Span { lo: shared.time.start >> 1, hi: ((shared.time.end - 1) >> 1) + Tick::from(at_end) };
        Some(Face::Side(Side { axis, at: shared.on(axis).start >> 1, across: shared.on(axis.other()).closure(), open }))
    }
}

/// Where and when two cells meet.
#[derive(Clone, Copy)]
pub(crate) enum Face {
    Side(Side),
    Lid(Lid),
}

/// The next cell lies beside this one.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    /// The axis along which the robot crosses it.
    pub(crate) axis: Axis,
    pub(crate) at: Tick,
    pub(crate) across: Span,
    /// The ticks at which both cells exist.
    pub(crate) open: Span,
}

/// The next cell exists when this one ends.
#[derive(Clone, Copy)]
pub(crate) struct Lid {
    pub(crate) time: Tick,
    pub(crate) rect: Rect,
    /// By heading: whether a robot that arrives at the last moment, heading that way, is stopped on the near edge.
    shut: [bool; 4],
}

impl Face {
    /// The ticks at which the robot can pass.
    #[inline]
    pub(crate) fn open(&self) -> Span {
        match self {
            Face::Side(side) => side.open,
            Face::Lid(lid) => Span { lo: lid.time, hi: lid.time },
        }
    }

    /// The zone on the other side, if the robot gets there while the face is open.
    #[inline]
    pub(crate) fn pass(&self, zone: &Zone) -> Option<Zone> {
        match self {
            Face::Side(side) => side.pass(zone),
            Face::Lid(lid) => lid.pass(zone),
        }
    }
}

impl Side {
    /// The zone spreads on from the segment on which it first touches the side; no later touch gets further.
    #[inline]
    fn pass(&self, zone: &Zone) -> Option<Zone> {
        let [level, e, w, n, s, ne, se, nw, sw] = zone.offsets;
        let on_line = |middle: Tick, ahead: Tick, behind: Tick| middle.max(ahead + self.at).max(behind - self.at);
        // Along the side's line, the time at v is max(flat, rising + v, falling - v).
        let [flat, rising, falling] = match self.axis {
            Axis::X => [on_line(level, e, w), on_line(n, ne, nw), on_line(s, se, sw)],
            Axis::Y => [on_line(level, n, s), on_line(e, ne, se), on_line(w, nw, sw)],
        };
        let time = flat.max(self.open.lo).max(rising + self.across.lo).max(falling - self.across.hi);
        let touched = Span { lo: self.across.lo.max(falling - time), hi: self.across.hi.min(time - rising) };
        let segment = Rect::on(self.axis, Span { lo: self.at, hi: self.at }, touched);
        (time <= self.open.hi).then(|| Zone::spreading(segment, time))
    }
}

impl Lid {
    fn between(from: &SlotBox, to: &SlotBox) -> Option<Lid> {
        // A cell that ends just before a tick also delivers the robot onto the lines that bound it.
        let before_tick = from.time.end & 1 == 0;
        let [x, y] = Axis::BOTH.map(|axis| {
            let own = from.on(axis);
            (if before_tick { Slots::closed(own.closure()) } else { own }).common(to.on(axis))
        });
        let shut = [x.end & 1 == 0, x.start & 1 == 1, y.end & 1 == 0, y.start & 1 == 1].map(|open| open && before_tick);
        let rect = Rect::on(Axis::X, x.closure(), y.closure());
        (!x.is_empty() && !y.is_empty()).then_some(Lid { time: from.time.end >> 1, rect, shut })
    }

    /// Whether a move that ends with `leg` stops just short of the next cell, on its open edge at the last moment.
    pub(crate) fn shuts_out(&self, leg: Leg) -> bool {
        let on_edge = |heading: Heading| self.rect.span(heading.axis).end(-heading.sign) == leg.to.at[heading.axis];
        leg.to.time == self.time && leg.heading().is_some_and(|heading| self.shut[heading.index()] && on_edge(heading))
    }

    /// The zone as it is at the lid's time, clipped to the next cell.
    fn pass(&self, zone: &Zone) -> Option<Zone> {
        // How far the octagon extends towards each slope.
        let [_, e, w, n, s, ne, se, nw, sw] = zone.offsets.map(|offset| self.time - offset);
        let Rect { lo, hi } = self.rect;
        let [west, east, south, north] = self.shut;
        let reaches = |extent: Tick, nearest: Tick, shut: bool| extent >= nearest + Tick::from(shut);
        let meets = reaches(e, lo.x, east)
            & reaches(w, -hi.x, west)
            & reaches(n, lo.y, north)
            & reaches(s, -hi.y, south)
            & reaches(ne, lo.x + lo.y, east | north)
            & reaches(se, lo.x - hi.y, east | south)
            & reaches(nw, lo.y - hi.x, west | north)
            & reaches(sw, -hi.x - hi.y, west | south);
        if !meets {
            return None;
        }
        // Offsets compare only if each is tight, so every extent is cut down to what the others allow.
        let (e, w, n, s) = (e.min(hi.x), w.min(-lo.x), n.min(hi.y), s.min(-lo.y));
        let (e, w, n, s) = (
            e.min(ne + s).min(se + n),
            w.min(nw + s).min(sw + n),
            n.min(ne + w).min(nw + e),
            s.min(se + w).min(sw + e),
        );
        let extents = [0, e, w, n, s, ne.min(e + n), se.min(e + s), nw.min(w + n), sw.min(w + s)];
        Some(Zone { offsets: extents.map(|extent| self.time - extent) })
    }
}
