//! Searches that go on from where another one stopped, in the same scene or in a relaxed one.
//!
//! A *front* is everywhere that the robot can be at one moment. A flood stops at a front, and the next search starts
//! from it. The *journal* keeps the labels of all these stages, so that one path can be traced through them.

use std::collections::VecDeque;
use std::iter;
use std::ops::ControlFlow;

use tobs_geom::{Budget, FOREVER, Point, SlotBox, Slots, Stopped, Tick, Waypoint};
use tobs_timetable::Selection;

use crate::carve::carve;
use crate::cells::Cells;
use crate::entrance::Entrance;
use crate::label::{Label, LabelId};
use crate::portal::{Lid, surroundings};
use crate::search::{End, Search};
use crate::stats::Stats;
use crate::task::{Seed, Task};
use crate::unfold::Source;

/// How many boxes of one cell are tried as a place to sit out a long wait.
const SHELTER_TRIES: usize = 16;

#[derive(Clone)]
pub(crate) struct Front {
    pub(crate) time: Tick,
    whereabouts: Whereabouts,
}

#[derive(Clone)]
enum Whereabouts {
    Start(Point),
    /// Labels of the journal whose cells end just before the front's time.
    Labels(Vec<LabelId>),
}

impl Front {
    pub(crate) fn start(start: Point, depart: Tick) -> Front {
        Front { time: depart, whereabouts: Whereabouts::Start(start) }
    }

    /// The front of a robot that has yet to come in by an entrance.
    pub(crate) fn empty(time: Tick) -> Front {
        Front { time, whereabouts: Whereabouts::Labels(Vec::new()) }
    }

    /// Whether the robot can be nowhere at all by then.
    pub(crate) fn is_empty(&self) -> bool {
        matches!(&self.whereabouts, Whereabouts::Labels(labels) if labels.is_empty())
    }
}

/// How a search for the goal ended.
pub(crate) enum Finding {
    /// The arrival, and the label that makes it, followed by its ancestors.
    Way(Waypoint, Vec<Label>),
    NoWay,
    /// The journal's allowance ran out.
    Unknown,
}

pub(crate) struct Journal<'a> {
    pub(crate) labels: Vec<Label>,
    /// How many more labels its searches may make.
    pub(crate) allowance: usize,
    /// What they have cost.
    pub(crate) stats: Stats,
    /// Each of its floods also lets the robot in by these.
    pub(crate) entrances: &'a [Entrance],
    search: Search,
    budget: &'a Budget,
}

