//! Free space-time as a graph of cells and portals: a cache that is filled on demand and shared by all searches.
//!
//! Each tile of the floor has a *timeline*. A tile that nothing timed touches is one cell for all time, and any other
//! has a tree that cuts it into cells.

use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;
use tobs_geom::{Budget, Rect, SlotBox, Slots, Stopped, Window};

use crate::floor::Floor;
use crate::outline::Mesh;
use crate::pages::{Page, Pages, Portals};
use crate::pool::Pool;
use crate::portal::{CellId, Portal, surroundings};
use crate::tiles::{Tile, TileId};
use crate::tree::{Content, Members, Node, Owner, Wanted};
use crate::unfold::{Division, Source};

/// A box of space-time that is free throughout.
pub(crate) struct Cell {
    pub(crate) region: SlotBox,
    pub(crate) tile: TileId,
    portals: OnceLock<Portals>,
}

/// A cell that a search of the trees has found.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) id: CellId,
    pub(crate) region: SlotBox,
}

enum Timeline {
    Whole(CellId),
    Cut(Box<Tree>),
}

struct Tree {
    root: Node,
    mesh: Mesh,
    /// Whether it is unfolded bit by bit, and so may grow for as long as searches move on in time.
    is_folded: bool,
}

pub(crate) struct Cells {
    pub(crate) floor: Floor,
    pub(crate) source: Source,
    /// By [`TileId`].
    timelines: boxcar::Vec<OnceLock<Timeline>>,
    cells: boxcar::Vec<Cell>,
    pages: Pages,
    /// What the trees and the portals hold.
    bytes: AtomicIsize,
    /// See [`Cells::transient`].
    transient: AtomicUsize,
}

impl Cells {
    /// Costs O(1): nothing is cut yet.
    pub(crate) fn new(floor: Floor, source: Source) -> Cells {
        let (timelines, cells, pages) = Default::default();
        Cells { floor, source, timelines, cells, pages, bytes: 0.into(), transient: 0.into() }
    }

    #[inline]
    pub(crate) fn get(&self, id: CellId) -> &Cell {
        &self.cells[id.0 as usize]
    }

    /// The number of cells made so far.
    pub(crate) fn count(&self) -> usize {
        self.cells.count()
    }

    /// How much it holds that the size of the scene does not limit, counted in cells: what was unfolded, and what
    /// changes have left behind.
    pub(crate) fn transient(&self) -> usize {
        self.transient.load(Relaxed)
    }

    /// What it holds, with the floor.
    pub(crate) fn bytes(&self) -> usize {
        let tables = self.count() * size_of::<Cell>() + self.timelines.count() * size_of::<OnceLock<Timeline>>();
        self.bytes.load(Relaxed).max(0) as usize + tables + self.floor.tiles().bytes()
    }

    /// The ways out of `cell` during the page of time that holds `slot`, in the order in which they open.
    #[inline]
    pub(crate) fn portals<'a>(&'a self, cell: &'a Cell, slot: i64, budget: &Budget) -> Result<Page<'a>, Stopped> {
        match cell.portals.get() {
            Some(Portals::All(portals)) => Ok(Page { portals, next: None }),
            _ => self.connect(cell, slot, budget),
        }
    }

    #[cold]
    fn connect<'a>(&'a self, cell: &'a Cell, slot: i64, budget: &Budget) -> Result<Page<'a>, Stopped> {
        if let Some(page) = cell.portals.get().and_then(|portals| self.pages.find(portals, slot)) {
            return Ok(page);
        }
        let (around, mut portals) = (surroundings(cell.region), SmallVec::<[Portal; 32]>::new());
        let time = self.visit_page(around, Some(slot), budget, &mut |next| {
            let [side, lid] = Portal::between(&cell.region, &next.region, next.id);
            side.into_iter().for_each(|side| portals.push(side));
            lid.into_iter().for_each(|lid| portals.push(lid));
        })?;
        if time != around.time {
            // Tiles that were searched before the page was cut short have given portals of other pages too.
            portals.retain(|portal| time.start <= 2 * portal.open.hi + 1 && 2 * portal.open.lo < time.end);
        }
        portals.sort_by_key(|portal| portal.open.lo);
        self.hold(size_of_val(&portals[..]) as isize);
        if time == around.time {
            let all = cell.portals.get_or_init(|| Portals::All(portals[..].into()));
            return Ok(self.pages.find(all, slot).expect("one page holds all time"));
        }
        self.transient.fetch_add(1 + portals.len() / 8, Relaxed);
        Ok(self.pages.add(cell.portals.get_or_init(Portals::paged), time, around.time, &portals))
    }

