//! A short cut for a goal that is closed when the robot could first be there.
//!
//! Every label that could get there before it opens has a better bound than the true arrival, so A* would expand all
//! of them. But a small search round the goal tells how soon after opening anyone could be on it. The main search then
//! finishes its work near the goal first, and stops if it meets that time.

use tobs_geom::{MAX_COORDINATE, Point, Rect, SlotBox, Slots, Stopped, Tick, Window, Zone};

use crate::floor::closed;
use crate::label::footprint;
use crate::search::{End, Search};
use crate::task::{Aim, LateGoal, Seed, Task};

/// The surroundings of the goal are this many times as wide as the distance to the nearest place to wait.
const MARGIN: Tick = 8;

/// The small search gives up after this many labels.
const MAX_LABELS: usize = 1 << 12;

/// The earliest arrival that the opening of the goal allows, if `task` has just one, and that is closed when the
/// robot could first be there.
pub(crate) fn find(search: &mut Search, task: &Task) -> Result<Option<LateGoal>, Stopped> {
    let [Aim { goal, soonest, .. }] = task.aims else { return Ok(None) };
    let Some(opening) = goal.opening_after(*soonest) else { return Ok(None) };
    // Just before the goal opens, let the robot be anywhere within `radius` that is free.
    let (time, since) = (Slots { start: opening - 1, end: opening }, (opening - 1) >> 1);
    let anywhere = |radius: Tick| -> Result<Vec<Seed>, Stopped> {
        let square = Rect::new(goal.point, goal.point).grown(Point::new(radius, radius));
        let (region, mut seeds) = (SlotBox { time, ..closed(square, Window::ALWAYS) }, Vec::new());
        task.cells.visit(region, task.budget, &mut |cell| {
            let zone = Zone::spreading(footprint(cell.region.common(region)), since);
            seeds.push(Seed { cell: cell.id, zone, origin: None });
        })?;
        Ok(seeds)
    };
    let mut radius = MARGIN;
    while anywhere(radius / MARGIN)?.is_empty() {
        radius *= 2;
        if radius > MAX_COORDINATE {
            return Ok(None);
        }
    }
    let near = Task { since, deadline: since + radius, max_labels: MAX_LABELS, ..*task };
    Ok(match search.run(&near, &anywhere(radius)?)? {
        End::Reached { arrival, .. } => Some(LateGoal { arrival: arrival.time, radius }),
        End::Exhausted | End::Late | End::GaveUp => None,
    })
}
