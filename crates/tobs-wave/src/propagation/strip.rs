//! Strips: point wavelets that go on along one axis only, round the walls and solids in their way.

use tobs_geom::{Axis, Heading, Point, Rect, Span, Stopped, Tick, Waypoint};
use tobs_index::PointId;

use super::{Event, Propagation};
use crate::SourceId;
use crate::barriers::StopPoint;
use crate::shadows::Drag;
use crate::source::{Cause, Kind, Source};
use crate::wavelet::{Quadrant, Wavelet, WaveletId, has_area};

/// Robots of `parent` that cross a line, from `from` to `bound`, and go on square to it along `axis`.
#[derive(Clone, Copy)]
pub(super) struct Strip {
    pub(super) parent: SourceId,
    pub(super) quadrant: Quadrant,
    pub(super) axis: Axis,
    pub(super) from: Waypoint,
    pub(super) bound: Tick,
    /// If it is what is left of other strips, the corner at which the first of those was cut.
    pub(super) first_corner: Option<PointId>,
}

impl Propagation<'_> {
    /// The first outline that `heading` meets within `region`, short of its far side.
    #[inline]
    pub(super) fn first_outline(&mut self, region: Rect, heading: Heading) -> Result<StopPoint, Stopped> {
        if !self.barriers.has_outlines() || !has_area(region) {
            return Ok(None);
        }
        self.stats.stop_segment_queries += 1;
        let [near, far] =
            [-heading.sign, heading.sign].map(|end| heading.sign.times(region.span(heading.axis).end(end)));
        let (span, depths) = (region.span(heading.axis.other()), Span { lo: near, hi: far - 1 });
        self.barriers.first_outline(Drag { heading, span, phase: 0, depths })
    }

    /// The first side of an outline in the `region` of a strip. Of several on one line, it is the nearest to the ray,
    /// so that a row of solids is passed one after another, by Round.
    fn cutting_side(&mut self, strip: &Strip, region: Rect) -> Result<StopPoint, Stopped> {
        let (heading, sideways) = (strip.quadrant.heading(strip.axis), strip.quadrant.heading(strip.axis.other()));
        let first @ Some((_, side)) = self.first_outline(region, heading)? else { return Ok(None) };
        let on_line = |across| Point::on(strip.axis, heading.sign.times(side.depth), across);
        let (ray, near_end) = (strip.from.at[sideways.axis], side.span.end(-sideways.sign));
        if sideways.sign.times(near_end - ray) <= 0 {
            return Ok(first);
        }
        let just_beyond = Rect::new(on_line(ray), on_line(near_end).moved(heading, 1));
        let Some((_, flank)) = self.first_outline(just_beyond, sideways)? else { return Ok(first) };
        let corner = on_line(sideways.sign.times(flank.depth));
        Ok(self.first_outline(Rect::new(corner, corner.moved(heading, 1).moved(sideways, 1)), heading)?.or(first))
    }

    /// Starts a strip whose own ray ends at `stop`. It ends there, or by the Cut rule at the first outline before that.
    fn start_strip(&mut self, strip: Strip, stop: &StopPoint, rival: Option<&Wavelet>) -> Result<WaveletId, Stopped> {
        let Strip { parent, quadrant, axis, from, bound, .. } = strip;
        let heading = quadrant.heading(axis);
        let up_to = |end| Rect::new(from.at, Point::on(axis, end, bound));
        let outline = self.cutting_side(&strip, up_to(self.ray_end(stop, heading)))?;
        let stop = if outline.is_some() { &outline } else { stop };
        let reach = up_to(self.ray_end(stop, heading));
        let source = self.add_source(Source { from, reach, kind: Kind::Point(Cause::Round(parent, axis)) });
        let wavelet = self.wavelet(WaveletId::new(source, quadrant));
        self.start_wavelet(&wavelet, rival)?;
        self.queue_round(&wavelet, axis, stop);
        if let Some(corner) = outline.and_then(|(_, side)| self.walls.end_of(&side, -quadrant.sign(axis.other()))) {
            self.queue_pass(&wavelet, &strip, corner);
        }
        Ok(wavelet.id)
    }

    /// Starts a strip that stands for a part of a wavelet which a solid has cut.
    pub(super) fn start_cut_strip(
        &mut self,
        strip: Strip,
        stop: &StopPoint,
        rival: Option<&Wavelet>,
    ) -> Result<(), Stopped> {
        self.stats.cut_wavelets += 1;
        self.start_strip(strip, stop, rival).map(drop)
    }

    /// Queues a Round event if the wall that stops `wavelet` on `axis` ends inside its region.
    #[inline]
    pub(super) fn queue_round(&mut self, wavelet: &Wavelet, axis: Axis, stop: &StopPoint) {
        let Some((_, wall)) = stop else { return };
        let quadrant = wavelet.id.quadrant();
        let side = quadrant.sign(axis.other());
        let bound = wavelet.region.span(axis.other()).end(side);
        if side.times(bound - wall.span.end(side)) > 0
            && let Some(end) = self.walls.end_of(wall, side)
        {
            let corner = Point::on(axis, quadrant.sign(axis).times(wall.depth), wall.span.end(side));
            self.schedule(wavelet.time_at(corner), Event::Round { wavelet: wavelet.id, end, axis, bound });
        }
    }

    /// The Round rule: `parent` goes on past `end`, the end of the wall that stopped it on `axis`.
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
        let (state, corner) = (*self.end(end), self.unlabelled.point(end));
        // If the Taut rule left out the end's own wavelet in this quadrant, that region has no area and covers nothing.
        let own = state.own.map(|own| self.wavelet(WaveletId::new(own.source(), quadrant)).region);
        let farthest = state.last_round[quadrant.index()].map(|last| self.wavelet(last).region);
        let region = farthest.or(own.filter(|&own| has_area(own)));
        let covered = region.map_or(corner[axis.other()], |region| region.span(axis.other()).end(side));
        if side.times(bound - covered) <= 0 {
            return Ok(());
        }
        let at = Point::on(axis, corner[axis], covered);
        let from = Waypoint::new(at, time + corner.distance(at));
        let stop = self.stop_point(from, heading)?;
        self.stats.round_wavelets += 1;
        let id = self.start_strip(
            Strip { parent: parent.source(), quadrant, axis, from, bound, first_corner: None },
            &stop,
            None,
        )?;
        self.deposit(id.source(), heading, &stop);
        self.end(end).last_round[quadrant.index()] = Some(id);
        Ok(())
    }
}
