//! Trees of bounding boxes in space and time: how a node is halved, and how a tree is searched.
//!
//! [`BoxTree`] lives in memory. A saved map stores a tree that is halved and searched by the same functions.

use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use smallvec::{SmallVec, smallvec};
use tobs_geom::{Axis, Budget, Stopped, Tick};

use crate::hull::Hull;

const LEAF_SIZE: usize = 12;

/// A split costs several passes over a node's items, so it is made only once so many searches have scanned them.
const SCANS_BEFORE_SPLIT: usize = 4;

/// The number of items from which a split is chosen.
const SAMPLE_SIZE: usize = 15;

/// The place of the time among the [`keys`].
const TIME: usize = 4;

/// A search of some tree of boxes.
pub trait Descent {
    /// What names a node.
    type Node;
    /// Why a node cannot be read.
    type Error;

    /// How soon the search gets to the box of `node`; `None` if nothing in it can matter any more.
    fn entry(&self, node: &Self::Node) -> Result<Option<i128>, Self::Error>;

    /// Gives the halves of `node`, or looks at the items of a leaf.
    fn open(&mut self, node: Self::Node) -> Result<Option<[Self::Node; 2]>, Self::Error>;
}

/// Opens the nodes under `root` that can matter, the nearer half first. Returns how many those were.
#[inline]
pub fn descend<D: Descent>(search: &mut D, root: D::Node) -> Result<usize, D::Error> {
    let (mut waiting, mut opened): (SmallVec<[D::Node; 32]>, usize) = (smallvec![root], 0);
    while let Some(mut node) = waiting.pop() {
        // What the search has found since this node was put aside may rule it out.
        if search.entry(&node)?.is_none() {
            continue;
        }
        opened += 1;
        while let Some([low, high]) = search.open(node)? {
            opened += 1;
            node = match (search.entry(&low)?, search.entry(&high)?) {
                (None, None) => break,
                (Some(_), None) => low,
                (None, Some(_)) => high,
                (Some(a), Some(b)) => {
                    let [near, far] = if a <= b { [low, high] } else { [high, low] };
                    waiting.push(far);
                    near
                }
            };
        }
    }
    Ok(opened)
}

/// A tree over numbered items, whose nodes are split when a search first gets to them.
///
/// One short path therefore costs a few passes over the items, and a million legs cost one full build, O(n log n). The
/// tree does not hold the items' hulls: every search is given the same function that tells them.
#[derive(Debug)]
pub struct BoxTree {
    hull: Hull,
    /// Its items, until it is split.
    unsplit: Mutex<Vec<u32>>,
    scans: AtomicUsize,
    body: OnceLock<Body>,
}

#[derive(Debug)]
enum Body {
    Leaf(Leaf),
    Halves(Box<[BoxTree; 2]>),
}

#[derive(Debug)]
struct Leaf {
    items: Vec<u32>,
    /// Their hulls, side by side, since a leaf that is collected from once is usually collected from often.
    hulls: OnceLock<Box<[Hull]>>,
}

impl BoxTree {
    /// The tree over `items`, which must rise. Costs O(n).
    pub fn new(mut items: Vec<u32>, hull: &impl Fn(u32) -> Hull) -> BoxTree {
        items.shrink_to_fit();
        let hull = items.iter().fold(Hull::EMPTY, |all, &item| all.join(hull(item)));
        BoxTree { hull, unsplit: Mutex::new(items), scans: 0.into(), body: OnceLock::new() }
    }

    /// The box around all its items.
    #[inline]
    pub fn hull(&self) -> Hull {
        self.hull
    }

    /// Its halves; or none, after `visit` has been shown the items of this leaf.
    #[inline]
    pub fn open(
        &self,
        hull: &impl Fn(u32) -> Hull,
        budget: &Budget,
        visit: impl FnOnce(&[u32]) -> Result<(), Stopped>,
    ) -> Result<Option<[&BoxTree; 2]>, Stopped> {
        match self.body.get().map_or_else(|| self.split(hull, budget), Ok)? {
            Body::Leaf(leaf) => visit(&leaf.items).map(|()| None),
            Body::Halves(halves) => Ok(Some(halves.each_ref())),
        }
    }

