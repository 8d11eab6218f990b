//! The settings of a planner.

use std::fmt;

use tobs_geom::Budget;

use super::Planner;
use crate::pieces::Cutter;
use crate::{Error, Number, Scene, Variant};

/// Which algorithm answers. All give the same arrival.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// The zone search; but where the wavefront covers the scene, it takes over once the search grows long.
    #[default]
    Auto,
    /// The paper's wavefront: for a point robot, no bounds, and walls that do not touch.
    Wave,
    /// The zone search: for every scene, and quadratic on hostile ones.
    Zone,
}

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Solver::Auto => "auto",
            Solver::Wave => "wave",
            Solver::Zone => "zone",
        })
    }
}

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

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) solver: Solver,
    pub(crate) variant: Variant,
    pub(crate) cutter: Cutter,
    pub(crate) queries: usize,
}

impl PlannerBuilder {
    /// Chooses the algorithm.
    pub fn solver(mut self, solver: Solver) -> PlannerBuilder {
        self.settings.solver = solver;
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

    /// Validates `scene` and turns it into ticks, in time linear in its pieces. Indexes are built when first needed.
    pub fn build(self, scene: Scene) -> Result<Planner, Error> {
        Planner::build(scene, self)
    }
}
