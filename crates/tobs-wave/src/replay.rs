//! All that one sweep of the plane did, for showing it. It is read from the records of the finished search.

use tobs_geom::{Axis, Budget, Heading, MAX_COORDINATE, Point, Rect, Sign, Span, Stopped, Tick, Waypoint};

use crate::propagation::Propagation;
use crate::shadows::{Drag, Shooter, depth, phase};
use crate::source::{Cause, Kind, ReleaseId, Source};
use crate::{Variant, Wavefront};

/// What the wavefront did, from one start. Each list is in the order in which the search made its items.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Replay {
    /// The wavelets. One that yields its whole region as it starts is left out.
    pub wavelets: Vec<Wavelet>,
    /// Each corner that was labelled, with its time.
    pub corners: Vec<Waypoint>,
    /// The stop points and stop segments.
    pub stops: Vec<Stop>,
    /// The releases.
    pub releases: Vec<Release>,
}

/// The rule that started a wavelet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WaveletKind {
    /// A point wavelet from the start or from a labelled corner.
    Point,
    /// A point wavelet that carries another one on, round the end of the wall that stopped it.
    Round,
    /// A point wavelet that spreads sideways from an outer end of released stretches.
    Flank,
    /// A segment wavelet of one stretch.
    Beam,
    /// A segment wavelet of several stretches.
    Comb,
}

/// One wavelet, with the search region that it starts with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Wavelet {
    /// The rule that started it.
    pub kind: WaveletKind,
    /// Its point source, or an end of its segment source, and the time at which it leaves.
    pub source: Waypoint,
    /// Its region. That of a comb has a part for each stretch and two for each gap; any other is one part.
    pub parts: Vec<Part>,
}

/// A closed rectangle on which a wavelet takes the time `offset + slope · p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// In open space it reaches [`MAX_COORDINATE`].
    pub rect: Rect,
    /// Each of its coordinates is -1, 0 or 1.
    pub slope: Point,
    /// The time that the slope would give at the origin.
    pub offset: Tick,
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

/// The moment at which one side of a wall lets its waiting robots through.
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

impl Wavefront {
    /// Sweeps the whole plane from `start`, and tells what happened; `None` if the wavelets have more than `most` parts.
    pub fn replay(
        &self,
        start: Waypoint,
        variant: Variant,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Replay>, Stopped> {
        let search = Propagation::run(&self.walls, start, None, variant, budget)?;
        let Some(wavelets) = wavelets(&search, most) else { return Ok(None) };
        let releases = search.releases.iter();
        let releases = releases.map(|made| Release { heading: made.heading, time: made.time, stretches: Vec::new() });
        let mut replay = Replay { wavelets, releases: releases.collect(), ..Replay::default() };
        let mut shooter = Shooter::new(&self.walls.shadows, budget);
        for source in &search.sources {
            match source.kind {
                Kind::Point(cause) => replay.add_point_source(source, cause),
                Kind::Beam(release, _) => replay.add_segment_source(&search, source, release, &mut shooter)?,
                Kind::Comb(comb, _) => {
                    replay.add_segment_source(&search, source, search.combs[comb as usize].release, &mut shooter)?
                }
            }
        }
        Ok(Some(replay))
    }
}

impl Replay {
    fn add_point_source(&mut self, &Source { from, reach, .. }: &Source, cause: Cause) {
        if let Cause::Label(_) = cause {
            self.corners.push(from);
        }
        for Heading { axis, sign } in Heading::ALL {
            let end = reach.span(axis).end(sign);
            // A Round wavelet shoots one ray, and takes the other side of its region from its parent.
            let is_ray = end != from.at[axis] && !matches!(cause, Cause::Round(_, along) if along != axis);
            if is_ray && end.abs() < MAX_COORDINATE {
                let at = Point::on(axis, end, from.at[axis.other()]);
                self.stops.push(Stop { from, contact: Rect::new(at, at), time: from.time + from.at.distance(at) });
            }
        }
    }

    fn add_segment_source(
        &mut self,
        search: &Propagation,
        source: &Source,
        release: ReleaseId,
        shooter: &mut Shooter,
    ) -> Result<(), Stopped> {
        let release = &mut self.releases[release.0 as usize];
        let heading @ Heading { axis, sign } = release.heading;
        let [first, last] = [-sign, sign].map(|side| source.reach.span(axis).end(side));
        let on_line = |line: Tick, span: Span| Rect::on(axis, Span::new(line, line), span);
        for span in stretches(search, source, axis.other()) {
            // A beam that goes on beside a stop wall begins there, and not at the wall that released it.
            if first == source.from.at[axis] {
                release.stretches.push(on_line(first, span));
            }
            let (phase, depth) = (phase(source.from, heading), depth(Point::on(axis, last, 0), heading));
            let wall = shooter.stop(&Drag { heading, span, phase, depths: Span::new(depth, depth) }, Sign::Plus)?;
            if let Some(contact) = wall.and_then(|(_, wall)| wall.span.intersection(span)) {
                let from = Waypoint::new(Point::on(axis, source.from.at[axis], contact.lo), source.from.time);
                self.stops.push(Stop { from, contact: on_line(last, contact), time: phase + depth });
            }
        }
        Ok(())
    }
}

/// What a beam or a comb covers of the axis `across`, in order.
fn stretches(search: &Propagation, source: &Source, across: Axis) -> Vec<Span> {
    match source.kind {
        Kind::Comb(comb, _) => search.forest.iter(search.combs[comb as usize].stretches).collect(),
        _ => vec![source.reach.span(across)],
    }
}

fn wavelets(search: &Propagation, most: usize) -> Option<Vec<Wavelet>> {
    let mut room = most;
    let wavelet = |patch: &crate::Patch| {
        let source = &search.sources[patch.source.0 as usize];
        let whole = Part { rect: patch.rect, slope: patch.slope, offset: patch.offset };
        let (kind, parts) = match source.kind {
            Kind::Point(Cause::Round(..)) => (WaveletKind::Round, vec![whole]),
            Kind::Point(Cause::Flank(_)) => (WaveletKind::Flank, vec![whole]),
            Kind::Point(_) => (WaveletKind::Point, vec![whole]),
            Kind::Beam(..) => (WaveletKind::Beam, vec![whole]),
            Kind::Comb(_, Heading { axis, .. }) => {
                (WaveletKind::Comb, comb_parts(whole, axis, &stretches(search, source, axis.other())))
            }
        };
        room = room.checked_sub(parts.len())?;
        Some(Wavelet { kind, source: source.from, parts })
    };
    search.patches.iter().map(wavelet).collect()
}

/// Cuts a comb that moves along `axis` into its stretches and the halves of its gaps. Robots spread into a gap from
/// both of its ends.
fn comb_parts(comb: Part, axis: Axis, stretches: &[Span]) -> Vec<Part> {
    let part = |span: Span, from: Tick, sideways: Tick| Part {
        rect: Rect::on(axis, comb.rect.span(axis), span),
        slope: Point::on(axis, comb.slope[axis], sideways),
        offset: comb.offset - sideways * from,
    };
    let gaps = stretches.windows(2).flat_map(|pair| {
        let (lo, hi) = (pair[0].hi, pair[1].lo);
        // Both halves hold the middle, which may lie between two ticks.
        let half = (hi - lo + 1) / 2;
        [part(Span::new(lo, lo + half), lo, 1), part(Span::new(hi - half, hi), hi, -1)]
    });
    stretches.iter().map(|&span| part(span, 0, 0)).chain(gaps).collect()
}
