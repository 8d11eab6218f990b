//! The shape that both box trees share: eight children a node, compared side by side, and no pointers.
//!
//! A *group* is eight siblings, and a *lane* is one of its eight places. Level 0 holds the items. On each higher level,
//! lane `i % 8` of group `i / 8` holds the bounds of group `i` of the level below.

use tobs_geom::{Budget, Stopped};

/// The number of children of a node.
pub(crate) const WIDTH: usize = 8;

/// More than any coordinate or weight, yet small enough that the sum of two does not overflow.
pub(crate) const INFINITE: i64 = i64::MAX / 2;

/// Enough levels for 2³² items.
const MAX_LEVELS: usize = 11;

/// Where each level of a tree begins, counted in groups.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels {
    items: usize,
    starts: [usize; MAX_LEVELS + 1],
    /// The level of the root, which is one group.
    pub(crate) top: usize,
}

impl Levels {
    pub(crate) fn over(items: u32) -> Levels {
        let mut levels = Levels { items: items as usize, starts: [0; MAX_LEVELS + 1], top: 0 };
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

    /// The number of lanes in use on a level.
    #[inline]
    pub(crate) fn lanes_on(&self, level: usize) -> usize {
        level.checked_sub(1).map_or(self.items, |below| self.groups_on(below))
    }

    #[inline]
    pub(crate) fn groups_on(&self, level: usize) -> usize {
        self.starts[level + 1] - self.starts[level]
    }

    #[inline]
    pub(crate) fn groups(&self) -> usize {
        self.starts[self.top + 1]
    }
}

/// Orders `items` for a box tree by splitting them again and again, always at a power of two. The items under any node
/// then lie close together.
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
