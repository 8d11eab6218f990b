//! Tiles that no fastest path needs to pass through, such as the steps of a slanted wall.
//!
//! Take a tile that no timed obstacle touches, and whose neighbours meet it in one unbroken stretch along one side, or
//! round one corner. A path through it can keep to that stretch instead, and is no later. Such a *nook* is peeled off
//! the floor, which may make nooks of its neighbours.

use std::mem;

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;
use tobs_geom::{Axis, Heading, Sign, SlotBox, Slots};

use crate::graph::{Graph, Vertex};
use crate::portal::crossing;
use crate::tiles::{TileId, Tiles};

/// A tile with more neighbours left than this is not looked at, which keeps peeling linear.
const MAX_OUTLETS: usize = 8;

pub(crate) struct Nooks {
    pub(crate) all: Bypassed,
    /// By [`TileId`]: the neighbours that a nook had left when it was peeled off.
    outlets: Vec<SmallVec<[TileId; 4]>>,
}

/// The nooks that a search need not enter.
#[derive(Clone)]
pub(crate) struct Bypassed(FixedBitSet);

impl Bypassed {
    pub(crate) const NONE: &Bypassed = &Bypassed(FixedBitSet::new());

    #[inline]
    pub(crate) fn contains(&self, tile: TileId) -> bool {
        self.0.contains(tile.0 as usize)
    }
}

impl Nooks {
    /// Peels off all that it can but the `touched` tiles. Costs O(1) for each pair of neighbours.
    pub(crate) fn new(tiles: &Tiles, graph: &Graph, touched: &[TileId]) -> Nooks {
        let mut is_touched = FixedBitSet::with_capacity(tiles.count());
        touched.iter().for_each(|tile| is_touched.insert(tile.0 as usize));
        let mut all = FixedBitSet::with_capacity(tiles.count());
        let mut outlets = vec![SmallVec::new(); tiles.count()];
        let mut neighbours_left: Vec<usize> = graph.tiles.iter().map(|tile| tile.neighbours.len()).collect();
        let mut candidates: Vec<Vertex> = graph.ids().collect();
        let mut is_candidate = vec![true; candidates.len()];
        let (id, region) = (|at: Vertex| graph.tile(at).id, |at: Vertex| tiles.region(graph.tile(at).id));
        while let Some(vertex) = candidates.pop() {
            let index = id(vertex).0 as usize;
            is_candidate[vertex.0 as usize] = false;
            if neighbours_left[vertex.0 as usize] > MAX_OUTLETS || is_touched.contains(index) {
                continue;
            }
            let is_left = |&next: &Vertex| !all.contains(id(next).0 as usize);
            let left: SmallVec<[Vertex; MAX_OUTLETS]> =
                graph.tile(vertex).neighbours.iter().copied().filter(is_left).collect();
            if is_dead_end(region(vertex), left.iter().copied().map(region)) {
                all.insert(index);
                outlets[index] = left.iter().copied().map(id).collect();
                for next in left {
                    neighbours_left[next.0 as usize] -= 1;
                    if !mem::replace(&mut is_candidate[next.0 as usize], true) {
                        candidates.push(next);
                    }
                }
            }
        }
        Nooks { all: Bypassed(all), outlets }
    }

    /// `bypassed` less the `needed` tiles, and less the nooks that lead from those to the rest of the floor.
    ///
    /// It copies a bit for each tile.
    pub(crate) fn sparing(&self, bypassed: &Bypassed, mut needed: Vec<TileId>) -> Bypassed {
        let mut bypassed = bypassed.clone();
        while let Some(tile) = needed.pop() {
            if bypassed.contains(tile) {
                bypassed.0.remove(tile.0 as usize);
                needed.extend_from_slice(&self.outlets[tile.0 as usize]);
            }
        }
        bypassed
    }
}

/// Whether `neighbours` meet `tile` in one unbroken stretch, along one side or round one corner.
fn is_dead_end<'a>(tile: &SlotBox, neighbours: impl Iterator<Item = &'a SlotBox>) -> bool {
    let beside = |next: &SlotBox| crossing(tile, next).map(|side| Stretch { side, slots: next.on(side.axis.other()) });
    let mut stretches: SmallVec<[Stretch; MAX_OUTLETS]> = neighbours.filter_map(beside).collect();
    stretches.sort_unstable_by_key(|stretch| (stretch.side.index(), stretch.slots));
    stretches.dedup_by(|next, before| {
        let joins = next.side == before.side && next.slots.start == before.slots.end;
        if joins {
            before.slots.end = next.slots.end;
        }
        joins
    });
    match stretches[..] {
        [] | [_] => true,
        [a, b] if [a.side.axis, b.side.axis] == Axis::BOTH => {
            let (past_a, past_b) = (a.overhang(tile, b.side), b.overhang(tile, a.side));
            past_a.min(past_b) >= 0 && past_a.max(past_b) > 0
        }
        _ => false,
    }
}

/// The slots that neighbours cover along one side of a tile. They may go on past its corners.
#[derive(Clone, Copy)]
struct Stretch {
    side: Heading,
    slots: Slots,
}

impl Stretch {
    /// By how many slots it passes the side of `tile` that lies `towards` that heading.
    fn overhang(self, tile: &SlotBox, towards: Heading) -> i64 {
        match towards.sign {
            Sign::Minus => tile.on(towards.axis).start - self.slots.start,
            Sign::Plus => self.slots.end - tile.on(towards.axis).end,
        }
    }
}
