//! Segment wavelets: *PropagateSegment* (Algorithm 2), for beams and for combs.

use tobs_geom::{Heading, MAX_COORDINATE, Point, Rect, Sign, Span, Stopped, Tick};
use tobs_index::{PlateId, Stretches};

use super::{Event, Propagation};
use crate::SourceId;
use crate::shadows::{Drag, ShadowRange};
use crate::source::{Front, Kind, ReleaseId, Source};
use crate::walls::end_of;

/// A segment dragged as far as it gets.
struct Strip {
    heading: Heading,
    /// From where it was dragged to its stop wall.
    rect: Rect,
    stop: Option<(PlateId, ShadowRange)>,
}

impl Propagation<'_> {
    /// Drags `span` away from the wall of `release`, to the first wall at the depth `first` or beyond that stops it.
    fn drag(&mut self, release: ReleaseId, span: Span, first: Tick) -> Result<Strip, Stopped> {
        self.stats.stop_segment_queries += 1;
        let release = &self.releases[release.0 as usize];
        let heading = release.heading;
        let drag = Drag { heading, span, phase: release.phase(), depths: Span { lo: first, hi: MAX_COORDINATE } };
        let stop = self.shooter.stop(&drag, Sign::Plus)?;
        let last = stop.map_or(MAX_COORDINATE, |(_, wall)| wall.depth);
        let along = Span::new(heading.sign.times(first - 1), heading.sign.times(last));
        Ok(Strip { heading, rect: Rect::on(heading.axis, along, span), stop })
    }

    /// The Comb rule: stretches move as one while no wall end lies in their way. Otherwise they are split at that end.
    pub(super) fn send(&mut self, front: Front) -> Result<(), Stopped> {
        let release = &self.releases[front.release.0 as usize];
        let (heading, first) = (release.heading, release.heading.sign.times(release.line) + 1);
        let mut pending = vec![front.stretches];
        while let Some(stretches) = pending.pop() {
            self.step()?;
            if self.forest.widest_gap(stretches) == 0 {
                self.start_beam(front.release, stretches.hull, first)?;
                continue;
            }
            let strip = self.drag(front.release, stretches.hull, first)?;
            let front = Front { stretches, ..front };
            match self.first_end_in(&strip, first)? {
                Some(end) => self.split_comb(front, end[heading.axis.other()], &mut pending)?,
                None => self.start_comb(front, &strip),
            }
        }
        Ok(())
    }

    /// The first wall end, labelled or not, in a strip from the depth `first` on.
    fn first_end_in(&mut self, strip: &Strip, first: Tick) -> Result<Option<Point>, Stopped> {
        self.stats.range_min_queries += 1;
        let Heading { axis, sign } = strip.heading;
        let along = Span::new(sign.times(first), strip.rect.span(axis).end(sign));
        let beyond = Rect::on(axis, along, strip.rect.span(axis.other()));
        let ends = self.all_ends.get_or_insert_with(|| self.walls.ends.clone());
        let slope = Point::default().moved(strip.heading, 1);
        Ok(ends.lightest_within(beyond, slope, &mut self.range_min_effort, self.budget)?.map(|end| ends.point(end)))
    }

    /// Splits a comb at the gaps on either side of `across`, and adds the pieces to `parts`.
    ///
    /// Each new outer end starts a flank wavelet, from the wall that the comb left.
    fn split_comb(
        &mut self,
        Front { release, stretches }: Front,
        across: Tick,
        parts: &mut Vec<Stretches>,
    ) -> Result<(), Stopped> {
        let gaps = Sign::BOTH.map(|side| self.forest.gap(stretches, across, side));
        let inner_end = |side: Sign| gaps[side as usize].map_or(stretches.hull.end(side), |gap| gap.end(-side));
        let stretch = Span { lo: inner_end(Sign::Minus), hi: inner_end(Sign::Plus) };
        let on_stretch = stretch.lo <= stretch.hi;
        for side in Sign::BOTH {
            let Some(gap) = gaps[side as usize] else { continue };
            parts.extend(self.forest.clip(stretches, Span::new(gap.end(side), stretches.hull.end(side))));
            self.emit_flank(release, gap.end(side), -side)?;
            if on_stretch {
                self.emit_flank(release, stretch.end(side), side)?;
            }
        }
        if on_stretch {
            parts.push(Stretches::single(stretch, stretches.growth));
        }
        Ok(())
    }

    fn add_front_source(&mut self, release: ReleaseId, strip: &Strip, kind: Kind) -> SourceId {
        let from = self.releases[release.0 as usize].leaving(strip.rect.lo[strip.heading.axis.other()]);
        self.add_source(Source { from, reach: strip.rect, kind })
    }

    /// Starts a comb whose strip holds no wall end. It has nothing to label, and is deposited whole on its stop wall.
    fn start_comb(&mut self, front: Front, strip: &Strip) {
        self.stats.combs += 1;
        self.combs.push(front);
        let source =
            self.add_front_source(front.release, strip, Kind::Comb(self.combs.len() as u32 - 1, strip.heading));
        self.record(&self.front_wavelet(source), strip.rect, Some(front));
        if let Some((id, wall)) = &strip.stop {
            self.deposit(source, strip.heading, *id, wall);
        }
    }

    fn start_beam(&mut self, release: ReleaseId, span: Span, first: Tick) -> Result<SourceId, Stopped> {
        self.stats.beams += 1;
        let strip = self.drag(release, span, first)?;
        let beam = self.add_front_source(release, &strip, Kind::Beam(release, strip.heading));
        let wavelet = self.front_wavelet(beam);
        self.start_wavelet(&wavelet, None)?;
        if let Some((id, wall)) = strip.stop {
            self.schedule(wavelet.offset + wall.depth, Event::Landing { beam, wall: id });
        }
        Ok(beam)
    }

    /// The Beam rule: leave a deposit on the stop wall, and go on at either side of it, except where earlier beams
    /// went.
    pub(super) fn land(&mut self, beam: SourceId, id: PlateId) -> Result<(), Stopped> {
        let Source { reach, kind: Kind::Beam(release, heading), .. } = *self.source(beam) else { return Ok(()) };
        let (wall, across) = (self.walls.shadows.range(heading, id), heading.axis.other());
        self.deposit(beam, heading, id, &wall);
        for side in Sign::BOTH {
            let (end, outer) = (end_of(&wall, side), reach.span(across).end(side));
            if side.times(outer - wall.span.end(side)) <= 0 {
                continue;
            }
            let earlier = self.end(end).last_beam[heading.sign as usize].filter(|_| self.variant.narrows());
            let inner = earlier.map_or(wall.span, |beam| self.source(beam.source()).reach.span(across)).end(side);
            if side.times(outer - inner) > 0 {
                // The search starts on the wall's own line, where another wall may stand.
                let rest = self.start_beam(release, Span::new(inner, outer), wall.depth)?;
                self.end(end).last_beam[heading.sign as usize] = Some(self.front_wavelet(rest).id);
            }
        }
        Ok(())
    }
}
