//! The faces that cells share, and what becomes of a zone that passes through one.

use std::hint::select_unpredictable;

use tobs_geom::{Axis, Heading, Leg, Point, Rect, Sign, SlotBox, Slots, Span, Tick, Zone};

/// The number of a cell. It depends on the order in which threads got there, so no answer may depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellId(pub(crate) u32);

/// The slots in which the cells lie that a robot can get into from `cell`.
#[inline]
pub(crate) fn surroundings(cell: SlotBox) -> SlotBox {
    let grow = |slots: Slots| Slots { start: slots.start - 1, end: slots.end + 1 };
    SlotBox { x: grow(cell.x), y: grow(cell.y), time: Slots { start: cell.time.start, end: cell.time.end + 1 } }
}

/// The way in which a robot crosses between two cells, if they lie side by side at some time.
#[inline]
pub(crate) fn crossing(from: &SlotBox, to: &SlotBox) -> Option<Heading> {
    let SlotBox { x, y, time } = from.common(*to);
    let (axis, along, across) = if x.is_empty() { (Axis::X, x, y) } else { (Axis::Y, y, x) };
    let sign = if along.start == from.on(axis).end { Sign::Plus } else { Sign::Minus };
    ((along.start == along.end) & !across.is_empty() & !time.is_empty()).then_some(Heading { axis, sign })
}

/// A way from one cell into the next. To keep it small, its face is worked out from the two cells when it is needed.
#[derive(Clone, Copy)]
pub(crate) struct Portal<To = CellId> {
    pub(crate) to: To,
    /// The ticks at which the robot can pass.
    pub(crate) open: Span,
    /// The way through a side; `None` for a lid.
    crossing: Option<Heading>,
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
        let Some(Heading { axis, .. }) = self.crossing else { return Lid::between(from, next).map(Face::Lid) };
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

/// The face between a cell and one that exists when it ends: the top of the cell, if time runs upward.
#[derive(Clone, Copy)]
pub(crate) struct Lid {
    pub(crate) time: Tick,
    pub(crate) rect: Rect,
    /// By heading: whether a robot that arrives at the last moment, heading that way, is stopped on the near edge.
    shut: [bool; 4],
}

/// A zone in its cell, made ready to leave through any portal.
pub(crate) struct Departure<'a> {
    cell: &'a SlotBox,
    zone: &'a Zone,
    /// By the index of the heading that leaves through it.
    sides: [Profile; 4],
}

/// The time along the line of one side, which lies `at` on its axis: at v it is max(flat, rising + v, falling - v).
#[derive(Clone, Copy)]
struct Profile {
    at: Tick,
    flat: Tick,
    rising: Tick,
    falling: Tick,
}

impl<'a> Departure<'a> {
    #[inline]
    pub(crate) fn new(cell: &'a SlotBox, zone: &'a Zone) -> Departure<'a> {
        let [level, e, w, n, s, ne, se, nw, sw] = zone.offsets;
        let profile = |at: Tick, rows: [[Tick; 3]; 3]| {
            let [flat, rising, falling] = rows.map(|[middle, ahead, behind]| middle.max(ahead + at).max(behind - at));
            Profile { at, flat, rising, falling }
        };
        let on_x = |slot: i64| profile(slot >> 1, [[level, e, w], [n, ne, nw], [s, se, sw]]);
        let on_y = |slot: i64| profile(slot >> 1, [[level, n, s], [e, ne, se], [w, nw, sw]]);
        Departure { cell, zone, sides: [on_x(cell.x.start), on_x(cell.x.end), on_y(cell.y.start), on_y(cell.y.end)] }
    }

    /// The zone in the cell `next`, if the robot gets to its `portal` while that is open.
    ///
    /// It spreads from the segment on which the zone first touches a side; no later touch gets further.
    #[inline]
    pub(crate) fn pass(&self, portal: &Portal, next: &SlotBox) -> Option<Zone> {
        let Some(heading) = portal.crossing else { return Lid::between(self.cell, next)?.pass(self.zone) };
        let (Profile { at, flat, rising, falling }, on_x) = (self.sides[heading.index()], heading.axis == Axis::X);
        let across = |cell: &SlotBox| *select_unpredictable(on_x, &cell.y, &cell.x);
        let across = across(self.cell).common(across(next)).closure();
        let time = flat.max(portal.open.lo).max(rising + across.lo).max(falling - across.hi);
        let end = |v: Tick| Point::new(select_unpredictable(on_x, at, v), select_unpredictable(on_x, v, at));
        let touched = Rect { lo: end(across.lo.max(falling - time)), hi: end(across.hi.min(time - rising)) };
        (time <= portal.open.hi).then(|| Zone::spreading(touched, time))
    }
}

impl Lid {
    /// The way from a cell into one that exists when it ends, if the two share some of the plane.
    pub(crate) fn between(from: &SlotBox, to: &SlotBox) -> Option<Lid> {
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
    pub(crate) fn pass(&self, zone: &Zone) -> Option<Zone> {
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
