//! A k-d tree over space-time that cuts the free part into boxes, and splits a node only when a search gets there.
//!
//! The floor has one such tree, and so has each of its tiles that timed obstacles touch. What a node becomes depends on
//! nothing but its own region and obstacles, so threads may refine a tree in any order and still see the same boxes.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use tobs_geom::{SlotBox, Slots, Stopped};

use crate::carve::carve;
use crate::cut;
use crate::dimension::Plane;
use crate::outline::{Mesh, Outline, OutlineTest};
use crate::pool::Pool;

pub(crate) struct Node {
    pub(crate) region: SlotBox,
    /// Its obstacles, until it is refined. A node without them has yet to ask the timetable.
    members: Mutex<Option<Members>>,
    content: OnceLock<Content>,
}

/// The obstacles that overlap a region.
pub(crate) struct Members {
    pool: Arc<Pool>,
    places: Vec<u32>,
}

pub(crate) enum Content {
    /// Two halves. With `is_page_break`, what lies after the plane in time is not listed with what lies before it.
    Split {
        plane: Plane,
        is_page_break: bool,
        halves: Box<[Node; 2]>,
    },
    Slabs(Box<Slabs>),
    Bucket(Box<[Entry]>),
}

/// A region cut in time at equal steps. Each slab is made when it is first needed, and begins a new page.
pub(crate) struct Slabs {
    /// The first slot of the second slab.
    first_cut: i64,
    step: i64,
    nodes: Box<[OnceLock<Box<Node>>]>,
}

/// A free box, as its bucket lists it.
pub(crate) struct Entry {
    id: u32,
    outline: Outline,
}

/// What a tree belongs to: it numbers the free boxes, and decides when a node may be refined.
pub(crate) trait Owner {
    /// A node with no more obstacles than this is carved directly, which makes fewer boxes than cutting it does.
    const BUCKET: usize;

    fn mesh(&self) -> &Mesh;

    /// Numbers a new free box.
    fn register(&self, region: SlotBox) -> u32;

    fn region(&self, id: u32) -> SlotBox;

    /// Is told each change in the bytes that the tree holds.
    fn hold(&self, bytes: isize);

    /// The content of a node that has none yet.
    fn refine<'a>(&self, node: &'a Node) -> Result<&'a Content, Stopped>;
}

/// What a search of a tree looks for.
pub(crate) struct Wanted {
    pub(crate) region: SlotBox,
    pub(crate) test: OutlineTest,
    /// If this is set, only the *page* that holds this slot of time is searched: the time between two page breaks.
    pub(crate) page_of: Option<i64>,
    /// The time that was searched: all of the region's, unless page breaks have cut it short.
    pub(crate) page: Slots,
}

impl Wanted {
    pub(crate) fn new(region: SlotBox, mesh: &Mesh) -> Wanted {
        Wanted { region, test: mesh.test(&region), page_of: None, page: region.time }
    }

    /// Which sides of a page break before the slot `at` must be searched.
    #[inline]
    fn sides_of_break(&mut self, at: i64) -> [bool; 2] {
        let Slots { start, end } = self.region.time;
        match self.page_of {
            // The last slot is the one just after a cell, and is not worth a page of its own.
            Some(slot) if start < at && at < end - 1 => {
                let is_after = at <= slot;
                self.page =
                    self.page.common(if is_after { Slots { start: at, end } } else { Slots { start, end: at } });
                [!is_after, is_after]
            }
            _ => [start < at, at < end],
        }
    }
}

impl Members {
    /// All of `pool`.
    pub(crate) fn of(pool: Arc<Pool>) -> Members {
        Members { places: (0..pool.len() as u32).collect(), pool }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.places[..])
    }

    /// Splits or carves `region`, which is all that these obstacles matter for.
    pub(crate) fn divide<O: Owner>(self, region: SlotBox, owner: &O) -> Content {
        let Members { pool, places } = &self;
        if pool.select(places).any(|obstacle| obstacle.common(region) == region) {
            return Content::Bucket(Box::default());
        }
        if let Some(plane) = (places.len() > O::BUCKET).then(|| cut::choose(region, pool, places)).flatten() {
            let ([below, above], [low, high]) = (partition(plane, pool, places), plane.halves(region));
            let half = |region, places| Node::new(region, Some(Members { pool: Arc::clone(pool), places }));
            let is_page_break = cut::is_page_break(plane, region, pool, places);
            return Content::Split { plane, is_page_break, halves: Box::new([half(low, below), half(high, above)]) };
        }
        let entry = |region: SlotBox| Entry { id: owner.register(region), outline: owner.mesh().outline(&region) };
        Content::Bucket(carve(region, pool.select(places)).into_iter().map(entry).collect())
    }
}

impl Node {
    pub(crate) fn new(region: SlotBox, members: Option<Members>) -> Node {
        Node { region, members: Mutex::new(members), content: OnceLock::new() }
    }

    fn members(&self) -> MutexGuard<'_, Option<Members>> {
        self.members.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the node its content unless it has that, by `make`, which is handed its members if it has any.
    pub(crate) fn refine_with(
        &self,
        owner: &impl Owner,
        make: impl FnOnce(Option<Members>) -> Result<Content, Stopped>,
    ) -> Result<&Content, Stopped> {
        // The lock makes other threads wait, so that no box is numbered twice.
        let mut members = self.members();
        if let Some(content) = self.content.get() {
            return Ok(content);
        }
        let freed = members.as_ref().map_or(0, Members::bytes);
        let content = make(members.take())?;
        owner.hold(content.bytes() as isize - freed as isize);
        Ok(self.content.get_or_init(|| content))
    }

