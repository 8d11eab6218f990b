//! Free space-time as a graph of cells and portals, built on demand and shared by all searches.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicIsize, Ordering};

use smallvec::SmallVec;
use tobs_geom::{
    Axis, Budget, FOREVER, MAX_COORDINATE, MAX_TIME, Point, Rect, Scene, SlotBox, Slots, Stopped, Tick, Window,
};

use crate::obstacles::Obstacles;
use crate::outline::Probe;
use crate::portal::{Portal, surroundings};
use crate::tree::{Content, Node};

/// The number of a cell or tile. It depends on the order in which threads got there, so no answer may depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellId(pub(crate) u32);

/// Which obstacles a search heeds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// The permanent ones: it moves from tile to tile.
    Floor,
    /// All: it moves from cell to cell.
    Timed,
}

/// A box of space-time that is free throughout, or a tile: one that is free of permanent obstacles.
pub(crate) struct Cell {
    pub(crate) region: SlotBox,
    /// The tile that it lies in; `None` if it is one.
    tile: Option<CellId>,
    portals: OnceLock<Box<[Portal]>>,
}

impl Cell {
    /// The tile that it lies in or is, given its `own` number.
    #[inline]
    pub(crate) fn tile(&self, own: CellId) -> CellId {
        self.tile.unwrap_or(own)
    }
}

/// A cell or tile that a search of the tree has found.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub(crate) id: CellId,
    pub(crate) region: SlotBox,
}

/// What a search of the tree looks for.
struct Wanted<'a> {
    region: SlotBox,
    probe: Probe,
    level: Level,
    budget: &'a Budget,
}

pub(crate) struct Cells {
    obstacles: Obstacles,
    everything: SlotBox,
    root: Node,
    cells: boxcar::Vec<Cell>,
    /// What the obstacles, the tree and the portals hold.
    bytes: AtomicIsize,
}

impl Cells {
    /// Costs O(n): nothing is cut yet.
    pub(crate) fn new(scene: &Scene, budget: &Budget) -> Result<Cells, Stopped> {
        let bytes = scene.window_count() * (size_of::<SlotBox>() + size_of::<u32>());
        budget.check(bytes)?;
        let everything = everything(scene);
        let obstacles = Obstacles::new(scene, everything);
        let root = Node::root(everything, &obstacles);
        Ok(Cells { obstacles, everything, root, cells: boxcar::Vec::new(), bytes: (bytes as isize).into() })
    }

    #[inline]
    pub(crate) fn get(&self, id: CellId) -> &Cell {
        &self.cells[id.0 as usize]
    }

