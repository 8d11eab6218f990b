//! What a replay holds.

use tobs_geom::{Heading, Point, Rect, Tick, Waypoint};

/// What the wavefront did, from one start.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Replay {
    /// The wavelets, from the oldest. One that yields its whole region as it starts is left out.
    pub wavelets: Vec<Wavelet>,
    /// Each corner that was labelled, with its time.
    pub corners: Vec<Waypoint>,
    /// The stop points and stop segments.
    pub stops: Vec<Stop>,
    /// The releases, in order of time.
    pub releases: Vec<Release>,
}

/// The rule that started a wavelet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WaveletKind {
    /// A point wavelet from the start or from a labelled corner.
    Point,
    /// A point wavelet that carries another one on along one axis, round or beside what is in its way.
    Strip,
    /// A point wavelet that spreads sideways from an outer end of released stretches.
    Flank,
    /// A segment wavelet of one stretch.
    Beam,
    /// A segment wavelet of several stretches.
    Comb,
    /// A wavelet that spreads over one cell of a solid while that is absent.
    Inside,
}

/// One wavelet, with the search region that it starts with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Wavelet {
    /// The rule that started it.
    pub kind: WaveletKind,
    /// Its point source, or an end of its segment source, and the time at which it leaves.
    pub source: Waypoint,
    /// Its region. A comb has a part for each stretch and two for each gap. Inside a solid, each direction has one.
    pub parts: Vec<Part>,
}

/// A closed rectangle on which a wavelet takes the time `offset + slope · p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// In open space it reaches [`MAX_COORDINATE`](tobs_geom::MAX_COORDINATE).
    pub rect: Rect,
    /// Each of its coordinates is -1, 0 or 1.
    pub slope: Point,
    /// The time that the slope would give at the origin.
    pub offset: Tick,
    /// It holds only where its time is before this, at which the solid around it is back.
    pub until: Tick,
}

impl Part {
    /// When the wavelet's line passes `point`.
    pub fn time_at(&self, point: Point) -> Tick {
        self.offset + self.slope.x * point.x + self.slope.y * point.y
    }
}

/// Where a ray or a segment wavelet is stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    /// Where and when the ray leaves, or one end of the segment.
    pub from: Waypoint,
    /// The stop point, or the stop segment.
    pub contact: Rect,
    /// When it gets there.
    pub time: Tick,
}

/// The moment at which a wall or a side of a solid lets its waiting robots through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Release {
    /// The way that they go.
    pub heading: Heading,
    /// When they go.
    pub time: Tick,
    /// The stretches of the wall that they leave from.
    pub stretches: Vec<Rect>,
}
