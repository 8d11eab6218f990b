//! The settings of a fleet, and the choice between the grid and the plane.

use std::fmt;
use std::time::{Duration, Instant};

use tobs::{Budget, Planner, TrafficRule};

use crate::error::Error;
use crate::fleet::{self, Fleet};
use crate::job::Job;
use crate::plan::Plan;
use crate::progress::{Listener, Progress};
use crate::{grid, plane};

/// Plans fleets in the scene of a [`Planner`], on the threads of the current rayon pool.
///
/// ```
/// use std::time::Duration;
/// use tobs::{Planner, Scene};
/// use tobs_fleet::{FleetPlanner, Job};
///
/// let planner = Planner::new(Scene::new().with_robot((1, 1)))?;
/// let jobs = [Job::new((0, 0), (6, 0)), Job::new((6, 0), (0, 0))];
/// let plan = FleetPlanner::new(&planner).improve(Duration::from_millis(10)).plan(&jobs)?;
/// assert_eq!((plan.lower_bound(), plan.sum_of_costs()), (12.into(), 14.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct FleetPlanner<'a> {
    planner: Planner,
    rule: TrafficRule,
    improve: Option<Duration>,
    listener: Option<Listener<'a>>,
}

impl<'a> FleetPlanner<'a> {
    /// The default settings for the scene of `planner`, with its covers, its greatest risk and its budget.
    pub fn new(planner: &Planner) -> FleetPlanner<'a> {
        FleetPlanner { planner: planner.clone(), rule: TrafficRule::Classic, improve: None, listener: None }
    }

    /// Sets how near each other robots may come on a grid. The default is [`TrafficRule::Classic`].
    pub fn rule(mut self, rule: TrafficRule) -> FleetPlanner<'a> {
        self.rule = rule;
        self
    }

    /// Improves the first plan for this long, or until it meets the lower bound. Zero gives the first plan.
    ///
    /// Without it the work is a fixed number of rounds, so the plan is the same on any machine and any number of threads.
    pub fn improve(mut self, time: Duration) -> FleetPlanner<'a> {
        self.improve = Some(time);
        self
    }

    /// Limits the work. If the budget ends once there is a plan, the best so far is given: see [`Plan::cut_short`].
    pub fn budget(mut self, budget: Budget) -> FleetPlanner<'a> {
        self.planner = self.planner.with_budget(budget);
        self
    }

    /// Calls `listener` as soon as there is a first plan, and often before and after, from any thread. It should be quick.
    pub fn progress(mut self, listener: &'a (dyn Fn(Progress) + Sync)) -> FleetPlanner<'a> {
        self.listener = Some(listener);
        self
    }

    /// A plan for `jobs`, of which there may be up to [`MAX_ROBOTS`](crate::MAX_ROBOTS).
    pub fn plan(&self, jobs: &[Job]) -> Result<Plan, Error> {
        let FleetPlanner { ref planner, rule, improve, listener } = *self;
        let began = Instant::now();
        let tasks = fleet::tasks(planner.scene(), jobs)?;
        let fleet = Fleet { planner, jobs, tasks, rule, improve, listener, began };
        grid::plan(&fleet)?.map_or_else(|| plane::plan(&fleet), Ok)
    }
}

impl fmt::Debug for FleetPlanner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut settings = f.debug_struct("FleetPlanner");
        settings.field("rule", &self.rule).field("improve", &self.improve).finish_non_exhaustive()
    }
}
