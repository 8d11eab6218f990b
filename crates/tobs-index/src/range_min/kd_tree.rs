//! A k-d tree whose nodes know how far their live points extend in eight directions.

use std::sync::Arc;

use tobs_geom::{Budget, Point, Rect, Stopped};

use super::{PointId, SLOPES, row_of, weight};
use crate::checkpoint::checkpoint;
use crate::lanes::{INFINITE, Levels, WIDTH, arrange};

/// One value for each child of a node.
type Lanes = [i64; WIDTH];

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Leaf {
    x: Lanes,
    y: Lanes,
}

/// For each slope and each child, the least weight of a live point.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Node {
    least: [Lanes; 8],
}

#[derive(Clone, Debug)]
pub(super) struct KdTree {
    leaves: Arc<[Leaf]>,
    /// For each leaf, a bit for each of its points that is live.
    live: Vec<u8>,
    /// The groups of levels 1 and up.
    nodes: Vec<Node>,
    levels: Levels,
}

struct Search {
    rect: Rect,
    slope: Point,
    /// The rows of [`Node::least`] that bound the weight: those for the slope's x part, its y part, and the whole
    /// slope.
    rows: [usize; 3],
    /// The least that the x term and the y term of a weight can be within `rect`.
    floor: Point,
    best_weight: i64,
    best: Option<PointId>,
}

impl KdTree {
    pub(super) fn new(points: &[Point], budget: &Budget) -> Result<(KdTree, Vec<PointId>), Stopped> {
        let levels = Levels::over(u32::try_from(points.len()).map_err(|_| Stopped::Memory)?);
        let mut items: Vec<(Point, u32)> = points.iter().copied().zip(0..).collect();
        arrange(&mut items, 0, budget, &|block, count, depth| {
            match depth % 2 {
                0 => block.select_nth_unstable_by_key(count, |(point, _)| wide_key(point.x, point.y)),
                _ => block.select_nth_unstable_by_key(count, |(point, _)| wide_key(point.y, point.x)),
            };
        })?;
        let mut leaves = vec![Leaf::default(); levels.groups_on(0)];
        let (mut live, mut ids) = (vec![0; leaves.len()], vec![PointId(0); points.len()]);
        for (place, (point, index)) in items.into_iter().enumerate() {
            let (leaf, lane) = (place / WIDTH, place % WIDTH);
            (leaves[leaf].x[lane], leaves[leaf].y[lane]) = (point.x, point.y);
            live[leaf] |= 1 << lane;
            ids[index as usize] = PointId(place as u32);
        }
        let nodes = vec![Node { least: [[INFINITE; WIDTH]; 8] }; levels.groups() - leaves.len()];
        let mut index = KdTree { leaves: leaves.into(), live, nodes, levels };
        for level in 0..levels.top {
            for group in 0..levels.groups_on(level) {
                checkpoint(budget, group)?;
                index.refresh(level, group);
            }
        }
        Ok((index, ids))
    }

    pub(super) fn len(&self) -> usize {
        self.levels.lanes_on(0)
    }

    #[inline]
    pub(super) fn is_live(&self, id: PointId) -> bool {
        self.live[id.0 as usize / WIDTH] >> (id.0 as usize % WIDTH) & 1 == 1
    }

    #[inline]
    pub(super) fn point(&self, id: PointId) -> Point {
        let (leaf, lane) = (&self.leaves[id.0 as usize / WIDTH], id.0 as usize % WIDTH);
        Point::new(leaf.x[lane], leaf.y[lane])
    }

    pub(super) fn set_live(&mut self, id: PointId, live: bool) {
        let (mut group, lane) = (id.0 as usize / WIDTH, id.0 as usize % WIDTH);
        self.live[group] = self.live[group] & !(1 << lane) | u8::from(live) << lane;
        for level in 0..self.levels.top {
            if !self.refresh(level, group) {
                break;
            }
            group /= WIDTH;
        }
    }

    /// The answer to [`RangeMin::lightest`](super::RangeMin::lightest), or `None` if `fuel` runs out. Each node takes
    /// one unit.
    pub(super) fn lightest(&self, rect: Rect, slope: Point, fuel: &mut u64) -> Option<Option<PointId>> {
        let rows = [usize::from(slope.x > 0), 2 + usize::from(slope.y > 0), row_of(slope)];
        let floor =
            Point::new((slope.x * rect.lo.x).min(slope.x * rect.hi.x), (slope.y * rect.lo.y).min(slope.y * rect.hi.y));
        let mut search = Search { rect, slope, rows, floor, best_weight: INFINITE, best: None };
        self.visit(self.levels.top, 0, &mut search, fuel)?;
        Some(search.best)
    }

