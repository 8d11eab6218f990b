//! The faces that cells share, and what becomes of a zone that passes through one.

use tobs_geom::{Axis, Heading, Leg, Rect, SlotBox, Slots, Span, Tick, Zone};

use crate::cells::CellId;

/// The slots in which the cells lie that a robot can get into from `cell`.
#[inline]
pub(crate) fn surroundings(cell: SlotBox) -> SlotBox {
    let grow = |slots: Slots| Slots { start: slots.start - 1, end: slots.end + 1 };
    SlotBox { x: grow(cell.x), y: grow(cell.y), time: Slots { start: cell.time.start, end: cell.time.end + 1 } }
}

/// The axis along which a robot crosses between two cells, if they lie side by side at some time.
#[inline]
pub(crate) fn crossing(from: &SlotBox, to: &SlotBox) -> Option<Axis> {
    let SlotBox { x, y, time } = from.common(*to);
    let (axis, along, across) = if x.is_empty() { (Axis::X, x, y) } else { (Axis::Y, y, x) };
    ((along.start == along.end) & !across.is_empty() & !time.is_empty()).then_some(axis)
}

/// A way from one cell into the next. To keep it small, its face is worked out from the two cells when it is needed.
#[derive(Clone, Copy)]
pub(crate) struct Portal<To = CellId> {
    pub(crate) to: To,
    /// The ticks at which the robot can pass.
    pub(crate) open: Span,
    /// The axis of a side; `None` for a lid.
    crossing: Option<Axis>,
}

impl<To: Copy> Portal<To> {
    /// The ways from the cell `from` into the cell `next`, which they call `to`: a side, a lid, or both.
    ///
    /// A cell that outlasts its neighbour has both, for a robot that touches the side just as the neighbour ends.
    /// Unless an edge of that lid is shut, keeping the side open for that tick comes to the same.
    #[inline]
    pub(crate) fn between(from: &SlotBox, next: &SlotBox, to: To) -> [Option<Portal<To>>; 2] {
        let shared = from.time.common(next.time);
        let mut open = Span { lo: shared.start >> 1, hi: (shared.end - 1) >> 1 };
        let crossing = crossing(from, next);
        let mut lid = if next.time.contains(from.time.end) { Lid::between(from, next) } else { None };
        if let Some(lid) = lid.take_if(|lid| crossing.is_some() && lid.shut == [false; 4]) {
            open.hi = lid.time;
        }
        let lid = lid.map(|lid| Portal { to, open: Span { lo: lid.time, hi: lid.time }, crossing: None });
        [crossing.map(|_| Portal { to, open, crossing }), lid]
    }

    /// Its face, given the cells that it was made from.
    #[inline]
    pub(crate) fn face(&self, from: &SlotBox, next: &SlotBox) -> Option<Face> {
        let Some(axis) = self.crossing else { return Lid::between(from, next).map(Face::Lid) };
        let shared = from.common(*next);
        let (at, across) = (shared.on(axis).start >> 1, shared.on(axis.other()).closure());
        Some(Face::Side(Side { axis, at, across, open: self.open }))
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
    #[inline(never)]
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
