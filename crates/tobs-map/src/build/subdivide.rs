//! Cutting the plane until the patches of each cell fit one leaf.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use tobs_geom::{Budget, Tick};

use super::choose::{bisector_cut, edge_cut};
use super::strips::prune_by_strips;
use crate::Error;
use crate::leaf::{Leaf, LeafRecords};
use crate::patch::{Combs, Patch, across_axis, halving_cut, linear_parts};
use crate::prune::{MAX_PAIRWISE, prune};
use crate::region::{Cut, PLANE, Region, SlotRect};

/// The two halves of a cell with more patches than this are subdivided in parallel.
const PARALLEL_ABOVE: usize = 2048;

/// The budget is checked at each cell with more patches than this.
const CHECK_BUDGET_ABOVE: usize = 64;

/// Progress is counted in integer shares, which add up to this.
const ALL_WORK: u64 = 1 << 40;

/// The subdivision before it is laid out. Its depth is logarithmic in the number of patches and in the tick range.
pub(super) enum Tree {
    Empty,
    /// A leaf, and an upper bound on the times of its patches.
    Leaf(Box<(Leaf, LeafRecords)>, Tick),
    /// The parts below and above a cut.
    Split(Cut, Box<[Tree; 2]>),
}

/// Builds the tree for `patches`. It depends on their order, and not on the number of threads.
///
/// `bytes_held` is the memory that the caller already uses, which counts against the budget.
pub(super) fn subdivide(
    mut patches: Vec<Patch>,
    combs: &impl Combs,
    (budget, bytes_held): (&Budget, usize),
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Tree, Error> {
    let plane = Region::of(SlotRect::closed(PLANE));
    patches.retain(|patch| patch.within(&plane).is_some());
    replace_small_combs(&mut patches, combs)?;
    let bytes = AtomicUsize::new(bytes_held + 2 * size_of_val(patches.as_slice()));
    Subdivider { combs, budget, bytes, progress, done: AtomicU64::new(0) }.subdivide(PendingCell {
        patches,
        cell: plane,
        share: ALL_WORK,
        has_many_split: false,
    })
}

/// Replaces each comb that has few gaps with linear patches, which a query reads much faster.
fn replace_small_combs(patches: &mut Vec<Patch>, combs: &impl Combs) -> Result<(), Error> {
    for comb in patches.extract_if(.., |patch| patch.is_comb()).collect::<Vec<_>>() {
        patches.extend(linear_parts(&comb, combs)?.unwrap_or_else(|| vec![comb]));
    }
    Ok(())
}

/// What all threads share while they build the tree.
struct Subdivider<'a, C> {
    combs: &'a C,
    budget: &'a Budget,
    /// An estimate of the memory in use.
    bytes: AtomicUsize,
    progress: &'a (dyn Fn(f64) + Sync),
    /// The finished part of [`ALL_WORK`].
    done: AtomicU64,
}

/// A cell that is yet to be cut.
struct PendingCell {
    /// Already cut to the rectangle around the cell.
    patches: Vec<Patch>,
    cell: Region,
    /// Its part of [`ALL_WORK`], or 0 if a larger cell will report the progress for it.
    share: u64,
    /// Whether the cut that made this cell split more than a quarter of the patches. That suggests that hidden edges
    /// cross visible ones, so [`prune_by_strips`] is worth its cost.
    has_many_split: bool,
}

