//! What a planner says to a query.

use std::time::{Duration, Instant};

use crate::{Itinerary, Path, Setback, Solver, Summary};

/// A fastest [`Path`], or only its [`Summary`]; or word that there is none.
#[derive(Clone, Debug)]
pub struct Answer<T = Path> {
    pub(crate) found: Option<T>,
    pub(crate) solver: Solver,
    pub(crate) rests_on_cover: bool,
    /// Whether the solver has made the path as short as is worth the cost.
    pub(crate) is_shortened: bool,
    pub(crate) stats: Stats,
    pub(crate) setback: Option<Box<Setback>>,
}

impl Answer<Path> {
    /// A fastest path; `None` if the goal is unreachable. [`Planner::explain`](crate::Planner::explain) says why.
    pub fn path(&self) -> Option<&Path> {
        self.found.as_ref()
    }

    /// The same, owned.
    pub fn into_path(self) -> Option<Path> {
        self.found
    }
}

impl Answer<Summary> {
    /// The figures of a fastest path; `None` if the goal is unreachable.
    pub fn summary(&self) -> Option<Summary> {
        self.found
    }
}

impl Answer<Itinerary> {
    /// The times and figures of the best trip; `None` if the trip cannot be made.
    pub fn itinerary(&self) -> Option<&Itinerary> {
        self.found.as_ref()
    }
}

impl<T> Answer<T> {
    /// Where a trip fails, if it does and is not [plain](crate::Trip::is_plain).
    pub fn setback(&self) -> Option<&Setback> {
        self.setback.as_deref()
    }

    /// The solver that found it; never [`Solver::Auto`].
    pub fn solver(&self) -> Solver {
        self.solver
    }

    /// Whether tracks or slanted shapes were planned around by their covers. The path is then safe, but a finer cover
    /// may allow an earlier arrival, or reach a goal that this one does not.
    pub fn rests_on_cover(&self) -> bool {
        self.rests_on_cover
    }

    /// What it cost.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    pub(crate) fn with<U>(self, found: Option<U>) -> Answer<U> {
        let Answer { solver, rests_on_cover, is_shortened, stats, setback, .. } = self;
        Answer { found, solver, rests_on_cover, is_shortened, stats, setback }
    }
}

/// The work behind an answer, by name. The names depend on the solver, are meant for people, and may change.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    counts: Vec<(&'static str, u64)>,
    phases: Vec<(&'static str, Duration)>,
}

impl Stats {
    /// Counts of labels, wavelets, index queries and the like.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.counts.iter().copied()
    }

    /// The time spent in each phase.
    pub fn phases(&self) -> impl Iterator<Item = (&'static str, Duration)> {
        self.phases.iter().copied()
    }

    /// Adds the work of another answer, as for the total of a batch.
    pub fn add(&mut self, other: &Stats) {
        self.count(other.counts());
        self.spend(other.phases());
    }

    pub(crate) fn count(&mut self, counts: impl IntoIterator<Item = (&'static str, u64)>) {
        counts.into_iter().for_each(|(name, count)| accumulate(&mut self.counts, name, count));
    }

    pub(crate) fn spend(&mut self, phases: impl IntoIterator<Item = (&'static str, Duration)>) {
        phases.into_iter().for_each(|(name, time)| accumulate(&mut self.phases, name, time));
    }

    pub(crate) fn time<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = work();
        self.spend([(phase, began.elapsed())]);
        result
    }
}

fn accumulate<T: std::ops::AddAssign>(entries: &mut Vec<(&'static str, T)>, name: &'static str, amount: T) {
    match entries.iter_mut().find(|(known, _)| *known == name) {
        Some((_, total)) => *total += amount,
        None => entries.push((name, amount)),
    }
}
