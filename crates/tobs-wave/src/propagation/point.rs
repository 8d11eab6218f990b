//! Point sources and their wavelets: *PropagatePoint* (Algorithm 1).

use tobs_geom::{Axis, Heading, MAX_COORDINATE, Point, Rect, Sign, Span, Stopped, Tick, Waypoint};
use tobs_index::PointId;

use super::Propagation;
use super::strip::Strip;
use crate::SourceId;
use crate::barriers::StopPoint;
use crate::shadows::{Drag, depth};
use crate::source::{Cause, Kind, ReleaseId, Source};
use crate::walls::End;
use crate::wavelet::{Quadrant, Wavelet, WaveletId};

impl Propagation<'_> {
    #[inline]
    pub(super) fn stop_point(&mut self, from: Waypoint, heading: Heading) -> Result<StopPoint, Stopped> {
        self.stats.stop_point_queries += 1;
        let ray = Drag::ray(from, heading);
        self.barriers.stop(&ray, ray.depths.lo - 1)
    }

    /// Where a ray ends on its axis. Without a stop point it runs to the bounds, or to the end of the plane.
    #[inline]
    pub(super) fn ray_end(&self, stop: &StopPoint, Heading { axis, sign }: Heading) -> Tick {
        stop.as_ref().map_or_else(|| self.walls.arena.span(axis).end(sign), |(_, wall)| sign.times(wall.depth))
    }

    /// The Label rule: `labeller` is the first to reach `end`, which now acts as the start does.
    pub(super) fn label(&mut self, end: PointId, labeller: &Wavelet, time: Tick) -> Result<SourceId, Stopped> {
        self.unlabelled.set_live(end, false);
        let from = Waypoint::new(self.unlabelled.point(end), time);
        let open = if self.variant.narrows() { self.taut_headings(end, from, labeller) } else { [true; 4] };
        let source = self.emit(from, Cause::Label(labeller.id.source()), Some(labeller), open)?;
        let state = self.end(end);
        (state.own, state.labeller) = (Some(WaveletId::new(source, Quadrant::ALL[0])), Some(labeller.id));
        if let End::Corner(corner) = self.walls.end_kinds[end.0 as usize] {
            for (axis, side) in Axis::BOTH.into_iter().zip(self.walls.solids[corner].sides) {
                if self.may_enter(self.walls.solids[side].solid, time) {
                    self.reach_side(source, side, Span::new(from.at[axis.other()], from.at[axis.other()]), time)?;
                }
            }
        }
        Ok(source)
    }

    /// The Taut rule: the headings along which `end` should shoot rays, by [`Heading::index`].
    ///
    /// A path that turns back at a wall end is not the fastest, unless it turns to go round that wall.
    fn taut_headings(&self, end: PointId, from: Waypoint, labeller: &Wavelet) -> [bool; 4] {
        let back = |axis| labeller.comes_from(from.at, axis);
        let closed = match self.walls.end_kinds[end.0 as usize] {
            End::Tip { into_wall, other } => {
                let across = into_wall.axis.other();
                let crosswise = back(across).or_else(|| self.closed_before_sliding(other?, from, across));
                [back(into_wall.axis).filter(|&back| back != into_wall), crosswise]
            }
            End::Corner(corner) => {
                // The heading into the solid through one side runs along the other.
                let along_sides = self.walls.solids[corner].sides.map(|side| self.walls.solids[side].inward());
                along_sides.map(|along| back(along.axis).filter(|&back| back != along))
            }
        };
        let mut open = [true; 4];
        for back in closed.into_iter().flatten() {
            open[back.index()] = false;
        }
        open
    }

    /// The robot may have slid to `here` along a wall from its `other` end. It could then have stayed on the side from
    /// which it reached that end, so the heading on `axis` that was closed there is closed here too.
    fn closed_before_sliding(&self, other: PointId, here: Waypoint, axis: Axis) -> Option<Heading> {
        let Source { from: there, reach, .. } = self.source(self.ends[other.0 as usize].own?.source());
        let line = there.at[axis];
        let closed = Sign::BOTH.into_iter().find(|&sign| reach.span(axis).end(sign) == line)?;
        let slid = there.time + there.at.distance(here.at) == here.time && line.abs() < MAX_COORDINATE;
        slid.then_some(Heading { axis, sign: closed })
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
            ends[heading.index()] = self.ray_end(&stops[heading.index()], heading);
        }
        let [west, east, south, north] = ends;
        let reach = Rect { lo: Point::new(west, south), hi: Point::new(east, north) };
        let source = self.add_source(Source { from, reach, kind: Kind::Point(cause) });
        for (heading, stop) in Heading::ALL.into_iter().zip(&stops).filter(|&(heading, _)| Some(heading) != guarded) {
            self.deposit(source, heading, stop);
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
        let crosses = between(at[heading.axis], line) && between(line, self.ray_end(stop, heading));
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
        let far = Point::new(self.ray_end(&x, quadrant.heading(Axis::X)), self.ray_end(&y, quadrant.heading(Axis::Y)));
        let source =
            self.add_source(Source { from, reach: Rect::new(from.at, far), kind: Kind::Point(Cause::Flank(id)) });
        self.stats.flank_wavelets += 1;
        self.start_point_wavelet(WaveletId::new(source, quadrant), [&x, &y], None)
    }

    /// Starts a wavelet, and queues a Round event for each stop wall that ends inside its region.
    ///
    /// The Cut rule: if an outline enters that region, the robots may not reach all of it. Two strips then take the
    /// wavelet's place, one from each ray. Where no barrier depends on time, one is enough.
    #[inline]
    fn start_point_wavelet(
        &mut self,
        id: WaveletId,
        stops: [&StopPoint; 2],
        parent: Option<&Wavelet>,
    ) -> Result<(), Stopped> {
        let (wavelet, quadrant) = (self.wavelet(id), id.quadrant());
        let Some((_, side)) = self.first_outline(wavelet.region, quadrant.heading(Axis::Y))? else {
            self.start_wavelet(&wavelet, parent)?;
            Axis::BOTH.into_iter().zip(stops).for_each(|(axis, stop)| self.queue_round(&wavelet, axis, stop));
            return Ok(());
        };
        self.cut_quadrants.resize(self.sources.len(), 0);
        self.cut_quadrants[id.source().0 as usize] |= 1 << quadrant.index();
        let from = self.source(id.source()).from;
        let strip = |axis: Axis| {
            let bound = wavelet.region.span(axis.other()).end(quadrant.sign(axis.other()));
            Strip { parent: id.source(), quadrant, axis, from, bound, first_corner: None }
        };
        if self.barriers.depend_on_time() {
            self.start_cut_strip(strip(Axis::X), stops[0], parent)?;
        } else if side.depth == depth(from.at, quadrant.heading(Axis::Y)) {
            // The one strip ends at once, and leaves out the ray that runs along the solid.
            self.start_cut_strip(Strip { bound: from.at.x, ..strip(Axis::Y) }, stops[1], parent)?;
        }
        self.start_cut_strip(strip(Axis::Y), stops[1], parent)
    }

    /// Whether the Cut rule has replaced this wavelet, whose times then need not hold in all its region.
    #[inline]
    pub(super) fn is_cut(&self, id: WaveletId) -> bool {
        self.cut_quadrants.get(id.source().0 as usize).is_some_and(|bits| bits >> id.quadrant().index() & 1 == 1)
    }
}
