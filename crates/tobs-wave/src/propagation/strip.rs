//! Strips: point wavelets that go on along one axis only, round the walls and solids in their way.

use std::collections::BTreeMap;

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
}

/// A corner of a solid, and the axis along which strips pass it on its near side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bypass {
    corner: u32,
    axis: Axis,
}

/// For each bypass and each offset of a wavelet's time, how wide a strip has passed. A later one is always wider.
#[derive(Default)]
pub(super) struct Bypasses(BTreeMap<(Bypass, Tick), Tick>);

impl Bypasses {
    /// How wide a strip passes at `offset` or earlier.
    fn width_by(&self, bypass: Bypass, offset: Tick) -> Tick {
        self.0.range((bypass, Tick::MIN)..=(bypass, offset)).next_back().map_or(0, |(_, &width)| width)
    }

    /// Adds a strip unless another is as early and as wide, and drops those that it beats in the same way.
    fn add(&mut self, bypass: Bypass, offset: Tick, width: Tick) -> bool {
        if width <= self.width_by(bypass, offset) {
            return false;
        }
        while let Some((&key, &other)) = self.0.range((bypass, offset)..=(bypass, Tick::MAX)).next()
            && other <= width
        {
            self.0.remove(&key);
        }
        self.0.insert((bypass, offset), width);
        true
    }

    pub(super) fn bytes(&self) -> usize {
        2 * self.0.len() * size_of::<((Bypass, Tick), Tick)>()
    }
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

    /// Starts a strip whose own ray ends at `stop`. It ends there, or by the Cut rule at the first outline before that.
    pub(super) fn start_strip(
        &mut self,
        Strip { parent, quadrant, axis, from, bound }: Strip,
        stop: &StopPoint,
        rival: Option<&Wavelet>,
    ) -> Result<WaveletId, Stopped> {
        let heading = quadrant.heading(axis);
        let up_to = |end| Rect::new(from.at, Point::on(axis, end, bound));
        let outline = self.first_outline(up_to(self.ray_end(stop, heading)), heading)?;
        let stop = if outline.is_some() { &outline } else { stop };
        let reach = up_to(self.ray_end(stop, heading));
        let source = self.add_source(Source { from, reach, kind: Kind::Point(Cause::Round(parent, axis)) });
        let wavelet = self.wavelet(WaveletId::new(source, quadrant));
        self.start_wavelet(&wavelet, rival)?;
        self.queue_round(&wavelet, axis, stop);
        if let Some(corner) = outline.and_then(|(_, side)| self.walls.end_of(&side, -quadrant.sign(axis.other()))) {
            self.queue_pass(&wavelet, axis, corner);
        }
        Ok(wavelet.id)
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
        let id = self.start_strip(Strip { parent: parent.source(), quadrant, axis, from, bound }, &stop, None)?;
        self.deposit(id.source(), heading, &stop);
        self.end(end).last_round[quadrant.index()] = Some(id);
        Ok(())
    }

    /// Where the ray of the strip `wavelet` crosses the line through `corner`.
    fn abreast(&self, wavelet: &Wavelet, axis: Axis, corner: Point) -> Waypoint {
        let at = Point::on(axis, corner[axis], self.source(wavelet.id.source()).from.at[axis.other()]);
        Waypoint::new(at, wavelet.time_at(at))
    }

    fn queue_pass(&mut self, wavelet: &Wavelet, axis: Axis, corner: PointId) {
        let at = self.unlabelled.point(corner);
        let from = self.abreast(wavelet, axis, at);
        let width = wavelet.id.quadrant().sign(axis.other()).times(at[axis.other()] - from.at[axis.other()]);
        let bypass = Bypass { corner: corner.0, axis };
        if width > 0 && (!self.variant.narrows() || self.bypasses.add(bypass, wavelet.offset, width)) {
            self.schedule(from.time, Event::Pass { wavelet: wavelet.id, corner, axis });
        }
    }

    /// The Pass rule: the part of the strip `parent` that lies short of `corner` goes on beside the solid that cut it,
    /// except where an earlier strip does.
    pub(super) fn pass(&mut self, parent: WaveletId, corner: PointId, axis: Axis) -> Result<(), Stopped> {
        let (wavelet, quadrant, at) = (self.wavelet(parent), parent.quadrant(), self.unlabelled.point(corner));
        let (from, bypass) = (self.abreast(&wavelet, axis, at), Bypass { corner: corner.0, axis });
        let (width, swept) = (from.at.distance(at), self.bypasses.width_by(bypass, wavelet.offset - 1));
        if width <= swept || width < self.bypasses.width_by(bypass, wavelet.offset) {
            return Ok(());
        }
        let bound = at[axis.other()] - quadrant.sign(axis.other()).times(swept);
        let stop = self.stop_point(from, quadrant.heading(axis))?;
        self.stats.cut_wavelets += 1;
        self.start_strip(Strip { parent: parent.source(), quadrant, axis, from, bound }, &stop, None).map(drop)
    }
}
