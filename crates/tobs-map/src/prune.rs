//! Removing from a cell what other patches reach no later.

use crate::patch::Patch;
use crate::region::{Region, holds};

/// In a cell with no more patches than this, each is compared with every other.
pub(crate) const FEW: usize = 24;

/// Drops and trims `patches`, which lie within `cell`, without changing their lower envelope there.
///
/// Costs O(1) a patch.
pub(crate) fn prune(patches: &mut Vec<Patch>, cell: &Region) {
    if patches.len() > FEW {
        prune_by_fillers(patches, cell);
    }
    if patches.len() <= FEW {
        prune_pairs(patches, cell);
    }
}

/// Lets the earliest patch of each slope that fills the cell judge all others.
fn prune_by_fillers(patches: &mut Vec<Patch>, cell: &Region) {
    let latest = |patch: &Patch| patch.time.offset + patch.slack;
    let mut earliest: [Option<Patch>; 8] = [None; 8];
    for patch in patches.iter().filter(|patch| patch.fills(cell)) {
        let best = &mut earliest[patch.time.slope_code()];
        if best.is_none_or(|best| latest(patch) < latest(&best)) {
            *best = Some(*patch);
        }
    }
    let mut judges: Vec<Patch> = earliest.into_iter().flatten().collect();
    if judges.is_empty() {
        return;
    }
    prune_pairs(&mut judges, cell);
    patches.retain(|patch| {
        let rect = patch.area.closure();
        judges.iter().all(|judge| judge.time.lag(patch.time, rect) + judge.slack > 0) || judges.contains(patch)
    });
}

fn prune_pairs(patches: &mut Vec<Patch>, cell: &Region) {
    // Later patches yield first, so that a tie goes to the older.
    for index in (0..patches.len()).rev() {
        let mut patch = patches[index];
        let survives = (0..patches.len()).all(|judge| judge == index || yield_to(&mut patch, &patches[judge], cell));
        match patch.within(cell).filter(|_| survives) {
            Some(rest) => patches[index] = rest,
            None => drop(patches.remove(index)),
        }
    }
}

/// Takes from `patch` its overlap with `judge`, if the judge is no later there and the rest is a rectangle.
///
/// Returns whether anything is left.
#[inline]
fn yield_to(patch: &mut Patch, judge: &Patch, cell: &Region) -> bool {
    let overlap = patch.area.common(judge.area);
    let whole = [0, 1].map(|axis| overlap.0[axis] == patch.area.0[axis]);
    if overlap.is_empty() | (whole == [false; 2]) || judge.time.lag(patch.time, overlap.closure()) + judge.slack > 0 {
        return true;
    }
    if judge.has_band() && !holds(judge.band, Patch { area: overlap, ..*patch }.range(judge.time.form(), cell)) {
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
