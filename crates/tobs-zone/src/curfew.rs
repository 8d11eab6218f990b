//! A short cut for a goal that is closed when the robot could first be there.
//!
//! Every label that could get there before it opens has a better bound than the true arrival, so A* would expand all
//! of them. But a small search round the goal tells how soon after opening anyone could be on it. The main search then
//! finishes its work near the goal first, and stops if it meets that time.

use tobs_geom::{Axis, MAX_COORDINATE, Point, Rect, SlotBox, Slots, Stopped, Tick, Zone};

use crate::cells::Level;
use crate::goal::Goal;
use crate::label::footprint;
use crate::search::{End, Search};
use crate::task::{Seed, Task};

/// The surroundings of the goal are this many times as wide as the distance to the nearest place to wait.
const MARGIN: Tick = 8;

/// The small search gives up after this many labels.
const MAX_LABELS: usize = 1 << 12;

#[derive(Clone, Copy)]
pub(crate) struct Curfew {
    /// No arrival is earlier.
    arrival: Tick,
    /// How far the surroundings of the goal reach.
    radius: Tick,
}

impl Curfew {
    /// The curfew that holds up `task`, if there is one.
    pub(crate) fn find(search: &mut Search, task: &Task, goal: &Goal) -> Result<Option<Curfew>, Stopped> {
        let soonest = task.seeds.iter().map(|seed| task.bound(seed.tile, &seed.zone)).min();
        let Some(opening) = soonest.and_then(|time| goal.opening_after(time)) else { return Ok(None) };
        // Just before the goal opens, let the robot be anywhere within `radius` that is free.
        let (time, since) = (Slots { start: opening - 1, end: opening }, (opening - 1) >> 1);
        let anywhere = |radius: Tick| -> Result<Vec<Seed>, Stopped> {
            let square = Rect::new(goal.point, goal.point).grown(Point::new(radius, radius));
            let [x, y] = Axis::BOTH.map(|axis| Slots::closed(square.span(axis)));
            let (region, mut seeds) = (SlotBox { x, y, time }, Vec::new());
            task.cells.visit(region, Level::Timed, task.budget, &mut |entry| {
                seeds.push(Seed::new(
                    task.cells,
                    entry.id,
                    Zone::spreading(footprint(entry.region.common(region)), since),
                ));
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
        let seeds = &anywhere(radius)?;
        let relaxed = Task { seeds, deadline: since + radius, max_labels: MAX_LABELS, ..*task };
        Ok(match search.run(&relaxed)? {
            End::Reached { arrival, .. } => Some(Curfew { arrival, radius }),
            End::Exhausted | End::GaveUp => None,
        })
    }

    /// Whether a label that begins at `time` is near the goal and, by its `bound`, may be first on it.
    #[inline]
    pub(crate) fn hurries(self, time: Tick, bound: Tick) -> bool {
        bound <= self.arrival && bound - time <= self.radius
    }
}
