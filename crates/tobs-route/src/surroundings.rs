//! What the choice of route needs of a scene.

use tobs_geom::{BlockId, Budget, Scene};
use tobs_map::Error;
use tobs_timetable::Visitor;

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
}
