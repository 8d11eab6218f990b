//! What every solver offers to the library.

use tobs_geom::{self as geom, Budget};
use tobs_map::{Map, MapBuilder};
use tobs_timetable::Timetable;
use tobs_zone::Miss;

use crate::compile::Notes;
use crate::{Error, Solver, Stats, Variant};

/// The scene that an engine works on, which is the same in every call to that engine, and the settings of one call.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) timetable: &'a Timetable,
    /// What the blocks of the timetable's base stand for.
    pub(crate) notes: &'a Notes,
    pub(crate) solver: Solver,
    pub(crate) variant: Variant,
    pub(crate) budget: &'a Budget,
}

/// A map that is to be built.
pub(crate) struct MapJob<'a> {
    pub(crate) start: geom::Waypoint,
    pub(crate) builder: &'a dyn Fn() -> MapBuilder<'a>,
}

/// The end of the search for a trip.
pub(crate) struct Toured {
    /// A path to each stop and one to a goal, or how far the robot gets.
    pub(crate) legs: Result<Vec<geom::Path>, Miss>,
    /// Whether they are as short as is worth the cost.
    pub(crate) is_shortened: bool,
}

pub(super) enum Attempt<T> {
    Done(T),
    /// The engine does not cover the scene after all, or its patience ran out.
    Declined,
}

impl<T> Attempt<T> {
    pub(super) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Attempt<U> {
        match self {
            Attempt::Done(result) => Attempt::Done(convert(result)),
            Attempt::Declined => Attempt::Declined,
        }
    }
}

pub(super) trait Engine {
    /// The name under which answers give it.
    fn solver(&self) -> Solver;

    /// False if it is known not to cover the scene. This is cheap; the full test is part of its preparation.
    fn may_cover(&self, job: &Job) -> bool;

    /// About what one search costs at most, counted in labels of the zone search; `None` if there is no such bound.
    fn cost(&self, job: &Job) -> Option<usize>;

    /// A fastest path, or word that there is none. It may decline after as much work as `patience`, counted as in `cost`.
    fn search(
        &self,
        job: &Job,
        query: &geom::Query,
        patience: Option<usize>,
        stats: &mut Stats,
    ) -> Result<Attempt<Option<geom::Path>>, Error>;

    /// The earliest arrival everywhere.
    fn flood(&self, job: &Job, map: &MapJob, stats: &mut Stats) -> Result<Attempt<Map>, Error>;
}
