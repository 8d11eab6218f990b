//! Cutting the plane until the patches of each cell fit one leaf.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use tobs_geom::{Budget, Tick};

use super::choose::{bisector_cut, edge_cut};
use crate::Error;
use crate::leaf::{Leaf, LeafRecords};
use crate::patch::{Combs, Patch, across_axis, halving_cut, spell_out};
use crate::prune::prune;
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
    let bytes = AtomicUsize::new(held + 2 * size_of_val(patches.as_slice()));
    Cutter { combs, budget, bytes, progress, done: AtomicU64::new(0) }.cut(patches, plane, WHOLE)
}

struct Cutter<'a, C> {
    combs: &'a C,
    budget: &'a Budget,
    bytes: AtomicUsize,
    progress: &'a (dyn Fn(f64) + Sync),
    done: AtomicU64,
}

impl<C: Combs> Cutter<'_, C> {
    /// The tree for `patches`, which lie within `cell` and stand for `share` of all work.
    fn cut(&self, mut patches: Vec<Patch>, cell: Region, share: u64) -> Result<Tree, Error> {
        if patches.len() > CHECKED {
            self.budget.check(self.bytes.load(Relaxed))?;
        }
        prune(&mut patches, &cell);
        let is_shared = patches.len() > SHARED;
        let tree = self.settle(patches, cell, is_shared.then_some(share))?;
        if !is_shared && share > 0 {
            (self.progress)((self.done.fetch_add(share, Relaxed) + share) as f64 / WHOLE as f64);
        }
        Ok(tree)
    }

    /// The tree for pruned patches. With a `share`, its halves run in parallel and report their own progress.
    fn settle(&self, mut patches: Vec<Patch>, cell: Region, share: Option<u64>) -> Result<Tree, Error> {
        let cut = loop {
            if patches.is_empty() {
                return Ok(Tree::Empty);
            }
            if let Some(leaf) = Leaf::pack(&patches, &cell) {
                // Once in the tree and once in the file.
                self.bytes.fetch_add(2 * (size_of_val(&leaf) + size_of::<Tree>()), Relaxed);
                return Ok(Tree::Leaf(Box::new(leaf), patches.iter().map(Patch::latest).fold(Tick::MIN, Tick::max)));
            }
            if let Some(cut) = edge_cut(&patches, &cell).or_else(|| bisector_cut(&patches, &cell)) {
                break cut;
            }
            if let Some(cut) = self.thin_combs(&mut patches)? {
                break cut;
            }
            prune(&mut patches, &cell);
        };
        let [below, above] = [false, true].map(|above| cell.side(cut, above));
        let lower: Vec<Patch> = patches.iter().filter_map(|patch| patch.within(&below)).collect();
        patches.retain_mut(|patch| patch.within(&above).map(|part| *patch = part).is_some());
        let (lower, upper) = match share {
            Some(share) => {
                let part = share / (lower.len() + patches.len()) as u64 * lower.len() as u64;
                rayon::join(|| self.cut(lower, below, part), || self.cut(patches, above, share - part))
            }
            None => (self.cut(lower, below, 0), self.cut(patches, above, 0)),
        };
        Ok(Tree::Split(cut, Box::new([lower?, upper?])))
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
