//! Replaces a few steps of a staircase, or a detour that only passes the time, by a single corner.

use smallvec::SmallVec;
use tobs_geom::{Axis, Heading, Leg, Point, Tick, Waypoint};

use super::draft::Draft;

/// The most moves that one change replaces.
const MOST_MOVES: usize = 4;

/// If the moves after the cursor are a detour with a wait in or beside it, waits longer instead.
pub(crate) fn shorten(draft: &mut Draft<'_>) -> bool {
    let is_wait = |leg: Leg| leg.length() == 0;
    let Some(from) = draft.waypoints().next() else { return false };
    let first_wait =
        draft.earlier_legs().take(1).position(is_wait).or(draft.legs(0).take(MOST_MOVES + 1).position(is_wait));
    let Some(first_wait) = first_wait else { return false };
    let moves = moves(draft);
    (2..=moves.len().min(MOST_MOVES)).rev().any(|count| {
        let (last, Leg { to, .. }) = moves[count - 1];
        first_wait <= last + 1
            && length(&moves[..count]) > from.at.distance(to.at)
            && Corner::both(from, to).any(|corner| corner.replaces(draft, last + 1))
    })
}

/// Saves a turn among the moves after the cursor, if it can.
pub(crate) fn straighten(draft: &mut Draft<'_>) -> bool {
    let Some(from) = draft.waypoints().next() else { return false };
    let before = draft.earlier_legs().take(2).find_map(Leg::heading);
    let moves = moves(draft);
    (2..=moves.len().min(MOST_MOVES)).rev().any(|count| {
        let (stretch, after) = (&moves[..count], moves.get(count).and_then(|(_, leg)| leg.heading()));
        let (last, Leg { to, .. }) = stretch[count - 1];
        if length(stretch) != from.at.distance(to.at) {
            return false;
        }
        let turns_by =
            |headings: &mut dyn Iterator<Item = Heading>| turns(before.into_iter().chain(headings).chain(after));
        let now = turns_by(&mut stretch.iter().filter_map(|(_, leg)| leg.heading()));
        Corner::both(from, to).any(|corner| turns_by(&mut corner.headings()) < now && corner.replaces(draft, last + 1))
    })
}

/// The moves after the cursor, each with the index of its leg: those that may be replaced, and one more.
fn moves(draft: &Draft<'_>) -> SmallVec<[(usize, Leg); MOST_MOVES + 1]> {
    draft.legs(0).enumerate().filter(|(_, leg)| leg.length() > 0).take(MOST_MOVES + 1).collect()
}

fn length(moves: &[(usize, Leg)]) -> Tick {
    moves.iter().map(|(_, leg)| leg.length()).sum()
}

fn turns(headings: impl Iterator<Item = Heading>) -> usize {
    let mut last = None;
    headings.filter(|&heading| last.replace(heading).is_some_and(|last| last != heading)).count()
}

/// A way between two waypoints with one turn, and one wait that takes up the time to spare.
struct Corner {
    from: Waypoint,
    turn: Point,
    to: Waypoint,
}

impl Corner {
    /// The two corners between two waypoints, or the one straight way.
    fn both(from: Waypoint, to: Waypoint) -> impl Iterator<Item = Corner> {
        let corners =
            Axis::BOTH.map(|axis| Corner { from, turn: Point::on(axis, to.at[axis], from.at[axis.other()]), to });
        corners.into_iter().take(if from.at.x == to.at.x || from.at.y == to.at.y { 1 } else { 2 })
    }

    fn headings(&self) -> impl Iterator<Item = Heading> {
        let leg = |from, to| Leg { from: Waypoint::new(from, 0), to: Waypoint::new(to, 0) };
        [leg(self.from.at, self.turn), leg(self.turn, self.to.at)].into_iter().filter_map(Leg::heading)
    }

    /// Tries to wait at the end; then where that met something; then at the beginning.
    fn replaces(&self, draft: &mut Draft<'_>, target: usize) -> bool {
        let Err(refusal) = draft.reroute(&self.waiting_at(self.to.at), target) else { return true };
        let is_on_the_way = |at: &Point| self.from.at.distance(*at) + at.distance(self.to.at) == self.length();
        let met = refusal.map(|collision| collision.at.at).filter(is_on_the_way);
        let mut places = met.filter(|&at| at != self.from.at && at != self.to.at).into_iter().chain([self.from.at]);
        self.spare() > 0 && places.any(|at| draft.reroute(&self.waiting_at(at), target).is_ok())
    }

    fn length(&self) -> Tick {
        self.from.at.distance(self.to.at)
    }

    fn spare(&self) -> Tick {
        self.to.time - self.from.time - self.length()
    }

    /// The waypoints between its ends, for a wait at `place`.
    fn waiting_at(&self, place: Point) -> SmallVec<[Waypoint; 3]> {
        let pass = |at: Point, delay: Tick| Waypoint::new(at, self.from.time + self.from.at.distance(at) + delay);
        let is_before_turn = self.from.at.distance(place) < self.from.at.distance(self.turn);
        let turn = pass(self.turn, if is_before_turn { self.spare() } else { 0 });
        let mut via = SmallVec::from_buf([pass(place, 0), pass(place, self.spare()), turn]);
        via.sort_unstable_by_key(|waypoint| waypoint.time);
        via.dedup();
        via.retain(|waypoint| ![self.from, self.to].contains(waypoint));
        via
    }
}
