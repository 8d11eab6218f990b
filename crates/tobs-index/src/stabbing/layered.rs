//! The layered tree, for the queries that are hard for the box tree: a segment tree on x, over [`Lists`].
//!
//! As in Section 3.2 of the paper, a segment meets a plate if the plate holds its west end (stabbing) or if the
//! plate's west side crosses it (rectilinear intersection). Each question has its own lists on the same tree.

use std::ops::Range;
use std::sync::OnceLock;

use tobs_geom::{Budget, Sign, Stopped};

use super::lists::{Entry, Lists, Search};
use super::{Plate, PlateId, Probe, get_or_build};
use crate::Effort;
use crate::checkpoint::checkpoint;
use crate::sorted::Sorted;

/// If no more plates than this could beat the best so far, they are scanned.
const MAX_SCANNED: usize = 64;

/// An axis, divided at each value where a plate begins or has just ended. Cell c runs from value c - 1 up to value c.
#[derive(Debug)]
struct Cells(Sorted);

impl Cells {
    fn new(values: impl Iterator<Item = i64>) -> Cells {
        let mut values: Vec<i64> = values.collect();
        values.sort_unstable();
        values.dedup();
        values.shrink_to_fit();
        Cells(Sorted::new(values))
    }

    fn of(&self, value: i64) -> u32 {
        self.0.count_under(value + 1) as u32
    }

    fn count(&self) -> usize {
        self.0.len() + 1
    }
}

#[derive(Debug)]
pub(super) struct Layered {
    xs: Cells,
    ys: Cells,
    /// This and the next two fields are in order of weight. A plate's index in them is its *rank*.
    weights: Sorted,
    ids: Vec<PlateId>,
    items: Vec<Item>,
    /// At each node, the plates that span it but not its parent.
    spanning: Lists,
    /// At each node of every other level, the plates that begin in it. Only segments need them.
    beginning: OnceLock<Lists>,
}

#[derive(Clone, Debug)]
struct Item {
    x_cells: Range<u32>,
    entry: Entry,
}

/// The nodes over cell `cell` in a segment tree of `count` cells.
fn ancestors(count: usize, cell: u32) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(count + cell as usize), |&node| (node > 1).then_some(node / 2))
}

/// The O(log n) nodes that make up `cells` in a segment tree of `count` cells.
fn canonical(count: usize, cells: Range<u32>) -> impl Iterator<Item = Node> {
    let leaves = count + cells.start as usize..count + cells.end as usize;
    let levels = std::iter::successors(Some(leaves), |nodes| Some(nodes.start.div_ceil(2)..nodes.end / 2));
    levels.take_while(|nodes| !nodes.is_empty()).zip(0..).flat_map(|(Range { start, end }, level)| {
        let outer = [(start % 2 == 1).then_some(start), (end % 2 == 1).then_some(end - 1)];
        outer.into_iter().flatten().map(move |index| Node { index, level })
    })
}

/// A node of the segment tree, `level` steps above the cells.
struct Node {
    index: usize,
    level: u32,
}

impl Node {
    /// The node itself if its level is even, and else its two children. Only even levels have `beginning` lists.
    fn on_even_level(self) -> Range<usize> {
        self.index << (self.level % 2)..(self.index + 1) << (self.level % 2)
    }
}

impl Layered {
    /// Takes the plates in the order of their ids.
    pub(super) fn new(plates: impl Iterator<Item = Plate>, budget: &Budget) -> Result<Layered, Stopped> {
        let mut plates: Vec<(Plate, PlateId)> = plates.zip((0..).map(PlateId)).collect();
        plates.sort_unstable_by_key(|(plate, _)| plate.weight);
        budget.check(size_of_val(&*plates))?;
        let rects = plates.iter().map(|(plate, _)| plate.rect);
        let xs = Cells::new(rects.clone().flat_map(|rect| [rect.lo.x, rect.hi.x + 1]));
        let ys = Cells::new(rects.clone().flat_map(|rect| [rect.lo.y, rect.hi.y + 1]));
        budget.check(size_of_val(&*plates))?;
        let mut items = Vec::with_capacity(plates.len());
        for (rect, rank) in rects.zip(0..) {
            checkpoint(budget, rank as usize)?;
            items.push(Item {
                x_cells: xs.of(rect.lo.x)..xs.of(rect.hi.x + 1),
                entry: Entry { rank, south: ys.of(rect.lo.y), north: ys.of(rect.hi.y) },
            });
        }
        let (weights, ids) = plates.into_iter().map(|(plate, id)| (plate.weight, id)).unzip();
        let placed =
            items.iter().map(|item| (item.entry, canonical(xs.count(), item.x_cells.clone()).map(|node| node.index)));
        let spanning = Lists::new(2 * xs.count(), placed, budget)?;
        Ok(Layered { xs, ys, weights: Sorted::new(weights), ids, items, spanning, beginning: OnceLock::new() })
    }

    pub(super) fn first(
        &self,
        probe: &Probe,
        effort: &mut Effort,
        budget: &Budget,
    ) -> Result<Option<PlateId>, Stopped> {
        let ranks = self.weights.places(probe.weights);
        let mut search =
            Search::new(self.ys.of(probe.y), ranks.start as u32..ranks.end as u32, probe.order == Sign::Minus);
        let (count, west) = (self.xs.count(), self.xs.of(probe.x.lo));
        ancestors(count, west).for_each(|node| self.spanning.search(node, &mut search));
        let others = west + 1..if probe.x.length() > 0 { self.xs.of(probe.x.hi) + 1 } else { 0 };
        if !others.is_empty() && search.ranks.len() <= MAX_SCANNED {
            let left = search.ranks.clone().map(|rank| &self.items[rank as usize]);
            left.filter(|item| others.contains(&item.x_cells.start)).for_each(|item| search.offer(item.entry));
        } else if !others.is_empty() {
            let beginning = get_or_build(&self.beginning, || {
                let placed =
                    self.items.iter().map(|item| (item.entry, ancestors(count, item.x_cells.start).step_by(2)));
                Lists::new(2 * count, placed, budget)
            })?;
            canonical(count, others).flat_map(Node::on_even_level).for_each(|node| beginning.search(node, &mut search));
        }
        effort.add(search.steps);
        Ok(search.best.map(|rank| self.ids[rank as usize]))
    }

    pub(super) fn bytes(&self) -> usize {
        let values = self.xs.0.bytes() + self.ys.0.bytes() + self.weights.bytes();
        let lists = self.spanning.bytes() + self.beginning.get().map_or(0, Lists::bytes);
        values + size_of_val(&*self.ids) + size_of_val(&*self.items) + lists
    }
}
