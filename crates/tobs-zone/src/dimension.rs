//! The three dimensions of space-time, so that cutting treats them alike.

use tobs_geom::{SlotBox, Slots};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    X,
    Y,
    Time,
}

impl Dimension {
    pub(crate) const ALL: [Dimension; 3] = [Dimension::X, Dimension::Y, Dimension::Time];

    #[inline]
    pub(crate) fn of(self, region: &SlotBox) -> Slots {
        // A `match` becomes a jump, which is hard to predict.
        *[&region.x, &region.y, &region.time][self as usize]
    }

    #[inline]
    pub(crate) fn of_mut(self, region: &mut SlotBox) -> &mut Slots {
        match self {
            Dimension::X => &mut region.x,
            Dimension::Y => &mut region.y,
            Dimension::Time => &mut region.time,
        }
    }
}

/// A plane between two slots.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    pub(crate) dimension: Dimension,
    /// The first slot above it.
    pub(crate) at: i64,
}

impl Plane {
    /// The parts of `region` below and above the cut.
    #[inline]
    pub(crate) fn halves(self, region: SlotBox) -> [SlotBox; 2] {
        let (mut below, mut above) = (region, region);
        self.dimension.of_mut(&mut below).end = self.at;
        self.dimension.of_mut(&mut above).start = self.at;
        [below, above]
    }

    /// Whether `region` has a part below the cut, and whether it has one above.
    #[inline]
    pub(crate) fn sides(self, region: &SlotBox) -> [bool; 2] {
        let slots = self.dimension.of(region);
        [slots.start < self.at, self.at < slots.end]
    }
}
