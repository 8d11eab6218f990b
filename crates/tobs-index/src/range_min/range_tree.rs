//! A range tree with fractional cascading, for the queries that are hard for the k-d tree.
//!
//! A point's *rank* is its index in the order of x. Layer k holds the ranks in blocks of `BUCKET << k` consecutive
//! ones, each block in order of y; a *place* is an index into a layer. The points of a rectangle are then O(log n) runs
//! of places, and a tree of lower bounds over each layer finds the lightest point of a run.

use std::ops::Range;

use tobs_geom::{Axis, Point, Rect};

use super::kd_tree::KdTree;
use super::{PointId, SLOPES, row_of, weight};
use crate::Effort;
use crate::lanes::INFINITE;
use crate::sorted::Sorted;

/// The places in one bucket. A run that is no longer than this is scanned.
const BUCKET: usize = 32;

#[derive(Debug)]
pub(super) struct RangeTree {
    /// In order of x, then y, then id.
    by_rank: Vec<(Point, PointId)>,
    /// The x of each rank.
    xs: Sorted,
    /// The y of each place in the top layer.
    ys: Sorted,
    layers: Vec<Layer>,
}

#[derive(Debug)]
struct Layer {
    ranks: Vec<u32>,
    /// One for each bucket, and one more for the end.
    tallies: Vec<Tally>,
}

/// Which places of one bucket hold a rank from the upper half of their block. It lets [`Layer::cascade`] count in O(1).
#[derive(Clone, Copy, Debug)]
struct Tally {
    /// How many such places all earlier buckets have.
    before: u32,
    /// A bit for each such place in this bucket.
    bits: u32,
}

impl Layer {
    fn new(ranks: Vec<u32>, half: usize) -> Layer {
        let (mut tallies, mut before) = (Vec::with_capacity(ranks.len() / BUCKET + 2), 0);
        for bucket in ranks.chunks(BUCKET).chain([&[][..]]) {
            let bits = bucket.iter().rev().fold(0, |bits, &rank| bits << 1 | u32::from(rank as usize & half != 0));
            tallies.push(Tally { before, bits });
            before += bits.count_ones();
        }
        Layer { ranks, tallies }
    }

    /// Where `place`, of the block that begins at `start`, falls in each half of that block on the layer below.
    fn cascade(&self, start: usize, half: usize, place: usize) -> [usize; 2] {
        let Tally { before, bits } = self.tallies[place / BUCKET];
        // Each earlier block is full, so half of its points are upper ones.
        let upper = (before + (bits & ((1 << (place % BUCKET)) - 1)).count_ones()) as usize - start / 2;
        [place - upper, start + half + upper]
    }
}

/// For each layer and slope in use, a binary tree over the layer's buckets that bounds their live weights from below.
///
/// A deletion changes nothing here, since the bounds stay true, only too low. A query that is misled by one raises it,
/// so each deletion causes that extra work once.
#[derive(Clone, Debug, Default)]
pub(super) struct LowerBounds {
    by_layer: Vec<[Vec<i64>; 8]>,
}

impl LowerBounds {
    pub(super) fn bytes(&self) -> usize {
        self.by_layer.iter().flatten().map(|bounds| size_of_val(&**bounds)).sum()
    }
}

struct Search<'a> {
    tree: &'a RangeTree,
    points: &'a KdTree,
    rect: Rect,
    /// The ranks in the rectangle's range of x.
    ranks: Range<usize>,
    slope: Point,
    best_weight: i64,
    best: Option<PointId>,
    steps: u64,
}

impl RangeTree {
    /// Calls `check_budget` between its passes over the points with the bytes in use, and stops if that fails.
    pub(super) fn new<E>(points: &KdTree, check_budget: impl Fn(usize) -> Result<(), E>) -> Result<RangeTree, E> {
        let mut by_rank: Vec<_> = (0..points.len() as u32).map(|id| (points.point(PointId(id)), PointId(id))).collect();
        check_budget(size_of_val(&*by_rank))?;
        by_rank.sort_unstable_by_key(|&(point, id)| (point, id.0));
        let mut by_y: Vec<(i64, u32)> = by_rank.iter().map(|(point, _)| point.y).zip(0..).collect();
        check_budget(size_of_val(&*by_rank))?;
        by_y.sort_unstable();
        let (ys, mut ranks): (Vec<i64>, Vec<u32>) = by_y.into_iter().unzip();
        let (mut layers, mut half) = (Vec::new(), ys.len().next_power_of_two().max(BUCKET) / 2);
        while 2 * half >= BUCKET {
            check_budget(size_of_val(&*by_rank) + size_of_val(&*ys) + layers.len() * size_of_val(&*ranks))?;
            let mut below = vec![0; ranks.len()];
            for (block, parted) in ranks.chunks(2 * half).zip(below.chunks_mut(2 * half)) {
                let mut next = [0, half];
                for &rank in block {
                    let place = &mut next[usize::from(rank as usize & half != 0)];
                    parted[*place] = rank;
                    *place += 1;
                }
            }
            layers.push(Layer::new(std::mem::replace(&mut ranks, below), half));
            half /= 2;
        }
        layers.reverse();
        let xs = Sorted::new(by_rank.iter().map(|(point, _)| point.x).collect());
        Ok(RangeTree { by_rank, xs, ys: Sorted::new(ys), layers })
    }

