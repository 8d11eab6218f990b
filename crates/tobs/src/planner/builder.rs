//! The settings of a planner.

use tobs_geom::Budget;

use super::Planner;
use super::settings::Settings;
use crate::{Error, Lattice, Number, Scene, Solver, Variant};

/// The settings of a [`Planner`].
///
/// ```
/// use std::time::Duration;
/// use tobs::{Budget, Obstacle, Planner, Query, Scene};
///
/// let spill = Obstacle::rect((-50, 2), (50, 3)).with_risk([(0, 0.0), (4, 0.8), (12, 0.0)]);
/// let planner = Planner::builder()
///     .max_risk(0.2)
///     .budget(Budget::unlimited().with_time_limit(Duration::from_secs(60)))
///     .build(Scene::new().with_obstacles([spill]))?;
/// let answer = planner.fastest(Query::new((0, 0), (0, 4)))?;
/// assert_eq!(answer.path().map(|path| path.arrival()), Some(12.into()));
/// # Ok::<(), tobs::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PlannerBuilder {
    pub(super) settings: Settings,
    pub(super) budget: Budget,
}

impl PlannerBuilder {
    /// Chooses the algorithm.
    pub fn solver(mut self, solver: Solver) -> PlannerBuilder {
        self.settings.solver = solver;
        self.settings.cutter.lists_agents = solver == Solver::Wave;
        self
    }

    /// Chooses whether the zone solver works on bitmaps.
    pub fn lattice(mut self, lattice: Lattice) -> PlannerBuilder {
        self.settings.lattice = lattice;
        self
    }

    /// Chooses which of the paper's algorithms the wavefront runs.
    pub fn variant(mut self, variant: Variant) -> PlannerBuilder {
        self.settings.variant = variant;
        self
    }

    /// Allows slanted walls and polygons, and sets how much larger than them, and than a moving box, a cover may be.
    ///
    /// Without it, a moving box has a cover of a quarter of its shorter side.
    pub fn cover(mut self, cover: impl Into<Number>) -> PlannerBuilder {
        self.settings.cutter.cover = Some(cover.into());
        self
    }

    /// Sets the greatest risk that the robot accepts. A scene with risk curves needs it.
    pub fn max_risk(mut self, max_risk: impl Into<Number>) -> PlannerBuilder {
        self.settings.cutter.max_risk = Some(max_risk.into());
        self
    }

    /// Limits the building and all later work; [`Planner::with_budget`] gives later work another.
    pub fn budget(mut self, budget: Budget) -> PlannerBuilder {
        self.budget = budget;
        self
    }

    /// Says about how many queries will come, so that the planner prepares as much as they will repay.
    pub fn queries(mut self, queries: usize) -> PlannerBuilder {
        self.settings.queries = queries;
        self
    }

    /// Validates `scene` and turns it into ticks, in time linear in the scene as it is written.
    ///
    /// Indexes are built, and repeats and tracks unfolded, when a question first needs them.
    pub fn build(self, scene: Scene) -> Result<Planner, Error> {
        Planner::build(scene.without_noise(), self)
    }
}
