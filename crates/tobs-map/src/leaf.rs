//! A leaf of the subdivision: a few linear times, each of which holds on one side of some of a few cuts.
//!
//! It fills two cache lines, and is read without a branch.

use tobs_geom::{FOREVER, Point, Tick};
use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Linear;
use crate::patch::{Patch, RecordId};
use crate::region::{Cut, EVERY_SLOT, Probe, Region};

/// The most patches in a leaf.
pub(crate) const PATCHES: usize = 6;

/// The most combs among them: one for each heading, as each costs a query a logarithm.
const COMBS: u32 = 4;

/// The most edges of patches that pass through a leaf.
const CUTS: usize = 8;

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(crate) struct Leaf {
    cuts: [I64; CUTS],
    /// As [`Linear::store`] gives them.
    times: [I64; PATCHES],
    /// For each patch, a bit for each cut that is one of its edges.
    edges: [u8; PATCHES],
    /// The bits of those edges above which it lies. An unused place has a bit here that `edges` lacks.
    above: [u8; PATCHES],
    /// A bit for each patch that is a comb.
    combs: u8,
    unused: [u8; 3],
}

/// For each patch of a leaf, its record. They are kept apart because most queries do not need them.
pub(crate) type LeafRecords = [U32; PATCHES];

/// The time of a patch that does not hold the point.
pub(crate) const NEVER: Tick = Tick::MAX;

impl Leaf {
    /// The leaf of a cell that is never reached.
    pub(crate) fn empty() -> Leaf {
        Leaf { above: [1; PATCHES], ..Leaf::new_zeroed() }
    }

    /// The leaf for `patches` in `cell`, if they fit one.
    pub(crate) fn pack(patches: &[Patch], cell: &Region) -> Option<(Leaf, LeafRecords)> {
        if patches.len() > PATCHES {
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
                if bit < CUTS {
                    leaf.cuts[bit].set(edge.0);
                    leaf.edges[place] |= 1 << bit;
                    leaf.above[place] |= u8::from(above) << bit;
                }
            });
        }
        (used <= CUTS && leaf.combs.count_ones() <= COMBS).then_some((leaf, records))
    }

    /// The linear time of each patch at `point`, or [`NEVER`].
    #[inline(always)]
    pub(crate) fn times_at(&self, point @ Point { x, y }: Point) -> [Tick; PATCHES] {
        let (probe, mut above) = (Probe::new(point), 0);
        for bit in (0..CUTS).rev() {
            above = 2 * above + u8::from(probe.is_above(Cut(self.cuts[bit].get())));
        }
        let rise = [x, -x, y, -y, x + y, -x - y, x - y, y - x];
        let mut times = [NEVER; PATCHES];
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

    /// The places that hold a patch.
    pub(crate) fn places(&self) -> impl Iterator<Item = usize> + use<> {
        let Leaf { edges, above, .. } = *self;
        (0..PATCHES).filter(move |&place| above[place] & !edges[place] == 0)
    }

    /// The patch at `place`, within `cell`. All that is known of a comb's slack is that it has some.
    pub(crate) fn patch(&self, place: usize, record: RecordId, cell: &Region) -> Option<Patch> {
        let edges = (0..CUTS).filter(|bit| self.edges[place] >> bit & 1 == 1);
        let own = edges.fold(*cell, |own, bit| own.side(Cut(self.cuts[bit].get()), self.above[place] >> bit & 1 == 1));
        let time = self.time(place);
        let slack = if self.is_comb(place) { FOREVER } else { 0 };
        let band = if time.level_axis().is_some() { EVERY_SLOT } else { own.on(time.form()) };
        (!own.is_empty()).then(|| Patch { area: own.area(), band, time, slack, record })
    }
}
