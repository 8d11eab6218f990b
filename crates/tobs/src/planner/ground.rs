//! What the choice of route gets to see of a prepared scene.

use tobs_geom::{self as geom, BlockId, Budget};
use tobs_map::Error;
use tobs_route::{Owner, Surroundings};
use tobs_timetable::Visitor;
use tobs_zone::ZoneSearch;

use super::prepared::Prepared;
use crate::{Answer, Solver};

/// A frame, and the cells of the zone search if that found the path, since it has then made those that matter.
pub(crate) struct Ground<'a> {
    prepared: &'a Prepared,
    has_cells: bool,
    is_shortened: bool,
}

impl Prepared {
    /// The surroundings of a path that `solver` has found.
    pub(crate) fn ground(&self, solver: Solver) -> Ground<'_> {
        Ground { prepared: self, has_cells: solver == Solver::Zone, is_shortened: false }
    }

    /// The surroundings of the path of `answer`.
    pub(super) fn ground_of<T>(&self, answer: &Answer<T>) -> Ground<'_> {
        self.ground(answer.solver).shortened(answer.is_shortened)
    }
}

impl Ground<'_> {
    /// The same for a path that is as short as is worth the cost, or not.
    pub(super) fn shortened(self, is_shortened: bool) -> Self {
        Ground { is_shortened, ..self }
    }
}

impl Surroundings for Ground<'_> {
    fn setting(&self) -> &geom::Scene {
        self.prepared.frame.setting()
    }

    fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, Error> {
        self.prepared.frame.search(visitor, budget)
    }

    fn owner(&self, block: BlockId) -> Result<Owner, Error> {
        self.prepared.frame.owner(block)
    }

    fn size(&self) -> usize {
        self.prepared.frame.size()
    }

    fn allows_search(&self) -> bool {
        self.prepared.frame.allows_search()
    }

    fn is_shortened(&self) -> bool {
        self.is_shortened
    }

    fn straightest(&self, path: &geom::Path, budget: &Budget) -> Result<Option<geom::Path>, Error> {
        Ok(self.prepared.engines.lattice.straightest(path, budget)?)
    }

    fn zones(&self, budget: &Budget) -> Result<Option<&ZoneSearch>, Error> {
        Ok(self.has_cells.then(|| self.prepared.engines.zone.get(&self.prepared.job(budget))).transpose()?)
    }
}
