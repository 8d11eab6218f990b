//! Point sources and segment sources, each with the cause that a path is traced back through.

use std::ops::Range;

use tobs_geom::{Axis, Heading, Point, Rect, Span, Tick, Waypoint};
use tobs_index::Stretches;

use crate::shadows::phase;

/// The number of a source of wavelets in its search. A source comes after the one that caused it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ReleaseId(pub(crate) u32);

/// How the robot came to a point source. Tracing a path follows these back to the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// It starts here.
    Start,
    /// A wavelet of that source labelled this wall end.
    Label(SourceId),
    /// A wavelet of that source went round the end of its stop wall on that axis.
    Round(SourceId, Axis),
    /// This is an outer end of the stretches that left a wall in that release.
    Flank(ReleaseId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Point(Cause),
    Beam(ReleaseId, Heading),
    /// A comb, with the index of its [`Front`] among the combs of the search.
    Comb(u32, Heading),
}

/// Where and when wavelets begin. It fills one cache line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    /// For a beam or a comb, a point of the wall that it left, at the time that it left.
    pub(crate) from: Waypoint,
    /// The rectangle that the regions of all its wavelets make up.
    pub(crate) reach: Rect,
    pub(crate) kind: Kind,
}

/// The moment at which one side of a wall lets its waiting robots through.
#[derive(Clone, Debug)]
pub(crate) struct Release {
    pub(crate) heading: Heading,
    /// The wall's place on the heading's axis.
    pub(crate) line: Tick,
    pub(crate) time: Tick,
    /// Its part of the search's [`Supply`] list, in order along the wall.
    pub(crate) supplies: Range<u32>,
}

impl Release {
    /// The robot that leaves the wall at `across`.
    #[inline]
    pub(crate) fn leaving(&self, across: Tick) -> Waypoint {
        Waypoint::new(Point::on(self.heading.axis, self.line, across), self.time)
    }

    /// The phase of the robots that leave. It is also the [`Stretches::growth`] of their stretches.
    #[inline]
    pub(crate) fn phase(&self) -> Tick {
        phase(self.leaving(0), self.heading)
    }
}

/// Which source the robots on one part of a wall came from. The part runs from `from` up to the next supply.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Supply {
    pub(crate) from: Tick,
    pub(crate) source: SourceId,
}

/// Stretches that left a wall together: a beam if there is one, a comb if there are more.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Front {
    pub(crate) release: ReleaseId,
    pub(crate) stretches: Stretches,
}

/// The point of a front's stretches that is nearest to `across`, given the first gap that ends after it.
pub(crate) fn nearest_on_stretches(hull: Span, gap: Option<Span>, across: Tick) -> Tick {
    match gap.filter(|gap| gap.lo < across) {
        Some(gap) if across - gap.lo <= gap.hi - across => gap.lo,
        Some(gap) => gap.hi,
        None => across.max(hull.lo).min(hull.hi),
    }
}
