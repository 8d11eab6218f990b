//! Running the wavefront in order to show it.

use tobs_geom as geom;

use super::settings::Settings;
use super::{Planner, PlannerBuilder, Prepared, Scope};
use crate::exact::Round;
use crate::replay::Replay;
use crate::{Error, Point, Rect, Solver, Window};

impl Planner {
    /// All that the wavefront does on its way from `start` to every point, in this planner's
    /// [variant](PlannerBuilder::variant) and from the scene's departure. The crate `tobs-plot` draws it.
    ///
    /// It fails with [`Error::NotCovered`] where [`Solver::Wave`] would, and with [`TooLargeToReplay`](crate::QueryError::TooLargeToReplay) past
    /// 1,000 walls and boxes or 20,000 wavelets.
    ///
    /// ```
    /// use tobs::{Obstacle, Planner, Scene};
    ///
    /// let door = Obstacle::wall((-20, 2), (20, 2)).during(0, 7);
    /// let replay = Planner::new(Scene::new().with_obstacles([door]))?.replay((0, 0))?;
    /// assert_eq!(replay.releases[0].stretches, [tobs::Rect::new((-5, 2), (5, 2))]);
    /// # Ok::<(), tobs::Error>(())
    /// ```
    pub fn replay(&self, start: impl Into<Point>) -> Result<Replay, Error> {
        let (start, depart) = (start.into(), self.departure(None));
        self.check_bounds("start", start)?;
        // A planner for the wavefront names the obstacles that it does not cover.
        let settings = Settings { solver: Solver::Wave, queries: 1, ..self.settings() };
        let planner =
            Planner::build(self.shared.roster.scene(), PlannerBuilder { settings, budget: self.budget.clone() })?;
        let scope = Scope { places: Rect::new(start, start), times: Window::new(depart, depart) };
        planner.in_finest_units(scope, |prepared @ Prepared { frame, engines, .. }| {
            planner.check_start(frame, start, depart)?;
            let start = geom::Waypoint::new(frame.place(start), frame.units.time_ticks(depart, Round::Nearest));
            let (replay, last) = engines.wave.replay(&prepared.job(&self.budget), start)?;
            Ok(frame.is_exact_until(last).then(|| Replay::of(&replay, start, settings.variant, &frame.units)))
        })
    }
}
