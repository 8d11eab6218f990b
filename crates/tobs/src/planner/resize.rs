//! The same scene for another robot.

use super::{Planner, PlannerBuilder, Settings};
use crate::{Error, Lattice, Size, Solver};

impl Planner {
    /// A planner for a robot of this `size`, and for about so many `queries` among moving boxes that are yet to be added.
    /// Costs O(n). This is no part of the stable API.
    #[doc(hidden)]
    pub fn for_robot(&self, size: Size, queries: usize) -> Result<Planner, Error> {
        // Only the zone search covers moving boxes.
        let mut settings = Settings { solver: Solver::Zone, lattice: Lattice::Off, queries, ..self.settings() };
        settings.cutter.lists_agents = false;
        let scene = self.shared.roster.scene().with_robot(size);
        Planner::build(scene, PlannerBuilder { settings, budget: self.budget.clone() })
    }
}
