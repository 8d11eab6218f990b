//! What is left of a strip beside the solid that cut it.
//!
//! Take a strip that heads north and spreads east. The solids in its way form a staircase, and it could need a
//! rectangle for each step. So it takes steps off both ends in turn, and leaves the rest to any strip that is earlier:
//! the lowest step by the Cut rule, and then the westernmost by the Pass rule.

use std::collections::BTreeMap;

use tobs_geom::{Axis, Point, Rect, Stopped, Tick, Waypoint};
use tobs_index::PointId;

use super::strip::Strip;
use super::{Event, Propagation};
use crate::barriers::StopPoint;
use crate::wavelet::{Wavelet, WaveletId};

/// The robots of a strip that get past the near `corner` of the side that cut it.
#[derive(Clone, Copy)]
pub(super) struct Remainder {
    strip: WaveletId,
    axis: Axis,
    corner: PointId,
    /// The corner at which its oldest forebear was cut. Strips that head for the same steps meet there.
    first_corner: PointId,
    /// How far from `corner` it begins.
    width: Tick,
    /// Whether it gives way to a wider strip with the same times.
    yields_ties: bool,
    /// Whether the Pass rule has taken its step off.
    is_split: bool,
}

/// A corner of a solid, and the axis along which strips pass it on its near side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bypass {
    corner: u32,
    axis: Axis,
}

/// For each bypass and each offset of a wavelet's time, how wide a strip passes. A later one is always wider.
#[derive(Default)]
pub(super) struct Bypasses(BTreeMap<(Bypass, Tick), Tick>);

impl Bypasses {
    /// How wide a strip passes at `offset` or earlier.
    fn width_by(&self, corner: PointId, axis: Axis, offset: Tick) -> Tick {
        let bypass = Bypass { corner: corner.0, axis };
        self.0.range((bypass, Tick::MIN)..=(bypass, offset)).next_back().map_or(0, |(_, &width)| width)
    }

    /// Adds a strip unless another is as early and as wide, and drops those that it beats in the same way.
    fn add(&mut self, corner: PointId, axis: Axis, offset: Tick, width: Tick) -> bool {
        if width <= self.width_by(corner, axis, offset) {
            return false;
        }
        let bypass = Bypass { corner: corner.0, axis };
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
    /// Queues what is left of `strip`, whose `wavelet` a side with this near `corner` has cut.
    pub(super) fn queue_pass(&mut self, wavelet: &Wavelet, strip: &Strip, corner: PointId) {
        let (axis, across) = (strip.axis, strip.axis.other());
        let width = strip.quadrant.sign(across).times(self.unlabelled.point(corner)[across] - strip.from.at[across]);
        if width <= 0 {
            return;
        }
        // A strip that begins on the side's own line may be the very one to which an equal strip has left its robots.
        let yields_ties = self.variant.narrows() && strip.from.at[axis] != self.unlabelled.point(corner)[axis];
        if !yields_ties || self.bypasses.add(corner, axis, wavelet.offset, width) {
            let (strip, first_corner) = (wavelet.id, strip.first_corner.unwrap_or(corner));
            self.queue_remainder(Remainder { strip, axis, corner, first_corner, width, yields_ties, is_split: false });
        }
    }

    fn queue_remainder(&mut self, remainder: Remainder) {
        self.schedule(self.beginning(&remainder).time, Event::Pass(remainder));
    }

    fn beginning(&self, &Remainder { strip, axis, corner, width, .. }: &Remainder) -> Waypoint {
        let at = self.unlabelled.point(corner).moved(-strip.quadrant().heading(axis.other()), width);
        Waypoint::new(at, self.wavelet(strip).time_at(at))
    }

    /// The Pass rule: a remainder goes on, except where an earlier strip does. If another solid is in its way, the part
    /// short of that one goes on now, and the rest when the robots get there.
    pub(super) fn pass(&mut self, remainder: Remainder) -> Result<(), Stopped> {
        let Remainder { strip: id, axis, corner, first_corner, width, yields_ties, is_split } = remainder;
        let (quadrant, offset, from) = (id.quadrant(), self.wavelet(id).offset, self.beginning(&remainder));
        let sideways = quadrant.heading(axis.other());
        let ahead = |at: Point| sideways.sign.times(at[sideways.axis] - from.at[sideways.axis]);
        let unswept = |corner| ahead(self.unlabelled.point(corner)) - self.bypasses.width_by(corner, axis, offset - 1);
        let needed = unswept(corner).min(unswept(first_corner));
        if needed <= 0 || yields_ties && width < self.bypasses.width_by(corner, axis, offset) {
            return Ok(());
        }
        let (bound, first_corner) = (from.at.moved(sideways, needed)[sideways.axis], Some(first_corner));
        let mut strip = Strip { parent: id.source(), quadrant, axis, from, bound, first_corner };
        let stop = self.stop_point(from, quadrant.heading(axis))?;
        if !is_split && let Some((_, side)) = self.nearest_beside(&strip, &stop)? {
            strip.bound = sideways.sign.times(side.depth);
            let width = width - (strip.bound - from.at[sideways.axis]).abs();
            self.queue_remainder(Remainder { width, yields_ties: false, is_split: true, ..remainder });
        }
        self.start_cut_strip(strip, &stop, None)
    }

    /// The side within a strip that is nearest to its ray, up to the first solid that the ray grazes.
    fn nearest_beside(&mut self, strip: &Strip, stop: &StopPoint) -> Result<StopPoint, Stopped> {
        let (heading, sideways) = (strip.quadrant.heading(strip.axis), strip.quadrant.heading(strip.axis.other()));
        let (from, end) = (strip.from.at, self.ray_end(stop, heading));
        let up_to = |end, bound| Rect::new(from, Point::on(strip.axis, end, bound));
        let grazed = self.first_outline(up_to(end, from.moved(sideways, 1)[sideways.axis]), heading)?;
        let end = grazed.map_or(end, |(_, side)| heading.sign.times(side.depth));
        self.first_outline(up_to(end, strip.bound), sideways)
    }
}
