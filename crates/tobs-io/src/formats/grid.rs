//! What the grid formats share. Cell (x, y) is the unit square centred on (x, y).

use tobs::{Number, Obstacle, Rect, Scene, Size};

use crate::raster::Patch;

/// The grid scene of this size, without obstacles.
pub(super) fn empty(width: impl Into<Number>, height: impl Into<Number>) -> Scene {
    let edge = |cells: Number| cells - Number::HALF;
    let bounds = Rect::new((-Number::HALF, -Number::HALF), (edge(width.into()), edge(height.into())));
    Scene::new().with_robot(Size::CELL).with_bounds(bounds)
}

/// The permanent obstacle that covers a patch of cells.
pub(super) fn cells(patch: Patch) -> Obstacle {
    Obstacle::cells((patch.left, patch.top), (patch.right - 1, patch.bottom - 1))
}
