//! The timetable as a value: what it was made with, and what has been added and removed since.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use tobs_geom::{Block, BlockId, Budget, FOREVER, Rect, Scene, Span, Stopped};

use crate::folded::Folded;
use crate::hull::Hull;
use crate::layer::{Kind, Layer, Visitor, is_permanent};

/// The blocks of a scene, indexed by place and time. Clones share their memory.
///
/// Changes are kept in lists that every question reads, and that every further change copies. After a few hundred of
/// them, make a new timetable.
#[derive(Clone)]
pub struct Timetable {
    pub(crate) base: Arc<Layer>,
    /// The blocks of the base that are gone, by rising number.
    removed: Vec<BlockId>,
    /// Those of them that were part of the floor, in the order in which they went.
    removed_floor: Vec<BlockId>,
    pub(crate) added: Vec<Added>,
    next: BlockId,
}

/// Blocks that were added together.
#[derive(Clone)]
pub(crate) struct Added {
    /// The number that its first block got.
    pub(crate) first: BlockId,
    pub(crate) hull: Hull,
    pub(crate) layer: Arc<Layer>,
}

/// How a timetable differs from one that it was made from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Difference {
    /// Rectangles around all that was added or removed.
    pub places: Vec<Rect>,
    /// Beside each of those, a time around all its windows.
    pub times: Vec<Span>,
}

impl Timetable {
    /// The timetable of the blocks of `scene`. Costs O(1): its trees are built as questions need them.
    pub fn new(scene: Scene) -> Timetable {
        Timetable::with_folded(scene, Vec::new())
    }

    /// The same, with some blocks standing for folded ones. Those have no windows in `scene`, and their numbers rise.
    pub fn with_folded(scene: Scene, folded: Vec<(BlockId, Arc<dyn Folded>)>) -> Timetable {
        let base = Arc::new(Layer::new(scene, folded));
        Timetable { next: BlockId(base.len()), base, removed: Vec::new(), removed_floor: Vec::new(), added: Vec::new() }
    }

    /// The scene that it was made with: its bounds, its robot, and the blocks before any change.
    pub fn base(&self) -> &Scene {
        &self.base.scene
    }

    /// Whether [`Timetable::base`] is all there is to it: nothing is folded, added or removed.
    pub fn is_plain(&self) -> bool {
        self.base.folded.is_empty() && self.removed.is_empty() && self.added.is_empty()
    }

    /// Whether it has a folded block, or had one when it was made.
    pub fn has_folded(&self) -> bool {
        !self.base.folded.is_empty() || self.added.iter().any(|added| !added.layer.folded.is_empty())
    }

    /// Whether a folded block is part of an agent's route, or one was when it was made.
    #[doc(hidden)]
    pub fn has_walks(&self) -> bool {
        self.base.has_walks || self.added.iter().any(|added| added.layer.has_walks)
    }

    /// The floor as it was made.
    pub fn floor(&self) -> impl Iterator<Item = Block<'_>> {
        self.base.scene.blocks().filter(|block| is_permanent(*block))
    }

    /// The blocks of the floor that have been removed since, in the order in which they went.
    pub fn removed_floor(&self) -> &[BlockId] {
        &self.removed_floor
    }

    /// The number that the next block to be added will get.
    pub fn next_block(&self) -> BlockId {
        self.next
    }

    /// This timetable and the blocks that `other` was made with. They are numbered from [`Timetable::next_block`] on.
    #[must_use]
    pub fn with_blocks_of(&self, other: &Timetable) -> Timetable {
        let (mut changed, layer) = (self.clone(), Arc::clone(&other.base));
        let hull = Kind::ALL.into_iter().map(|kind| layer.tree(kind).hull()).fold(Hull::EMPTY, Hull::join);
        changed.next.0 += layer.len();
        if hull != Hull::EMPTY {
            changed.added.push(Added { first: self.next, hull, layer });
        }
        changed
    }

    /// This timetable without the blocks of these numbers. Blocks that were added together can only go together.
    #[must_use]
    pub fn without_blocks(&self, numbers: Range<BlockId>) -> Timetable {
        let mut changed = self.clone();
        changed.added.retain(|added| !numbers.contains(&added.first));
        for id in (numbers.start.0..numbers.end.0.min(self.base.len())).map(BlockId).filter(|&id| self.has(id)) {
            changed.removed.push(id);
            changed.removed_floor.extend(is_permanent(self.base.scene.block(id)).then_some(id));
        }
        changed.removed.sort_unstable();
        changed
    }

    /// The same blocks for a robot of another half size. Costs O(n).
    #[must_use]
    pub fn with_half_size(&self, half_size: tobs_geom::Point) -> Timetable {
        let base = Layer::new(self.base.scene.clone().with_half_size(half_size), self.base.folded.clone());
        Timetable { base: Arc::new(base), ..self.clone() }
    }

    /// How it differs from `earlier`; `None` unless it was made from that by adding and removing.
    pub fn difference(&self, earlier: &Timetable) -> Option<Difference> {
        let is_later =
            self.removed_floor.starts_with(&earlier.removed_floor) && earlier.removed.iter().all(|&id| !self.has(id));
        (Arc::ptr_eq(&self.base, &earlier.base) && is_later).then(|| {
            let removed = self.removed.iter().filter(|&&id| earlier.has(id)).map(|&id| {
                let block = self.base.scene.block(id);
                let always = Hull { rect: block.rect, time: Span::new(-FOREVER, FOREVER) };
                if block.windows.is_empty() { always } else { Hull::of(block) }
            });
            let all = removed.chain(self.added_beyond(earlier)).chain(earlier.added_beyond(self));
            let (places, times) = all.map(|hull| (hull.rect, hull.time)).unzip();
            Difference { places, times }
        })
    }

    /// Where and when the blocks are that were added to this timetable and are not in `other`.
    fn added_beyond(&self, other: &Timetable) -> impl Iterator<Item = Hull> {
        let is_in_other = |added: &Added| {
            let place = other.added.binary_search_by_key(&added.first, |each| each.first);
            place.is_ok_and(|place| Arc::ptr_eq(&other.added[place].layer, &added.layer))
        };
        self.added.iter().filter(move |added| !is_in_other(added)).map(|added| added.hull)
    }

    /// Whether this block of the base is still there.
    #[inline]
    pub(crate) fn has(&self, id: BlockId) -> bool {
        self.removed.binary_search(&id).is_err()
    }

    /// Shows `visitor` every block that it may touch, the floor included, and returns the steps that this took.
    ///
    /// Within each kind, near blocks come roughly before far ones.
    pub fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, Stopped> {
        let mut steps = 1 + self.base.search(visitor, |id| self.has(id).then_some(id), budget)?;
        for Added { first, hull, layer } in &self.added {
            if visitor.entry(*hull).is_some() {
                steps += layer.search(visitor, |id| Some(BlockId(first.0 + id.0)), budget)?;
            }
        }
        Ok(steps)
    }
}

impl fmt::Debug for Timetable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Timetable");
        fields.field("blocks", &self.base.len()).field("folded", &self.base.folded.len());
        fields.field("removed", &self.removed.len()).field("added", &self.added.len()).finish()
    }
}
