//! Removing the patches that no other hides alone, but several do together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tobs_geom::{Slots, Tick};

use crate::Linear;
use crate::patch::Patch;
use crate::region::Region;

/// Lets the patches that cross the cell from side to side judge all others together, if they cover it.
///
/// Without this, the hidden edges of many wavelets over the same ground would cut such strips into a grid. Costs a
/// logarithm for each strip and slope.
pub(super) fn prune_by_strips(patches: &mut Vec<Patch>, cell: &Region, axis: usize) {
    let (area, rect) = (cell.area(), cell.area().closure());
    let is_strip = |patch: &Patch| patch.area.0[1 - axis] == area.0[1 - axis] && !patch.has_band();
    let mut strips: Vec<usize> = (0..patches.len()).filter(|&index| is_strip(&patches[index])).collect();
    strips.sort_unstable_by_key(|&index| (patches[index].area.0[axis].start, index));
    let reach = |end: i64, &index: &usize| {
        let strip = patches[index].area.0[axis];
        if strip.start <= end { end.max(strip.end) } else { end }
    };
    if strips.iter().fold(area.0[axis].start, reach) < area.0[axis].end {
        return;
    }
    // A ceiling that is parallel to none of the strips is seldom low enough to repay its cost.
    let slopes = strips.iter().fold(0_u8, |slopes, &index| slopes | 1 << patches[index].time.slope_code());
    let levels = (0..8).filter(|code| slopes >> code & 1 == 1).map(|code| Linear::from_slope_code(code, 0));
    let covers: Vec<Cover> = levels.map(|level| Cover::of(patches, &strips, (axis, area.0[axis]), level)).collect();
    let is_useful = |cover: &&Cover| covers.iter().all(|other| other.ceiling.lag(cover.ceiling, rect) >= 0);
    let (mut ceilings, mut is_judge) = (Vec::new(), vec![false; patches.len()]);
    for cover in covers.iter().filter(is_useful) {
        ceilings.push(cover.ceiling);
        cover.strips.iter().for_each(|&index| is_judge[index] = true);
    }
    // A tie with a ceiling is enough to go, but for the strips that hold the ceilings up.
    let mut is_judge = is_judge.into_iter();
    patches.retain(|patch| {
        let (rect, least) = (patch.area.closure(), Tick::from(is_judge.next() != Some(true)));
        ceilings.iter().all(|ceiling| ceiling.lag(patch.time, rect) >= least)
    });
}

/// Strips that cover a cell, and a linear time that none of them passes.
struct Cover {
    strips: Vec<usize>,
    ceiling: Linear,
}

impl Cover {
    /// The cover of `slots` on `axis` with the lowest ceiling parallel to `level`. `strips` are sorted by their start.
    fn of(patches: &[Patch], strips: &[usize], (axis, slots): (usize, Slots), level: Linear) -> Cover {
        let (mut cover, mut end) =
            (Cover { strips: Vec::new(), ceiling: Linear::new(level.slope(), Tick::MIN) }, slots.start);
        let (mut begun, mut strips) = (BinaryHeap::new(), strips.iter().peekable());
        while end < slots.end {
            while let Some(&index) = strips.next_if(|&&index| patches[index].area.0[axis].start <= end) {
                let Patch { area, time, slack, .. } = patches[index];
                begun.push((Reverse(time.lag(level, area.closure()) + slack), area.0[axis].end, Reverse(index)));
            }
            let (Reverse(offset), reach, Reverse(index)) = begun.pop().expect("the strips cover the cell");
            if reach > end {
                cover.strips.push(index);
                (end, cover.ceiling.offset) = (reach, cover.ceiling.offset.max(offset));
            }
        }
        cover
    }
}