impl<'a> Journal<'a> {
    pub(crate) fn new(allowance: usize, budget: &'a Budget) -> Journal<'a> {
        Journal {
            labels: Vec::new(),
            allowance,
            stats: Stats::default(),
            entrances: &[],
            search: Search::default(),
            budget,
        }
    }

    /// The labels in `cells` that a search from `front` begins with.
    pub(crate) fn seeds(&self, cells: &Cells, front: &Front) -> Result<Vec<Seed>, Stopped> {
        match front.whereabouts {
            Whereabouts::Start(start) => Seed::at(cells, start, front.time, self.budget),
            Whereabouts::Labels(_) => self.seeds_within(cells, front, cells.floor.tiles().everything()),
        }
    }

    /// The same for the part of a flood's `front` that lies in `area`.
    pub(crate) fn seeds_within(&self, cells: &Cells, front: &Front, area: SlotBox) -> Result<Vec<Seed>, Stopped> {
        let (time, mut seeds) = (Slots { start: 2 * front.time, end: 2 * front.time + 1 }, Vec::new());
        for (id, label) in self.labels_of(front) {
            cells.visit(SlotBox { time, ..surroundings(label.cell) }, self.budget, &mut |next| {
                let zone = Lid::between(&label.cell, &next.region.common(area)).and_then(|lid| lid.pass(&label.zone));
                seeds.extend(zone.map(|zone| Seed { cell: next.id, zone, origin: Some(id) }));
            })?;
        }
        Ok(seeds)
    }

    fn labels_of(&self, front: &Front) -> impl Iterator<Item = (LabelId, Label)> {
        let ids = if let Whereabouts::Labels(ids) = &front.whereabouts { &ids[..] } else { &[] };
        ids.iter().map(|&id| (id, self.labels[id.0 as usize]))
    }

    /// Floods `cells` from `front` until the time `until`, or for as long as the allowance lasts.
    pub(crate) fn flood(&mut self, cells: &Cells, front: &Front, until: Tick) -> Result<Front, Stopped> {
        if until <= front.time {
            return Ok(front.clone());
        }
        let task = Task { entrances: self.entrances, since: front.time, ..Task::flood(cells, self.budget) };
        let task = Task { deadline: until - 1, max_labels: self.allowance, ..task };
        let (seeds, mut search) = (self.seeds(cells, front)?, std::mem::take(&mut self.search));
        let until = if let End::GaveUp = search.run(&task, &seeds)? { search.now() } else { until };
        let front = if until > front.time { self.record(&search, cells, until)? } else { front.clone() };
        self.search = search;
        self.count(cells);
        Ok(front)
    }

    /// Adds the labels of a flood that begin before `until`, which it has got to. Returns its front at that time.
    pub(crate) fn record(&mut self, search: &Search, cells: &Cells, until: Tick) -> Result<Front, Stopped> {
        let labels = search.labels(cells);
        self.budget.check(search.stats(cells).bytes + (self.labels.len() + labels.len()) * size_of::<Label>())?;
        let (mut numbers, mut front) = (Vec::with_capacity(labels.len()), Vec::new());
        for (number, mut label) in labels.enumerate() {
            numbers.push(LabelId(self.labels.len() as u32));
            if label.zone.offsets[0] >= until {
                continue;
            }
            label.parent =
                label.parent.map(|parent| numbers[parent.0 as usize]).or(search.origin(LabelId(number as u32)));
            self.labels.push(label);
            if until < FOREVER && !label.beaten && 2 * until <= label.cell.time.end {
                // The next stage goes on from a copy that ends there. It adds no arrival, and so counts as beaten.
                label.cell.time.end = 2 * until;
                front.push(self.push(Label { beaten: true, ..label }));
            }
        }
        Ok(Front { time: until, whereabouts: Whereabouts::Labels(front) })
    }

    fn push(&mut self, label: Label) -> LabelId {
        self.labels.push(label);
        LabelId(self.labels.len() as u32 - 1)
    }

    /// Some of where the robot can be at `until`: the places of `front` that no obstacle of `source` touches meanwhile.
    pub(crate) fn shelter(&mut self, source: &Source, front: &Front, until: Tick) -> Result<Front, Stopped> {
        let (time, mut sheltered) = (Slots { start: 2 * front.time, end: 2 * until }, Vec::new());
        for (id, label) in self.labels_of(front).collect::<Vec<_>>() {
            self.budget.check(0)?;
            let mut untried = VecDeque::from([SlotBox { time, ..label.cell }]);
            for _ in 0..SHELTER_TRIES {
                let Some(cell) = untried.pop_front() else { break };
                let Some(zone) = Lid::between(&label.cell, &cell).and_then(|lid| lid.pass(&label.zone)) else {
                    continue;
                };
                let mut intruder = None;
                source.visit(cell, Selection::FIRST_COPIES, self.budget, |obstacle| {
                    intruder = Some(SlotBox { time, ..obstacle });
                    ControlFlow::Break(())
                })?;
                match intruder {
                    Some(obstacle) => untried.extend(carve(cell, iter::once(obstacle))),
                    None => sheltered.push(self.push(Label { cell, zone, parent: Some(id), beaten: true })),
                }
            }
        }
        Ok(Front { time: until, whereabouts: Whereabouts::Labels(sheltered) })
    }

    /// Searches for the goal of `task` from `front`.
    pub(crate) fn seek(&mut self, task: &Task, front: &Front) -> Result<Finding, Stopped> {
        let seeds = self.seeds(task.cells, front)?;
        let end = self.search.run(&Task { since: front.time, max_labels: self.allowance, ..*task }, &seeds)?;
        self.count(task.cells);
        Ok(match end {
            End::Reached { label, arrival } => {
                let (mut chain, origin) = self.search.chain(task.cells, label);
                let get = |id: LabelId| self.labels[id.0 as usize];
                chain.extend(iter::successors(origin.map(get), |label| label.parent.map(get)));
                Finding::Way(arrival, chain)
            }
            End::Exhausted | End::Late => Finding::NoWay,
            End::GaveUp => Finding::Unknown,
        })
    }

    fn count(&mut self, cells: &Cells) {
        self.allowance = self.allowance.saturating_sub(self.search.work());
        self.stats = self.stats.with(self.search.stats(cells));
    }
}
