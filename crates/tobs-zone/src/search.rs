//! Best-first search over labels: A* towards a goal, or a flood in order of time.

use tobs_geom::{Budget, FOREVER, HORIZON, Point, Rect, SlotBox, Slots, Stopped, Tick, Window, Zone};

use crate::Stats;
use crate::cells::{CellId, Cells};
use crate::goal::Goal;
use crate::label::{Label, LabelId};
use crate::queue::{Queue, Waiting};

const NONE: LabelId = LabelId(u32::MAX);

/// The budget is checked once in this many expansions.
const CHECK_EVERY: usize = 1024;

#[derive(Clone, Copy)]
struct Record {
    zone: Zone,
    cell: CellId,
    parent: LabelId,
    /// The next unbeaten label of the same cell.
    next: LabelId,
    beaten: bool,
}

/// How a search ended.
pub(crate) enum End {
    Reached(LabelId),
    Exhausted,
    GaveUp,
}

/// The tables of one search, which later searches reuse.
#[derive(Default)]
pub(crate) struct Search {
    records: Vec<Record>,
    /// By cell: the first of its unbeaten labels.
    heads: Vec<LabelId>,
    queue: Queue,
    expansions: usize,
}

impl Search {
    /// Searches from `start` until `goal` is reached, nothing is left, or there are more than `max_labels` labels.
    pub(crate) fn run(
        &mut self,
        cells: &Cells,
        start: Point,
        depart: Tick,
        goal: Option<&Goal>,
        max_labels: usize,
        budget: &Budget,
    ) -> Result<End, Stopped> {
        self.clear();
        let Some(deadline) = goal.map_or(Some(FOREVER), Goal::deadline) else { return Ok(End::Exhausted) };
        let time = Slots::during(Window::new(depart, depart));
        let zone = Zone::spreading(Rect::new(start, start), depart);
        let around = SlotBox { x: Slots::around(start.x), y: Slots::around(start.y), time };
        cells.visit(around, budget, &mut |entry| self.offer(entry.id, zone, NONE, goal))?;

        while let Some(Waiting { bound, label, .. }) = self.queue.pop().filter(|next| next.bound <= deadline) {
            let Record { zone, cell, parent, beaten, .. } = self.records[label.0 as usize];
            if beaten {
                continue;
            }
            if bound > HORIZON {
                return Err(Stopped::Horizon);
            }
            let cell = cells.get(cell);
            if goal.is_some_and(|goal| goal.is_reached(cell.region, &zone)) {
                return Ok(End::Reached(label));
            }
            if self.records.len() > max_labels {
                return Ok(End::GaveUp);
            }
            if self.expansions.is_multiple_of(CHECK_EVERY) {
                budget.check(self.bytes() + cells.bytes())?;
            }
            self.expansions += 1;
            // The parent already covers whatever goes back into its cell.
            let back = self.records.get(parent.0 as usize).map(|parent| parent.cell);
            for portal in cells.portals(cell, budget)?.iter().filter(|portal| Some(portal.to) != back) {
                if let Some(passed) = portal.face.pass(&zone) {
                    self.offer(portal.to, passed, label, goal);
                }
            }
        }
        Ok(End::Exhausted)
    }

    /// Makes `zone` a label of `cell` unless one is nowhere later, and removes those that it beats.
    #[inline]
    fn offer(&mut self, cell: CellId, zone: Zone, parent: LabelId, goal: Option<&Goal>) {
        let slot = cell.0 as usize;
        if slot >= self.heads.len() {
            self.heads.resize(slot + 1, NONE);
        }
        let (mut before, mut at) = (NONE, self.heads[slot]);
        while let Some(rival) = self.records.get_mut(at.0 as usize) {
            if rival.zone.covers(&zone) {
                return;
            }
            let next = rival.next;
            if zone.covers(&rival.zone) {
                rival.beaten = true;
                *self.records.get_mut(before.0 as usize).map_or(&mut self.heads[slot], |before| &mut before.next) =
                    next;
            } else {
                before = at;
            }
            at = next;
        }
        let label = LabelId(self.records.len() as u32);
        self.records.push(Record { zone, cell, parent, next: self.heads[slot], beaten: false });
        self.heads[slot] = label;
        let begins = zone.offsets[0];
        self.queue.push(Waiting { bound: goal.map_or(begins, |goal| zone.time_at(goal.point)), tie: -begins, label });
    }

    fn clear(&mut self) {
        for record in self.records.drain(..) {
            self.heads[record.cell.0 as usize] = NONE;
        }
        self.queue.clear();
        self.expansions = 0;
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.records[..]) + size_of_val(&self.heads[..]) + self.queue.bytes()
    }

    pub(crate) fn stats(&self, cells: &Cells) -> Stats {
        let bytes = self.bytes() + cells.bytes();
        Stats { labels: self.records.len(), expansions: self.expansions, cells: cells.count(), bytes }
    }

    pub(crate) fn label(&self, cells: &Cells, id: LabelId) -> Label {
        let Record { zone, cell, parent, beaten, .. } = self.records[id.0 as usize];
        Label { cell: cells.get(cell).region, zone, parent: (parent != NONE).then_some(parent), beaten }
    }
}
