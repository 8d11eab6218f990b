//! Tiles that no fastest path needs to pass through, such as the steps of a slanted wall.
//!
//! Take a tile that no timed obstacle touches, and whose neighbours meet it in one unbroken stretch along one side, or
//! round one corner. A path through it can keep to that stretch instead, and is no later. Such a *nook* is peeled off
//! the floor, which may make nooks of its neighbours.

use std::mem;

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;
use tobs_geom::{Axis, Budget, Heading, Query, Sign, SlotBox, Slots, Stopped};

use crate::cells::{CellId, Cells, Level};
use crate::floor::{Floor, TileId};
use crate::portal::{crossing, surroundings};

/// A tile with more neighbours left than this is not looked at, which keeps peeling linear.
const MAX_OUTLETS: usize = 8;

/// No timed obstacle splits a nook, so its [`CellId`] is that of its only cell.
pub(crate) struct Nooks {
    all: FixedBitSet,
    /// By [`CellId`]: the neighbours that a nook had left when it was peeled off.
    outlets: Vec<SmallVec<[CellId; 4]>>,
}

/// The nooks that one search need not enter.
pub(crate) struct Bypassed(FixedBitSet);

impl Bypassed {
    pub(crate) const NONE: &Bypassed = &Bypassed(FixedBitSet::new());

    #[inline]
    pub(crate) fn contains(&self, cell: CellId) -> bool {
        self.0.contains(cell.0 as usize)
    }
}

impl Nooks {
    /// Costs O(1) for each pair of neighbours, and a search of the tree for each timed obstacle.
    pub(crate) fn new(cells: &Cells, floor: &Floor, budget: &Budget) -> Result<Nooks, Stopped> {
        let touched = touched_by_timed_obstacles(cells, budget)?;
        let mut all = FixedBitSet::with_capacity(cells.count());
        let mut outlets = vec![SmallVec::new(); cells.count()];
        let mut neighbours_left: Vec<usize> = floor.tiles.iter().map(|tile| tile.neighbours.len()).collect();
        let mut candidates: Vec<TileId> = floor.ids().collect();
        let mut is_candidate = vec![true; candidates.len()];
        let (cell, region) = (|id: TileId| floor.tile(id).cell, |id: TileId| &cells.get(floor.tile(id).cell).region);
        while let Some(id) = candidates.pop() {
            let index = cell(id).0 as usize;
            is_candidate[id.0 as usize] = false;
            if neighbours_left[id.0 as usize] > MAX_OUTLETS || touched.contains(index) {
                continue;
            }
            let is_left = |&next: &TileId| !all.contains(cell(next).0 as usize);
            let left: SmallVec<[TileId; MAX_OUTLETS]> =
                floor.tile(id).neighbours.iter().copied().filter(is_left).collect();
            if is_dead_end(region(id), left.iter().copied().map(region)) {
                all.insert(index);
                outlets[index] = left.iter().copied().map(cell).collect();
                for next in left {
                    neighbours_left[next.0 as usize] -= 1;
                    if !mem::replace(&mut is_candidate[next.0 as usize], true) {
                        candidates.push(next);
                    }
                }
            }
        }
        Ok(Nooks { all, outlets })
    }

    /// All nooks but those that lead out from the start and in to the goal. It copies a bit for each tile.
    pub(crate) fn bypassed(&self, cells: &Cells, query: &Query, budget: &Budget) -> Result<Bypassed, Stopped> {
        let (mut bypassed, mut needed) = (Bypassed(self.all.clone()), Vec::new());
        for end in [query.start, query.goal] {
            cells.visit_point(end, 0, Level::Floor, budget, &mut |tile| needed.push(tile.id))?;
        }
        while let Some(tile) = needed.pop() {
            if bypassed.contains(tile) {
                bypassed.0.remove(tile.0 as usize);
                needed.extend_from_slice(&self.outlets[tile.0 as usize]);
            }
        }
        Ok(bypassed)
    }
}

/// The tiles, by [`CellId`], that a timed obstacle overlaps or lies next to.
fn touched_by_timed_obstacles(cells: &Cells, budget: &Budget) -> Result<FixedBitSet, Stopped> {
    let mut touched = FixedBitSet::with_capacity(cells.count());
    for windows in cells.obstacles().timed().chunk_by(|a, b| (a.x, a.y) == (b.x, b.y)) {
        budget.check(cells.bytes())?;
        cells.visit(surroundings(windows[0]), Level::Floor, budget, &mut |tile| touched.insert(tile.id.0 as usize))?;
    }
    Ok(touched)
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
