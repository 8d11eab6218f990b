//! A breadth-first search through time under one bound.

use std::sync::Arc;

use tobs_geom::{Budget, Span, Stopped};

use crate::aim::{Aim, Goal};
use crate::board::{Area, Step};
use crate::front::{Advance, Front, Progress, Snapshot};
use crate::kernel::Kernel;
use crate::slab::{STEPS, Slab};
use crate::terrain::{Terrain, locate};

/// The budget is checked after about this much work.
const CHECK_EVERY: usize = 1 << 14;

/// The work that a slab counts for, beside one for each tile that changes in it, whether it is made or was cached.
const WORK_A_SLAB: usize = 16;

/// A log is cut off only if it has this many entries for each tile of the snapshot that takes its place.
const ENTRIES_A_TILE: usize = 16;

/// How searches are made. No arrival depends on it.
#[derive(Clone, Copy)]
pub(crate) struct Manner {
    pub(crate) kernel: Kernel,
    /// A longer log is replaced by a snapshot, and made again from the one before if the way back needs it.
    pub(crate) longest_log: usize,
    /// Whether a probe is tried before the first sweep.
    pub(crate) probes: bool,
}

/// Why a sweep has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    /// The robot can be on a goal at the last step that was made.
    Reached,
    /// It cannot be there by the bound.
    Late,
    /// It can never be there.
    Exhausted,
    /// The work that was allowed is done.
    Paused,
}

pub(crate) struct Sweep<'a> {
    pub(crate) terrain: &'a Terrain,
    pub(crate) front: &'a mut Front,
    pub(crate) aim: Aim<'a>,
    manner: Manner,
    pub(crate) budget: &'a Budget,
    /// The last step that was made.
    pub(crate) step: Step,
    /// The slab in hand, and its first step.
    slab: Option<(Step, Arc<Slab>)>,
    /// The first is the start. The log begins with the last.
    snapshots: Vec<Snapshot>,
    /// The steps of tiles, and what else took about as long. It is the same whatever was cached.
    pub(crate) work: usize,
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(
        terrain: &'a Terrain,
        front: &'a mut Front,
        (start, aim): (Snapshot, Aim<'a>),
        manner: Manner,
        budget: &'a Budget,
    ) -> Sweep<'a> {
        front.restore(&start, &terrain.board, &aim);
        front.is_cut = false;
        Sweep { terrain, front, aim, manner, budget, step: start.step, slab: None, snapshots: vec![start], work: 0 }
    }

    /// The cells that the robot can now be on, and perhaps more.
    pub(crate) fn snapshot(&self) -> Snapshot {
        self.front.snapshot(self.step)
    }

    /// The goal that the robot can be on at the last step that was made, if that arrival counts.
    pub(crate) fn reached(&self) -> Option<&'a Goal<'a>> {
        self.aim.reached(|tile| self.front.cells(tile), self.step)
    }

    /// What it means if no live tile leads to a goal.
    pub(crate) fn failure(&self) -> End {
        if self.front.is_cut { End::Late } else { End::Exhausted }
    }

    /// Goes on until it has an answer, or until its work passes `most_work`.
    pub(crate) fn run(&mut self, most_work: usize) -> Result<End, Stopped> {
        let mut next_check = self.work + CHECK_EVERY;
        loop {
            if self.reached().is_some() {
                return Ok(End::Reached);
            } else if self.work > most_work {
                return Ok(End::Paused);
            }
            if self.work >= next_check {
                next_check = self.work + CHECK_EVERY;
                let kept: usize = self.snapshots.last().map_or(0, |last| size_of_val(&last.tiles[..]));
                self.budget.check(self.front.bytes() + kept * self.snapshots.len())?;
            }
            let tiles = self.snapshots.last().map_or(0, |last| last.tiles.len());
            if self.front.len() > self.manner.longest_log.max(ENTRIES_A_TILE * tiles) {
                self.snapshots.push(self.snapshot());
                self.restore();
            }
            if let Some(end) = self.advance(self.aim.bound)? {
                return Ok(end);
            }
        }
    }

    /// Begins the log anew from the last snapshot.
    fn restore(&mut self) {
        let snapshot = self.snapshots.last().expect("the start is never dropped");
        self.front.restore(snapshot, &self.terrain.board, &self.aim);
        (self.step, self.slab) = (snapshot.step, None);
    }

    /// Makes some of the next steps up to `last` at which a tile is awake, or skips a time in which none is.
    #[inline]
    fn advance(&mut self, last: Step) -> Result<Option<End>, Stopped> {
        if self.step >= last {
            return Ok(Some(End::Late));
        }
        let (first, offset) = locate(self.step + 1);
        let is_new = self.slab.as_ref().is_none_or(|(in_hand, _)| *in_hand != first);
        if is_new {
            let slab = self.terrain.slab(first, self.budget)?;
            self.work += WORK_A_SLAB + slab.changing.len();
            // After a snapshot every tile is awake, and sets its own alarm.
            if self.slab.is_some() {
                self.front.enter(&slab, self.aim.bound - self.step);
            }
            self.slab = Some((first, slab));
        }
        let (_, slab) = self.slab.as_ref().expect("a slab is in hand");
        match self.front.next_busy(offset).map(|busy| first + busy as Step) {
            Some(step) if step > last => self.step = last,
            Some(step) => {
                let (front, terrain, aim) = (&mut *self.front, self.terrain, &self.aim);
                let steps = Span::new(step, last.min(first + STEPS as Step - 1));
                let Progress { step, work } = match slab.walls.is_empty() {
                    true => self.manner.kernel.run(Advance::<false> { front, terrain, aim, slab, steps }),
                    false => self.manner.kernel.run(Advance::<true> { front, terrain, aim, slab, steps }),
                };
                (self.step, self.work) = (step, self.work + work);
            }
            None if is_new => return self.skip_from(first + STEPS as Step, last),
            None => self.step = last.min(first + STEPS as Step - 1),
        }
        Ok(None)
    }

    /// Skips to the slab in which something next changes near the robot, from the step `from` on.
    #[cold]
    fn skip_from(&mut self, from: Step, last: Step) -> Result<Option<End>, Stopped> {
        let is_alive = self.front.live().any(|tile| *self.front.cells(tile) != Default::default());
        let near = self.front.live().map(|tile| self.terrain.board.area(tile)).reduce(Area::hull).filter(|_| is_alive);
        match near.map(|near| self.terrain.next_change(near, from, self.budget)).transpose()?.flatten() {
            Some(change) => self.step = last.min(locate(change).0 - 1),
            None => return Ok(Some(self.failure())),
        }
        Ok(None)
    }

    /// The step at which the robot leaves.
    pub(crate) fn departure(&self) -> Step {
        self.snapshots[0].step
    }

    /// Whether the log goes back to the departure.
    pub(crate) fn is_logged_whole(&self) -> bool {
        self.snapshots.len() == 1
    }

    /// Makes sure that the log holds the step before `step`, which is after the departure. Later steps may be lost.
    #[inline]
    pub(crate) fn recall(&mut self, step: Step) -> Result<(), Stopped> {
        if self.snapshots.pop_if(|last| last.step >= step).is_some() {
            self.restore();
            self.budget.check(0)?;
            while self.advance(step)?.is_none() {}
        }
        Ok(())
    }
}
