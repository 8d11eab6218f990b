//! Boxes in 16 bits a face, to tell quickly which of a bucket's cells a region may overlap.

use tobs_geom::{SlotBox, Slots};
use wide::i16x8;

use crate::dimension::Dimension;

/// A box on a [`Mesh`]: its first step on each dimension, and from lane 4 on the negative of its last.
#[derive(Clone, Copy)]
pub(crate) struct Outline(i16x8);

/// A region, laid out so that one comparison of all lanes tells whether an [`Outline`] may overlap it.
#[derive(Clone, Copy)]
pub(crate) struct OutlineTest(i16x8);

impl OutlineTest {
    /// True for every box that overlaps the region, and for those that come within a step of the mesh.
    #[inline]
    pub(crate) fn passes(self, outline: Outline) -> bool {
        outline.0.simd_gt(self.0).none()
    }
}

/// Equal steps over a part of space-time. What lies outside counts as on its rim.
pub(crate) struct Mesh([Ruler; 3]);

struct Ruler {
    origin: i64,
    /// A step is 2 to this power slots.
    shift: u32,
}

impl Mesh {
    pub(crate) fn over(focus: SlotBox) -> Mesh {
        Mesh(Dimension::ALL.map(|dimension| {
            let Slots { start, end } = dimension.of(&focus);
            Ruler { origin: start - 1, shift: (end - start).max(1).ilog2().saturating_sub(13) }
        }))
    }

    pub(crate) fn outline(&self, region: &SlotBox) -> Outline {
        Outline(self.lanes(region, |first, last| [first, -last]))
    }

    #[inline]
    pub(crate) fn test(&self, region: &SlotBox) -> OutlineTest {
        OutlineTest(self.lanes(region, |first, last| [last, -first]))
    }

    #[inline]
    fn lanes(&self, region: &SlotBox, order: impl Fn(i16, i16) -> [i16; 2]) -> i16x8 {
        let mut lanes = [0; 8];
        for (lane, (ruler, dimension)) in self.0.iter().zip(Dimension::ALL).enumerate() {
            let step = |slot: i64| ((slot - ruler.origin) >> ruler.shift).clamp(0, i16::MAX.into()) as i16;
            let Slots { start, end } = dimension.of(region);
            [lanes[lane], lanes[4 + lane]] = order(step(start), step(end - 1));
        }
        i16x8::from_array(lanes)
    }
}