    pub(super) fn lightest(
        &self,
        rect: Rect,
        slope: Point,
        points: &KdTree,
        lower_bounds: &mut LowerBounds,
        effort: &mut Effort,
    ) -> Option<PointId> {
        let mut search =
            Search { tree: self, points, rect, ranks: 0..0, slope, best_weight: INFINITE, best: None, steps: 1 };
        let (top, run) = (self.layers.len() - 1, self.ys.places(rect.span(Axis::Y)));
        if run.len() <= BUCKET {
            search.scan(self.layers[top].ranks[run].iter().map(|&rank| rank as usize));
        } else {
            search.ranks = self.xs.places(rect.span(Axis::X));
            if search.ranks.len() <= BUCKET {
                search.scan(search.ranks.clone());
            } else {
                lower_bounds.by_layer.resize_with(self.layers.len(), Default::default);
                search.search_block(top, 0, run, lower_bounds);
            }
        }
        effort.add(search.steps);
        search.best
    }

    /// Lowers the bounds over a point that is live again.
    pub(super) fn reinsert(&self, point: Point, id: PointId, lower_bounds: &mut LowerBounds) {
        let rank = self.by_rank.partition_point(|&(other, other_id)| (other, other_id.0) < (point, id.0));
        for (index, (layer, by_slope)) in self.layers.iter().zip(&mut lower_bounds.by_layer).enumerate() {
            let start = rank - rank % (BUCKET << index);
            let block = &layer.ranks[start..layer.ranks.len().min(start + (BUCKET << index))];
            let place =
                start + block.partition_point(|&r| (self.by_rank[r as usize].0.y, r as usize) < (point.y, rank));
            for (bounds, slope) in by_slope.iter_mut().zip(SLOPES).filter(|(bounds, _)| !bounds.is_empty()) {
                let mut node = bounds.len() / 2 + place / BUCKET;
                while node > 0 {
                    bounds[node] = bounds[node].min(weight(slope, point));
                    node /= 2;
                }
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let layer_bytes = |layer: &Layer| size_of_val(&*layer.ranks) + size_of_val(&*layer.tallies);
        size_of_val(&*self.by_rank)
            + self.xs.bytes()
            + self.ys.bytes()
            + self.layers.iter().map(layer_bytes).sum::<usize>()
    }
}

impl Search<'_> {
    /// Takes a point if it is the best so far. Returns its weight, or [`INFINITE`] if it is not live.
    fn offer(&mut self, rank: usize) -> i64 {
        let (point, id) = self.tree.by_rank[rank];
        let weight = if self.points.is_live(id) { weight(self.slope, point) } else { INFINITE };
        if weight < self.best_weight {
            (self.best_weight, self.best) = (weight, Some(id));
        }
        weight
    }

    fn scan(&mut self, ranks: impl Iterator<Item = usize>) {
        for rank in ranks {
            if self.rect.contains(self.tree.by_rank[rank].0) {
                self.offer(rank);
            }
        }
    }

    /// A lower bound on the weights among `ranks`: that of the lightest corner of the rectangle, cut to their range of
    /// x.
    fn floor(&self, ranks: Range<usize>) -> i64 {
        let (first, end) = (ranks.start.max(self.ranks.start), ranks.end.min(self.ranks.end));
        let x = self.tree.by_rank[if self.slope.x < 0 { end - 1 } else { first }].0.x;
        weight(self.slope, Point::new(x, if self.slope.y < 0 { self.rect.hi.y } else { self.rect.lo.y }))
    }

    /// Searches the block that begins at `start` on the layer `index`. `run` is those of its places that are in the
    /// rectangle's range of y.
    fn search_block(&mut self, index: usize, start: usize, run: Range<usize>, lower_bounds: &mut LowerBounds) {
        let (layer, size) = (&self.tree.layers[index], BUCKET << index);
        if run.is_empty() || start + size <= self.ranks.start || self.ranks.end <= start {
            return;
        }
        if self.best.is_some() && self.floor(start..start + size) >= self.best_weight {
            return;
        }
        self.steps += 1;
        if run.len() <= BUCKET {
            let wanted = self.ranks.clone();
            let ranks = layer.ranks[run].iter().map(|&rank| rank as usize);
            self.scan(ranks.filter(|rank| wanted.contains(rank)));
        } else if self.ranks.start <= start && start + size <= self.ranks.end {
            let (bounds, buckets) =
                (&mut lower_bounds.by_layer[index][row_of(self.slope)], 1 << (self.tree.layers.len() - 1));
            bounds.resize(2 * buckets, -INFINITE);
            self.search_buckets(layer, bounds, (buckets + start / BUCKET) >> index, start..start + size, &run);
        } else {
            let [from, to] = [run.start, run.end].map(|place| layer.cascade(start, size / 2, place));
            for half in if self.slope.x < 0 { [1, 0] } else { [0, 1] } {
                self.search_block(index - 1, start + half * size / 2, from[half]..to[half], lower_bounds);
            }
        }
    }

    /// Searches the part of `run` under one node of the tree `bounds`, which spans `places`, and updates the node's
    /// bound.
    fn search_buckets(
        &mut self,
        layer: &Layer,
        bounds: &mut [i64],
        node: usize,
        places: Range<usize>,
        run: &Range<usize>,
    ) {
        if bounds[node] >= self.best_weight || places.end <= run.start || run.end <= places.start {
            return;
        }
        self.steps += 1;
        if places.len() == BUCKET {
            let inside = &layer.ranks[places.start.max(run.start)..places.end.min(run.end)];
            let least = inside.iter().fold(INFINITE, |least, &rank| least.min(self.offer(rank as usize)));
            if inside.len() == BUCKET {
                bounds[node] = least;
            }
            return;
        }
        let middle = places.start.midpoint(places.end);
        let mut children = [(2 * node, places.start..middle), (2 * node + 1, middle..places.end)];
        if bounds[2 * node + 1] < bounds[2 * node] {
            children.reverse();
        }
        for (child, places) in children {
            self.search_buckets(layer, bounds, child, places, run);
        }
        bounds[node] = bounds[2 * node].min(bounds[2 * node + 1]);
    }
}
