//! Dropping the patches that no single patch hides, but several hide together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tobs_geom::{Slots, Tick};

use crate::Linear;
use crate::patch::Patch;
use crate::region::Region;

/// Drops the patches that the cell's *strips* hide together. A strip is a patch that crosses the cell from side to
/// side; here, those that lie side by side along `axis`. Nothing happens unless they cover the cell.
///
/// Without this, the edges of many hidden patches would cut such strips into a grid of quadratic size. Costs a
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
    // Try only the slopes that the strips have. A ceiling with another slope is seldom low enough to repay its cost.
    let slopes = strips.iter().fold(0_u8, |slopes, &index| slopes | 1 << patches[index].time.slope_code());
    let levels = (0..8).filter(|code| slopes >> code & 1 == 1).map(|code| Linear::from_slope_code(code, 0));
    let ceilings: Vec<Ceiling> =
        levels.map(|level| Ceiling::of(patches, &strips, (axis, area.0[axis]), level)).collect();
    let is_useful = |ceiling: &&Ceiling| ceilings.iter().all(|other| other.time.max_lag(ceiling.time, rect) >= 0);
    let (mut times, mut supports_ceiling) = (Vec::new(), vec![false; patches.len()]);
    for ceiling in ceilings.iter().filter(is_useful) {
        times.push(ceiling.time);
        ceiling.strips.iter().for_each(|&index| supports_ceiling[index] = true);
    }
    // Drop each patch that is nowhere earlier than some ceiling. A strip that a ceiling was computed from must be later
    // everywhere, since otherwise the ceiling would drop the very strips that make it true.
    let mut supports_ceiling = supports_ceiling.into_iter();
    patches.retain(|patch| {
        let (rect, least) = (patch.area.closure(), Tick::from(supports_ceiling.next() != Some(true)));
        times.iter().all(|time| time.max_lag(patch.time, rect) >= least)
    });
}

/// An upper bound on the arrival in a whole cell: strips that cover it, and a linear time that none of them exceeds.
struct Ceiling {
    strips: Vec<usize>,
    time: Linear,
}

impl Ceiling {
    /// The lowest ceiling with the slope of `level`, from strips that cover `slots` on `axis`.
    ///
    /// `strips` are indexes into `patches`, sorted by where they start.
    fn of(patches: &[Patch], strips: &[usize], (axis, slots): (usize, Slots), level: Linear) -> Ceiling {
        let (mut ceiling, mut end) =
            (Ceiling { strips: Vec::new(), time: Linear::new(level.slope(), Tick::MIN) }, slots.start);
        let (mut begun, mut strips) = (BinaryHeap::new(), strips.iter().peekable());
        while end < slots.end {
            while let Some(&index) = strips.next_if(|&&index| patches[index].area.0[axis].start <= end) {
                let Patch { area, time, max_detour, .. } = patches[index];
                let offset = time.max_lag(level, area.closure()) + max_detour;
                begun.push((Reverse(offset), area.0[axis].end, Reverse(index)));
            }
            let (Reverse(offset), reach, Reverse(index)) = begun.pop().expect("the strips cover the cell");
            if reach > end {
                ceiling.strips.push(index);
                (end, ceiling.time.offset) = (reach, ceiling.time.offset.max(offset));
            }
        }
        ceiling
    }
}