    /// Calls `found` with each cell that overlaps `region`, in an order that is the same on every run.
    pub(crate) fn visit(&self, region: SlotBox, budget: &Budget, found: &mut impl FnMut(Found)) -> Result<(), Stopped> {
        self.visit_page(region, None, budget, found).map(drop)
    }

    /// The same, but with `page_of` only for the page of time that holds that slot. Returns the time that was searched.
    #[inline]
    pub(crate) fn visit_page(
        &self,
        region: SlotBox,
        page_of: Option<i64>,
        budget: &Budget,
        found: &mut impl FnMut(Found),
    ) -> Result<Slots, Stopped> {
        let mut page = region.time;
        self.floor.visit(region, budget, &mut |tile| {
            match self.timeline(tile, budget)? {
                &Timeline::Whole(id) => found(Found { id, region: tile.region }),
                Timeline::Cut(tree) => {
                    let owner = Cutting { cells: self, tile: tile.id, tree, budget };
                    page = owner.visit(Wanted { page_of, page, ..Wanted::new(region, &tree.mesh) }, found)?;
                }
            }
            Ok(())
        })?;
        Ok(page)
    }

    #[inline]
    fn timeline(&self, tile: Tile, budget: &Budget) -> Result<&Timeline, Stopped> {
        match self.timelines.get(tile.id.0 as usize).and_then(OnceLock::get) {
            Some(timeline) => Ok(timeline),
            None => self.make_timeline(tile, budget),
        }
    }

    #[cold]
    fn make_timeline(&self, Tile { id, region }: Tile, budget: &Budget) -> Result<&Timeline, Stopped> {
        let place = loop {
            match self.timelines.get(id.0 as usize) {
                Some(place) => break place,
                None if self.timelines.count() <= id.0 as usize => drop(self.timelines.push(OnceLock::new())),
                // Another thread is just adding it.
                None => std::thread::yield_now(),
            }
        };
        if self.source.division(region, budget)?.is_some() {
            let tree = Tree { root: Node::new(region, None), mesh: Mesh::over(region), is_folded: true };
            return Ok(place.get_or_init(|| self.planted(tree)));
        }
        let boxes = self.source.gather(region, self.source.selection, budget)?;
        Ok(place.get_or_init(|| {
            if boxes.is_empty() {
                return Timeline::Whole(self.register(region, id));
            }
            let pool = Pool::new(boxes);
            self.hold((pool.bytes() + pool.len() * size_of::<u32>()) as isize);
            let mesh = Mesh::over(pool.focus());
            self.planted(Tree { root: Node::new(region, Some(Members::of(Arc::new(pool)))), mesh, is_folded: false })
        }))
    }

    fn planted(&self, tree: Tree) -> Timeline {
        self.hold(size_of::<Tree>() as isize);
        Timeline::Cut(Box::new(tree))
    }

    fn register(&self, region: SlotBox, tile: TileId) -> CellId {
        CellId(self.cells.push(Cell { region, tile, portals: OnceLock::new() }) as u32)
    }

    fn hold(&self, bytes: isize) {
        self.bytes.fetch_add(bytes, Relaxed);
    }

