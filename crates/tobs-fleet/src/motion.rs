//! When two moving rectangles first overlap. All values in here are in picos, the steps of a [`Number`].

use tobs::internal::mul_div;
use tobs::{Axis, Number, Point, Scene, Size, Waypoint};

/// The finest tick of a planner.
pub(crate) const TICK: i128 = 1000;

/// A robot over all of time. It stands on its first waypoint before that, and on its last until it is `gone`.
#[derive(Clone, Copy)]
pub(crate) struct Motion<'a> {
    /// At least one, with rising times.
    pub(crate) waypoints: &'a [Waypoint],
    pub(crate) size: Size,
    pub(crate) gone: Number,
}

/// A part of a [`Motion`] in which it stands, or moves in a straight line at one speed.
#[derive(Clone, Copy)]
pub(crate) struct Leg {
    pub(crate) from: Waypoint,
    pub(crate) to: Waypoint,
}

/// How near each other two robots may come.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    clearance: i128,
    /// Written paths are rounded, so robots that only touch may seem to overlap by this much.
    slack: i128,
}

/// The centres of two robots overlap them if they are nearer than this on both axes.
type Reach = [i128; 2];

impl Spacing {
    pub(crate) fn of(scene: &Scene) -> Spacing {
        let slack = TICK / 2 + mul_div(2, scene.speed().picos(), Number::ONE.picos());
        Spacing { clearance: scene.clearance().picos(), slack }
    }

    fn reach(self, one: Size, other: Size) -> Reach {
        [one.width + other.width, one.height + other.height].map(|sides| sides.picos() / 2 + self.clearance)
    }

    /// The time from which `one` and `other` first overlap; an infinite one if they always have. Costs a pass over both.
    pub(crate) fn first_meeting(self, one: Motion, other: Motion) -> Option<Number> {
        let (mut index, mut other_index) = (0, 0);
        loop {
            let (leg, other_leg) = (one.leg(index)?, other.leg(other_index)?);
            if let Some(time) = self.meeting((leg, one.size), (other_leg, other.size)) {
                return Some(time);
            }
            index += usize::from(leg.to.time <= other_leg.to.time);
            other_index += usize::from(other_leg.to.time <= leg.to.time);
        }
    }

    /// The same for one leg of each.
    pub(crate) fn meeting(self, (one, size): (Leg, Size), (other, other_size): (Leg, Size)) -> Option<Number> {
        let reach = self.reach(size, other_size);
        one.first_within(other, reach.map(|reach| reach - self.slack))?;
        one.first_within(other, reach).map(Number::from_picos)
    }
}

impl Motion<'_> {
    /// The stand before the first waypoint is leg 0, and that after the last is the last leg.
    pub(crate) fn leg(self, index: usize) -> Option<Leg> {
        let stand = |on: Waypoint, time| Waypoint { time, ..on };
        Some(match (index.checked_sub(1).map(|before| self.waypoints.get(before)), self.waypoints.get(index)) {
            (None, Some(&to)) => Leg { from: stand(to, Number::NEG_INFINITY), to },
            (Some(Some(&from)), Some(&to)) => Leg { from, to },
            (Some(Some(&from)), None) => Leg { from, to: stand(from, self.gone) },
            _ => return None,
        })
    }

    /// Where its centre is at `time`.
    pub(crate) fn at(self, time: Number) -> Point {
        let leg = self.leg(self.waypoints.partition_point(|waypoint| waypoint.time < time));
        let [x, y] = Axis::BOTH.map(|axis| Number::from_picos(leg.map_or(0, |leg| leg.at(axis, time.picos()))));
        Point { x, y }
    }
}

impl Leg {
    pub(crate) fn at(self, axis: Axis, time: i128) -> i128 {
        let (from, offset) = (self.from.at[axis].picos(), self.to.at[axis].picos() - self.from.at[axis].picos());
        let (since, duration) = (time - self.from.time.picos(), self.to.time.picos() - self.from.time.picos());
        if offset == 0 { from } else { from + mul_div(offset, since, duration) }
    }

    /// Whether the two stay at least `reach` apart on `axis`, at whatever times.
    fn keeps_off(self, other: Leg, axis: Axis, reach: i128) -> bool {
        let span = |leg: Leg| (leg.from.at[axis].min(leg.to.at[axis]), leg.from.at[axis].max(leg.to.at[axis]));
        let ((low, high), (other_low, other_high)) = (span(self), span(other));
        low.picos() - other_high.picos() >= reach || other_low.picos() - high.picos() >= reach
    }

    /// The time from which the two centres are first within `reach` of each other.
    fn first_within(self, other: Leg, reach: Reach) -> Option<i128> {
        let (begin, end) = (self.from.time.max(other.from.time).picos(), self.to.time.min(other.to.time).picos());
        if begin >= end || Axis::BOTH.into_iter().any(|axis| self.keeps_off(other, axis, reach[axis as usize])) {
            return None;
        }
        let (mut first, mut last) = (begin, end);
        for (axis, reach) in Axis::BOTH.into_iter().zip(reach) {
            let [before, after] = [begin, end].map(|time| self.at(axis, time) - other.at(axis, time));
            // Mirrored, so that the gap does not fall.
            let (before, after) = if before <= after { (before, after) } else { (-before, -after) };
            if after <= -reach || reach <= before {
                return None;
            }
            let when = |gap: i128| begin + mul_div(gap - before, end - begin, after - before);
            first = first.max(if before < -reach { when(-reach) } else { begin });
            last = last.min(if reach < after { when(reach) } else { end });
        }
        (first < last).then_some(first)
    }
}
