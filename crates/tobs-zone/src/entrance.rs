//! Where and when the robot may come into a search: at a stop that it can be ready to leave at many times.

use tobs_geom::internal::Sides;
use tobs_geom::{Point, Scene, SlotBox, Slots, Span, Tick};

/// The robot may set out from any of these sides of a point, at any of these ticks at which that side is free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entrance {
    pub(crate) at: Point,
    pub(crate) sides: Sides,
    pub(crate) time: Span,
}

impl Entrance {
    /// The first tick from `since` on at which it lets the robot into `cell`.
    pub(crate) fn first_tick(&self, cell: SlotBox, since: Tick, stance: Stance) -> Option<Tick> {
        let time = since.max(self.time.lo).max(stance.first_tick_from(cell.time.start));
        let is_inside = !(self.sides & Sides::inside(cell, self.at)).is_empty();
        (is_inside && time <= self.time.hi && stance.slot(time) < cell.time.end).then_some(time)
    }
}

/// What must be known of a robot that stands on a point at some tick, to tell where it can go next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stance {
    /// The sides that it can be on just after the tick, when whatever exists only for that instant is gone.
    Point,
    /// Nothing: a robot with a size is on the point itself, at the tick itself, and every free side is open to it.
    Sized,
}

impl Stance {
    pub(crate) fn of(scene: &Scene) -> Stance {
        if scene.has_point_robot() { Stance::Point } else { Stance::Sized }
    }

    /// The slot of time that stands for `tick`.
    pub(crate) fn slot(self, tick: Tick) -> i64 {
        2 * tick + i64::from(self == Stance::Point)
    }

    /// The slots from that of the first tick of `time` to that of the last.
    pub(crate) fn slots(self, time: Span) -> Slots {
        Slots { start: self.slot(time.lo), end: self.slot(time.hi) + 1 }
    }

    /// The first tick whose slot is `slot` or a later one.
    pub(crate) fn first_tick_from(self, slot: i64) -> Tick {
        (slot + 1 - self.slot(0)) >> 1
    }

    /// The sides that can differ in where they lead.
    pub(crate) fn sides(self) -> Sides {
        if self == Stance::Point { Sides::ALL } else { Sides::CENTRE }
    }

    /// The sides of `point` for a robot that is there within `cell`.
    pub(crate) fn sides_in(self, cell: SlotBox, point: Point) -> Sides {
        if self == Stance::Point { Sides::inside(cell, point) } else { Sides::CENTRE }
    }
}
