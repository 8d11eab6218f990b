//! What the choice of route needs of a scene.

use tobs_geom::{BlockId, Budget, Path, Scene};
use tobs_map::Error;
use tobs_timetable::{Timetable, Visitor};
use tobs_zone::ZoneSearch;

/// The caller's number for an obstacle, which may consist of many blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Owner(pub u32);

/// The blocks of a scene, in memory or in a saved map.
pub trait Surroundings {
    /// A scene with the right bounds and robot. Its blocks are not looked at.
    fn setting(&self) -> &Scene;

    /// Shows `visitor` every block for which it has an [entry](Visitor::entry), and returns the steps that this took.
    fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, Error>;

    /// The obstacle of which `block` is a piece.
    fn owner(&self, block: BlockId) -> Result<Owner, Error>;

    /// About how many blocks and listed windows there are.
    fn size(&self) -> usize;

    /// False if routes are to get only local changes, as where a search would cost far more than finding the path did.
    fn allows_search(&self) -> bool {
        true
    }

    /// Whether the solver has made its path as short as is worth the cost. Only turns and waits are then chosen.
    fn is_shortened(&self) -> bool {
        false
    }

    /// Of the routes with the ends and the distance of `path`, one with the fewest turns, if there is a quicker way to
    /// that than the usual search. This is no part of the stable API.
    #[doc(hidden)]
    fn straightest(&self, _path: &Path, _budget: &Budget) -> Result<Option<Path>, Error> {
        Ok(None)
    }

    /// A zone search over the same blocks, if there is one at hand. Otherwise those near each path are copied for one.
    fn zones(&self, _budget: &Budget) -> Result<Option<&ZoneSearch>, Error> {
        Ok(None)
    }
}

/// Each block is an obstacle of its own.
impl Surroundings for Timetable {
    fn setting(&self) -> &Scene {
        self.base()
    }

    fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, Error> {
        Ok(Timetable::search(self, visitor, budget)?)
    }

    fn owner(&self, block: BlockId) -> Result<Owner, Error> {
        Ok(Owner(block.0))
    }

    fn size(&self) -> usize {
        self.base().window_count().max(self.next_block().0 as usize)
    }
}
