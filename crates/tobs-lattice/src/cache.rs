//! The slabs that have been made. A slab depends only on the scene, so it may be dropped and made again.

use std::collections::HashMap;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use tobs_geom::Span;

use crate::board::{Area, Step};
use crate::slab::{STEPS, Slab};

/// All slabs are dropped once they take this many bytes, and this many times as much as the largest.
const KEPT_BYTES: usize = 1 << 24;
const KEPT_SLABS: usize = 64;

/// A slab is dropped if no search has used it while the scene changed this many times.
const KEPT_CHANGES: usize = 32;

/// One slab. One thread makes it, and only those that need the same one wait.
#[derive(Default)]
pub(crate) struct Slot {
    pub(crate) slab: OnceCell<Arc<Slab>>,
    pub(crate) outdated: Option<Outdated>,
}

/// The same steps of an earlier scene, which differs only within an area.
#[derive(Clone)]
pub(crate) struct Outdated {
    pub(crate) slab: Arc<Slab>,
    pub(crate) area: Area,
}

/// Where and when a scene has changed.
pub(crate) struct Change {
    pub(crate) area: Area,
    pub(crate) steps: Span,
}

struct Kept {
    slot: Arc<Slot>,
    /// How often the scene has changed since it was used.
    age: usize,
}

#[derive(Default)]
pub(crate) struct Cache {
    /// By their first steps.
    slabs: HashMap<Step, Kept>,
    bytes: usize,
    largest: usize,
}

impl Cache {
    /// The slot of the slab that begins with the step `first`.
    pub(crate) fn slot(&mut self, first: Step) -> Arc<Slot> {
        let kept = self.slabs.entry(first).or_insert_with(|| Kept { slot: Arc::default(), age: 0 });
        kept.age = 0;
        Arc::clone(&kept.slot)
    }

    /// Counts a slab that has been made.
    pub(crate) fn count(&mut self, slab: &Slab) {
        (self.bytes, self.largest) = (self.bytes + slab.bytes(), self.largest.max(slab.bytes()));
        if self.bytes > KEPT_BYTES.max(KEPT_SLABS * self.largest) {
            *self = Cache::default();
        }
    }

    /// The cache of the scene after `changes`. It shares the slabs that they do not touch, and the others are outdated.
    pub(crate) fn changed(&self, changes: &[Change]) -> Cache {
        let mut cache = Cache { largest: self.largest, ..Cache::default() };
        for (&first, Kept { slot, age }) in self.slabs.iter().filter(|(_, kept)| kept.age < KEPT_CHANGES) {
            let steps = Span::new(first - 1, first + STEPS as Step - 1);
            let touching = changes.iter().filter(|change| change.steps.intersection(steps).is_some());
            let (slab, mut area) = match (slot.slab.get(), &slot.outdated) {
                (Some(slab), _) => (slab, None),
                (None, Some(Outdated { slab, area })) => (slab, Some(*area)),
                (None, None) => continue,
            };
            area = touching.map(|change| change.area).chain(area).reduce(Area::hull);
            cache.bytes += slab.bytes();
            let slot = match area {
                Some(area) => Slot { slab: OnceCell::new(), outdated: Some(Outdated { slab: Arc::clone(slab), area }) },
                None => Slot { slab: OnceCell::with_value(Arc::clone(slab)), outdated: None },
            };
            cache.slabs.insert(first, Kept { slot: Arc::new(slot), age: age + 1 });
        }
        cache
    }
}
