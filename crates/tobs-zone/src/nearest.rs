//! How near the robot can get to a goal that it cannot reach.

use tobs_geom::{Budget, FOREVER, Point, Query, Rect, Stopped, Waypoint};

use crate::cells::Cells;
use crate::flood::{begin, flood};
use crate::label::Label;
use crate::relax::{crossing_time, relaxations};
use crate::search::{End, Search};
use crate::task::{Seed, Task};

/// A flood of a relaxed scene may make this many labels, and this many more for each block.
const RELAXED_LABELS: usize = 1 << 16;
const LABELS_A_BLOCK: usize = 64;

/// The best that a robot can do about a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Nearest {
    /// The reachable point that is nearest to the goal, and the earliest arrival there.
    pub waypoint: Waypoint,
    /// Whether the robot is known to be caught by an obstacle sooner or later, wherever it goes.
    pub is_doomed: bool,
}

/// `None` if the start is blocked. `arrival` is the search for one point.
pub(crate) fn nearest(
    cells: &Cells,
    query: &Query,
    arrival: impl FnOnce(&Query) -> Result<Option<Waypoint>, Stopped>,
    budget: &Budget,
) -> Result<Option<Nearest>, Stopped> {
    let (Query { start, goal, depart, .. }, mut search) = (*query, Search::default());
    if begin(&mut search, &Task::flood(cells, budget), &Seed::at(cells, start, depart, budget)?, || depart)? {
        let labels: Vec<Label> = search.labels(cells).collect();
        let is_doomed = labels.iter().all(|label| label.last() < FOREVER - 1);
        return Ok(nearest_in(&labels, goal).map(|waypoint| Nearest { waypoint, is_doomed }));
    }
    // The schedule is long. No point is nearer than a relaxed scene allows, so it is enough to confirm that one.
    let (timetable, mut bound) = (&cells.source.timetable, None::<Point>);
    let max_labels = RELAXED_LABELS + LABELS_A_BLOCK * timetable.base().blocks().len();
    for relaxed in relaxations(cells, crossing_time(timetable, Rect::new(start, goal))) {
        let task = Task { max_labels, ..Task::flood(&relaxed, budget) };
        if let End::Exhausted = search.run(&task, &Seed::at(&relaxed, start, depart, budget)?)? {
            let found = nearest_in(&search.labels(&relaxed).collect::<Vec<_>>(), goal).map(|waypoint| waypoint.at);
            bound = bound.into_iter().chain(found).max_by_key(|at| at.distance(goal));
        }
    }
    let waypoint = match bound.map(|at| arrival(&Query::new(start, at).departing(depart))).transpose()?.flatten() {
        Some(confirmed) => Some(confirmed),
        None => nearest_in(&flood(cells, start, depart, budget)?.labels, goal),
    };
    Ok(waypoint.map(|waypoint| Nearest { waypoint, is_doomed: false }))
}

/// The point nearest to `goal` that some label holds, and the earliest time there.
fn nearest_in(labels: &[Label], goal: Point) -> Option<Waypoint> {
    let labels = labels.iter().filter(|label| !label.beaten);
    let time_at = |label: &Label, at| {
        Some(label.zone.time_at(at)).filter(|&time| label.rect().contains(at) && time <= label.last())
    };
    let candidates = labels.clone().filter_map(|label| {
        let at = nearest_within(label, goal);
        Some((at.distance(goal), time_at(label, at)?, at))
    });
    let (_, _, at) = candidates.min()?;
    Some(Waypoint::new(at, labels.filter_map(|label| time_at(label, at)).min()?))
}

/// The point nearest to `goal` in the octagon that `label` has filled by its last tick, if that has any.
///
/// No side of the octagon is steeper than a diagonal, so it never pays to give up ground in x for ground in y.
fn nearest_within(label: &Label, goal: Point) -> Point {
    let [_, e, w, n, s, ne, se, nw, sw] = label.zone.offsets.map(|offset| label.last() - offset);
    let Rect { lo, hi } = label.rect();
    let (top, bottom) = (hi.y.min(n), lo.y.max(-s));
    let right = hi.x.min(e).min(ne - bottom).min(se + top).min((ne + se).div_euclid(2));
    let left = lo.x.max(-w).max(bottom - nw).max(-sw - top).max(-(nw + sw).div_euclid(2));
    let x = goal.x.min(right).max(left);
    Point::new(x, goal.y.min(top.min(ne - x).min(nw + x)).max(bottom.max(x - se).max(-sw - x)))
}
