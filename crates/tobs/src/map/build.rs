//! From a planner and a start to a map.

use std::fmt;

use tobs_geom::{Span, Waypoint};
use tobs_map::Map;

use super::{ArrivalMap, legend};
use crate::engine::MapJob;
use crate::exact::Round;
use crate::planner::{Prepared, Scope};
use crate::{Error, Number, Planner, Point, Rect, Stats, Window};

/// The settings of an [`ArrivalMap`].
///
/// ```
/// use tobs::{ArrivalMap, Planner, Scene};
///
/// let planner = Planner::new(Scene::new())?;
/// let show = |done: f64| eprint!("\r{:.0}%", 100.0 * done);
/// let map = ArrivalMap::builder().departing(60).progress(&show).build(&planner, (0, 0))?;
/// assert_eq!(map.arrival((3, 4))?, Some(67.into()));
/// # Ok::<(), tobs::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct ArrivalMapBuilder<'a> {
    depart: Option<Number>,
    meta: &'a str,
    progress: &'a (dyn Fn(f64) + Sync),
}

impl ArrivalMap {
    /// The map for a robot that leaves `start` at the scene's departure, within the planner's budget.
    ///
    /// With [`Solver::Auto`](crate::Solver::Auto) it takes the wavefront where that covers the scene, and then costs about O(n log n).
    /// Solids that repeat, or that are all permanent, stay with the zone search.
    /// On a long schedule the search ends once no new ground can be reached. The plane is subdivided on rayon's current thread pool.
    pub fn build(planner: &Planner, start: impl Into<Point>) -> Result<ArrivalMap, Error> {
        ArrivalMap::builder().build(planner, start)
    }

    /// The default settings, to be changed.
    pub fn builder<'a>() -> ArrivalMapBuilder<'a> {
        ArrivalMapBuilder { depart: None, meta: "", progress: &|_| {} }
    }
}

impl<'a> ArrivalMapBuilder<'a> {
    /// Leaves at this time, whatever the scene says.
    pub fn departing(self, depart: impl Into<Number>) -> Self {
        ArrivalMapBuilder { depart: Some(depart.into()), ..self }
    }

    /// Stores any text of yours in the map.
    pub fn meta(self, meta: &'a str) -> Self {
        ArrivalMapBuilder { meta, ..self }
    }

    /// Tells `progress`, from any thread, how much of the plane is subdivided: 0 once the search has ended, then up
    /// to 1. It starts again if the map has to be built in a coarser tick.
    pub fn progress(self, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        ArrivalMapBuilder { progress, ..self }
    }

    /// Builds the map, as [`ArrivalMap::build`] does.
    pub fn build(self, planner: &Planner, start: impl Into<Point>) -> Result<ArrivalMap, Error> {
        let (start, depart, mut stats) = (start.into(), planner.departure(self.depart), Stats::default());
        planner.check_bounds("start", start)?;
        let scope = Scope { places: Rect::new(start, start), times: Window::new(depart, depart) };
        let (planner, budget) = (&planner.unchanged()?, &planner.budget);
        let map = planner.in_finest_units(scope, |prepared| {
            let from =
                Waypoint::new(prepared.frame.place(start), prepared.frame.units.time_ticks(depart, Round::Nearest));
            let is_in_cover = planner.is_in_cover(&prepared.frame, from.at, Span::new(from.time, from.time))?;
            let refined = is_in_cover.then(|| planner.refined(prepared, from, from.at)).transpose()?;
            let prepared @ Prepared { frame, engines, .. } = refined.as_ref().unwrap_or(prepared);
            planner.check_start(frame, start, depart)?;
            let builder = || {
                let notes = legend::notes(planner.scene(), frame, self.meta);
                Map::builder(frame.timetable.base(), from.at, from.time)
                    .notes(notes)
                    .budget(budget.clone())
                    .progress(self.progress)
            };
            let map = engines.map(&prepared.job(budget), &MapJob { start: from, builder: &builder }, &mut stats)?;
            Ok(frame.is_exact_until(map.latest()).then_some(map))
        })?;
        Ok(ArrivalMap { stats, ..ArrivalMap::over(map)? })
    }
}

impl fmt::Debug for ArrivalMapBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArrivalMapBuilder")
            .field("depart", &self.depart)
            .field("meta", &self.meta)
            .finish_non_exhaustive()
    }
}
