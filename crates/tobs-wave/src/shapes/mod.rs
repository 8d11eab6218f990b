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
            shapes.add_solid(first, &pieces, &mut parts)?;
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

    /// Adds the solid that `pieces` make up, and its `parts` for the test of touching.
    fn add_solid(&mut self, first: Block, pieces: &[Rect], parts: &mut Vec<Part>) -> Result<(), Touching> {
        let tiles = |tile: fn(Rect) -> Tile| pieces.iter().copied().map(tile).collect::<Vec<_>>();
        let is_point = self.scene.has_point_robot();
        let corners_meet = self.solids.add(&tiles(if is_point { Tile::flush } else { Tile::open }), first.windows);
        // Such a place is sealed for a point, and so has two sides that the wavefront cannot tell apart.
        if corners_meet && is_point {
            return Err(Touching([first.id; 2]));
        }
        let closed = if pieces.len() == 1 {
            tiles(Tile::closed)
        } else if is_point {
            let sides = self.solids.sides_of(SolidId(self.solids.solids.len() as u32 - 1)).map(|(_, side)| side);
            let mut edges: Vec<Edge> = sides.filter(|side| side.axis == Axis::X).map(Side::closed_edge).collect();
            edges.sort_by_key(Edge::order);
            cells::cells(edges.into_iter(), Axis::X)
        } else {
            cells::cells(outline::edges_of_overlapping(&tiles(Tile::closed), Axis::X).into_iter(), Axis::X)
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
