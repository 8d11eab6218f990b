//! The faces that cells share, and what becomes of a zone that passes through one.

use tobs_geom::{Axis, Heading, Leg, Rect, SlotBox, Slots, Span, Tick, Zone};

use crate::cells::CellId;

/// A way from one cell into the next.
#[derive(Clone, Copy)]
pub(crate) struct Portal {
    pub(crate) to: CellId,
    pub(crate) face: Face,
}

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
    /// The faces through which a robot in the cell `from` can get into the cell `to`: a side, a lid, or both.
    ///
    /// A cell that outlasts its neighbour has both, for a robot that touches the side just as the neighbour ends.
    pub(crate) fn between(from: SlotBox, to: SlotBox) -> impl Iterator<Item = Face> {
        let (mut side, mut lid) = (Side::between(from, to), Lid::between(from, to));
        if let (Some(side), Some(Lid { time, shut: [false, false, false, false], .. })) = (&mut side, lid) {
            side.open.hi = time;
            lid = None;
        }
        side.map(Face::Side).into_iter().chain(lid.map(Face::Lid))
    }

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
    fn between(from: SlotBox, to: SlotBox) -> Option<Side> {
        let shared = from.common(to);
        let axis = Axis::BOTH.into_iter().find(|&axis| shared.on(axis).start == shared.on(axis).end)?;
        let across = shared.on(axis.other());
        (!across.is_empty() && !shared.time.is_empty()).then(|| {
            let open = Span { lo: shared.time.start >> 1, hi: (shared.time.end - 1) >> 1 };
            Side { axis, at: shared.on(axis).start >> 1, across: across.closure(), open }
        })
    }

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
    fn between(from: SlotBox, to: SlotBox) -> Option<Lid> {
        if !to.time.contains(from.time.end) {
            return None;
        }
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
