//! Free space-time as a graph of cells and portals, built on demand and shared by all searches.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicIsize, Ordering};

use tobs_geom::{Axis, Budget, FOREVER, MAX_COORDINATE, MAX_TIME, Point, Rect, Scene, SlotBox, Slots, Stopped, Window};

use crate::dimension::Dimension;
use crate::portal::{Face, Portal};
use crate::tree::{Content, Entry, Node};

/// The number of a cell. It depends on the order in which threads got there, so no answer may depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellId(pub(crate) u32);

/// A box of space-time that is free throughout.
pub(crate) struct Cell {
    pub(crate) region: SlotBox,
    portals: OnceLock<Box<[Portal]>>,
}

pub(crate) struct Cells {
    obstacles: Vec<SlotBox>,
    /// The smallest box around the finite faces of all obstacles.
    focus: SlotBox,
    everything: SlotBox,
    root: Node,
    cells: boxcar::Vec<Cell>,
    bytes: AtomicIsize,
}

impl Cells {
    /// Costs O(n): nothing is cut yet.
    pub(crate) fn new(scene: &Scene, budget: &Budget) -> Result<Cells, Stopped> {
        let bytes = scene.window_count() * (size_of::<SlotBox>() + size_of::<u32>());
        budget.check(bytes)?;
        let everything = everything(scene);
        let mut obstacles = Vec::with_capacity(scene.window_count());
        let nothing = Slots { start: 2 * FOREVER, end: -2 * FOREVER };
        let mut focus = SlotBox { x: nothing, y: nothing, time: nothing };
        for block in scene.blocks() {
            for obstacle in block.windows.iter().map(|&window| scene.forbidden(block.rect, window)) {
                if obstacle.overlaps(everything) {
                    widen(&mut focus, &obstacle);
                    obstacles.push(obstacle);
                }
            }
        }
        if focus.time == nothing {
            focus.time = Slots { start: 0, end: 0 };
        }
        let root = Node::new(everything, (0..obstacles.len() as u32).collect());
        Ok(Cells { obstacles, focus, everything, root, cells: boxcar::Vec::new(), bytes: (bytes as isize).into() })
    }

    #[inline]
    pub(crate) fn get(&self, id: CellId) -> &Cell {
        &self.cells[id.0 as usize]
    }

    /// The number of cells made so far.
    pub(crate) fn count(&self) -> usize {
        self.cells.count()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed).max(0) as usize
    }

    /// The ways out of `cell`, in the order in which they open.
    #[inline]
    pub(crate) fn portals<'a>(&self, cell: &'a Cell, budget: &Budget) -> Result<&'a [Portal], Stopped> {
        match cell.portals.get() {
            Some(portals) => Ok(portals),
            None => self.connect(cell, budget),
        }
    }

    #[cold]
    fn connect<'a>(&self, cell: &'a Cell, budget: &Budget) -> Result<&'a [Portal], Stopped> {
        let grow = |slots: Slots| Slots { start: slots.start - 1, end: slots.end + 1 };
        let SlotBox { x, y, time } = cell.region;
        let around = SlotBox { x: grow(x), y: grow(y), time: Slots { start: time.start, end: time.end + 1 } };
        let mut portals = Vec::with_capacity(16);
        self.visit(around, budget, &mut |next| {
            portals.extend(Face::between(cell.region, next.region).map(|face| Portal { to: next.id, face }));
        })?;
        portals.sort_by_key(|portal| portal.face.open().lo);
        Ok(cell.portals.get_or_init(|| {
            self.hold(size_of_val(&portals[..]) as isize);
            portals[..].into()
        }))
    }

    /// Calls `found` with each cell that overlaps `region`, in an order that is the same on every run.
    pub(crate) fn visit(&self, region: SlotBox, budget: &Budget, found: &mut impl FnMut(Entry)) -> Result<(), Stopped> {
        if Dimension::ALL.iter().any(|dimension| dimension.of(&self.everything).is_empty()) {
            return Ok(());
        }
        self.descend(&self.root, &region, budget, found)
    }

    /// Each cut halves the faces on one dimension, so the recursion is O(log n) deep.
    fn descend<'a>(
        &'a self,
        mut node: &'a Node,
        region: &SlotBox,
        budget: &Budget,
        found: &mut impl FnMut(Entry),
    ) -> Result<(), Stopped> {
        loop {
            match node.content().map_or_else(|| self.refine(node, budget), Ok)? {
                Content::Split { cut, halves } => {
                    let [below, above] = cut.sides(region);
                    if below && above {
                        self.descend(&halves[0], region, budget, found)?;
                    }
                    node = &halves[usize::from(above)];
                }
                Content::Bucket(entries) => {
                    entries.iter().filter(|entry| entry.region.overlaps(*region)).for_each(|entry| found(*entry));
                    return Ok(());
                }
            }
        }
    }

    #[cold]
    fn refine<'a>(&self, node: &'a Node, budget: &Budget) -> Result<&'a Content, Stopped> {
        budget.check(self.bytes() + self.count() * size_of::<Cell>())?;
        let register = |region| CellId(self.cells.push(Cell { region, portals: OnceLock::new() }) as u32);
        Ok(node.refine(&self.obstacles, self.focus, register, |bytes| self.hold(bytes)))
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

#[inline]
fn widen(focus: &mut SlotBox, obstacle: &SlotBox) {
    for dimension in Dimension::ALL {
        let (slots, hull) = (dimension.of(obstacle), dimension.of_mut(focus));
        for face in [slots.start, slots.end].into_iter().filter(|face| face.abs() < 2 * FOREVER) {
            *hull = Slots { start: hull.start.min(face), end: hull.end.max(face) };
        }
    }
}