impl<C: Combs> Subdivider<'_, C> {
    fn subdivide(&self, mut pending: PendingCell) -> Result<Tree, Error> {
        if pending.patches.len() > CHECK_BUDGET_ABOVE {
            self.budget.check(self.bytes.load(Relaxed))?;
        }
        prune(&mut pending.patches, &pending.cell);
        for axis in 0..2 {
            if pending.has_many_split && pending.patches.len() > MAX_PAIRWISE {
                prune_by_strips(&mut pending.patches, &pending.cell, axis);
            }
        }
        let own_share = if pending.patches.len() > PARALLEL_ABOVE { 0 } else { std::mem::take(&mut pending.share) };
        let tree = self.pack_or_split(pending)?;
        if own_share > 0 {
            (self.progress)((self.done.fetch_add(own_share, Relaxed) + own_share) as f64 / ALL_WORK as f64);
        }
        Ok(tree)
    }

    /// The tree for a cell whose patches are pruned: one leaf if they fit, or else a cut and the trees of both sides.
    fn pack_or_split(&self, PendingCell { mut patches, cell, share, .. }: PendingCell) -> Result<Tree, Error> {
        let cut = loop {
            if patches.is_empty() {
                return Ok(Tree::Empty);
            }
            if let Some(leaf) = self.pack(&patches, &cell)? {
                // The leaf is counted twice: once in the tree, and once in the file.
                self.bytes.fetch_add(2 * (size_of_val(&leaf) + size_of::<Tree>()), Relaxed);
                return Ok(Tree::Leaf(Box::new(leaf), patches.iter().map(Patch::latest).fold(Tick::MIN, Tick::max)));
            }
            if let Some(cut) = edge_cut(&patches, &cell) {
                break cut;
            }
            // No edge crosses the cell, so every patch fills it. Trimming may have made that so only during the last
            // pruning, and then another can drop more.
            let count = patches.len();
            prune(&mut patches, &cell);
            if patches.len() < count {
                continue;
            }
            if let Some(cut) = bisector_cut(&patches, &cell) {
                break cut;
            }
            if let Some(cut) = self.thin_combs(&mut patches)? {
                break cut;
            }
            prune(&mut patches, &cell);
        };
        let (count, [below, above]) = (patches.len(), [false, true].map(|above| cell.side(cut, above).tightened()));
        let mut lower = Vec::with_capacity(count);
        lower.extend(patches.iter().filter_map(|patch| patch.within(&below)));
        patches.retain_mut(|patch| patch.within(&above).map(|part| *patch = part).is_some());
        let parts = lower.len() + patches.len();
        let (has_many_split, part) = (parts > count + count / 4, share / parts.max(1) as u64 * lower.len() as u64);
        let lower = || self.subdivide(PendingCell { patches: lower, cell: below, share: part, has_many_split });
        let upper = || self.subdivide(PendingCell { patches, cell: above, share: share - part, has_many_split });
        let (lower, upper) = if count > PARALLEL_ABOVE { rayon::join(lower, upper) } else { (lower(), upper()) };
        Ok(Tree::Split(cut, Box::new([lower?, upper?])))
    }

    /// The leaf for `patches`, if they fit one. Small combs are replaced by linear patches if the result still fits.
    fn pack(&self, patches: &[Patch], cell: &Region) -> Result<Option<(Leaf, LeafRecords)>, Error> {
        let Some(leaf) = Leaf::pack(patches, cell) else { return Ok(None) };
        if !leaf.0.has_combs() {
            return Ok(Some(leaf));
        }
        let mut replaced = patches.to_vec();
        replace_small_combs(&mut replaced, self.combs)?;
        prune(&mut replaced, cell);
        Ok(Leaf::pack(&replaced, cell).or(Some(leaf)))
    }

    /// Reduces the combs of a cell that has too many for a leaf.
    ///
    /// Those along the more common axis are replaced by linear patches. If one has too many gaps for that, this returns
    /// a cut that halves it instead. Combs along the other axis stay, since replacing both kinds would make a grid of
    /// quadratic size.
    fn thin_combs(&self, patches: &mut Vec<Patch>) -> Result<Option<Cut>, Error> {
        self.budget.check(self.bytes.load(Relaxed))?;
        let axes = || patches.iter().filter(|patch| patch.is_comb()).map(|comb| across_axis(comb.time));
        let first = axes().next().expect("linear patches that fill a cell without a bisector fit a leaf");
        let axis =
            if 2 * axes().filter(|&axis| axis == first).count() >= axes().count() { first } else { first.other() };
        let mut replaced = Vec::new();
        for patch in patches.iter() {
            if !patch.is_comb() || across_axis(patch.time) != axis {
                replaced.push(*patch);
            } else if let Some(parts) = linear_parts(patch, self.combs)? {
                replaced.extend(parts);
            } else {
                return Ok(Some(halving_cut(patch)));
            }
        }
        *patches = replaced;
        Ok(None)
    }
}