    /// Adds the items that meet `within` to `found`, in no fixed order. A node that lies wholly within is not split.
    pub fn collect(
        &self,
        within: Hull,
        hull: &impl Fn(u32) -> Hull,
        budget: &Budget,
        found: &mut Vec<u32>,
    ) -> Result<(), Stopped> {
        if !self.hull.meets(within) {
            return Ok(());
        }
        if self.body.get().is_none() {
            // The list is empty if another thread has just begun to split this node.
            let items = self.items();
            if !items.is_empty() && within.join(self.hull) == within {
                found.extend_from_slice(&items);
                return Ok(());
            } else if !items.is_empty() && self.scans.fetch_add(1, Ordering::Relaxed) < SCANS_BEFORE_SPLIT {
                found.extend(items.iter().filter(|&&item| hull(item).meets(within)));
                return Ok(());
            }
        }
        match self.body.get().map_or_else(|| self.split(hull, budget), Ok)? {
            Body::Leaf(Leaf { items, hulls }) => {
                let hulls = hulls.get_or_init(|| items.iter().map(|&item| hull(item)).collect());
                found.extend(items.iter().zip(hulls).filter(|(_, hull)| hull.meets(within)).map(|(&item, _)| item));
            }
            Body::Halves(halves) => {
                for half in halves.iter().filter(|half| half.hull.meets(within)) {
                    half.collect(within, hull, budget, found)?;
                }
            }
        }
        Ok(())
    }

    fn items(&self) -> MutexGuard<'_, Vec<u32>> {
        self.unsplit.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[cold]
    fn split(&self, hull: &impl Fn(u32) -> Hull, budget: &Budget) -> Result<&Body, Stopped> {
        budget.check(0)?;
        Ok(self.body.get_or_init(|| match mem::take(&mut *self.items()) {
            items if items.len() <= LEAF_SIZE => Body::Leaf(Leaf { items, hulls: OnceLock::new() }),
            items => Body::Halves(Box::new(halve(items, hull, Balance::Rough).map(|half| BoxTree::new(half, hull)))),
        }))
    }
}

/// How equal the halves of a node must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Balance {
    /// Each has over an eighth of the items. This is several times as fast.
    Rough,
    /// The first has half of them, rounded down.
    Exact,
}

/// Parts two or more `items` by the side of their hulls that varies most. Costs O(n).
pub fn halve(mut items: Vec<u32>, hull: &impl Fn(u32) -> Hull, balance: Balance) -> [Vec<u32>; 2] {
    let count = items.len();
    let split = Split::choose(std::array::from_fn(|at| hull(items[at * (count - 1) / (SAMPLE_SIZE - 1)])));
    let key = |item: u32| keys(hull(item))[split.key];
    if balance == Balance::Rough {
        let mut high = partition(&mut items, |item| key(item) < split.median);
        if items.len().min(high.len()) > count / 8 {
            return [items, high];
        }
        // The sample misled; the true median keeps the depth logarithmic.
        items.append(&mut high);
    }
    let mut keyed: Vec<(Tick, u32)> = items.into_iter().map(|item| (key(item), item)).collect();
    keyed.select_nth_unstable(count / 2);
    let (low, high) = keyed.split_at(count / 2);
    [low, high].map(|half| half.iter().map(|&(_, item)| item).collect())
}

/// The values that a node can be split by. Splitting by each end apart keeps long, nested walls apart.
#[inline]
fn keys(hull: Hull) -> [Tick; 5] {
    [hull.rect.lo.x, hull.rect.lo.y, hull.rect.hi.x, hull.rect.hi.y, hull.time.lo]
}

/// Keeps the items that are low, and returns the others. Both stay in order, so that later passes read memory in order.
fn partition(items: &mut Vec<u32>, is_low: impl Fn(u32) -> bool) -> Vec<u32> {
    let (mut high, mut lows) = (items.clone(), 0);
    // Writing each item to both sides avoids a branch that no processor can predict.
    for index in 0..items.len() {
        let item = items[index];
        (items[lows], high[index - lows]) = (item, item);
        lows += usize::from(is_low(item));
    }
    high.truncate(items.len() - lows);
    items.truncate(lows);
    high
}

/// One of the [`keys`], and its median in a sample.
struct Split {
    key: usize,
    median: Tick,
}

impl Split {
    /// Many searches ask about a place at all times, so a node is split by time only once its items share one place.
    fn choose(sample: [Hull; SAMPLE_SIZE]) -> Split {
        let sorted = |value: &dyn Fn(Hull) -> Tick| {
            let mut values = sample.map(value);
            values.sort_unstable();
            values
        };
        let values: [_; 5] = std::array::from_fn(|key| sorted(&|hull| keys(hull)[key]));
        let spread = |key: usize| values[key][SAMPLE_SIZE - 2] - values[key][1];
        let widest = (0..TIME).max_by_key(|&key| spread(key)).unwrap_or(0);
        let size = sorted(&|hull| hull.rect.span(Axis::BOTH[widest % 2]).length())[SAMPLE_SIZE / 2];
        let life = || sorted(&|hull| hull.time.length())[SAMPLE_SIZE / 2];
        let is_by_time = spread(widest) <= size / 2 && spread(TIME) - 2 * life() > spread(widest);
        let key = if is_by_time { TIME } else { widest };
        Split { key, median: values[key][SAMPLE_SIZE / 2] }
    }
}
