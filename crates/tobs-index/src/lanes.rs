//! The shape that both box trees share: eight children a node, compared side by side, and no pointers.
//!
//! Level 0 holds the items in groups of eight. Lane `i % 8` of group `i / 8` on each higher level sums up group `i`
//! of the level below.

use tobs_geom::{Budget, Stopped};

/// The number of children of a node.
pub(crate) const WIDTH: usize = 8;

/// One value for each child of a node.
pub(crate) type Lanes = [i64; WIDTH];

/// More than any coordinate or weight. Two of these still add up.
pub(crate) const NOTHING: i64 = i64::MAX / 2;

/// Enough levels for 2³² items.
const MAX_LEVELS: usize = 11;

/// Where each level of a tree begins, counted in groups.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels {
    starts: [usize; MAX_LEVELS + 1],
    /// The level of the root, which is one group.
    pub(crate) top: usize,
}

impl Levels {
    pub(crate) fn over(items: u32) -> Levels {
        let mut levels = Levels { starts: [0; MAX_LEVELS + 1], top: 0 };
        let mut groups = (items as usize).div_ceil(WIDTH).max(1);
        loop {
            levels.starts[levels.top + 1] = levels.starts[levels.top] + groups;
            if groups == 1 {
                return levels;
            }
            groups = groups.div_ceil(WIDTH);
            levels.top += 1;
        }
    }

    #[inline]
    pub(crate) fn start(&self, level: usize) -> usize {
        self.starts[level]
    }

    pub(crate) fn groups_on(&self, level: usize) -> usize {
        self.starts[level + 1] - self.starts[level]
    }

    pub(crate) fn groups(&self) -> usize {
        self.starts[self.top + 1]
    }
}

/// The children of one node that a search has yet to visit, each with a lower bound on what it holds.
pub(crate) struct Candidates {
    bounds: Lanes,
    pending: u32,
}

impl Candidates {
    /// The children for which `judge` gives a bound and `true`.
    #[inline(always)]
    pub(crate) fn judged(judge: impl Fn(usize) -> (i64, bool)) -> Candidates {
        let (mut bounds, mut pending) = ([0; WIDTH], 0);
        for (lane, slot) in bounds.iter_mut().enumerate() {
            let (bound, passes) = judge(lane);
            *slot = bound;
            pending |= u32::from(passes) << lane;
        }
        Candidates { bounds, pending }
    }

    /// Takes the lane with the least bound, and that bound, if it is under `best`.
    #[inline(always)]
    pub(crate) fn next_under(&mut self, best: i64) -> Option<(usize, i64)> {
        let (mut chosen, mut least, mut rest) = (0, best, self.pending);
        while rest != 0 {
            let lane = rest.trailing_zeros() as usize % WIDTH;
            rest &= rest - 1;
            let bound = self.bounds[lane];
            chosen = if bound < least { lane } else { chosen };
            least = least.min(bound);
        }
        self.pending &= !(1 << chosen);
        (least < best).then_some((chosen, least))
    }
}

/// Orders `items` so that every aligned block whose size is a power of two is compact.
///
/// `cut(block, count, depth)` moves the `count` items that belong in the first part of a block to its front.
pub(crate) fn arrange<T>(
    items: &mut [T],
    depth: u32,
    budget: &Budget,
    cut: &impl Fn(&mut [T], usize, u32),
) -> Result<(), Stopped> {
    if items.len() <= WIDTH {
        return Ok(());
    }
    if items.len() >= 1024 {
        budget.check(size_of_val(items))?;
    }
    let count = items.len().next_power_of_two() / 2;
    cut(items, count, depth);
    let (front, back) = items.split_at_mut(count);
    arrange(front, depth + 1, budget, cut)?;
    arrange(back, depth + 1, budget, cut)
}
