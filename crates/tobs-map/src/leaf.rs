//! A leaf of the tree: the few patches of one cell, packed so that a query reads them quickly.
//!
//! A patch is stored as its linear time, and as those of its edges that pass through the cell. Patches share one short
//! list of such edges, kept as cuts. A leaf fills two cache lines, and is read without a branch.

use tobs_geom::{FOREVER, Point, Tick};
use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Linear;
use crate::patch::{Patch, RecordId};
use crate::region::{Cut, EVERY_SLOT, PreparedPoint, Region};

/// The most patches in a leaf.
pub(crate) const MAX_PATCHES: usize = 6;

/// The most combs among them. Each may cost a query a search, so there is room only for one in each heading.
const MAX_COMBS: u32 = 4;

/// The most edges of patches that pass through a leaf.
const MAX_CUTS: usize = 8;

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(crate) struct Leaf {
    cuts: [I64; MAX_CUTS],
    /// The time of each patch, encoded by [`Linear::store`].
    times: [I64; MAX_PATCHES],
    /// For each patch, a bit for each cut that is one of its edges.
    edges: [u8; MAX_PATCHES],
    /// For each patch, the bits of those edges above which it lies. An unused place has a bit here that `edges` lacks,
    /// so that no point matches it.
    above: [u8; MAX_PATCHES],
    /// A bit for each patch that is a comb.
    combs: u8,
    unused: [u8; 3],
}

/// For each patch of a leaf, its record. They are kept apart because most queries do not need them.
pub(crate) type LeafRecords = [U32; MAX_PATCHES];

/// The time that a patch gives for a point outside it.
pub(crate) const NEVER: Tick = Tick::MAX;

impl Leaf {
    /// The leaf of a cell that is never reached.
    pub(crate) fn empty() -> Leaf {
        Leaf { above: [1; MAX_PATCHES], ..Leaf::new_zeroed() }
    }

    /// The leaf for `patches` in `cell`, if they fit one.
    pub(crate) fn pack(patches: &[Patch], cell: &Region) -> Option<(Leaf, LeafRecords)> {
        if patches.len() > MAX_PATCHES {
            return None;
        }
        let (mut leaf, mut records, mut used) = (Leaf::empty(), LeafRecords::default(), 0);
        for (place, patch) in patches.iter().enumerate() {
            leaf.times[place] = patch.time.store();
            leaf.above[place] = 0;
            leaf.combs |= u8::from(patch.is_comb()) << place;
            records[place].set(patch.record.0);
            patch.edges(cell, |edge, above| {
                let bit = leaf.cuts.iter().take(used).position(|cut| cut.get() == edge.0).unwrap_or(used);
                used = used.max(bit + 1);
                if bit < MAX_CUTS {
                    leaf.cuts[bit].set(edge.0);
                    leaf.edges[place] |= 1 << bit;
                    leaf.above[place] |= u8::from(above) << bit;
                }
            });
        }
        (used <= MAX_CUTS && leaf.combs.count_ones() <= MAX_COMBS).then_some((leaf, records))
    }

    /// The linear time of each patch at `point`, or [`NEVER`].
    #[inline(always)]
    pub(crate) fn times_at(&self, point @ Point { x, y }: Point) -> [Tick; MAX_PATCHES] {
        let (prepared, mut above) = (PreparedPoint::new(point), 0);
        for bit in (0..MAX_CUTS).rev() {
            above = 2 * above + u8::from(prepared.is_above(Cut(self.cuts[bit].get())));
        }
        let rise = [x, -x, y, -y, x + y, -x - y, x - y, y - x];
        let mut times = [NEVER; MAX_PATCHES];
        for (place, time) in times.iter_mut().enumerate() {
            let packed = self.times[place].get();
            let holds = above & self.edges[place] == self.above[place];
            *time = std::hint::select_unpredictable(holds, (packed >> 3) + rise[(packed & 7) as usize], NEVER);
        }
        times
    }

    #[inline]
    pub(crate) fn has_combs(&self) -> bool {
        self.combs != 0
    }

    pub(crate) fn is_comb(&self, place: usize) -> bool {
        self.combs >> place & 1 == 1
    }

    pub(crate) fn time(&self, place: usize) -> Linear {
        Linear::load(self.times[place])
    }

    /// The *places*, or indexes into its arrays, that hold a patch.
    pub(crate) fn places(&self) -> impl Iterator<Item = usize> + use<> {
        let Leaf { edges, above, .. } = *self;
        (0..MAX_PATCHES).filter(move |&place| above[place] & !edges[place] == 0)
    }

    /// The patch at `place`, within `cell`. A leaf does not store a comb's `max_detour`, so that is given as
    /// [`FOREVER`].
    pub(crate) fn patch(&self, place: usize, record: RecordId, cell: &Region) -> Option<Patch> {
        let edges = (0..MAX_CUTS).filter(|bit| self.edges[place] >> bit & 1 == 1);
        let own = edges.fold(*cell, |own, bit| own.side(Cut(self.cuts[bit].get()), self.above[place] >> bit & 1 == 1));
        let time = self.time(place);
        let max_detour = if self.is_comb(place) { FOREVER } else { 0 };
        let band = if time.level_axis().is_some() { EVERY_SLOT } else { own.on(time.form()) };
        (!own.is_empty()).then(|| Patch { area: own.area(), band, time, max_detour, record })
    }
}
