//! Visiting the cells in a view, and finding the convex parts of each in which one patch is the earliest.

use tobs_geom::Budget;

use super::convex::{Convex, HalfPlane};
use crate::patch::{Patch, RecordId, halving_cut, linear_parts};
use crate::prune::prune;
use crate::region::{Form, Region, SlotRect};
use crate::{Error, Linear, Map};

/// A convex part of a face.
pub(super) struct Fragment {
    pub(super) time: Linear,
    pub(super) record: RecordId,
    pub(super) shape: Convex,
}

impl Map {
    /// Calls `visit` with cells that together cover the reachable part of `area`, and with their patches.
    ///
    /// Combs are replaced by linear patches first. A cell is halved until they have few enough gaps for that.
    pub(super) fn for_each_cell(
        &self,
        area: SlotRect,
        budget: &Budget,
        mut visit: impl FnMut(&Region, &[Patch]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut steps = 0_usize;
        self.nodes.for_each_leaf(&self.pages, Region::of(area), |leaf, cell| {
            let mut cells = vec![(cell, self.patches(leaf, &cell)?)];
            'cells: while let Some((cell, mut patches)) = cells.pop() {
                if steps.is_multiple_of(64) {
                    budget.check(0)?;
                }
                steps += 1;
                prune(&mut patches, &cell);
                let mut linear = Vec::new();
                for patch in &patches {
                    if !patch.is_comb() {
                        linear.push(*patch);
                    } else if let Some(parts) = linear_parts(patch, self)? {
                        linear.extend(parts);
                    } else {
                        let halves = [true, false].map(|above| cell.side(halving_cut(patch), above));
                        cells.extend(
                            halves.map(|half| (half, patches.iter().filter_map(|p| p.within(&half)).collect())),
                        );
                        continue 'cells;
                    }
                }
                visit(&cell, &linear)?;
            }
            Ok(())
        })
    }
}

/// The diagonal sides of `patch` within `cell`.
pub(super) fn diagonal_sides(patch: &Patch, cell: &Region) -> impl Iterator<Item = HalfPlane> + Clone + use<> {
    let strip = |form| HalfPlane::strip(form, cell.on(form));
    strip(Form::Sum).chain(strip(Form::Difference)).chain(HalfPlane::strip(patch.time.form(), patch.band))
}

/// The sides of the region in which `rival` is earlier than `patch`, or `None` if a quick test shows there is none.
///
/// Where the two have the same function, the rival wins if `is_older`.
pub(super) fn lost_to(
    patch: &Patch,
    rival: &Patch,
    is_older: bool,
) -> Option<impl Iterator<Item = HalfPlane> + Clone + use<>> {
    let bisector = HalfPlane::no_later(rival.time, patch.time);
    let wins_in_parallel = rival.time.offset < patch.time.offset + i64::from(is_older);
    (!rival.area.common(patch.area).is_empty() && (bisector.is_some() || wins_in_parallel))
        .then(|| sides(rival).chain(bisector))
}

/// All sides of `patch`.
pub(super) fn sides(patch: &Patch) -> impl Iterator<Item = HalfPlane> + Clone + use<> {
    let [x, y] = patch.area.0;
    HalfPlane::strip(Form::X, x)
        .chain(HalfPlane::strip(Form::Y, y))
        .chain(HalfPlane::strip(patch.time.form(), patch.band))
}

/// The parts with area in which each of `patches` is the earliest. Costs the square of their number.
pub(super) fn fragments(cell: &Region, patches: &[Patch]) -> impl Iterator<Item = Fragment> {
    patches.iter().enumerate().flat_map(move |(place, patch)| {
        let whole = Convex::of(patch.area.closure()).and_then(|shape| shape.clip_all(diagonal_sides(patch, cell)));
        let mut parts = Vec::from_iter(whole);
        for (other, rival) in patches.iter().enumerate() {
            if let Some(hole) = lost_to(patch, rival, other < place) {
                std::mem::take(&mut parts).into_iter().for_each(|part| part.subtract(hole.clone(), &mut parts));
            }
        }
        parts.into_iter().map(|shape| Fragment { time: patch.time, record: patch.record, shape })
    })
}
