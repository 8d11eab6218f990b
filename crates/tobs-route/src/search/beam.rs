//! A *beam*: all that the robot can reach within one cell, by one sequence of turns, on its present heading.
//!
//! That is a rectangle of parallel lines. The robot comes from one corner of it, so distance and time both grow away from
//! that corner.

use tobs_geom::{Axis, Heading, Point, Rect, Sign, Span, Tick, Waypoint};
use tobs_zone::internal::Passage;

use super::shortest::Mark;

#[derive(Clone, Copy)]
pub(super) struct Beam {
    pub(super) rect: Rect,
    pub(super) heading: Heading,
    /// Its near corner, and the distance driven to there.
    pub(super) corner: Mark,
    /// The earliest time at that corner.
    pub(super) begins: Tick,
    lead: Lead,
}

/// How far past the corner the robot can be by the time that the beam begins, because it had time to spare.
#[derive(Clone, Copy, Default)]
struct Lead {
    /// On each axis.
    each: Point,
    /// On both together.
    total: Tick,
}

impl Beam {
    /// A robot that has not moved yet.
    pub(super) fn at(Waypoint { at, time }: Waypoint, heading: Heading) -> Beam {
        Beam { rect: Rect::new(at, at), heading, corner: Mark { distance: 0, at }, begins: time, lead: Lead::default() }
    }

    /// The earliest time at `point`, which lies in it.
    #[inline]
    pub(super) fn time_at(&self, point: Point) -> Tick {
        let (away, Lead { each, total }) = (offset(self.corner.at, point), self.lead);
        self.begins + (away.x - each.x).max(away.y - each.y).max(away.x + away.y - total).max(0)
    }

    /// The robot at `point`, as early as it can be.
    pub(super) fn timed(&self, point: Point) -> Waypoint {
        Waypoint::new(point, self.time_at(point))
    }

    /// Whether `passage` stops a robot that gets onto the line through `point` only in the last tick.
    #[inline]
    pub(super) fn is_shut_aside(&self, passage: &Passage, point: Point) -> bool {
        Sign::BOTH.into_iter().any(|sign| passage.shuts_out(point, Heading { axis: self.heading.axis.other(), sign }))
    }

    /// Its part in `rect`, which lies within it, for a robot that gets there no sooner than `time`.
    #[inline]
    pub(super) fn part(&self, rect: Rect, time: Tick) -> Beam {
        let corner = self.corner.onto(rect);
        let begins = self.time_at(corner.at).max(time);
        let (spare, away, size) = (begins - self.begins, offset(self.corner.at, corner.at), offset(rect.lo, rect.hi));
        let total = self.lead.total + spare - away.x - away.y;
        let [x, y] = Axis::BOTH.map(|axis| (self.lead.each[axis] + spare - away[axis]).min(size[axis]).min(total));
        Beam { rect, corner, begins, lead: Lead { each: Point::new(x, y), total: total.min(x + y) }, ..*self }
    }

    /// The same lines, driven on to the end of `room`.
    #[inline]
    pub(super) fn swept(mut self, room: Rect) -> Beam {
        let Heading { axis, sign } = self.heading;
        let along = Span::new(self.corner.at[axis], room.span(axis).end(sign));
        self.rect = Rect::on(axis, along, self.rect.span(axis.other()));
        self
    }

    /// The part from which the robot can turn towards `sign` on the other axis, with that heading.
    #[inline]
    pub(super) fn turned(&self, sign: Sign) -> Beam {
        let (along, heading) = (self.heading.axis, Heading { axis: self.heading.axis.other(), sign });
        let near = self.corner.at[heading.axis];
        // A turn back towards the side that it came from is best made from the nearest line.
        let across = Span::new(near, self.rect.span(heading.axis).end(sign));
        Beam { heading, ..self.part(Rect::on(along, self.rect.span(along), across), self.begins) }
    }

    /// The part that goes straight on into the next cell by way of `passage`, if any does.
    #[inline]
    pub(super) fn passing(&self, passage: &Passage) -> Option<Beam> {
        let met = self.rect.intersection(passage.rect).filter(|_| passage.crossing != Some(-self.heading))?;
        self.passing_on(passage, met).or_else(|| {
            // A robot that comes in the last tick may be shut out on the rim of the passage, and not beside it.
            let (near, across) = (met.nearest(self.corner.at), self.heading.axis.other());
            let lines = met.span(across);
            if lines.lo == lines.hi || self.time_at(near) != passage.open.hi {
                return None;
            }
            let others = if near[across] == lines.lo {
                Span::new(lines.lo + 1, lines.hi)
            } else {
                Span::new(lines.lo, lines.hi - 1)
            };
            self.passing_on(passage, Rect::on(across, others, met.span(self.heading.axis)))
        })
    }

    /// The same for the part `met` of the passage; `None` if the nearest line there does not get through.
    #[inline]
    fn passing_on(&self, passage: &Passage, met: Rect) -> Option<Beam> {
        let (near, across) = (met.nearest(self.corner.at), self.heading.axis.other());
        let (arrival, last) = (self.time_at(near), passage.open.hi - Tick::from(passage.shuts_out(near, self.heading)));
        if arrival > last || arrival == passage.open.hi && self.is_shut_aside(passage, near) {
            return None;
        }
        // The lines that get there before it closes.
        let width = self.part(met, last).lead.each[across];
        let lines = met.span(across).intersection(Span::new(near[across] - width, near[across] + width))?;
        Some(self.part(Rect::on(across, lines, met.span(self.heading.axis)), passage.open.lo))
    }

    /// Whether it reaches all that `other` does, by no longer a way and no later.
    #[inline]
    pub(super) fn covers(&self, other: &Beam) -> bool {
        if !(self.rect.contains(other.rect.lo) && self.rect.contains(other.rect.hi) && self.corner.covers(other.corner))
        {
            return false;
        }
        let (mine, theirs) = (self.part(other.rect, other.begins), other.lead);
        let leads =
            mine.lead.each.x >= theirs.each.x && mine.lead.each.y >= theirs.each.y && mine.lead.total >= theirs.total;
        mine.corner.at == other.corner.at && mine.begins == other.begins && leads
    }
}

/// The distance on each axis.
#[inline]
fn offset(from: Point, to: Point) -> Point {
    Point::new((to.x - from.x).abs(), (to.y - from.y).abs())
}
