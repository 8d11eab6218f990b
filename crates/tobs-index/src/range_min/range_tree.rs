//! A range tree with fractional cascading, for the queries that are hard for the k-d tree.
//!
//! Points go by their rank in x. Layer k holds them in blocks of `BUCKET << k` consecutive ranks, each block in order
//! of y. A rectangle is then O(log n) runs of layers, and a tournament over each layer gives a run's lightest point.

use std::ops::Range;

use tobs_geom::{Axis, Point, Rect};

use super::kd_tree::KdTree;
use super::{PointId, SLOPES, row_of, weight};
use crate::Effort;
use crate::lanes::NOTHING;
use crate::sorted::Sorted;

/// Runs of this length are scanned.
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
    /// For each [`BUCKET`] places, and one more.
    tallies: Vec<Tally>,
}

/// Which places hold a point of the upper half of their block.
#[derive(Clone, Copy, Debug)]
struct Tally {
    before: u32,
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
/// A deletion leaves the bounds true. A query tightens those that mislead it, which each deletion pays for once.
#[derive(Clone, Debug, Default)]
pub(super) struct Minima {
    by_layer: Vec<[Vec<i64>; 8]>,
}

impl Minima {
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
    pub(super) fn new(points: &KdTree) -> RangeTree {
        let mut by_rank: Vec<_> = (0..points.len() as u32).map(|id| (points.point(PointId(id)), PointId(id))).collect();
        by_rank.sort_unstable_by_key(|&(point, id)| (point, id.0));
        let mut by_y: Vec<(i64, u32)> = by_rank.iter().map(|(point, _)| point.y).zip(0..).collect();
        by_y.sort_unstable();
        let (ys, mut ranks): (Vec<i64>, Vec<u32>) = by_y.into_iter().unzip();
        let (mut layers, mut half) = (Vec::new(), ys.len().next_power_of_two().max(BUCKET) / 2);
        while 2 * half >= BUCKET {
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
        RangeTree { by_rank, xs, ys: Sorted::new(ys), layers }
    }

    pub(super) fn lightest(
        &self,
        rect: Rect,
        slope: Point,
        points: &KdTree,
        minima: &mut Minima,
        effort: &mut Effort,
    ) -> Option<PointId> {
        let mut search =
            Search { tree: self, points, rect, ranks: 0..0, slope, best_weight: NOTHING, best: None, steps: 1 };
        let (top, run) = (self.layers.len() - 1, self.ys.places(rect.span(Axis::Y)));
        if run.len() <= BUCKET {
            search.scan(self.layers[top].ranks[run].iter().map(|&rank| rank as usize));
        } else {
            search.ranks = self.xs.places(rect.span(Axis::X));
            if search.ranks.len() <= BUCKET {
                search.scan(search.ranks.clone());
            } else {
                minima.by_layer.resize_with(self.layers.len(), Default::default);
                search.block(top, 0, run, minima);
            }
        }
        effort.add(search.steps);
        search.best
    }

    /// Lowers the bounds over a point that is live again.
    pub(super) fn reinsert(&self, point: Point, id: PointId, minima: &mut Minima) {
        let rank = self.by_rank.partition_point(|&(other, other_id)| (other, other_id.0) < (point, id.0));
        for (index, (layer, tournaments)) in self.layers.iter().zip(&mut minima.by_layer).enumerate() {
            let start = rank - rank % (BUCKET << index);
            let block = &layer.ranks[start..layer.ranks.len().min(start + (BUCKET << index))];
            let place =
                start + block.partition_point(|&r| (self.by_rank[r as usize].0.y, r as usize) < (point.y, rank));
            for (bounds, slope) in tournaments.iter_mut().zip(SLOPES).filter(|(bounds, _)| !bounds.is_empty()) {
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
    /// Takes a point if it is the best so far. Returns its weight, or [`NOTHING`] if it is not live.
    fn offer(&mut self, rank: usize) -> i64 {
        let (point, id) = self.tree.by_rank[rank];
        let weight = if self.points.is_live(id) { weight(self.slope, point) } else { NOTHING };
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

    /// The weight of the lightest corner of the rectangle's part in these ranks.
    fn floor(&self, ranks: Range<usize>) -> i64 {
        let (first, end) = (ranks.start.max(self.ranks.start), ranks.end.min(self.ranks.end));
        let x = self.tree.by_rank[if self.slope.x < 0 { end - 1 } else { first }].0.x;
        weight(self.slope, Point::new(x, if self.slope.y < 0 { self.rect.hi.y } else { self.rect.lo.y }))
    }

    /// Searches the block of a layer that begins at `start`. Its places in `run` are those in the range of y.
    fn block(&mut self, index: usize, start: usize, run: Range<usize>, minima: &mut Minima) {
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
                (&mut minima.by_layer[index][row_of(self.slope)], 1 << (self.tree.layers.len() - 1));
            bounds.resize(2 * buckets, -NOTHING);
            self.tournament(layer, bounds, (buckets + start / BUCKET) >> index, start..start + size, &run);
        } else {
            let [from, to] = [run.start, run.end].map(|place| layer.cascade(start, size / 2, place));
            for half in if self.slope.x < 0 { [1, 0] } else { [0, 1] } {
                self.block(index - 1, start + half * size / 2, from[half]..to[half], minima);
            }
        }
    }

    /// Searches the part of `run` under a node, which spans `places`, and tightens the node's bound.
    fn tournament(&mut self, layer: &Layer, bounds: &mut [i64], node: usize, places: Range<usize>, run: &Range<usize>) {
        if bounds[node] >= self.best_weight || places.end <= run.start || run.end <= places.start {
            return;
        }
        self.steps += 1;
        if places.len() == BUCKET {
            let inside = &layer.ranks[places.start.max(run.start)..places.end.min(run.end)];
            let least = inside.iter().fold(NOTHING, |least, &rank| least.min(self.offer(rank as usize)));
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
            self.tournament(layer, bounds, child, places, run);
        }
        bounds[node] = bounds[2 * node].min(bounds[2 * node + 1]);
    }
}
