//! Patches. The arrival time at a point is the least time of all patches that hold it.

use tobs_geom::{Axis, Point, Rect, Sign, Slots, Span, Tick};

use crate::region::{Cut, EVERY_SLOT, Form, PLANE, Region, SlotRect, common, holds, is_empty, negated, shifted};
use crate::{FileError, Linear};

/// The number of the solver's record from which a patch's paths are traced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RecordId(pub(crate) u32);

/// A part of the plane, and a time at which the robot can be at each of its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Patch {
    pub(crate) area: SlotRect,
    /// For a time that depends on both x and y: the diagonal strip in which the patch holds, as slots of `time.form()`.
    /// It is [`EVERY_SLOT`] unless the area is free only for a while.
    pub(crate) band: Slots,
    /// For a comb, the time within its stretches.
    pub(crate) time: Linear,
    /// The most by which the arrival can be later than `time`. It is zero unless the patch is a comb: a point in a gap
    /// of a comb is later by its distance from the nearest stretch.
    pub(crate) max_detour: Tick,
    pub(crate) record: RecordId,
}

impl Patch {
    pub(crate) fn new(rect: Rect, time: Linear, record: RecordId) -> Patch {
        let area = rect.intersection(PLANE).map_or(SlotRect([Slots { start: 0, end: 0 }; 2]), SlotRect::closed);
        Patch { area, band: EVERY_SLOT, time, max_detour: 0, record }
    }

    /// The part whose times lie in the slots `times`.
    pub(crate) fn during(mut self, times: Slots) -> Patch {
        let rise = shifted(times, -self.time.offset);
        let slots = if self.time.falls() { negated(rise) } else { rise };
        match self.time.level_axis() {
            Some(level) => {
                let along = &mut self.area.0[level.other() as usize];
                *along = common(*along, slots);
            }
            None => self.band = common(self.band, slots),
        }
        self
    }

    /// An upper bound on its times.
    pub(crate) fn latest(&self) -> Tick {
        self.area.closure().corners().into_iter().map(|corner| self.time.at(corner)).fold(Tick::MIN, Tick::max)
            + self.max_detour
    }

    #[inline]
    pub(crate) fn is_comb(&self) -> bool {
        self.max_detour > 0
    }

    #[inline]
    pub(crate) fn has_band(&self) -> bool {
        self.band != EVERY_SLOT
    }

    /// Whether it covers all of `cell`. It must have been cut to the cell by [`Patch::within`].
    #[inline]
    pub(crate) fn fills(&self, cell: &Region) -> bool {
        self.area == cell.area() && holds(self.band, cell.range_within(self.area, self.time.form()))
    }

    /// The slots that `form` can take on it within `cell`.
    #[inline]
    pub(crate) fn range(&self, form: Form, cell: &Region) -> Slots {
        let range = cell.range_within(self.area, form);
        if self.has_band() && self.time.form() == form { common(range, self.band) } else { range }
    }

    /// Its part within the rectangle around `cell`, or `None` if a quick test shows that it misses the cell.
    #[inline]
    pub(crate) fn within(mut self, cell: &Region) -> Option<Patch> {
        self.area = self.area.common(cell.area());
        let misses = |form| (self.has_band() || cell.on(form) != EVERY_SLOT) && is_empty(self.range(form, cell));
        (!self.area.is_empty() && !misses(Form::Sum) && !misses(Form::Difference)).then_some(self)
    }

    /// Calls `visit` with each of its edges that passes through `cell`, and whether the patch lies above it.
    #[inline]
    pub(crate) fn edges(&self, cell: &Region, mut visit: impl FnMut(Cut, bool)) {
        let mut ends = |form, slots: Slots, room: Slots| {
            if room.start < slots.start {
                visit(Cut::new(form, slots.start), true);
            }
            if slots.end < room.end {
                visit(Cut::new(form, slots.end), false);
            }
        };
        ends(Form::X, self.area.0[0], cell.on(Form::X));
        ends(Form::Y, self.area.0[1], cell.on(Form::Y));
        if self.has_band() {
            ends(self.time.form(), self.band, cell.range_within(self.area, self.time.form()));
        }
    }
}

/// Reads the gaps between the stretches of combs, which stay in the wavefront's persistent trees.
pub(crate) trait Combs: Sync {
    /// The first gap that ends after `across`.
    fn gap_after(&self, comb: RecordId, across: Tick) -> Result<Option<Span>, FileError>;
}

/// The axis along which the stretches of a comb with this time lie: the one across its direction of travel.
pub(crate) fn across_axis(time: Linear) -> Axis {
    time.level_axis().unwrap_or(Axis::X)
}

/// A comb is replaced by linear patches only where it has no more gaps than this.
const FEW_GAPS: usize = 3;

/// The linear patches that make up `comb`: one for each stretch, and two for each gap, which is entered from both ends.
///
/// `None` if its area has more than [`FEW_GAPS`] gaps.
pub(crate) fn linear_parts(comb: &Patch, combs: &impl Combs) -> Result<Option<Vec<Patch>>, FileError> {
    let axis = across_axis(comb.time);
    let part = |across: Span, time: Linear| {
        let mut area = comb.area;
        area.0[axis as usize] = common(area.0[axis as usize], Slots::closed(across));
        Patch { area, time, max_detour: 0, ..*comb }
    };
    let into = |gap: Span, sign: Sign| {
        let slope = Point::on(axis, sign.times(1), comb.time.slope()[axis.other()]);
        part(gap, Linear::new(slope, comb.time.offset - sign.times(gap.end(-sign))))
    };
    let (mut rest, mut patches) = (comb.area.0[axis as usize].closure(), Vec::new());
    for gaps in 0.. {
        let next = combs.gap_after(comb.record, rest.lo)?;
        let Some(gap) = next.filter(|gap| gap.lo < rest.hi && rest.lo < gap.hi) else { break };
        if gaps == FEW_GAPS {
            return Ok(None);
        }
        let before = part(Span { lo: rest.lo, hi: gap.lo }, comb.time);
        patches.extend([before, into(gap, Sign::Plus), into(gap, Sign::Minus)]);
        rest.lo = gap.hi;
        if rest.lo >= rest.hi {
            break;
        }
    }
    patches.push(part(rest, comb.time));
    patches.retain(|patch| !patch.area.is_empty());
    Ok(Some(patches))
}

/// The cut that halves a comb's area along its direction of travel, so that each half has fewer gaps.
pub(crate) fn halving_cut(comb: &Patch) -> Cut {
    let axis = across_axis(comb.time);
    let slots = comb.area.0[axis as usize];
    Cut::new(Form::of(axis), slots.start.midpoint(slots.end))
}
