//! Best-first search over labels: A* towards a goal, or a flood in order of time.

use std::cell::LazyCell;
use std::iter;

use tobs_geom::{FOREVER, HORIZON, Stopped, Tick, Zone};

use crate::Stats;
use crate::cells::{CellId, Cells};
use crate::label::{Label, LabelId, footprint};
use crate::labels::{Labels, NONE, Record};
use crate::portal::Departure;
use crate::queue::Queue;
use crate::task::Task;

/// Labels are numbered in 32 bits, with room for those of one more expansion.
const MAX_LABELS: usize = 1 << 31;

/// A step is a portal or a comparison of two zones. A label takes well under this many, except on hostile scenes.
const STEPS_A_LABEL: usize = 16;

/// The budget is checked once in this many steps.
const CHECK_EVERY: usize = 1 << 14;

/// How a search ended.
pub(crate) enum End {
    Reached { label: LabelId, arrival: Tick },
    Exhausted,
    GaveUp,
}

/// A label that has yet to pass the portals of its cell from `first_portal` on.
#[derive(Clone, Copy)]
struct Pending {
    label: LabelId,
    first_portal: u32,
}

/// The tables of one search, which later searches reuse.
#[derive(Default)]
pub(crate) struct Search {
    labels: Labels,
    queue: Queue<Pending>,
    expansions: usize,
    portals: usize,
}

impl Search {
    pub(crate) fn run(&mut self, task: &Task) -> Result<End, Stopped> {
        self.labels.clear();
        self.queue.clear();
        (self.expansions, self.portals) = (0, 0);
        for seed in task.seeds {
            self.offer(task, seed.cell, seed.tile, &seed.zone, NONE);
        }
        let mut next_check = 0;
        while let Some(pending) = self.queue.pop().filter(|_| self.queue.now() <= task.deadline) {
            let Some(&record) = self.labels.get(pending.label).filter(|record| !record.beaten) else { continue };
            if self.queue.now() > HORIZON {
                return Err(Stopped::Horizon);
            }
            let cell = task.cells.get(record.cell).region;
            if let Some(arrival) = task.goal.and_then(|goal| goal.arrival(cell, &record.zone)) {
                return Ok(End::Reached { label: pending.label, arrival });
            }
            let steps = self.portals + self.labels.comparisons();
            if self.labels.len().max(steps / STEPS_A_LABEL) > task.max_labels {
                return Ok(End::GaveUp);
            }
            if self.labels.len() > MAX_LABELS {
                return Err(Stopped::Memory);
            }
            if steps >= next_check {
                task.budget.check(self.stats(task.cells).bytes)?;
                next_check = steps + CHECK_EVERY;
            }
            self.expand(task, pending, &record)?;
        }
        Ok(End::Exhausted)
    }

    /// Hands the label's zone through the portals that are open, and queues it again for the next one to open.
    #[inline]
    fn expand(&mut self, task: &Task, pending: Pending, record: &Record) -> Result<(), Stopped> {
        let (cell, zone) = (task.cells.get(record.cell), &record.zone);
        let portals = task.cells.portals(cell, task.budget)?;
        if pending.first_portal == 0 {
            self.expansions += 1;
            self.portals += portals.len();
        }
        // The parent already covers whatever goes back into its cell.
        let back = self.labels.get(record.parent).map(|parent| parent.cell);
        let least_to_go =
            LazyCell::new(|| task.bound(cell.tile(record.cell), &Zone::spreading(footprint(cell.region), 0)));
        let (begins, departure) = (zone.offsets[0], Departure::new(&cell.region, zone));
        for (index, portal) in portals.iter().enumerate().skip(pending.first_portal as usize) {
            if (Some(portal.to) == back) | (portal.open.hi < begins) | task.bypassed.contains(portal.to) {
                continue;
            }
            if portal.open.lo > begins {
                let key = task.key(portal.open.lo, portal.open.lo + *least_to_go);
                if key > self.queue.now() {
                    self.queue.push(key, -FOREVER, Pending { first_portal: index as u32, ..pending });
                    break;
                }
            }
            let next = task.cells.get(portal.to);
            if let Some(passed) = departure.pass(portal, &next.region) {
                self.offer(task, portal.to, next.tile(portal.to), &passed, pending.label);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn offer(&mut self, task: &Task, cell: CellId, tile: CellId, zone: &Zone, parent: LabelId) {
        if let Some(label) = self.labels.offer(cell, zone, parent) {
            let key = task.key(zone.offsets[0], task.bound(tile, zone));
            self.queue.push(key, task.urgency(zone), Pending { label, first_portal: 0 });
        }
    }

    pub(crate) fn stats(&self, cells: &Cells) -> Stats {
        let bytes = self.labels.bytes() + self.queue.bytes() + cells.bytes();
        Stats { labels: self.labels.len(), expansions: self.expansions, cells: cells.count(), bytes }
    }

    /// All labels, by number.
    pub(crate) fn labels(&self, cells: &Cells) -> Vec<Label> {
        self.labels.iter().map(|record| publish(cells, record)).collect()
    }

    /// The label `last`, then its ancestors.
    pub(crate) fn chain(&self, cells: &Cells, last: LabelId) -> Vec<Label> {
        let records = iter::successors(self.labels.get(last), |record| self.labels.get(record.parent));
        records.map(|record| publish(cells, record)).collect()
    }
}

fn publish(cells: &Cells, record: &Record) -> Label {
    let Record { zone, cell, parent, beaten, .. } = *record;
    Label { cell: cells.get(cell).region, zone, parent: (parent != NONE).then_some(parent), beaten }
}