    /// Calls `found` with the number and the region of each free box that is wanted, in the same order on every run.
    ///
    /// Each cut halves the faces on one dimension, so the recursion is O(log n) deep.
    pub(crate) fn visit(
        &self,
        owner: &impl Owner,
        wanted: &mut Wanted,
        found: &mut impl FnMut(u32, SlotBox) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let mut node = self;
        let entries = loop {
            match node.content.get().map_or_else(|| owner.refine(node), Ok)? {
                Content::Split { plane, is_page_break, halves } => {
                    let [below, above] =
                        if *is_page_break { wanted.sides_of_break(plane.at) } else { plane.sides(&wanted.region) };
                    if below && above {
                        halves[0].visit(owner, wanted, found)?;
                    }
                    node = &halves[usize::from(above)];
                }
                Content::Slabs(slabs) => return slabs.visit(node.region, owner, wanted, found),
                Content::Bucket(entries) => break entries,
            }
        };
        for entries in entries.chunks(64) {
            // All are tested before any is visited, since a branch on each would be hard to predict.
            let mut met = entries.iter().rfold(0, |met, entry| met << 1 | u64::from(wanted.test.passes(entry.outline)));
            while let Some(entry) = entries.get(met.trailing_zeros() as usize) {
                met &= met - 1;
                let region = owner.region(entry.id);
                if region.overlaps(wanted.region) {
                    found(entry.id, region)?;
                }
            }
        }
        Ok(())
    }

    /// Refines all nodes, on rayon's threads.
    pub(crate) fn refine_all(&self, owner: &(impl Owner + Sync)) -> Result<(), Stopped> {
        let Content::Split { halves, .. } = owner.refine(self)? else { return Ok(()) };
        let (below, above) = rayon::join(|| halves[0].refine_all(owner), || halves[1].refine_all(owner));
        below.and(above)
    }

    /// Calls `found` with the number of each free box that has been made so far.
    pub(crate) fn for_each_made(&self, found: &mut impl FnMut(u32)) {
        match self.content.get() {
            None => {}
            Some(Content::Split { halves, .. }) => halves.iter().for_each(|half| half.for_each_made(found)),
            Some(Content::Slabs(slabs)) => {
                slabs.nodes.iter().filter_map(OnceLock::get).for_each(|slab| slab.for_each_made(found));
            }
            Some(Content::Bucket(entries)) => entries.iter().for_each(|entry| found(entry.id)),
        }
    }
}

impl Slabs {
    /// Slabs with `cuts` planes between them, the first before the slot `first_cut`.
    pub(crate) fn new(first_cut: i64, step: i64, cuts: usize) -> Slabs {
        Slabs { first_cut, step, nodes: (0..=cuts).map(|_| OnceLock::new()).collect() }
    }

    fn visit(
        &self,
        region: SlotBox,
        owner: &impl Owner,
        wanted: &mut Wanted,
        found: &mut impl FnMut(u32, SlotBox) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let (last, start_of) = (self.nodes.len() - 1, |index: usize| self.first_cut + (index as i64 - 1) * self.step);
        let slot = wanted.page_of.unwrap_or(wanted.region.time.start).max(region.time.start);
        let first = ((slot - self.first_cut).div_euclid(self.step) + 1).clamp(0, last as i64) as usize;
        if first > 0 {
            wanted.sides_of_break(start_of(first));
        }
        for index in first..=last {
            let start = if index == 0 { region.time.start } else { start_of(index) };
            let end = if index == last { region.time.end } else { start_of(index + 1) };
            let slab = self.nodes[index].get_or_init(|| {
                owner.hold(size_of::<Node>() as isize);
                Box::new(Node::new(SlotBox { time: Slots { start, end }, ..region }, None))
            });
            slab.visit(owner, wanted, found)?;
            if index == last || !wanted.sides_of_break(end)[1] {
                break;
            }
        }
        Ok(())
    }
}

impl Content {
    fn bytes(&self) -> usize {
        let node = |node: &Node| size_of::<Node>() + node.members().as_ref().map_or(0, Members::bytes);
        match self {
            Content::Split { halves, .. } => halves.iter().map(node).sum(),
            Content::Slabs(slabs) => size_of::<Slabs>() + size_of_val(&*slabs.nodes),
            Content::Bucket(entries) => size_of_val(&**entries),
        }
    }
}

/// The members on either side of the plane.
fn partition(plane: Plane, pool: &Pool, members: &[u32]) -> [Vec<u32>; 2] {
    let (mut below, mut above) = (vec![0; members.len()], vec![0; members.len()]);
    let (mut lows, mut highs) = (0, 0);
    // Each member is written to both sides and then counted or not, since a branch here would be hard to predict.
    for &index in members {
        let [low, high] = plane.sides(&pool[index]);
        (below[lows], above[highs]) = (index, index);
        lows += usize::from(low);
        highs += usize::from(high);
    }
    below.truncate(lows);
    above.truncate(highs);
    below.shrink_to_fit();
    above.shrink_to_fit();
    [below, above]
}
