//! Point sources and segment sources, each with the cause that a path is traced back through.

use std::ops::Range;

use tobs_geom::{Axis, Heading, Point, Rect, Span, Tick, Waypoint};
use tobs_index::Stretches;

use crate::shadows::phase;
use crate::wavelet::{Wavelet, WaveletId};

/// The number of a source of wavelets in its search. A source comes after the one that caused it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ReleaseId(pub(crate) u32);

/// How the robot came to a point source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// It starts here.
    Start,
    /// A wavelet of that source labelled this wall end.
    Label(SourceId),
    /// A wavelet of that source went round the end of its stop wall on that axis.
    Round(SourceId, Axis),
    /// This is an outer end of stretches of that release.
    Flank(ReleaseId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Point(Cause),
    Beam(ReleaseId, Heading),
    /// The index of its [`Front`] among the combs of the search.
    Comb(u32, Heading),
}

/// Where and when wavelets begin. It fills one cache line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    /// For a beam or a comb, a point of the wall that it left, at the time that it left.
    pub(crate) from: Waypoint,
    /// The regions of all its wavelets together.
    pub(crate) reach: Rect,
    pub(crate) kind: Kind,
}

impl Source {
    /// Its wavelet of that id. For a comb this is the time in its stretches; the gaps come later.
    #[inline]
    pub(crate) fn wavelet(&self, id: WaveletId) -> Wavelet {
        let Source { from, reach, kind } = *self;
        match kind {
            Kind::Point(_) => {
                let (east, north) = (id.quadrant().sign(Axis::X), id.quadrant().sign(Axis::Y));
                let far = Point::new(reach.span(Axis::X).end(east), reach.span(Axis::Y).end(north));
                let offset = from.time - east.times(from.at.x) - north.times(from.at.y);
                Wavelet {
                    id,
                    region: Rect::new(from.at, far),
                    slope: Point::new(east.times(1), north.times(1)),
                    offset,
                }
            }
            Kind::Beam(_, heading) | Kind::Comb(_, heading) => {
                Wavelet { id, region: reach, slope: Point::default().moved(heading, 1), offset: phase(from, heading) }
            }
        }
    }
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

    /// The phase of all that it sends off, which is also the growth of their stretches.
    #[inline]
    pub(crate) fn phase(&self) -> Tick {
        phase(self.leaving(0), self.heading)
    }
}

/// From `from` on, up to the next supply, the robots that wait at a wall came from `source`.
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
pub(crate) fn nearest_tooth(hull: Span, gap: Option<Span>, across: Tick) -> Tick {
    match gap.filter(|gap| gap.lo < across) {
        Some(gap) if across - gap.lo <= gap.hi - across => gap.lo,
        Some(gap) => gap.hi,
        None => across.max(hull.lo).min(hull.hi),
    }
}
