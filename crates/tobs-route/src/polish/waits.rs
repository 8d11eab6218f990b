//! Moves each wait in front of what it is for, joins waits for the same thing, and finds what that is.

use tobs_geom::{BlockId, Leg, Rect, Tick, Waypoint};

use super::draft::{Draft, Refusal};
use crate::collide::Collision;

/// How many departures, and how many places for each, are tried for one wait.
const TRIES: usize = 3;

/// The block that the robot would meet if it ended the wait at `index` sooner by `gain`.
pub(crate) fn cause(draft: &mut Draft<'_>, index: usize, gain: Tick) -> Option<BlockId> {
    let (route, mut passed) = (sooner(draft, index, gain), None);
    let collision =
        draft.first_collision_watching(index, route, |walker, leg| passed = walker.last_to_go(leg, gain).or(passed))?;
    let awaited = collision.first_to_go.filter(|release| release.time <= collision.at.time + gain);
    // Failing that, a block kept it from changing sides, long before it came to harm.
    awaited.or(passed).map(|release| release.block).or(collision.blocker.map(|blocker| blocker.block))
}

/// The way on from the wait at `index` for a robot that ends it sooner by `gain`, and waits longer the next time.
fn sooner(draft: &mut Draft<'_>, index: usize, gain: Tick) -> Vec<Waypoint> {
    let next_wait = index + 1 + draft.run_length(index + 1);
    // On the wrong side of a wall, it may come to harm only on the leg after that next wait.
    let onward = draft.delayed(next_wait + 1..next_wait + 3, 0);
    draft.delayed(index + 1..next_wait + 1, -gain).chain(onward).collect()
}

/// If a wait begins at the cursor, moves all of it or a part on along the path.
pub(crate) fn postpone(draft: &mut Draft<'_>) -> bool {
    draft.leg(0).is_some_and(|wait| wait.length() == 0 && (move_on(draft, wait) || hasten(draft, wait)))
}

/// Leaves at once; or, if the robot stands before one obstacle and waits for a later one, once the first has gone.
fn move_on(draft: &mut Draft<'_>, wait: Leg) -> bool {
    let mut depart = wait.from.time;
    for _ in 0..TRIES {
        let Err(refusal) = leave_at(draft, wait, depart) else { return true };
        let Some(gone) = refusal.and_then(|collision| collision.first_to_go) else { return false };
        if gone.time <= depart || gone.time >= wait.to.time || is_same_obstacle(draft, gone.block, 0) {
            return false;
        }
        depart = gone.time;
    }
    false
}

/// If nothing stops the robot from leaving a tick sooner, finds by bisection a departure at which something does.
fn hasten(draft: &mut Draft<'_>, wait: Leg) -> bool {
    let (mut free, mut blocked, mut gain) = (0, wait.duration() + 1, 1);
    while free + 1 < blocked {
        let route = sooner(draft, 0, gain);
        (free, blocked) = if draft.first_collision(0, route).is_some() { (free, gain) } else { (gain, blocked) };
        gain = free.midpoint(blocked);
    }
    let next_wait = 1 + draft.run_length(1);
    let via: Vec<Waypoint> = draft.delayed(1..next_wait + 1, -free).collect();
    free > 0 && draft.reroute(&via, next_wait + 1).is_ok()
}

/// If a wait begins at the cursor and the next is for the same obstacle, does both here.
///
/// Otherwise the robot would stop and start behind each piece of a moving obstacle.
pub(crate) fn gather(draft: &mut Draft<'_>) -> bool {
    if draft.leg(0).is_none_or(|leg| leg.length() > 0) {
        return false;
    }
    let next = 1 + draft.run_length(1);
    let Some(wait) = draft.leg(next) else { return false };
    if !cause(draft, 0, 1).is_some_and(|block| is_same_obstacle(draft, block, next)) {
        return false;
    }
    let via: Vec<Waypoint> = draft.delayed(1..next, wait.duration()).collect();
    draft.reroute(&via, next + 1).is_ok()
}

/// Whether the wait at `index` is for the obstacle of which `block` is a piece.
fn is_same_obstacle(draft: &mut Draft<'_>, block: BlockId, index: usize) -> bool {
    cause(draft, index, 1).is_some_and(|cause| draft.walker.have_one_owner([cause, block]))
}

/// Ends `wait` at `depart`, and does the rest of it as far on as possible. Fails with what keeps the robot in place.
fn leave_at(draft: &mut Draft<'_>, wait: Leg, depart: Tick) -> Result<(), Refusal> {
    let moves = draft.run_length(1);
    let run: Vec<Leg> = draft.legs(1).take(moves).collect();
    let length = run.last().map_or(0, |last| last.to.time - wait.to.time);
    let early: Vec<Waypoint> = draft.delayed(1..run.len() + 2, depart - wait.to.time).collect();
    let mut collision = draft.first_collision(0, early.iter().copied());
    let mut reach = collision.map_or(length, |collision| (collision.at.time - depart).clamp(0, length));

    for _ in 0..TRIES {
        if reach == 0 {
            break;
        }
        let passed = run.partition_point(|leg| leg.to.time - wait.to.time < reach);
        let late = along(run[passed], wait.to.time + reach);
        let mut via = early[..=passed].to_vec();
        via.extend([Waypoint::new(late.at, depart + reach), late]);
        let Err(refusal) = draft.reroute(&via, passed + 2) else { return Ok(()) };
        // That place is not safe for so long: fall back to the edge of what is in the way.
        let Some(Collision { blocker: Some(met), .. }) = refusal else { return Err(None) };
        let rect = met.rect.grown(draft.walker.around.setting().half_size());
        let edge = entry(&run[..=passed], late, rect).filter(|&time| time < late.time).ok_or(None)?;
        (reach, collision) = (edge - wait.to.time, refusal);
    }
    Err(collision.filter(|_| reach == 0))
}

/// Where a move is at `time`.
fn along(leg: Leg, time: Tick) -> Waypoint {
    Waypoint::new(leg.heading().map_or(leg.from.at, |heading| leg.from.at.moved(heading, time - leg.from.time)), time)
}

/// The time since which `run` has been in `rect`, if it is there at `end`, a waypoint of its last leg.
fn entry(run: &[Leg], end: Waypoint, rect: Rect) -> Option<Tick> {
    let outside = run.iter().rev().find(|leg| !rect.contains(leg.from.at));
    let time = outside.map_or(run[0].from.time, |leg| leg.from.time + leg.from.at.distance(rect.nearest(leg.from.at)));
    rect.contains(end.at).then_some(time)
}
