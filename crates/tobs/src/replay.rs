//! What the paper's wavefront does in a scene, for showing it: see [`Planner::replay`](crate::Planner::replay).
//!
//! All places are those of the robot's centre. The project's `docs/algorithm.md` explains the terms.

use tobs_geom::{self as geom, FOREVER, Heading};
use tobs_wave::replay as ticks;
pub use tobs_wave::replay::WaveletKind;

use crate::units::Units;
use crate::{Number, Point, Rect, Variant, Waypoint};

/// One sweep of the whole plane.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replay {
    /// The algorithm that ran.
    pub variant: Variant,
    /// Where and when the robot leaves.
    pub start: Waypoint,
    /// The wavelets, from the oldest. The earliest arrival at a point is the least time that any of them takes there.
    pub wavelets: Vec<Wavelet>,
    /// Each corner that was labelled, with its time.
    pub corners: Vec<Waypoint>,
    /// The stop points and stop segments.
    pub stops: Vec<Stop>,
    /// The releases, in order of time.
    pub releases: Vec<Release>,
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

/// A rectangle that a wavelet crosses as a straight line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// In open space it reaches far beyond the scene.
    pub rect: Rect,
    /// The way that the wavelet moves along x and along y: -1, 0 or 1.
    pub heading: [i8; 2],
    /// A point of the rectangle, and the time at which the wavelet is there.
    pub through: Waypoint,
    /// When the solid around it is back, if there is one. The wavelet gets only as far as it does before then.
    pub until: Option<Number>,
    speed: Number,
}

impl Part {
    /// When the wavelet's line passes `point`.
    pub fn time_at(&self, point: Point) -> Number {
        let ([east, north], from) = (self.heading.map(Number::from), self.through.at);
        self.through.time + (east * (point.x - from.x) + north * (point.y - from.y)) / self.speed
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
    pub time: Number,
}

/// The moment at which a wall or a side of a solid lets its waiting robots through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Release {
    /// The way that they go.
    pub heading: Heading,
    /// When they go.
    pub time: Number,
    /// The stretches of the wall that they leave from.
    pub stretches: Vec<Rect>,
}

impl Replay {
    /// The same in the user's units.
    pub(crate) fn of(replay: &ticks::Replay, start: geom::Waypoint, variant: Variant, units: &Units) -> Replay {
        let part = |part: &ticks::Part, source: geom::Point| {
            let at = part.rect.nearest(source);
            Part {
                rect: units.rect(part.rect),
                heading: [part.slope.x as i8, part.slope.y as i8],
                through: units.waypoint(geom::Waypoint::new(at, part.time_at(at))),
                until: (part.until < FOREVER).then(|| units.time(part.until)),
                speed: units.speed(),
            }
        };
        let wavelet = |wavelet: &ticks::Wavelet| Wavelet {
            kind: wavelet.kind,
            source: units.waypoint(wavelet.source),
            parts: wavelet.parts.iter().map(|each| part(each, wavelet.source.at)).collect(),
        };
        let stop = |stop: &ticks::Stop| Stop {
            from: units.waypoint(stop.from),
            contact: units.rect(stop.contact),
            time: units.time(stop.time),
        };
        let release = |release: &ticks::Release| Release {
            heading: release.heading,
            time: units.time(release.time),
            stretches: release.stretches.iter().map(|&stretch| units.rect(stretch)).collect(),
        };
        Replay {
            variant,
            start: units.waypoint(start),
            wavelets: replay.wavelets.iter().map(wavelet).collect(),
            corners: replay.corners.iter().map(|&corner| units.waypoint(corner)).collect(),
            stops: replay.stops.iter().map(stop).collect(),
            releases: replay.releases.iter().map(release).collect(),
        }
    }
}
