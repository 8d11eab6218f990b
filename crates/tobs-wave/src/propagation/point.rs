//! Point sources and their wavelets: *PropagatePoint* (Algorithm 1), with the Round rule.

use tobs_geom::{Axis, Heading, MAX_COORDINATE, Point, Rect, Sign, Stopped, Tick, Waypoint};
use tobs_index::{PlateId, PointId};

use super::{Event, Propagation};
use crate::SourceId;
use crate::shadows::{Drag, ShadowRange};
use crate::source::{Cause, Kind, ReleaseId, Source};
use crate::walls::end_of;
use crate::wavelet::{Quadrant, Wavelet, WaveletId, has_area};

/// The wall at which a ray stops, if any.
type StopPoint = Option<(PlateId, ShadowRange)>;

/// Where a ray ends on its axis. Without a stop point the search region is unbounded.
#[inline]
fn ray_end(stop: &StopPoint, sign: Sign) -> Tick {
    sign.times(stop.as_ref().map_or(MAX_COORDINATE, |(_, wall)| wall.depth))
}

impl Propagation<'_> {
    #[inline]
    fn stop_point(&mut self, from: Waypoint, heading: Heading) -> Result<StopPoint, Stopped> {
        self.stats.stop_point_queries += 1;
        self.shooter.stop(&Drag::ray(from, heading), Sign::Plus)
    }

    /// The Label rule: `labeller` is the first to reach `end`, which now acts as the start does.
    pub(super) fn label(&mut self, end: PointId, labeller: &Wavelet, time: Tick) -> Result<SourceId, Stopped> {
        self.unlabelled.set_live(end, false);
        let from = Waypoint::new(self.unlabelled.point(end), time);
        let open = if self.variant.narrows() { self.taut_headings(end, from, labeller) } else { [true; 4] };
        let source = self.emit(from, Cause::Label(labeller.id.source()), Some(labeller), open)?;
        let state = self.end(end);
        (state.own, state.labeller) = (Some(WaveletId::new(source, Quadrant::ALL[0])), Some(labeller.id));
        Ok(source)
    }

    /// The Taut rule: the headings along which `end` should shoot rays, by [`Heading::index`].
    ///
    /// A path that turns back at a wall end is not the fastest, unless it turns to go round that wall.
    fn taut_headings(&self, end: PointId, from: Waypoint, labeller: &Wavelet) -> [bool; 4] {
        let other_end = self.walls.other_ends[end.0 as usize];
        let other = self.unlabelled.point(other_end);
        let along = if other.y == from.at.y { Axis::X } else { Axis::Y };
        let into_wall = Sign::of(other[along] - from.at[along]);
        let lengthwise = labeller.comes_from(from.at, along).filter(|back| back.sign != into_wall);
        let crosswise = labeller.comes_from(from.at, along.other()).or_else(|| {
            // The robot may have slid along the wall from its other end. It could then have stayed on the side from
            // which it reached that end, so the heading that was closed there is closed here too.
            let Source { from: there, reach, .. } = self.source(self.ends[other_end.0 as usize].own?.source());
            let (axis, line) = (along.other(), other[along.other()]);
            let closed = Sign::BOTH.into_iter().find(|&sign| reach.span(axis).end(sign) == line)?;
            let slid = there.time + other.distance(from.at) == from.time && line.abs() < MAX_COORDINATE;
            slid.then_some(Heading { axis, sign: closed })
        });
        let mut open = [true; 4];
        for back in [lengthwise, crosswise].into_iter().flatten() {
            open[back.index()] = false;
        }
        open
    }

    /// Shoots a ray from a point along each heading that is `open`, and starts the wavelets between them.
    pub(super) fn emit(
        &mut self,
        from: Waypoint,
        cause: Cause,
        parent: Option<&Wavelet>,
        open: [bool; 4],
    ) -> Result<SourceId, Stopped> {
        let (mut stops, mut ends) = ([None; 4], [from.at.x, from.at.x, from.at.y, from.at.y]);
        let mut guarded = None;
        for heading in Heading::ALL.into_iter().filter(|heading| open[heading.index()]) {
            stops[heading.index()] = self.stop_point(from, heading)?;
            if let Some(wall) = self.guarded_wall(from.at, heading, &stops[heading.index()], parent)? {
                (stops[heading.index()], guarded) = (Some(wall), Some(heading));
            }
            ends[heading.index()] = ray_end(&stops[heading.index()], heading.sign);
        }
        let [west, east, south, north] = ends;
        let reach = Rect { lo: Point::new(west, south), hi: Point::new(east, north) };
        let source = self.add_source(Source { from, reach, kind: Kind::Point(cause) });
        for (heading, stop) in Heading::ALL.into_iter().zip(&stops).filter(|&(heading, _)| Some(heading) != guarded) {
            if let Some((id, wall)) = stop {
                self.deposit(source, heading, *id, wall);
            }
        }
        for quadrant in Quadrant::ALL {
            let (x, y) = (quadrant.heading(Axis::X).index(), quadrant.heading(Axis::Y).index());
            if open[x] && open[y] {
                self.stats.point_wavelets += 1;
                self.start_point_wavelet(WaveletId::new(source, quadrant), [&stops[x], &stops[y]], parent)?;
            }
        }
        Ok(source)
    }

    /// The Guarded rule: the wall that stopped the flank wavelet `parent`, if a ray from `at` crosses it before `stop`.
    ///
    /// The released robots that wait at that wall walk along it, and are at the crossing no later than the ray.
    #[inline]
    fn guarded_wall(
        &mut self,
        at: Point,
        heading: Heading,
        stop: &StopPoint,
        parent: Option<&Wavelet>,
    ) -> Result<StopPoint, Stopped> {
        let Some(parent) = parent.filter(|_| self.variant.narrows()) else { return Ok(None) };
        let Source { from, reach, kind: Kind::Point(Cause::Flank(release)) } = *self.source(parent.id.source()) else {
            return Ok(None);
        };
        let line = reach.span(heading.axis).end(heading.sign);
        let between = |before: Tick, after: Tick| heading.sign.times(after - before) > 0;
        let crosses = between(at[heading.axis], line) && between(line, ray_end(stop, heading.sign));
        if !crosses || self.releases[release.0 as usize].heading != heading {
            return Ok(None);
        }
        let across = at[heading.axis.other()];
        Ok(self.stop_point(from, heading)?.filter(|(_, wall)| wall.span.lo < across && across < wall.span.hi))
    }

    /// Starts the wavelet that leaves an outer end of released stretches, away from them towards `side`.
    ///
    /// It leaves no deposit. The deposit of the stretches themselves grows along the wall, and covers what its rays
    /// would leave.
    pub(super) fn emit_flank(&mut self, id: ReleaseId, across: Tick, side: Sign) -> Result<(), Stopped> {
        let release = &self.releases[id.0 as usize];
        let (from, quadrant) =
            (release.leaving(across), Quadrant::on(release.heading.axis, release.heading.sign, side));
        let mut shoot = |axis| self.stop_point(from, quadrant.heading(axis));
        let (x, y) = (shoot(Axis::X)?, shoot(Axis::Y)?);
        let far = Point::new(ray_end(&x, quadrant.sign(Axis::X)), ray_end(&y, quadrant.sign(Axis::Y)));
        let source =
            self.add_source(Source { from, reach: Rect::new(from.at, far), kind: Kind::Point(Cause::Flank(id)) });
        self.stats.flank_wavelets += 1;
        self.start_point_wavelet(WaveletId::new(source, quadrant), [&x, &y], None)
    }

    /// Starts a wavelet, and queues a Round event for each stop wall that ends inside its region.
    #[inline]
    fn start_point_wavelet(
        &mut self,
        id: WaveletId,
        stops: [&StopPoint; 2],
        parent: Option<&Wavelet>,
    ) -> Result<(), Stopped> {
        let wavelet = self.wavelet(id);
        self.start_wavelet(&wavelet, parent)?;
        for (axis, stop) in Axis::BOTH.into_iter().zip(stops) {
            let Some((_, wall)) = stop else { continue };
            let side = id.quadrant().sign(axis.other());
            let bound = wavelet.region.span(axis.other()).end(side);
            if side.times(bound - wall.span.end(side)) > 0 {
                let corner = Point::on(axis, id.quadrant().sign(axis).times(wall.depth), wall.span.end(side));
                self.schedule(
                    wavelet.time_at(corner),
                    Event::Round { wavelet: id, end: end_of(wall, side), axis, bound },
                );
            }
        }
        Ok(())
    }

    /// The Round rule: `parent` goes on past `end`, the end of the wall that stopped its ray on `axis`.
    ///
    /// The new wavelet has the same times as `parent`. It covers the strip from where earlier wavelets at this end
    /// reached, up to `bound`.
    pub(super) fn round(
        &mut self,
        parent: WaveletId,
        end: PointId,
        axis: Axis,
        bound: Tick,
        time: Tick,
    ) -> Result<(), Stopped> {
        let quadrant = parent.quadrant();
        let (heading, side) = (quadrant.heading(axis), quadrant.sign(axis.other()));
        if self.end(end).own.is_none() {
            // The hit that would label this end is due at this same time, but has not left the queue yet.
            self.label(end, &self.wavelet(parent), time)?;
        }
        let state = *self.end(end);
        let Some(farthest) = state.last_round[quadrant.index()].or(state.own) else { return Ok(()) };
        let (corner, region) =
            (self.unlabelled.point(end), self.wavelet(WaveletId::new(farthest.source(), quadrant)).region);
        // If the Taut rule left out the end's own wavelet in this quadrant, that region has no area and covers nothing.
        let covered = if has_area(region) { region.span(axis.other()).end(side) } else { corner[axis.other()] };
        if side.times(bound - covered) <= 0 {
            return Ok(());
        }
        let at = Point::on(axis, corner[axis], covered);
        let from = Waypoint::new(at, time + corner.distance(at));
        let stop = self.stop_point(from, heading)?;
        let reach = Rect::new(at, Point::on(axis, ray_end(&stop, heading.sign), bound));
        let source = self.add_source(Source { from, reach, kind: Kind::Point(Cause::Round(parent.source(), axis)) });
        if let Some((id, wall)) = &stop {
            self.deposit(source, heading, *id, wall);
        }
        let id = WaveletId::new(source, quadrant);
        self.end(end).last_round[quadrant.index()] = Some(id);
        self.stats.round_wavelets += 1;
        self.start_point_wavelet(id, if axis == Axis::X { [&stop, &None] } else { [&None, &stop] }, None)
    }
}
