//! The result of sweeping the whole plane.

use tobs_geom::{Point, Rect, Tick};

use crate::{SourceId, Stats};

/// A closed rectangle, and a time at which the robot can be at each of its points.
///
/// That time is `offset + slope · p`. A *comb* is a patch with gaps, which lie along the axis on which its slope is 0.
/// Within a gap, add the distance to the gap's nearer end (see [`Trail::gap_after`](crate::Trail::gap_after)).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Patch {
    /// Where it holds. In open space it reaches [`MAX_COORDINATE`](tobs_geom::MAX_COORDINATE).
    pub rect: Rect,
    /// Each part is -1, 0 or 1, and not both are 0.
    pub slope: Point,
    /// The time that the slope would give at the origin.
    pub offset: Tick,
    /// The length of a comb's widest gap; 0 for any other patch.
    pub widest_gap: Tick,
    /// What [`Trail::path`](crate::Trail::path) traces back from.
    pub source: SourceId,
}

/// Earliest arrivals everywhere, from one start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flood {
    /// The earliest arrival at a point is the least time of the patches that hold it.
    pub patches: Vec<Patch>,
    /// All that tracing a path needs, as plain words to store and to give to [`Trail::open`](crate::Trail::open).
    pub trail: Vec<i64>,
    /// What the search did.
    pub stats: Stats,
}
