//! Which scenes are in the paper's model.

use tobs_geom::{BlockId, Budget, Scene, Stopped};

use crate::shapes::{Shapes, Touching};
use crate::wavelet::has_area;

/// Why a scene is outside the paper's model. Only `Touching` applies to [`with_solids`](crate::Wavefront::with_solids).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotCovered {
    /// The scene has bounds.
    #[error("the scene has bounds")]
    Bounds,
    /// The robot is not a point.
    #[error("the robot has a size")]
    RobotSize,
    /// This block has an area.
    #[error("block {} is not a wall", .0.0)]
    Solid(BlockId),
    /// The obstacles of these two blocks, of which the first was added first, share a point of the plane. They are the
    /// same if a polygon touches itself.
    #[error("walls {} and {} touch", .0.0, .1.0)]
    Touching(BlockId, BlockId),
}

/// Why a scene could not be prepared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PrepareError {
    /// The scene is outside the paper's model.
    #[error(transparent)]
    NotCovered(#[from] NotCovered),
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl From<Touching> for NotCovered {
    fn from(Touching([one, other]): Touching) -> NotCovered {
        NotCovered::Touching(one, other)
    }
}

impl From<Touching> for PrepareError {
    fn from(touching: Touching) -> PrepareError {
        PrepareError::NotCovered(touching.into())
    }
}

/// Whether [`Wavefront::new`](crate::Wavefront::new) takes `scene`: a point robot, no bounds, and only walls that do not
/// touch.
///
/// Blocks without windows never exist, and do not count. Costs O(n log n).
pub fn covers(scene: &Scene) -> Result<(), NotCovered> {
    bare_walls(scene, |_| Ok(())).map(drop)
}

/// As [`covers`], but stops when `budget` ends.
pub fn covers_within(scene: &Scene, budget: &Budget) -> Result<(), PrepareError> {
    bare_walls(scene, |bytes| Ok(budget.check(bytes)?)).map(drop)
}

/// Whether [`Wavefront::with_solids`](crate::Wavefront::with_solids) takes `scene`. Costs O(n log n).
pub fn covers_solids(scene: &Scene, owner: &dyn Fn(BlockId) -> u32, budget: &Budget) -> Result<(), PrepareError> {
    shapes(scene, owner, budget).map(drop)
}

pub(crate) fn shapes<'a>(
    scene: &'a Scene,
    owner: &dyn Fn(BlockId) -> u32,
    budget: &Budget,
) -> Result<Shapes<'a>, PrepareError> {
    Shapes::new(scene, owner, |bytes| Ok(budget.check(bytes)?))
}

/// Calls `check_budget` now and then with the bytes in use, and stops if that fails.
pub(crate) fn bare_walls<E: From<NotCovered> + From<Touching>>(
    scene: &Scene,
    check_budget: impl Fn(usize) -> Result<(), E>,
) -> Result<Shapes<'_>, E> {
    if scene.bounds().is_some() {
        return Err(NotCovered::Bounds.into());
    }
    if !scene.has_point_robot() {
        return Err(NotCovered::RobotSize.into());
    }
    // This is what the test of touching will take.
    check_budget(scene.blocks().len() * size_of::<tobs_geom::Rect>())?;
    match scene.blocks().find(|block| !block.windows.is_empty() && has_area(block.rect)) {
        Some(solid) => Err(NotCovered::Solid(solid.id).into()),
        None => Shapes::new(scene, &|block| block.0, check_budget),
    }
}
