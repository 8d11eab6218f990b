//! Decides whether a timed path is legal, by a linear scan.
//!
//! It follows the copies of a point that the robot may be on; the path is legal while there are some.
//! Its cost depends on the numbers of legs and windows, not on the size of their values.

use tobs_geom::{Axis, FOREVER, Leg, Point, Query, Rect, Scene, Tick, Waypoint};

use crate::barrier::{Barrier, barriers, ends};
use crate::copies::{Copies, SIDES};

/// Why a path is not legal. Legs are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// It does not run from the start at departure to the goal.
    WrongEnds,
    /// Its first waypoint is inside an obstacle or outside the bounds.
    StartsBlocked,
    /// This leg is neither a wait nor an axis-parallel move at full speed.
    Malformed(usize),
    /// This leg meets an obstacle or leaves the bounds.
    Collides(usize),
    /// The robot cannot rest on the goal for ever.
    CannotStay,
}

/// Whether the robot is inside an obstacle, or outside the bounds, at departure. Such a query is an input error.
pub fn starts_blocked(scene: &Scene, query: &Query) -> bool {
    free(&barriers(scene), query.start, 2 * query.depart) == Copies::NONE
}

/// Whether `path` is a legal answer to `query`; it need not be the fastest.
pub fn judge(scene: &Scene, query: &Query, path: &[Waypoint]) -> Result<(), Fault> {
    let first = Waypoint::new(query.start, query.depart);
    let last = *path.last().filter(|last| path[0] == first && last.at == query.goal).ok_or(Fault::WrongEnds)?;
    let barriers = barriers(scene);
    let mut copies = free(&barriers, first.at, 2 * first.time);
    if copies == Copies::NONE {
        return Err(Fault::StartsBlocked);
    }
    for (index, pair) in path.windows(2).enumerate() {
        let leg = Leg { from: pair[0], to: pair[1] };
        let slanted = Axis::BOTH.iter().all(|&axis| leg.from.at[axis] != leg.to.at[axis]);
        if slanted || leg.duration() <= 0 || ![0, leg.duration()].contains(&leg.length()) {
            return Err(Fault::Malformed(index));
        }
        copies = follow(copies, &barriers, leg);
        if copies == Copies::NONE {
            return Err(Fault::Collides(index));
        }
    }
    if query.stay && !can_rest(copies, &barriers, last) { Err(Fault::CannotStay) } else { Ok(()) }
}

/// Whether a robot on one of `copies` (bit 0) can wait at `from` for ever.
pub(crate) fn can_rest(copies: Copies, barriers: &[Barrier], from: Waypoint) -> bool {
    follow(copies, barriers, Leg { from, to: Waypoint::new(from.at, FOREVER - 1) }) != Copies::NONE
}

/// The copies (as bit 0) that a robot on one of `copies` has after it has waited at `from` until the time `until`.
pub(crate) fn rested(copies: Copies, barriers: &[Barrier], from: Waypoint, until: Tick) -> Copies {
    if copies == Copies::NONE || from.time == until {
        return copies;
    }
    follow(copies, barriers, Leg { from, to: Waypoint::new(from.at, until) })
}

/// The copies of `point` (as bit 0) that no barrier holds at `moment`, a half step of time.
pub(crate) fn free(barriers: &[Barrier], point: Point, moment: i64) -> Copies {
    Copies::build(|i, j| {
        let (x, y) = (2 * point.x + SIDES[i], 2 * point.y + SIDES[j]);
        let holds = |b: &Barrier| b.time.contains(&moment) && b.space[0].contains(&x) && b.space[1].contains(&y);
        u64::from(!barriers.iter().any(holds))
    })
}

/// The copies that are left at the end of `leg`.
pub(crate) fn follow(mut copies: Copies, barriers: &[Barrier], leg: Leg) -> Copies {
    let swept = Rect::new(leg.from.at, leg.to.at);
    let touches = |barrier: &&Barrier| {
        Axis::BOTH.iter().all(|&axis| {
            let [lo, hi] = ends(&barrier.space[axis as usize]);
            lo <= swept.hi[axis] && swept.lo[axis] <= hi
        })
    };
    let near: Vec<Barrier> = barriers.iter().filter(touches).cloned().collect();
    let heading = leg.heading();
    let mut here = leg.from;
    for elapsed in stops(&near, leg) {
        copies = copies.settled(free(&near, here.at, 2 * here.time + 1));
        here.time = leg.from.time + elapsed;
        if let Some(heading) = heading {
            copies = copies.moved(heading);
            here.at = leg.from.at.moved(heading, elapsed);
        }
        copies = copies.closed().settled(free(&near, here.at, 2 * here.time));
    }
    copies
}

/// The times from the beginning of `leg` at which something changes around the robot, and its duration, in order.
fn stops(near: &[Barrier], leg: Leg) -> Vec<i64> {
    let mut stops = vec![leg.duration()];
    for barrier in near {
        stops.extend(barrier.changes().map(|time| time - leg.from.time));
        if let Some(heading) = leg.heading() {
            let sides = ends(&barrier.space[heading.axis as usize]);
            stops.extend(sides.map(|side| heading.sign.times(side - leg.from.at[heading.axis])));
        }
    }
    stops.retain(|elapsed| (1..=leg.duration()).contains(elapsed));
    stops.sort_unstable();
    stops.dedup();
    stops
}
