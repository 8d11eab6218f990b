//! Runs one search from its seeds to its goal, with every short cut that applies.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tobs_geom::{Stopped, Waypoint};

use crate::journal::Finding;
use crate::late_goal;
use crate::search::{End, FIRST_PAUSE, Search};
use crate::skip::Skipper;
use crate::stats::Stats;
use crate::task::{Seed, Task};

/// The tables of a search are kept for the next one, unless they have grown past this many bytes.
const KEPT_BYTES: usize = 1 << 26;

/// Holds the tables that no search is using. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Runner(Arc<Mutex<Vec<Search>>>);

impl Runner {
    /// Searches for a goal of `task`, from `seeds` and its entrances. The robot first sets out at `start`.
    pub(crate) fn run(&self, mut task: Task, seeds: &[Seed], start: Waypoint) -> Result<(Finding, Stats), Stopped> {
        self.with(|search| {
            task.late_goal = late_goal::find(search, &task)?;
            search.start(&task, seeds);
            let mut skipper = Skipper::new(&task, start);
            let finding = settle(search, &task, &mut skipper)?;
            Ok((finding, search.stats(task.cells).with(skipper.stats)))
        })
    }

    /// Lends the tables of a search to `work`.
    pub(crate) fn with<T>(&self, work: impl FnOnce(&mut Search) -> Result<T, Stopped>) -> Result<T, Stopped> {
        let mut search = self.idle().pop().unwrap_or_default();
        let result = work(&mut search)?;
        if search.bytes() <= KEPT_BYTES {
            self.idle().push(search);
        }
        Ok(result)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Search>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs a search that has been started. Each time that its work has doubled, `skipper` may try to end it sooner.
fn settle(search: &mut Search, task: &Task, skipper: &mut Skipper) -> Result<Finding, Stopped> {
    let mut pause = FIRST_PAUSE;
    loop {
        match search.resume(&Task { max_labels: pause.min(task.max_labels), ..*task })? {
            End::Reached { label, arrival } => return Ok(Finding::Way(arrival, search.chain(task.cells, label).0)),
            End::Exhausted | End::Late => return Ok(Finding::NoWay),
            End::GaveUp if pause >= task.max_labels => return Ok(Finding::Unknown),
            End::GaveUp => match skipper.attempt(search.now(), pause)? {
                Finding::Unknown => pause *= 2,
                settled => return Ok(settled),
            },
        }
    }
}