    /// The number of cells and tiles made so far.
    pub(crate) fn count(&self) -> usize {
        self.cells.count()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed).max(0) as usize + self.count() * size_of::<Cell>()
    }

    pub(crate) fn obstacles(&self) -> &Obstacles {
        &self.obstacles
    }

    /// The ways out of `cell` into other cells, in the order in which they open.
    #[inline]
    pub(crate) fn portals<'a>(&self, cell: &'a Cell, budget: &Budget) -> Result<&'a [Portal], Stopped> {
        match cell.portals.get() {
            Some(portals) => Ok(portals),
            None => self.connect(cell, budget),
        }
    }

    #[cold]
    fn connect<'a>(&self, cell: &'a Cell, budget: &Budget) -> Result<&'a [Portal], Stopped> {
        let mut portals = SmallVec::<[Portal; 32]>::new();
        self.visit(surroundings(cell.region), Level::Timed, budget, &mut |next| {
            for portal in Portal::between(&cell.region, &next.region, next.id).into_iter().flatten() {
                portals.push(portal);
            }
        })?;
        portals.sort_by_key(|portal| portal.open.lo);
        Ok(cell.portals.get_or_init(|| {
            self.hold(size_of_val(&portals[..]) as isize);
            portals[..].into()
        }))
    }

    /// All tiles, in an order that is the same on every run. Those not yet made are made on rayon's threads.
    pub(crate) fn all_tiles(&self, budget: &Budget) -> Result<Vec<CellId>, Stopped> {
        let mut tiles = Vec::new();
        if self.has_room() {
            self.refine_floor(&self.root, budget)?;
            self.visit(self.everything, Level::Floor, budget, &mut |tile| tiles.push(tile.id))?;
        }
        Ok(tiles)
    }

    fn refine_floor(&self, node: &Node, budget: &Budget) -> Result<(), Stopped> {
        let Content::Split { halves, .. } = self.refine(node, budget)? else { return Ok(()) };
        let (below, above) =
            rayon::join(|| self.refine_floor(&halves[0], budget), || self.refine_floor(&halves[1], budget));
        below.and(above)
    }

    /// Whether the robot fits within the bounds.
    fn has_room(&self) -> bool {
        !self.everything.x.is_empty() && !self.everything.y.is_empty()
    }

    /// Calls `found` with each cell of `level` that holds or touches `point` at `time`.
    pub(crate) fn visit_point(
        &self,
        point: Point,
        time: Tick,
        level: Level,
        budget: &Budget,
        found: &mut impl FnMut(Found),
    ) -> Result<(), Stopped> {
        let time = Slots::during(Window::new(time, time));
        self.visit(SlotBox { x: Slots::around(point.x), y: Slots::around(point.y), time }, level, budget, found)
    }

    /// Calls `found` with each cell of `level` that overlaps `region`, in an order that is the same on every run.
    pub(crate) fn visit(
        &self,
        region: SlotBox,
        level: Level,
        budget: &Budget,
        found: &mut impl FnMut(Found),
    ) -> Result<(), Stopped> {
        let wanted = Wanted { region, probe: self.obstacles.mesh().probe(&region), level, budget };
        if self.has_room() { self.descend(&self.root, &wanted, found) } else { Ok(()) }
    }

    /// Each cut halves the faces on one dimension, so the recursion is O(log n) deep.
    fn descend<'a>(
        &'a self,
        mut node: &'a Node,
        wanted: &Wanted,
        found: &mut impl FnMut(Found),
    ) -> Result<(), Stopped> {
        let entries = loop {
            match node.content().map_or_else(|| self.refine(node, wanted.budget), Ok)? {
                Content::Split { cut, halves } => {
                    let [below, above] = cut.sides(&wanted.region);
                    if below && above {
                        self.descend(&halves[0], wanted, found)?;
                    }
                    node = &halves[usize::from(above)];
                }
                Content::Bucket(entries) => break entries,
            }
        };
        for entries in entries.chunks(64) {
            // All are tested before any is visited, since a branch on each would be a coin toss.
            let mut met =
                entries.iter().rfold(0, |met, entry| met << 1 | u64::from(wanted.probe.may_meet(entry.outline)));
            while let Some(entry) = entries.get(met.trailing_zeros() as usize) {
                met &= met - 1;
                let region = self.get(entry.id).region;
                match &entry.finer {
                    _ if !region.overlaps(wanted.region) => {}
                    Some(finer) if wanted.level == Level::Timed => self.descend(finer, wanted, found)?,
                    _ => found(Found { id: entry.id, region }),
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn refine<'a>(&self, node: &'a Node, budget: &Budget) -> Result<&'a Content, Stopped> {
        budget.check(self.bytes())?;
        let register =
            |region, tile| CellId(self.cells.push(Cell { region, tile, portals: Default::default() }) as u32);
        Ok(node.refine(&self.obstacles, register, |bytes| self.hold(bytes)))
    }

    fn hold(&self, bytes: isize) {
        self.bytes.fetch_add(bytes, Ordering::Relaxed);
    }
}

/// All slots that the robot's centre may use. An unlimited plane ends just beyond the farthest legal obstacle.
fn everything(scene: &Scene) -> SlotBox {
    let far = 2 * MAX_COORDINATE + 1;
    let plane = scene.centre_bounds().unwrap_or(Rect::new(Point::new(-far, -far), Point::new(far, far)));
    let [x, y] = Axis::BOTH.map(|axis| Slots::closed(plane.span(axis)));
    SlotBox { x, y, time: Slots::during(Window::new(-MAX_TIME, FOREVER)) }
}
