//! The order of the plates under the box tree.
//!
//! The plates are split in two, again and again. Where many overlap, a probe soon meets one, so they are split by
//! weight and the search can stop early. Where they lie apart, a probe would have to look at every range of weights, so
//! they are split by position. Sizes are measured in ranks, not coordinates, so that a far outlier distorts nothing.

use tobs_geom::{Axis, Budget, Stopped};

use super::Plate;
use crate::lanes::arrange;

/// A block is cut by weight if its plates' total area is more than this many times that of their bounding box.
const MAX_OVERLAP: u128 = 2;

/// About this many plates of a block decide how it is cut.
const SAMPLE: usize = 32;

/// The ranks of a plate's two sides among the sides of all plates, on one axis.
#[derive(Clone, Copy, Default)]
struct Ranks {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Item {
    ranks: [Ranks; 2],
    weight: i64,
    index: u32,
}

/// The indexes of `plates`, in the order of the tree's level 0.
pub(super) fn order(plates: &[Plate], budget: &Budget) -> Result<Vec<u32>, Stopped> {
    let unranked = |(plate, index): (&Plate, u32)| Item { ranks: Default::default(), weight: plate.weight, index };
    let mut items: Vec<Item> = plates.iter().zip(0..).map(unranked).collect();
    for axis in Axis::BOTH {
        budget.check(size_of_val(plates))?;
        rank(plates, axis, &mut items);
    }
    arrange(&mut items, 0, budget, &|block, count, _| {
        match axis_to_cut(block) {
            Some(axis) => block.select_nth_unstable_by_key(count, |item| {
                u64::from(item.ranks[axis as usize].start) + u64::from(item.ranks[axis as usize].end)
            }),
            None => block.select_nth_unstable_by_key(count, |item| item.weight),
        };
    })?;
    Ok(items.iter().map(|item| item.index).collect())
}

/// Fills in the ranks on `axis`. Among sides of equal value, a plate starts at the first rank and ends after the last.
fn rank(plates: &[Plate], axis: Axis, items: &mut [Item]) {
    let sides_of =
        |(plate, index): (&Plate, u32)| [(plate.rect.lo[axis], 2 * index), (plate.rect.hi[axis], 2 * index + 1)];
    let mut sides: Vec<(i64, u32)> = plates.iter().zip(0..).flat_map(sides_of).collect();
    sides.sort_unstable_by_key(|&(value, _)| value);
    let mut start = 0;
    for equal in sides.chunk_by(|a, b| a.0 == b.0) {
        let end = start + equal.len() as u32;
        for &(_, side) in equal {
            let ranks = &mut items[side as usize / 2].ranks[axis as usize];
            if side % 2 == 0 { ranks.start = start } else { ranks.end = end }
        }
        start = end;
    }
}

/// The axis on which the plates are smallest for their spread, or `None` to cut by weight.
fn axis_to_cut(block: &[Item]) -> Option<Axis> {
    let mut hull = block[0].ranks;
    let (mut lengths, mut area, mut count, mut weights_differ) = ([0u128; 2], 0u128, 0u128, false);
    for item in block.iter().step_by(block.len().div_ceil(SAMPLE)) {
        let size = item.ranks.map(|ranks| u64::from(ranks.end - ranks.start));
        for axis in 0..2 {
            hull[axis].start = hull[axis].start.min(item.ranks[axis].start);
            hull[axis].end = hull[axis].end.max(item.ranks[axis].end);
            lengths[axis] += u128::from(size[axis]);
        }
        area += u128::from(size[0] * size[1]);
        count += 1;
        weights_differ |= item.weight != block[0].weight;
    }
    let [width, height] = hull.map(|ranks| u128::from(ranks.end - ranks.start));
    if weights_differ && area * block.len() as u128 > MAX_OVERLAP * count * width * height {
        None
    } else if lengths[0] * height <= lengths[1] * width {
        Some(Axis::X)
    } else {
        Some(Axis::Y)
    }
}