    /// Makes these the cells of another floor and source, which differ from their own only within `places`.
    ///
    /// The tiles there lose their cells, and the tiles next to those lose their portals. All else is kept.
    pub(crate) fn change(
        &mut self,
        floor: Floor,
        source: Source,
        places: &[Rect],
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (mut touched, mut neighbours) = (Vec::new(), Vec::new());
        for &place in places {
            let region = surroundings(source.timetable.base().forbidden(place, Window::ALWAYS));
            floor.for_each(region, budget, |tile| touched.push(tile))?;
        }
        for tile in &touched {
            floor.for_each(surroundings(tile.region), budget, |next| neighbours.push(next.id))?;
        }
        neighbours.sort_unstable_by_key(|tile| tile.0);
        neighbours.dedup();
        for id in neighbours.into_iter().flat_map(|tile| self.cells_of(tile)).collect::<Vec<_>>() {
            if let Some(Portals::All(portals)) = self.cells.get_mut(id.0 as usize).and_then(|cell| cell.portals.take())
            {
                self.hold(-(size_of_val(&*portals) as isize));
            }
        }
        for tile in touched {
            let left_behind = self.cells_of(tile.id).len();
            if self.timelines.get_mut(tile.id.0 as usize).and_then(OnceLock::take).is_some() {
                *self.transient.get_mut() += 1 + left_behind;
            }
        }
        (self.floor, self.source) = (floor, source);
        Ok(())
    }

    /// The cells that have been made in `tile`.
    fn cells_of(&self, tile: TileId) -> Vec<CellId> {
        let mut cells = Vec::new();
        match self.timelines.get(tile.0 as usize).and_then(OnceLock::get) {
            None => {}
            Some(Timeline::Whole(id)) => cells.push(*id),
            Some(Timeline::Cut(tree)) => tree.root.for_each_made(&mut |id| cells.push(CellId(id))),
        }
        cells
    }
}

/// The tree of one tile while it is searched within a budget.
struct Cutting<'a> {
    cells: &'a Cells,
    tile: TileId,
    tree: &'a Tree,
    budget: &'a Budget,
}

impl Cutting<'_> {
    /// Calls `found` with each wanted cell, and returns the time that was searched.
    ///
    /// Most tiles have no tree, and the loop over them is faster without this inside it.
    #[inline(never)]
    fn visit(&self, mut wanted: Wanted, found: &mut impl FnMut(Found)) -> Result<Slots, Stopped> {
        self.tree.root.visit(self, &mut wanted, &mut |id, region| {
            found(Found { id: CellId(id), region });
            Ok(())
        })?;
        Ok(wanted.page)
    }

    /// The content of a node whose obstacles are still folded.
    fn unfold(&self, region: SlotBox) -> Result<Content, Stopped> {
        let source = &self.cells.source;
        self.cells.transient.fetch_add(1, Relaxed);
        Ok(match source.division(region, self.budget)? {
            Some(Division::InTime(slabs)) => Content::Slabs(Box::new(slabs)),
            Some(Division::InSpace(plane)) => {
                let halves = Box::new(plane.halves(region).map(|half| Node::new(half, None)));
                Content::Split { plane, is_page_break: false, halves }
            }
            None => {
                let pool = Pool::new(source.gather(region, source.selection, self.budget)?);
                self.cells.transient.fetch_add(pool.len() / 8, Relaxed);
                self.hold(pool.bytes() as isize);
                Members::of(Arc::new(pool)).divide(region, self)
            }
        })
    }
}

impl Owner for Cutting<'_> {
    const BUCKET: usize = 12;

    fn mesh(&self) -> &Mesh {
        &self.tree.mesh
    }

    fn register(&self, region: SlotBox) -> u32 {
        if self.tree.is_folded {
            self.cells.transient.fetch_add(1, Relaxed);
        }
        self.cells.register(region, self.tile).0
    }

    #[inline]
    fn region(&self, id: u32) -> SlotBox {
        self.cells.get(CellId(id)).region
    }

    fn hold(&self, bytes: isize) {
        self.cells.hold(bytes);
    }

    #[cold]
    fn refine<'a>(&self, node: &'a Node) -> Result<&'a Content, Stopped> {
        self.budget.check(self.cells.bytes())?;
        node.refine_with(self, |members| match members {
            Some(members) => Ok(members.divide(node.region, self)),
            None => self.unfold(node.region),
        })
    }
}
