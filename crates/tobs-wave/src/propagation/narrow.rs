//! The search of a wavelet for wall ends, and *Narrow* (Algorithm 5).

use tobs_geom::{Point, Rect, Stopped, Tick};
use tobs_index::PointId;

use super::{Event, Propagation};
use crate::wavelet::{Wavelet, WaveletId, has_area, subtract};

impl Propagation<'_> {
    /// Starts a new wavelet's search for wall ends. It skips the part of its region where `parent`, the wavelet that
    /// labelled its source, is no later.
    #[inline]
    pub(super) fn start_wavelet(&mut self, wavelet: &Wavelet, parent: Option<&Wavelet>) -> Result<(), Stopped> {
        let Some(lost) =
            parent.filter(|_| self.variant.narrows()).and_then(|parent| parent.dominates(wavelet, wavelet.region))
        else {
            self.record(wavelet, wavelet.region, None);
            return self.search(wavelet, wavelet.region);
        };
        let mut kept: Option<Rect> = None;
        subtract(wavelet.region, lost, |part| {
            kept = Some(kept.map_or(part, |hull| hull.hull(part)));
            self.search(wavelet, part)
        })?;
        // The margin of one tick makes the patch meet its parent's, so that together they leave no sliver.
        if let Some(rect) = kept.and_then(|hull| hull.grown(Point::new(1, 1)).intersection(wavelet.region)) {
            self.record(wavelet, rect, None);
        }
        Ok(())
    }

    /// Queues the hit on the first unlabelled end in `part`: the paper's Γ.
    #[inline]
    fn search(&mut self, wavelet: &Wavelet, part: Rect) -> Result<(), Stopped> {
        self.stats.range_min_queries += 1;
        if let Some(end) =
            self.unlabelled.lightest_within(part, wavelet.slope, &mut self.range_min_effort, self.budget)?
        {
            let time = wavelet.time_at(self.unlabelled.point(end));
            self.schedule(time, Event::Hit { wavelet: wavelet.id, part, end });
        }
        Ok(())
    }

    /// A wavelet reaches an end, and labels it if it is the first to do so. It then searches on, but when narrowing,
    /// not where the wavelets that passed this end before it are earlier.
    pub(super) fn hit(&mut self, id: WaveletId, part: Rect, end: PointId, time: Tick) -> Result<(), Stopped> {
        let (wavelet, quadrant, state) = (self.wavelet(id), id.quadrant(), *self.end(end));
        let source = match state.own {
            Some(own) => own.source(),
            None => self.label(end, &wavelet, time)?,
        };
        if !self.variant.narrows() {
            return self.search(&wavelet, part);
        }
        // Fetching all rivals before the first is compared lets their cache misses overlap.
        let fetch = |rival: Option<WaveletId>| rival.map(|rival| self.wavelet(rival));
        let (widest, last) = (state.widest_hit[quadrant.index()], state.last_hit[quadrant.index()]);
        let (labeller, last, widest) = (fetch(state.labeller), fetch(last.filter(|_| last != widest)), fetch(widest));
        let own =
            fetch(Some(WaveletId::new(source, quadrant))).filter(|own| has_area(own.region) && !self.is_cut(own.id));
        if labeller.is_some() {
            self.end(end).last_hit[quadrant.index()] = Some(id);
            if widest.is_none_or(|widest| wavelet.outranks(&widest)) {
                self.end(end).widest_hit[quadrant.index()] = Some(id);
            }
        }
        self.narrow(&wavelet, part, &[labeller, widest, last, own])
    }

    /// Searches what is left of `part` once each of `rivals` has taken what it dominates.
    fn narrow(&mut self, wavelet: &Wavelet, part: Rect, mut rivals: &[Option<Wavelet>]) -> Result<(), Stopped> {
        while let [rival, others @ ..] = rivals {
            if let Some(lost) = rival.as_ref().and_then(|rival| rival.dominates(wavelet, part)) {
                return subtract(part, lost, |rest| self.narrow(wavelet, rest, others));
            }
            rivals = others;
        }
        self.search(wavelet, part)
    }
}
