//! Cutting the plane until the patches of each cell fit one leaf.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use tobs_geom::{Budget, Tick};

use super::choose::{bisector_cut, edge_cut};
use super::strips::prune_by_strips;
use crate::Error;
use crate::leaf::{Leaf, LeafRecords};
use crate::patch::{Combs, Patch, across_axis, halving_cut, spell_out};
use crate::prune::{FEW, prune};
use crate::region::{Area, Cut, PLANE, Region};

/// A cell with more patches than this shares its halves among threads.
const SHARED: usize = 2048;

/// A cell with more patches than this looks at the budget.
const CHECKED: usize = 64;

/// The share of the work that is all of it.
const WHOLE: u64 = 1 << 40;

/// The subdivision before it is laid out. Its depth is logarithmic in the number of patches and in the tick range.
pub(super) enum Tree {
    Empty,
    /// A leaf, and a time that none of its patches passes.
    Leaf(Box<(Leaf, LeafRecords)>, Tick),
    /// The parts below and above a cut.
    Split(Cut, Box<[Tree; 2]>),
}

/// The tree depends on the order of `patches`, and not on the number of threads. `held` bytes are in use already.
pub(super) fn subdivide(
    mut patches: Vec<Patch>,
    combs: &impl Combs,
    (budget, held): (&Budget, usize),
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Tree, Error> {
    let plane = Region::of(Area::closed(PLANE));
    patches.retain(|patch| patch.within(&plane).is_some());
    spell_out_small_combs(&mut patches, combs)?;
    let bytes = AtomicUsize::new(held + 2 * size_of_val(patches.as_slice()));
    Cutter { combs, budget, bytes, progress, done: AtomicU64::new(0) }.cut(Task {
        patches,
        cell: plane,
        share: WHOLE,
        is_tangled: false,
    })
}

/// Replaces each comb that has few gaps with linear patches, which a query reads much faster.
fn spell_out_small_combs(patches: &mut Vec<Patch>, combs: &impl Combs) -> Result<(), Error> {
    for comb in patches.extract_if(.., |patch| patch.is_comb()).collect::<Vec<_>>() {
        patches.extend(spell_out(&comb, combs)?.unwrap_or_else(|| vec![comb]));
    }
    Ok(())
}

struct Cutter<'a, C> {
    combs: &'a C,
    budget: &'a Budget,
    bytes: AtomicUsize,
    progress: &'a (dyn Fn(f64) + Sync),
    done: AtomicU64,
}

/// A cell that is yet to be cut.
struct Task {
    /// They lie within the cell.
    patches: Vec<Patch>,
    cell: Region,
    /// Its share of all work, or 0 if a cell around it reports the progress.
    share: u64,
    /// Whether the last cut passed through many patches, as it does where hidden edges cross visible ones.
    is_tangled: bool,
}

impl<C: Combs> Cutter<'_, C> {
    fn cut(&self, mut task: Task) -> Result<Tree, Error> {
        if task.patches.len() > CHECKED {
            self.budget.check(self.bytes.load(Relaxed))?;
        }
        prune(&mut task.patches, &task.cell);
        for axis in 0..2 {
            if task.is_tangled && task.patches.len() > FEW {
                prune_by_strips(&mut task.patches, &task.cell, axis);
            }
        }
        let own_share = if task.patches.len() > SHARED { 0 } else { std::mem::take(&mut task.share) };
        let tree = self.settle(task)?;
        if own_share > 0 {
            (self.progress)((self.done.fetch_add(own_share, Relaxed) + own_share) as f64 / WHOLE as f64);
        }
        Ok(tree)
    }

    /// The tree for a cell whose patches are pruned.
    fn settle(&self, Task { mut patches, cell, share, .. }: Task) -> Result<Tree, Error> {
        let cut = loop {
            if patches.is_empty() {
                return Ok(Tree::Empty);
            }
            if let Some(leaf) = self.pack(&patches, &cell)? {
                // Once in the tree and once in the file.
                self.bytes.fetch_add(2 * (size_of_val(&leaf) + size_of::<Tree>()), Relaxed);
                return Ok(Tree::Leaf(Box::new(leaf), patches.iter().map(Patch::latest).fold(Tick::MIN, Tick::max)));
            }
            if let Some(cut) = edge_cut(&patches, &cell) {
                break cut;
            }
            // All fill the cell, and some may have come to do so only since it was pruned.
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
        let (is_tangled, part) = (parts > count + count / 4, share / parts.max(1) as u64 * lower.len() as u64);
        let lower = || self.cut(Task { patches: lower, cell: below, share: part, is_tangled });
        let upper = || self.cut(Task { patches, cell: above, share: share - part, is_tangled });
        let (lower, upper) = if count > SHARED { rayon::join(lower, upper) } else { (lower(), upper()) };
        Ok(Tree::Split(cut, Box::new([lower?, upper?])))
    }

    /// The leaf for `patches`, if they fit one; without those combs that it has room to spell out.
    fn pack(&self, patches: &[Patch], cell: &Region) -> Result<Option<(Leaf, LeafRecords)>, Error> {
        let Some(leaf) = Leaf::pack(patches, cell) else { return Ok(None) };
        if !leaf.0.has_combs() {
            return Ok(Some(leaf));
        }
        let mut spelt = patches.to_vec();
        spell_out_small_combs(&mut spelt, self.combs)?;
        prune(&mut spelt, cell);
        Ok(Leaf::pack(&spelt, cell).or(Some(leaf)))
    }

    /// For a cell that too many combs fill: spells out those of the commoner direction, or else names a cut that
    /// brings that nearer. Combs of the other direction are spared, since both together have quadratic size.
    fn thin_combs(&self, patches: &mut Vec<Patch>) -> Result<Option<Cut>, Error> {
        self.budget.check(self.bytes.load(Relaxed))?;
        let axes = || patches.iter().filter(|patch| patch.is_comb()).map(|comb| across_axis(comb.time));
        let first = axes().next().expect("linear patches that fill a cell without a bisector fit a leaf");
        let axis =
            if 2 * axes().filter(|&axis| axis == first).count() >= axes().count() { first } else { first.other() };
        let mut spelt = Vec::new();
        for patch in patches.iter() {
            if !patch.is_comb() || across_axis(patch.time) != axis {
                spelt.push(*patch);
            } else if let Some(parts) = spell_out(patch, self.combs)? {
                spelt.extend(parts);
            } else {
                return Ok(Some(halving_cut(patch)));
            }
        }
        *patches = spelt;
        Ok(None)
    }
}
