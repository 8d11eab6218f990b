//! What a walker needs of a scene.

use tobs_geom::{BlockId, Budget, Scene};
use tobs_timetable::Visitor;

use crate::Error;
use crate::roster::Key;

/// The blocks of a scene, in memory or in a saved file.
pub(crate) trait Surroundings {
    /// A scene with the right bounds and robot. Its blocks are not looked at.
    fn setting(&self) -> &Scene;

    /// Shows `visitor` every block for which it has an [entry](Visitor::entry), and returns the steps that this took.
    fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, Error>;

    /// The user's obstacle of which `block` is a piece.
    fn owner(&self, block: BlockId) -> Result<Key, Error>;
}
