//! Follows a robot through a compiled scene, leg by leg, and finds what it meets first.

mod sides;
mod sweep;
mod tree;
mod walker;

use tobs_geom::{Block, BlockId, Scene};

pub(crate) use sides::Sides;
use sweep::Sweep;
pub(crate) use tree::{BlockTree, Hull};
pub(crate) use walker::{Collision, Walker};

/// The blocks of a scene, in memory or in a saved file, as far as a [`Walker`] needs them.
pub(crate) trait Surroundings {
    /// A scene with the right bounds and robot. Its blocks are not looked at.
    fn setting(&self) -> &Scene;

    /// Shows `probe` every block for which it has an [entry](Probe::entry), and returns the steps that this took.
    fn search(&self, probe: &mut dyn Probe) -> usize;

    /// The index of the user's obstacle of which `block` is a piece.
    fn owner(&self, block: BlockId) -> usize;
}

/// A search for the first of something along a leg. It ends sooner if it is shown near blocks first.
pub(crate) trait Probe {
    /// The progress at which the search first touches `hull`, unless nothing in it can matter any more.
    fn entry(&self, hull: Hull) -> Option<i128>;

    /// Looks at a block, which need not matter.
    fn visit(&mut self, block: Block<'_>);
}
