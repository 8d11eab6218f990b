//! From the blocks of a scene to the paper's model: a point among walls and solids that do not touch.

mod arena;
mod cells;
mod interior;
mod outline;
mod solids;
mod tile;
mod touch;

use tobs_geom::{Axis, Block, BlockId, Rect, Scene, Tick};

use self::arena::Arena;
pub(crate) use self::interior::{Beyond, CellId, DoorId, Interior};
pub(crate) use self::solids::{Absence, CornerId, Side, SideId, SolidId, Solids};
use self::tile::{Edge, Tile};
use self::touch::Part;
use crate::wavelet::has_area;

/// The budget is checked once in this many steps.
const STEPS_PER_CHECK: usize = 1024;

/// Two blocks whose obstacles touch, or one block twice if its obstacle touches itself.
pub(crate) struct Touching(pub(crate) [BlockId; 2]);

/// The obstacles of a scene, grown by half the robot and cut off at the bounds.
pub(crate) struct Shapes<'a> {
    scene: &'a Scene,
    pub(crate) arena: Arena,
    pub(crate) solids: Solids,
    /// The blocks that are walls.
    walls: Vec<BlockId>,
}

impl<'a> Shapes<'a> {
    /// Blocks that follow one another, and have the same `owner` and the same windows, are one obstacle.
    ///
    /// It calls `check_budget` now and then with the bytes in use, and stops if that fails. Costs O(n log n).
    pub(crate) fn new<E: From<Touching>>(
        scene: &'a Scene,
        owner: &dyn Fn(BlockId) -> u32,
        check_budget: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Shapes<'a>, E> {
        let arena = Arena::of(scene);
        let mut shapes = Shapes { scene, arena, solids: Solids::default(), walls: Vec::new() };
        shapes.solids.lead = Tick::from(scene.has_point_robot());
        let (mut parts, mut pieces, mut steps) = (Vec::new(), Vec::new(), 0_usize);
        let mut step = |bytes| {
            steps += 1;
            if steps % STEPS_PER_CHECK == 1 { check_budget(bytes) } else { Ok(()) }
        };
        let placed = |block: Block<'a>| Some(Block { rect: arena.place(block.rect)?, ..block });
        let mut blocks = scene.blocks().filter(|block| !block.windows.is_empty()).filter_map(placed).peekable();
        while let Some(first) = blocks.next() {
            step(shapes.bytes() + size_of_val(&*parts))?;
            if !has_area(first.rect) {
                shapes.walls.push(first.id);
                continue;
            }
            let joins = |next: &Block| {
                has_area(next.rect) && owner(next.id) == owner(first.id) && next.windows == first.windows
            };
            pieces.clear();
            pieces.push(first.rect);
            pieces.extend(std::iter::from_fn(|| blocks.next_if(joins)).map(|block| block.rect));
            let bytes = shapes.bytes() + size_of_val(&*parts) + size_of_val(&*pieces);
            shapes.add_solid(first, &pieces, &mut parts, || step(bytes))?;
        }
        let bytes = shapes.bytes() + (parts.len() + shapes.walls.len()) * size_of::<Part>();
        let walls = shapes.walls().map(|wall| (wall.rect, wall.id));
        let touching = if parts.is_empty() {
            touch::among_walls(walls, || step(bytes))?
        } else {
            parts.extend(walls.map(|(rect, id)| Part { tile: Tile::closed(rect), id }));
            touch::among_parts(parts, || step(bytes))?
        };
        touching.map_or(Ok(shapes), |pair| Err(Touching(pair).into()))
    }

    /// Adds the solid that `pieces` make up, and its `parts` for the test of touching. It stops if `step` fails.
    fn add_solid<E: From<Touching>>(
        &mut self,
        first: Block,
        pieces: &[Rect],
        parts: &mut Vec<Part>,
        mut step: impl FnMut() -> Result<(), E>,
    ) -> Result<(), E> {
        let tiles = |tile: fn(Rect) -> Tile| pieces.iter().copied().map(tile).collect::<Vec<_>>();
        let is_point = self.scene.has_point_robot();
        let inner = tiles(if is_point { Tile::flush } else { Tile::open });
        let corners_meet = self.solids.add(&inner, outline::outline(&inner, &mut step)?, first.windows);
        // Such a place is sealed for a point, and so has two sides that the wavefront cannot tell apart.
        if corners_meet && is_point {
            return Err(Touching([first.id; 2]).into());
        }
        let closed = if pieces.len() == 1 {
            tiles(Tile::closed)
        } else if is_point {
            let sides = self.solids.sides_of(SolidId(self.solids.solids.len() as u32 - 1)).map(|(_, side)| side);
            let mut edges: Vec<Edge> = sides.filter(|side| side.axis == Axis::X).map(Side::closed_edge).collect();
            edges.sort_by_key(Edge::order);
            cells_within(edges, step)?
        } else {
            cells_within(outline::edges_of_overlapping(&tiles(Tile::closed), Axis::X, &mut step)?, step)?
        };
        parts.extend(closed.into_iter().map(|tile| Part { tile, id: first.id }));
        Ok(())
    }

    /// The walls, each as far as it matters within the bounds.
    pub(crate) fn walls(&self) -> impl Iterator<Item = Block<'a>> + Clone {
        let blocks = self.walls.iter().map(|&id| self.scene.block(id));
        blocks.filter_map(|block| Some(Block { rect: self.arena.place(block.rect)?, ..block }))
    }

    fn bytes(&self) -> usize {
        self.solids.bytes() + size_of_val(&*self.walls)
    }
}

/// Tiles that fill the outline whose `edges` are square to the x axis. It stops if `step` fails.
fn cells_within<E>(edges: Vec<Edge>, mut step: impl FnMut() -> Result<(), E>) -> Result<Vec<Tile>, E> {
    let mut stopped = None;
    let edges = edges.into_iter().map_while(|edge| step().map(|()| edge).map_err(|cause| stopped = Some(cause)).ok());
    let tiles = cells::cells(edges, Axis::X);
    stopped.map_or(Ok(tiles), Err)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use tobs_geom::{Point, Window};

    use super::*;

    #[derive(Debug, PartialEq)]
    enum Failure {
        Touching,
        Stopped,
    }

    impl From<Touching> for Failure {
        fn from(_: Touching) -> Failure {
            Failure::Touching
        }
    }

    #[test]
    fn the_budget_is_checked_while_one_polygon_is_outlined() {
        // Its corners meet at the end of the staircase, which is found only once it has its outline.
        let square = |x: Tick, y: Tick| Rect::new(Point::new(x, y), Point::new(x + 2, y + 2));
        let mut scene = Scene::new();
        for rect in (0..5000).map(|stair| square(stair, stair)).chain([square(5001, 5001)]) {
            scene.add(rect, [Window::ALWAYS]);
        }
        let failure = |allowed: usize| {
            let checks = Cell::new(0);
            let check = |_| if checks.replace(checks.get() + 1) < allowed { Ok(()) } else { Err(Failure::Stopped) };
            Shapes::new(&scene, &|_| 0, check).err()
        };
        assert_eq!([failure(usize::MAX), failure(20)], [Some(Failure::Touching), Some(Failure::Stopped)]);
    }
}
