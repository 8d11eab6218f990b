//! Replaces values such as 4.999999999 by round ones.
//!
//! A solver may pass a door in the last tick before it shuts, where a whole unit sooner would do as well.

use tobs_geom::{Point, Sign, Tick, Waypoint};

use super::draft::Draft;

/// A value within this many ticks of a multiple of [`ROUND`], and not on it, is a sliver.
const SLIVER: Tick = 100;
const ROUND: Tick = 100_000;
/// The most waypoints that are moved together.
const MOST_MOVED: usize = 64;

/// The shifts that would make `value` round, the best first; none unless it is a sliver.
fn shifts(value: Tick) -> impl Iterator<Item = Tick> {
    let excess = (value + ROUND / 2).rem_euclid(ROUND) - ROUND / 2;
    let away = Sign::of(excess);
    let farther = (6..=9).rev().map(move |digits| away.times((-away.times(value)).rem_euclid(10_i64.pow(digits))));
    std::iter::once(-excess).chain(farther).take(if (1..=SLIVER).contains(&excess.abs()) { usize::MAX } else { 0 })
}

/// If the move from the cursor ends on a sliver, slides all that happens on that line to a round place.
pub(crate) fn round_place(draft: &mut Draft<'_>) -> bool {
    let Some((first, heading)) = draft.leg(0).and_then(|leg| Some((leg, leg.heading()?))) else { return false };
    let value = first.to.at[heading.axis];
    shifts(value).any(|shift| {
        let count =
            draft.waypoints().skip(1).take(MOST_MOVED).take_while(|next| next.at[heading.axis] == value).count();
        let Some(last) = draft.leg(count).filter(|leg| leg.heading() == Some(heading)) else { return false };
        let onward = heading.sign.times(shift);
        // The waits on that line end when they did, or else move with it.
        (-first.length()..=last.length()).contains(&onward)
            && [0, onward].into_iter().any(|delay| {
                let via = slid(draft, count, |at| at.moved(heading, onward), delay);
                via.is_some_and(|via| draft.reroute(&via, via.len() + 1).is_ok())
            })
    })
}

/// The waypoints after the cursor, with the first `count` of them moved and the ends of their waits `delay` later.
///
/// They go as far as the last that differs from the draft's; `None` if the draft's times are not met again soon.
fn slid(draft: &Draft<'_>, count: usize, moved: impl Fn(Point) -> Point, delay: Tick) -> Option<Vec<Waypoint>> {
    let (mut here, mut via) = (draft.waypoints().next()?, Vec::new());
    for leg in draft.legs(0).take(count + MOST_MOVED) {
        let (at, delay) = if via.len() < count { (moved(leg.to.at), delay) } else { (leg.to.at, 0) };
        let soonest = here.time + here.at.distance(at);
        here = Waypoint::new(at, if leg.length() == 0 { soonest.max(leg.to.time + delay) } else { soonest });
        if here == leg.to {
            return Some(via);
        }
        via.push(here);
    }
    None
}

/// If a wait from the cursor ends on a sliver, moves the way to the next wait to a round time.
pub(crate) fn round_time(draft: &mut Draft<'_>) -> bool {
    let Some(wait) = draft.leg(0).filter(|leg| leg.length() == 0) else { return false };
    shifts(wait.to.time).any(|shift| {
        let next = 1 + draft.run_length(1);
        let Some(next_wait) = draft.leg(next) else { return false };
        let via: Vec<Waypoint> = draft.delayed(1..next + 1, shift).collect();
        (-wait.duration()..=next_wait.duration()).contains(&shift) && draft.reroute(&via, next + 1).is_ok()
    })
}
