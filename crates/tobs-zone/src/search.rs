//! Best-first search over labels: A* towards a goal, or a flood in order of time.

use std::cell::LazyCell;
use std::iter;

use tobs_geom::{FOREVER, HORIZON, Rect, SlotBox, Span, Stopped, Tick, Waypoint, Window, Zone};

use crate::cells::Cells;
use crate::entrance::Stance;
use crate::floor::around;
use crate::label::{Label, LabelId};
use crate::labels::{Labels, NONE, Record};
use crate::portal::{CellId, Departure};
use crate::queue::Queue;
use crate::stats::Stats;
use crate::task::{Rank, Seed, Task};
use crate::tiles::TileId;

/// Labels are numbered in 32 bits, with room for those of one more expansion.
const MAX_LABELS: usize = 1 << 31;

/// A step is a portal or a comparison of two zones. A label takes well under this many, except on hostile scenes.
const STEPS_A_LABEL: usize = 16;

/// The budget is checked once in this many steps.
const CHECK_EVERY: usize = 1 << 14;

/// A search first stops to ask whether it is flooding a long schedule after this many labels.
pub(crate) const FIRST_PAUSE: usize = 1 << 11;

/// How a search ended. One that is late or gave up can be resumed with wider limits.
pub(crate) enum End {
    Reached {
        label: LabelId,
        arrival: Waypoint,
    },
    /// No label is left.
    Exhausted,
    /// All labels that are left lie past the deadline.
    Late,
    /// It has made as many labels as it may.
    GaveUp,
}

/// A label that has yet to pass the portals of its cell, from `first_portal` of its present page on.
///
/// Without a label, it stands for the next page of the entrance whose number is `first_portal`.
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
    /// For each label that was a seed, its [`Seed::origin`].
    origins: Vec<Option<LabelId>>,
    /// By label, the first slot of the page of portals that it has got to. Most never leave their first.
    pages: Vec<i64>,
    /// By entrance, the first tick that has yet to be looked at.
    entered: Vec<Tick>,
    expansions: usize,
    portals: usize,
}

impl Search {
    /// Forgets the last search, and begins another.
    pub(crate) fn start(&mut self, task: &Task, seeds: &[Seed]) {
        self.labels.clear();
        self.queue.clear();
        self.origins.clear();
        self.pages.clear();
        (self.expansions, self.portals) = (0, 0);
        for seed in seeds {
            self.offer(task, seed.cell, task.cells.get(seed.cell).tile, &seed.zone, NONE);
            self.origins.resize(self.labels.len(), seed.origin);
        }
        self.entered.resize(task.entrances.len(), FOREVER);
        for (number, entrance) in task.entrances.iter().enumerate() {
            self.await_entrance(task, number, entrance.time.lo.max(task.since));
        }
    }

    pub(crate) fn run(&mut self, task: &Task, seeds: &[Seed]) -> Result<End, Stopped> {
        self.start(task, seeds);
        self.resume(task)
    }

    /// Goes on until the goal or a limit of `task` is reached.
    pub(crate) fn resume(&mut self, task: &Task) -> Result<End, Stopped> {
        let mut next_check = 0;
        while let Some(pending) = self.queue.pop() {
            let Some(&record) = self.labels.get(pending.label).filter(|record| !record.beaten) else {
                match (pending.label == NONE).then(|| self.enter(task, pending)).transpose()? {
                    Some(Some(end)) => return Ok(end),
                    _ => continue,
                }
            };
            if self.queue.now() > task.deadline {
                return Ok(self.pause(pending, End::Late));
            } else if self.queue.now() > HORIZON {
                return Err(Stopped::Horizon);
            }
            if task.has_goal_in(task.cells.get(record.cell).region)
                && let Some(arrival) = self.arrive(task, pending, &record)?
            {
                return Ok(End::Reached { label: pending.label, arrival });
            }
            if self.work() > task.max_labels {
                return Ok(self.pause(pending, End::GaveUp));
            } else if self.labels.len() > MAX_LABELS {
                return Err(Stopped::Memory);
            }
            if self.steps() >= next_check {
                task.budget.check(self.stats(task.cells).bytes)?;
                next_check = self.steps() + CHECK_EVERY;
            }
            self.expand(task, pending, &record)?;
        }
        Ok(End::Exhausted)
    }

    /// The arrival of a label in the cell of a goal, if no other can be earlier.
    #[cold]
    fn arrive(&mut self, task: &Task, pending: Pending, record: &Record) -> Result<Option<Waypoint>, Stopped> {
        let arrival = task.arrival(task.cells.get(record.cell).region, &record.zone)?;
        if let Some(arrival) = arrival.filter(|arrival| task.aims.len() > 1 && arrival.time > self.queue.now()) {
            // The label's key came from another goal. It comes up again when this arrival is the best hope.
            self.queue.push(arrival.time, FOREVER, Pending { first_portal: u32::MAX, ..pending });
            return Ok(None);
        }
        Ok(arrival)
    }

    /// Makes labels for the cells of one page of time on an entrance, unless the search must pause first.
    #[cold]
    fn enter(&mut self, task: &Task, pending: Pending) -> Result<Option<End>, Stopped> {
        if self.queue.now() > task.deadline {
            return Ok(Some(self.pause(pending, End::Late)));
        } else if self.work() > task.max_labels {
            return Ok(Some(self.pause(pending, End::GaveUp)));
        }
        task.budget.check(self.stats(task.cells).bytes)?;
        let (number, stance) = (pending.first_portal as usize, Stance::of(task.cells.source.timetable.base()));
        let (entrance, since) = (task.entrances[number], self.entered[number]);
        let time = stance.slots(Span::new(since, entrance.time.hi.min(task.deadline.max(since)).min(FOREVER - 1)));
        let region = SlotBox { time, ..around(entrance.at, Window::ALWAYS) };
        let page = task.cells.visit_page(region, Some(time.start), task.budget, &mut |cell| {
            if let Some(time) = entrance.first_tick(cell.region, since, stance) {
                let zone = Zone::spreading(Rect::new(entrance.at, entrance.at), time);
                self.offer(task, cell.id, task.cells.get(cell.id).tile, &zone, NONE);
            }
        })?;
        self.portals += STEPS_A_LABEL;
        self.await_entrance(task, number, stance.first_tick_from(page.end));
        Ok(None)
    }

