//! Where to cut a cell.

use tobs_geom::Axis;

use crate::patch::Patch;
use crate::region::{Cut, Form, Region};

/// In a cell with no more patches than this, every edge is tried.
const MAX_EXHAUSTIVE: usize = 12;

/// About how many patches of a larger cell are looked at.
const SAMPLE: usize = 64;

/// The edge of a patch that divides `patches` most evenly and splits the fewest, if any edge passes through `cell`.
///
/// With many patches, only the median edge of each direction is tried. That keeps the tree's depth logarithmic.
pub(super) fn edge_cut(patches: &[Patch], cell: &Region) -> Option<Cut> {
    let step = patches.len().div_ceil(SAMPLE).max(1);
    best_edge(patches.iter().step_by(step), patches.len(), cell)
        .or_else(|| best_edge(patches.iter(), patches.len(), cell))
}

fn best_edge<'a>(sample: impl Iterator<Item = &'a Patch> + Clone, count: usize, cell: &Region) -> Option<Cut> {
    let mut edges = Vec::with_capacity(4 * count.min(SAMPLE));
    sample.clone().for_each(|patch| patch.edges(cell, |edge, _| edges.push(edge)));
    edges.sort_unstable_by_key(|edge| (edge.form() as u8, edge.threshold()));
    let cost = |cut: &Cut| {
        let (mut below, mut above) = (0_u64, 0_u64);
        for range in sample.clone().map(|patch| patch.range(cut.form(), cell)) {
            below += u64::from(range.start < cut.threshold());
            above += u64::from(range.end > cut.threshold());
        }
        below * below + above * above
    };
    if count <= MAX_EXHAUSTIVE {
        edges.dedup();
        edges.into_iter().min_by_key(cost)
    } else {
        edges.chunk_by(|a, b| a.form() == b.form()).map(|on_form| on_form[on_form.len() / 2]).min_by_key(cost)
    }
}

/// An axis-parallel line through `cell` on which two linear patches tie. It serves when all patches fill the cell, so
/// that there is no edge to cut along.
///
/// An axis slope and a diagonal one next to it, such as east and north-east, always tie on such a line. So a pruned
/// cell without one has at most four of the eight slopes, and its linear patches fit a leaf.
pub(super) fn bisector_cut(patches: &[Patch], cell: &Region) -> Option<Cut> {
    let times = || patches.iter().filter(|patch| !patch.is_comb()).map(|patch| patch.time);
    let pairs = times().flat_map(|a| times().map(move |b| (a, b)));
    pairs.flat_map(|(a, b)| Axis::BOTH.map(|axis| (a, b, axis))).find_map(|(a, b, axis)| {
        let rise = a.slope()[axis] - b.slope()[axis];
        if rise <= 0 || a.slope()[axis.other()] != b.slope()[axis.other()] {
            return None;
        }
        let (form, slot) = (Form::of(axis), 2 * (b.offset - a.offset) / rise);
        let inside = |threshold: &i64| cell.on(form).start < *threshold && *threshold < cell.on(form).end;
        [slot, slot + 1].into_iter().find(inside).map(|threshold| Cut::new(form, threshold))
    })
}
