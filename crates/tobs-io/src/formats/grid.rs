//! What the grid formats share. Cell (x, y) is the unit square centred on (x, y).

use tobs::{Number, Obstacle, Rect, Scene, Size};

use crate::raster::Tile;

/// The grid scene of this size, without obstacles.
pub(super) fn empty(width: impl Into<Number>, height: impl Into<Number>) -> Scene {
    let edge = |cells: Number| cells - Number::HALF;
    let bounds = Rect::new((-Number::HALF, -Number::HALF), (edge(width.into()), edge(height.into())));
    Scene::new().with_robot(Size::CELL).with_bounds(bounds)
}

/// The permanent obstacle that covers a tile of cells.
pub(super) fn cells(tile: Tile) -> Obstacle {
    Obstacle::cells((tile.left, tile.top), (tile.right - 1, tile.bottom - 1))
}