    /// Queues an entrance from the tick `since` on, if it is still open then.
    fn await_entrance(&mut self, task: &Task, number: usize, since: Tick) {
        let entrance = &task.entrances[number];
        if since <= entrance.time.hi.min(HORIZON) {
            self.entered[number] = since;
            let pending = Pending { label: NONE, first_portal: number as u32 };
            self.queue.push(task.key_from(entrance.at, since), -FOREVER, pending);
        }
    }

    fn pause(&mut self, pending: Pending, end: End) -> End {
        self.queue.push(self.queue.now(), FOREVER, pending);
        end
    }

    /// Hands the label's zone through the portals that are open, and queues it again for the next one to open.
    #[inline]
    fn expand(&mut self, task: &Task, pending: Pending, record: &Record) -> Result<(), Stopped> {
        let (cell, zone) = (task.cells.get(record.cell), &record.zone);
        let (begins, label) = (zone.offsets[0], pending.label.0 as usize);
        let slot = cell.region.time.start.max(2 * begins).max(self.pages.get(label).copied().unwrap_or(i64::MIN));
        let page = task.cells.portals(cell, slot, task.budget)?;
        if pending.first_portal == 0 {
            self.expansions += 1;
            self.portals += page.portals.len() + usize::from(page.next.is_some());
        }
        // The parent already covers whatever goes back into its cell.
        let back = self.labels.get(record.parent).map(|parent| parent.cell);
        let least_to_go = LazyCell::new(|| task.least_to_go(cell.tile, cell.region));
        let departure = Departure::new(&cell.region, zone);
        for (index, portal) in page.portals.iter().enumerate().skip(pending.first_portal as usize) {
            if (Some(portal.to) == back) | (portal.open.hi < begins) {
                continue;
            }
            if portal.open.lo > begins {
                let key = task.key(portal.open.lo, portal.open.lo + *least_to_go);
                if key > self.queue.now() {
                    self.queue.push(key, -FOREVER, Pending { first_portal: index as u32, ..pending });
                    return Ok(());
                }
            }
            let next = task.cells.get(portal.to);
            if !task.bypassed.contains(next.tile)
                && let Some(passed) = departure.pass(portal, &next.region)
            {
                self.offer(task, portal.to, next.tile, &passed, pending.label);
            }
        }
        if let Some(next) = page.next {
            self.pages.resize(self.pages.len().max(label + 1), i64::MIN);
            self.pages[label] = next;
            let key = task.key(next >> 1, (next >> 1) + *least_to_go);
            self.queue.push(key, -FOREVER, Pending { first_portal: 0, ..pending });
        }
        Ok(())
    }

    #[inline(always)]
    fn offer(&mut self, task: &Task, cell: CellId, tile: TileId, zone: &Zone, parent: LabelId) {
        if let Some(label) = self.labels.offer(cell, zone, parent) {
            let Rank { key, urgency } = task.rank(tile, zone);
            self.queue.push(key, urgency, Pending { label, first_portal: 0 });
        }
    }

    /// The key that it has got to. All labels with a lower one have been expanded.
    pub(crate) fn now(&self) -> Tick {
        self.queue.now()
    }

    #[inline]
    fn steps(&self) -> usize {
        self.portals + self.labels.comparisons()
    }

    /// The labels that it has made, or as many as its steps would usually make, if that is more.
    #[inline]
    pub(crate) fn work(&self) -> usize {
        self.labels.len().max(self.steps() / STEPS_A_LABEL)
    }

    /// The memory of its own tables.
    pub(crate) fn bytes(&self) -> usize {
        self.labels.bytes() + self.queue.bytes() + size_of_val(&self.pages[..])
    }

    pub(crate) fn stats(&self, cells: &Cells) -> Stats {
        let bytes = self.bytes() + cells.bytes();
        Stats { labels: self.labels.len(), expansions: self.expansions, cells: cells.count(), bytes }
    }

    /// All labels, by number.
    pub(crate) fn labels(&self, cells: &Cells) -> impl ExactSizeIterator<Item = Label> {
        self.labels.iter().map(|record| publish(cells, record))
    }

    /// The [`Seed::origin`] of a label that was a seed.
    pub(crate) fn origin(&self, label: LabelId) -> Option<LabelId> {
        self.origins.get(label.0 as usize).copied().flatten()
    }

    /// The label `last` and its ancestors, and the origin of the oldest.
    pub(crate) fn chain(&self, cells: &Cells, last: LabelId) -> (Vec<Label>, Option<LabelId>) {
        let parent = |id: &LabelId| self.labels.get(*id).map(|record| record.parent).filter(|&parent| parent != NONE);
        let mut oldest = last;
        let ids = iter::successors(Some(last), parent).inspect(|&id| oldest = id);
        let chain = ids.filter_map(|id| self.labels.get(id)).map(|record| publish(cells, record)).collect();
        (chain, self.origin(oldest))
    }
}

fn publish(cells: &Cells, record: &Record) -> Label {
    let Record { zone, cell, parent, beaten, .. } = *record;
    Label { cell: cells.get(cell).region, zone, parent: (parent != NONE).then_some(parent), beaten }
}
