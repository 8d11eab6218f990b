//! Wavelets, and the geometry of narrowing them (Lemma 11 of the paper).

use tobs_geom::{Axis, Heading, Point, Rect, Sign, Tick};

use crate::shadows::phase;
use crate::source::{Kind, Source, SourceId};

/// One of the four directions of a point wavelet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quadrant(u8);

impl Quadrant {
    pub(crate) const ALL: [Quadrant; 4] = [Quadrant(0), Quadrant(1), Quadrant(2), Quadrant(3)];

    /// The quadrant that lies towards `along` on `axis` and towards `across` on the other axis.
    #[inline]
    pub(crate) fn on(axis: Axis, along: Sign, across: Sign) -> Quadrant {
        Quadrant((along as u8) << axis as u8 | (across as u8) << axis.other() as u8)
    }

    #[inline]
    pub(crate) fn sign(self, axis: Axis) -> Sign {
        if self.0 >> axis as u8 & 1 == 0 { Sign::Minus } else { Sign::Plus }
    }

    #[inline]
    pub(crate) fn heading(self, axis: Axis) -> Heading {
        Heading { axis, sign: self.sign(axis) }
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        usize::from(self.0 & 3)
    }
}

/// A source and one of its quadrants. An older wavelet has a smaller id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WaveletId(std::num::NonZeroU32);

impl WaveletId {
    /// Ids have room for this many sources.
    pub(crate) const MAX_SOURCES: usize = (1 << 30) - 1;

    #[inline]
    pub(crate) fn new(source: SourceId, quadrant: Quadrant) -> WaveletId {
        WaveletId(std::num::NonZeroU32::MIN.saturating_add(source.0 << 2 | u32::from(quadrant.0)))
    }

    #[inline]
    pub(crate) fn source(self) -> SourceId {
        SourceId((self.0.get() - 1) >> 2)
    }

    #[inline]
    pub(crate) fn quadrant(self) -> Quadrant {
        Quadrant((self.0.get() - 1) as u8 & 3)
    }
}

/// A linear arrival time on a closed rectangle, the paper's search region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wavelet {
    pub(crate) id: WaveletId,
    pub(crate) region: Rect,
    pub(crate) slope: Point,
    pub(crate) offset: Tick,
}

impl Wavelet {
    /// The wavelet `id` of `source`. For a comb it gives the time in the stretches; points in the gaps are reached
    /// later.
    #[inline]
    pub(crate) fn of(source: &Source, id: WaveletId) -> Wavelet {
        let Source { from, reach, kind } = *source;
        match kind {
            Kind::Point(_) => {
                let (east, north) = (id.quadrant().sign(Axis::X), id.quadrant().sign(Axis::Y));
                let far = Point::new(reach.span(Axis::X).end(east), reach.span(Axis::Y).end(north));
                let offset = from.time - east.times(from.at.x) - north.times(from.at.y);
                Wavelet {
                    id,
                    region: Rect::new(from.at, far),
                    slope: Point::new(east.times(1), north.times(1)),
                    offset,
                }
            }
            Kind::Beam(_, heading) | Kind::Comb(_, heading) => {
                Wavelet { id, region: reach, slope: Point::default().moved(heading, 1), offset: phase(from, heading) }
            }
        }
    }

    #[inline]
    pub(crate) fn time_at(&self, point: Point) -> Tick {
        self.offset + self.slope.x * point.x + self.slope.y * point.y
    }

    /// The heading along `axis` that leads from `point` to earlier points of the region, if there are any.
    #[inline]
    pub(crate) fn comes_from(&self, point: Point, axis: Axis) -> Option<Heading> {
        let sign = -Sign::of(self.slope[axis]);
        (self.slope[axis] != 0 && point[axis] != self.region.span(axis).end(sign)).then_some(Heading { axis, sign })
    }

    /// Whether it wins a tie with `other`: its region reaches farther, or as far and it is older.
    ///
    /// Any fixed order would keep two wavelets from each yielding to the other. This one also keeps narrow wavelets
    /// from cutting a wide one with the same times into many small parts.
    #[inline]
    pub(crate) fn outranks(&self, other: &Wavelet) -> bool {
        let reach = |Wavelet { region, slope, .. }: &Wavelet| {
            (slope.x * region.lo.x).max(slope.x * region.hi.x) + (slope.y * region.lo.y).max(slope.y * region.hi.y)
        };
        (reach(self), other.id) > (reach(other), self.id)
    }

    /// A rectangle within `part` where this wavelet is earlier than `other`, or ties with it and outranks it.
    ///
    /// `part` is a part of the region of `other`.
    ///
    /// If the line on which the two tie is slanted, the answer is their whole overlap or nothing.
    #[inline]
    pub(crate) fn dominates(&self, other: &Wavelet, part: Rect) -> Option<Rect> {
        let mut common = self.region.intersection(part)?;
        // This wavelet wins at p if gain · p >= needed.
        let gain = Point::new(other.slope.x - self.slope.x, other.slope.y - self.slope.y);
        let needed = self.offset - other.offset + Tick::from(!self.outranks(other));
        if (gain.x == 0) == (gain.y == 0) {
            let least = |axis| (gain[axis] * common.lo[axis]).min(gain[axis] * common.hi[axis]);
            return (least(Axis::X) + least(Axis::Y) >= needed).then_some(common);
        }
        let axis = if gain.x == 0 { Axis::Y } else { Axis::X };
        let border = if gain[axis].abs() == 2 { (needed + 1) >> 1 } else { needed };
        if gain[axis] > 0 {
            common.lo[axis] = common.lo[axis].max(border);
        } else {
            common.hi[axis] = common.hi[axis].min(-border);
        }
        (common.lo[axis] <= common.hi[axis]).then_some(common)
    }
}

#[inline]
pub(crate) fn has_area(rect: Rect) -> bool {
    rect.lo.x < rect.hi.x && rect.lo.y < rect.hi.y
}

/// Calls `keep` with at most four rectangles that together hold the integer points of `rect` outside `lost`.
#[inline]
pub(crate) fn subtract<E>(mut rect: Rect, lost: Rect, mut keep: impl FnMut(Rect) -> Result<(), E>) -> Result<(), E> {
    if rect.intersection(lost).is_none() {
        return keep(rect);
    }
    for axis in Axis::BOTH {
        if rect.lo[axis] < lost.lo[axis] {
            let mut part = rect;
            (part.hi[axis], rect.lo[axis]) = (lost.lo[axis] - 1, lost.lo[axis]);
            keep(part)?;
        }
        if lost.hi[axis] < rect.hi[axis] {
            let mut part = rect;
            (part.lo[axis], rect.hi[axis]) = (lost.hi[axis] + 1, lost.hi[axis]);
            keep(part)?;
        }
    }
    Ok(())
}
