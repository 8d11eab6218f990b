//! Dropping the patches of a cell, or parts of them, that other patches reach no later.

use crate::patch::Patch;
use crate::region::{Region, holds};

/// In a cell with no more patches than this, each is compared with every other.
pub(crate) const MAX_PAIRWISE: usize = 24;

/// Drops and trims `patches`, which lie within `cell`, without changing their lower envelope there.
///
/// Costs O(1) a patch.
pub(crate) fn prune(patches: &mut Vec<Patch>, cell: &Region) {
    if patches.len() > MAX_PAIRWISE {
        prune_by_fillers(patches, cell);
    }
    if patches.len() <= MAX_PAIRWISE {
        prune_pairs(patches, cell);
    }
}

/// Drops each patch that is nowhere earlier than one which fills the whole cell.
///
/// Only the earliest such filler of each slope is tried, so the cost is linear.
fn prune_by_fillers(patches: &mut Vec<Patch>, cell: &Region) {
    let latest = |patch: &Patch| patch.time.offset + patch.max_detour;
    let mut earliest: [Option<Patch>; 8] = [None; 8];
    for patch in patches.iter().filter(|patch| patch.fills(cell)) {
        let best = &mut earliest[patch.time.slope_code()];
        if best.is_none_or(|best| latest(patch) < latest(&best)) {
            *best = Some(*patch);
        }
    }
    let mut rivals: Vec<Patch> = earliest.into_iter().flatten().collect();
    if rivals.is_empty() {
        return;
    }
    prune_pairs(&mut rivals, cell);
    patches.retain(|patch| {
        let rect = patch.area.closure();
        rivals.iter().all(|rival| rival.time.max_lag(patch.time, rect) + rival.max_detour > 0) || rivals.contains(patch)
    });
}

/// Compares each patch with every other, and trims or drops it.
fn prune_pairs(patches: &mut Vec<Patch>, cell: &Region) {
    // Go from the end of the list, so that of two patches that tie, the one nearer its start is kept.
    for index in (0..patches.len()).rev() {
        let mut patch = patches[index];
        let survives = (0..patches.len()).all(|rival| rival == index || yield_to(&mut patch, &patches[rival], cell));
        match patch.within(cell).filter(|_| survives) {
            Some(rest) => patches[index] = rest,
            None => drop(patches.remove(index)),
        }
    }
}

/// Removes from `patch` its overlap with `rival`, if the rival is no later there and the rest is a rectangle.
///
/// Returns whether anything is left.
#[inline]
fn yield_to(patch: &mut Patch, rival: &Patch, cell: &Region) -> bool {
    let overlap = patch.area.common(rival.area);
    let whole = [0, 1].map(|axis| overlap.0[axis] == patch.area.0[axis]);
    if overlap.is_empty() | (whole == [false; 2])
        || rival.time.max_lag(patch.time, overlap.closure()) + rival.max_detour > 0
    {
        return true;
    }
    if rival.has_band() && !holds(rival.band, Patch { area: overlap, ..*patch }.range(rival.time.form(), cell)) {
        return true;
    }
    let Some(axis) = whole.iter().position(|&whole| !whole) else { return false };
    let (own, lost) = (&mut patch.area.0[axis], overlap.0[axis]);
    if own.start == lost.start {
        own.start = lost.end;
    } else if own.end == lost.end {
        own.end = lost.start;
    }
    true
}
