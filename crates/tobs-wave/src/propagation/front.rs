//! Segment wavelets: *PropagateSegment* (Algorithm 2), for beams and for combs.

use tobs_geom::{Heading, Point, Rect, Sign, Span, Stopped, Tick};
use tobs_index::{PlateId, Stretches};

use super::{Event, Propagation};
use crate::SourceId;
use crate::barriers::StopPoint;
use crate::shadows::{Drag, Layer, MAX_DEPTH};
use crate::source::{Front, Kind, ReleaseId, Source};

/// A segment dragged as far as it gets.
struct Swath {
    heading: Heading,
    /// From where it was dragged to its stop wall.
    rect: Rect,
    stop: StopPoint,
}

impl Propagation<'_> {
    /// Drags `span` away from the wall of `release`, from the depth `from` to the first other wall that stops it.
    fn drag(&mut self, release: ReleaseId, span: Span, from: Tick) -> Result<Swath, Stopped> {
        self.stats.stop_segment_queries += 1;
        let release = &self.releases[release.0 as usize];
        let (heading, left) = (release.heading, release.heading.sign.times(release.line));
        let depths = Span { lo: from.max(left + 1), hi: MAX_DEPTH };
        let stop = self.barriers.stop(&Drag { heading, span, phase: release.phase(), depths }, from)?;
        // A beam that goes on past a wall begins a tick early, so that the Taut rule sees where it came from.
        let along = Span::new(heading.sign.times(depths.lo - 1), self.ray_end(&stop, heading));
        Ok(Swath { heading, rect: Rect::on(heading.axis, along, span), stop })
    }

    /// The Comb rule: stretches move as one while no wall end lies in their way. Otherwise they are split at that end.
    pub(super) fn send(&mut self, front: Front) -> Result<(), Stopped> {
        let release = &self.releases[front.release.0 as usize];
        let (heading, from) = (release.heading, release.heading.sign.times(release.line));
        let mut pending = vec![front.stretches];
        while let Some(stretches) = pending.pop() {
            self.step()?;
            if self.forest.widest_gap(stretches) == 0 {
                self.start_beam(front.release, stretches.hull, from)?;
                continue;
            }
            let swath = self.drag(front.release, stretches.hull, from)?;
            let front = Front { stretches, ..front };
            match self.first_end_in(&swath, from + 1)? {
                Some(end) => self.split_comb(front, end[heading.axis.other()], &mut pending)?,
                None => self.start_comb(front, &swath),
            }
        }
        Ok(())
    }

    /// The first wall end, labelled or not, in a swath from the depth `first` on.
    fn first_end_in(&mut self, swath: &Swath, first: Tick) -> Result<Option<Point>, Stopped> {
        self.stats.range_min_queries += 1;
        let Heading { axis, sign } = swath.heading;
        let along = Span::new(sign.times(first), swath.rect.span(axis).end(sign));
        let beyond = Rect::on(axis, along, swath.rect.span(axis.other()));
        let ends = self.all_ends.get_or_insert_with(|| self.walls.ends.clone());
        let slope = Point::default().moved(swath.heading, 1);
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

    fn add_front_source(&mut self, release: ReleaseId, swath: &Swath, kind: Kind) -> SourceId {
        let from = self.releases[release.0 as usize].leaving(swath.rect.lo[swath.heading.axis.other()]);
        self.add_source(Source { from, reach: swath.rect, kind })
    }

    /// Starts a comb whose swath holds no wall end. It has nothing to label, and is deposited whole on its stop wall.
    fn start_comb(&mut self, front: Front, swath: &Swath) {
        self.stats.combs += 1;
        self.combs.push(front);
        let source =
            self.add_front_source(front.release, swath, Kind::Comb(self.combs.len() as u32 - 1, swath.heading));
        self.record(&self.front_wavelet(source), swath.rect, Some(front));
        self.deposit(source, swath.heading, &swath.stop);
    }

    pub(super) fn start_beam(&mut self, release: ReleaseId, span: Span, from: Tick) -> Result<SourceId, Stopped> {
        self.stats.beams += 1;
        let swath = self.drag(release, span, from)?;
        let beam = self.add_front_source(release, &swath, Kind::Beam(release, swath.heading));
        let wavelet = self.front_wavelet(beam);
        self.start_wavelet(&wavelet, None)?;
        if let Some((id, wall)) = swath.stop {
            self.schedule(wavelet.offset + wall.depth, Event::Landing { beam, wall: id });
        }
        Ok(beam)
    }

    /// The Beam rule: leave a deposit on the stop wall, and go on at either side of it, except where earlier beams
    /// went.
    pub(super) fn land(&mut self, beam: SourceId, id: PlateId) -> Result<(), Stopped> {
        let Source { reach, kind: Kind::Beam(release, heading), .. } = *self.source(beam) else { return Ok(()) };
        let (wall, across) = (self.barriers.range(heading, id), heading.axis.other());
        self.deposit(beam, heading, &Some((id, wall)));
        let way = if wall.layer == Layer::Walls { heading.sign as usize } else { heading.axis as usize };
        for side in Sign::BOTH {
            let outer = reach.span(across).end(side);
            let Some(end) = self.walls.end_of(&wall, side).filter(|_| side.times(outer - wall.span.end(side)) > 0)
            else {
                continue;
            };
            let earlier = self.end(end).last_beam[way].filter(|_| self.variant.narrows());
            let inner = earlier.map_or(wall.span, |beam| self.source(beam.source()).reach.span(across)).end(side);
            if side.times(outer - inner) > 0 {
                // The search starts on the wall's own line, where another wall may stand.
                let rest = self.start_beam(release, Span::new(inner, outer), wall.depth)?;
                self.end(end).last_beam[way] = Some(self.front_wavelet(rest).id);
            }
        }
        Ok(())
    }
}
