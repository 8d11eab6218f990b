//! What the planning of a fleet needs: the same scene for another robot, and many quick paths.

use tobs_geom::{self as geom, BlockId, Budget};
use tobs_route::{Owner, Surroundings};
use tobs_timetable::Visitor;

use super::{Planner, PlannerBuilder, Settings};
use crate::frame::Frame;
use crate::present::present;
use crate::{Error, Lattice, Number, Path, Query, Size, Solver};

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

    /// A fastest path, if it arrives by `deadline`. Its route is chosen by local changes alone, which among moving boxes
    /// takes a fraction of the time. This is no part of the stable API.
    #[doc(hidden)]
    pub fn rough_path(&self, query: Query, deadline: Number) -> Result<Option<Path>, Error> {
        self.solve(query, |prepared, query, answer| {
            let (frame, name) = (&prepared.frame, |key| Ok(self.shared.roster.name(key)));
            let found = answer.found.filter(|path| frame.units.time(path.arrival()) <= deadline);
            let route = |path| present(&path, query.stay, &frame.units, &Unsearched(frame), name, &self.budget);
            found.map(route).transpose().map(Some)
        })
    }
}

/// A frame in which no route is searched for.
struct Unsearched<'a>(&'a Frame);

impl Surroundings for Unsearched<'_> {
    fn setting(&self) -> &geom::Scene {
        self.0.setting()
    }

    fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, tobs_map::Error> {
        self.0.search(visitor, budget)
    }

    fn owner(&self, block: BlockId) -> Result<Owner, tobs_map::Error> {
        self.0.owner(block)
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn allows_search(&self) -> bool {
        false
    }
}