    pub(super) fn shared_bytes(&self) -> usize {
        size_of_val(&*self.leaves)
    }

    pub(super) fn own_bytes(&self) -> usize {
        self.live.len() + size_of_val(&*self.nodes)
    }

    #[inline]
    fn node_index(&self, level: usize, group: usize) -> usize {
        self.levels.start(level) - self.leaves.len() + group
    }

    /// Recomputes the least weights of one group, stores them in its parent, and tells whether they changed.
    fn refresh(&mut self, level: usize, group: usize) -> bool {
        let mut least = [INFINITE; 8];
        if level == 0 {
            let (leaf, mut live) = (&self.leaves[group], self.live[group]);
            while live != 0 {
                let lane = live.trailing_zeros() as usize;
                live &= live - 1;
                for (least, slope) in least.iter_mut().zip(SLOPES) {
                    *least = weight(slope, Point::new(leaf.x[lane], leaf.y[lane])).min(*least);
                }
            }
        } else {
            for (least, row) in least.iter_mut().zip(&self.nodes[self.node_index(level, group)].least) {
                for &value in row {
                    *least = value.min(*least);
                }
            }
        }
        let parent = self.node_index(level + 1, group / WIDTH);
        let mut changed = false;
        for (row, value) in self.nodes[parent].least.iter_mut().zip(least) {
            changed |= row[group % WIDTH] != value;
            row[group % WIDTH] = value;
        }
        changed
    }

    fn visit(&self, level: usize, group: usize, search: &mut Search, fuel: &mut u64) -> Option<()> {
        *fuel = fuel.checked_sub(1)?;
        if level == 0 {
            self.scan(group, search);
            return Some(());
        }
        let least = &self.nodes[self.node_index(level, group)].least;
        let Search { rect, slope, rows: [x_row, y_row, row], floor, .. } = *search;
        let mut candidates = Candidates::select(|lane| {
            let meets = (least[0][lane] <= -rect.lo.x)
                & (least[1][lane] <= rect.hi.x)
                & (least[2][lane] <= -rect.lo.y)
                & (least[3][lane] <= rect.hi.y);
            // A second lower bound: the weight of the lightest corner of the child's box, cut to the rectangle.
            let x_part = if slope.x == 0 { 0 } else { least[x_row][lane].max(floor.x) };
            let y_part = if slope.y == 0 { 0 } else { least[y_row][lane].max(floor.y) };
            (least[row][lane].max(x_part + y_part), meets)
        });
        while let Some((lane, _)) = candidates.next_under(search.best_weight) {
            self.visit(level - 1, group * WIDTH + lane, search, fuel)?;
        }
        Some(())
    }

    #[inline]
    fn scan(&self, group: usize, search: &mut Search) {
        let (leaf, live, Search { rect, slope, .. }) = (&self.leaves[group], self.live[group], &*search);
        let mut candidates = Candidates::select(|lane| {
            let (x, y) = (leaf.x[lane], leaf.y[lane]);
            let inside = (rect.lo.x <= x) & (x <= rect.hi.x) & (rect.lo.y <= y) & (y <= rect.hi.y);
            (weight(*slope, Point::new(x, y)), inside & (live >> lane & 1 == 1))
        });
        if let Some((lane, weight)) = candidates.next_under(search.best_weight) {
            (search.best_weight, search.best) = (weight, Some(PointId((group * WIDTH + lane) as u32)));
        }
    }
}

/// The children of one node that a search has yet to visit, each with a lower bound on what it holds.
struct Candidates {
    bounds: Lanes,
    pending: u32,
}

impl Candidates {
    /// The children that pass. For each lane, `test` gives its lower bound and whether it passes.
    #[inline(always)]
    fn select(test: impl Fn(usize) -> (i64, bool)) -> Candidates {
        let (mut bounds, mut pending) = ([0; WIDTH], 0);
        for (lane, slot) in bounds.iter_mut().enumerate() {
            let (bound, passes) = test(lane);
            *slot = bound;
            pending |= u32::from(passes) << lane;
        }
        Candidates { bounds, pending }
    }

    /// Takes the lane with the least bound, and that bound, if it is under `best`.
    #[inline(always)]
    fn next_under(&mut self, best: i64) -> Option<(usize, i64)> {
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

/// Orders by `major`, then by `minor`, without a branch.
#[inline]
fn wide_key(major: i64, minor: i64) -> i128 {
    (i128::from(major) << 64) + i128::from(minor)
}
