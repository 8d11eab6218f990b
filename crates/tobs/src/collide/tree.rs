//! A tree of bounding boxes in space and time, whose nodes are split when a search first gets to them.
//!
//! One short path therefore costs a few passes over the blocks, and a million legs cost one full build, O(n log n).

use std::sync::{Mutex, OnceLock, PoisonError};

use tobs_geom::{Block, BlockId, FOREVER, Point, Rect, Scene, Span, Tick};

use super::Probe;

const LEAF_SIZE: usize = 12;
/// The number of blocks from which a split is chosen.
const SAMPLE_SIZE: usize = 15;

/// A closed box around some blocks and their windows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hull {
    pub(crate) rect: Rect,
    pub(crate) time: Span,
}

impl Hull {
    /// What no search touches, and what leaves any other hull as it is.
    const EMPTY: Hull = Hull {
        rect: Rect { lo: Point::new(FOREVER, FOREVER), hi: Point::new(-FOREVER, -FOREVER) },
        time: Span { lo: FOREVER, hi: -FOREVER },
    };

    #[inline]
    pub(crate) fn of(block: Block<'_>) -> Hull {
        match (block.windows.first(), block.windows.last()) {
            (Some(first), Some(last)) => Hull { rect: block.rect, time: Span { lo: first.appear, hi: last.disappear } },
            _ => Hull::EMPTY,
        }
    }

    #[inline]
    fn join(self, other: Hull) -> Hull {
        let time = Span { lo: self.time.lo.min(other.time.lo), hi: self.time.hi.max(other.time.hi) };
        Hull { rect: self.rect.hull(other.rect), time }
    }

    /// The values that a node can be split by. Splitting by each end apart keeps long, nested walls apart.
    #[inline]
    fn keys(self) -> [Tick; 5] {
        [self.rect.lo.x, self.rect.lo.y, self.rect.hi.x, self.rect.hi.y, self.time.lo]
    }
}

/// The tree of one scene, which every search must be given again.
#[derive(Debug)]
pub(crate) struct BlockTree {
    hull: Hull,
    /// Its blocks, until it is split.
    unsplit: Mutex<Vec<BlockId>>,
    body: OnceLock<Body>,
}

#[derive(Debug)]
enum Body {
    Leaf(Vec<BlockId>),
    Halves(Box<[BlockTree; 2]>),
}

impl BlockTree {
    pub(crate) fn new(scene: &Scene) -> BlockTree {
        BlockTree::around(scene, scene.blocks().map(|block| block.id).collect())
    }

    fn around(scene: &Scene, mut blocks: Vec<BlockId>) -> BlockTree {
        blocks.shrink_to_fit();
        let hull = blocks.iter().fold(Hull::EMPTY, |hull, &id| hull.join(Hull::of(scene.block(id))));
        BlockTree { hull, unsplit: Mutex::new(blocks), body: OnceLock::new() }
    }

    /// Shows `probe` the blocks that it may touch, roughly from near to far, and returns the steps that this took.
    pub(crate) fn search(&self, scene: &Scene, probe: &mut dyn Probe) -> usize {
        if probe.entry(self.hull).is_some() { self.enter(scene, probe) } else { 1 }
    }

    fn enter(&self, scene: &Scene, probe: &mut dyn Probe) -> usize {
        match self.body.get_or_init(|| self.split(scene)) {
            Body::Leaf(blocks) => {
                blocks.iter().for_each(|&id| probe.visit(scene.block(id)));
                blocks.len()
            }
            Body::Halves(halves) => {
                let [low, high] = &**halves;
                match (probe.entry(low.hull), probe.entry(high.hull)) {
                    (None, None) => 1,
                    (Some(_), None) => 1 + low.enter(scene, probe),
                    (None, Some(_)) => 1 + high.enter(scene, probe),
                    (Some(a), Some(b)) if a <= b => 1 + low.enter(scene, probe) + high.search(scene, probe),
                    (Some(_), Some(_)) => 1 + high.enter(scene, probe) + low.search(scene, probe),
                }
            }
        }
    }

    fn split(&self, scene: &Scene) -> Body {
        let mut blocks = std::mem::take(&mut *self.unsplit.lock().unwrap_or_else(PoisonError::into_inner));
        let count = blocks.len();
        if count <= LEAF_SIZE {
            return Body::Leaf(blocks);
        }
        let hull = |id: BlockId| Hull::of(scene.block(id));
        let (which, pivot) = widest_key(std::array::from_fn(|at| hull(blocks[at * (count - 1) / (SAMPLE_SIZE - 1)])));
        let key = |id: &BlockId| hull(*id).keys()[which];
        let mut high = partition(&mut blocks, |id| key(id) < pivot);
        if blocks.len().min(high.len()) <= count / 8 {
            // The sample misled; the true median keeps the depth logarithmic.
            blocks.append(&mut high);
            blocks.select_nth_unstable_by_key(count / 2, |id| (key(id), *id));
            high = blocks.split_off(count / 2);
        }
        Body::Halves(Box::new([blocks, high].map(|half| BlockTree::around(scene, half))))
    }
}

/// Keeps the blocks that are low, and returns the others. Both stay in order, so that later passes read memory in order.
fn partition(blocks: &mut Vec<BlockId>, is_low: impl Fn(&BlockId) -> bool) -> Vec<BlockId> {
    let (mut high, mut lows) = (blocks.clone(), 0);
    // Writing each block to both sides avoids a branch that no processor can predict.
    for index in 0..blocks.len() {
        let id = blocks[index];
        (blocks[lows], high[index - lows]) = (id, id);
        lows += usize::from(is_low(&id));
    }
    high.truncate(blocks.len() - lows);
    blocks.truncate(lows);
    high
}

/// Which of the [`Hull::keys`] spreads the sample most, and its median.
fn widest_key(sample: [Hull; SAMPLE_SIZE]) -> (usize, Tick) {
    let sorted = |value: &dyn Fn(Hull) -> Tick| {
        let mut values = sample.map(value);
        values.sort_unstable();
        values
    };
    let typical_life = sorted(&|hull| hull.time.length())[SAMPLE_SIZE / 2];
    let spreads = (0..5).map(|which| {
        let values = sorted(&|hull| hull.keys()[which]);
        let spread = values[SAMPLE_SIZE - 2] - values[1];
        // Times part blocks only as far as those are short-lived.
        (if which == 4 { spread - 2 * typical_life } else { spread }, which, values[SAMPLE_SIZE / 2])
    });
    spreads.max().map_or((0, 0), |(_, which, median)| (which, median))
}
