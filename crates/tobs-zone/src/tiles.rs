//! The free part of a region among boxes that never change, cut into *tiles* on demand.

use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering};

use tobs_geom::{Budget, SlotBox, Stopped};

use crate::outline::Mesh;
use crate::pool::Pool;
use crate::tree::{Content, Members, Node, Owner, Wanted};

/// The number of a tile. It depends on the order in which threads got there, so no answer may depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TileId(pub(crate) u32);

/// A box of the plane that no permanent obstacle overlaps, for all time.
#[derive(Clone, Copy)]
pub(crate) struct Tile {
    pub(crate) id: TileId,
    pub(crate) region: SlotBox,
}

pub(crate) struct Tiles {
    pool: Arc<Pool>,
    mesh: Mesh,
    root: Node,
    regions: boxcar::Vec<SlotBox>,
    /// What the obstacles and the tree hold.
    bytes: AtomicIsize,
}

impl Tiles {
    /// The tiles of `region` among the boxes of `pool`, which all overlap it. Costs O(n): nothing is cut yet.
    pub(crate) fn new(region: SlotBox, pool: Pool) -> Tiles {
        let (bytes, pool) = (pool.bytes() + pool.len() * size_of::<u32>(), Arc::new(pool));
        let (mesh, root) = (Mesh::over(pool.focus()), Node::new(region, Some(Members::of(Arc::clone(&pool)))));
        Tiles { pool, mesh, root, regions: boxcar::Vec::new(), bytes: (bytes as isize).into() }
    }

    pub(crate) fn pool(&self) -> &Pool {
        &self.pool
    }

    /// All that it cuts up.
    pub(crate) fn everything(&self) -> SlotBox {
        self.root.region
    }

    /// The number of tiles made so far.
    pub(crate) fn count(&self) -> usize {
        self.regions.count()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed).max(0) as usize + self.count() * size_of::<SlotBox>()
    }

    #[inline]
    pub(crate) fn region(&self, id: TileId) -> &SlotBox {
        &self.regions[id.0 as usize]
    }

    /// Numbers a tile that lies outside the tree.
    pub(crate) fn register(&self, region: SlotBox) -> Tile {
        Tile { id: TileId(self.regions.push(region) as u32), region }
    }

    /// Calls `found` with each tile that overlaps `region`, in an order that is the same on every run.
    #[inline]
    pub(crate) fn visit(
        &self,
        region: SlotBox,
        budget: &Budget,
        found: &mut impl FnMut(Tile) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        if !self.has_room() {
            return Ok(());
        }
        let (owner, mut wanted) = (Cutting { tiles: self, budget }, Wanted::new(region, &self.mesh));
        self.root.visit(&owner, &mut wanted, &mut |id, region| found(Tile { id: TileId(id), region }))
    }

    /// All tiles, in the order of [`Tiles::visit`].
    pub(crate) fn all(&self, budget: &Budget) -> Result<Vec<Tile>, Stopped> {
        let mut all = Vec::new();
        self.visit(self.everything(), budget, &mut |tile| {
            all.push(tile);
            Ok(())
        })?;
        Ok(all)
    }

    /// Makes all tiles that are not made yet, on rayon's threads.
    pub(crate) fn cut_all(&self, budget: &Budget) -> Result<(), Stopped> {
        if self.has_room() { self.root.refine_all(&Cutting { tiles: self, budget }) } else { Ok(()) }
    }

    /// False if the robot does not fit within the bounds.
    fn has_room(&self) -> bool {
        !self.everything().x.is_empty() && !self.everything().y.is_empty()
    }
}

/// The tiles while they are searched within a budget.
struct Cutting<'a> {
    tiles: &'a Tiles,
    budget: &'a Budget,
}

impl Owner for Cutting<'_> {
    const BUCKET: usize = 24;

    fn mesh(&self) -> &Mesh {
        &self.tiles.mesh
    }

    fn register(&self, region: SlotBox) -> u32 {
        self.tiles.register(region).id.0
    }

    #[inline]
    fn region(&self, id: u32) -> SlotBox {
        *self.tiles.region(TileId(id))
    }

    fn hold(&self, bytes: isize) {
        self.tiles.bytes.fetch_add(bytes, Ordering::Relaxed);
    }

    #[cold]
    fn refine<'a>(&self, node: &'a Node) -> Result<&'a Content, Stopped> {
        self.budget.check(self.tiles.bytes())?;
        node.refine_with(self, |members| {
            Ok(members.expect("all nodes of tiles have members").divide(node.region, self))
        })
    }
}
