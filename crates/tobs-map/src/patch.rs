//! Patches, whose lower envelope is the map.

use tobs_geom::{Axis, Point, Rect, Sign, Slots, Span, Tick};

use crate::region::{Area, Cut, EVERY_SLOT, Form, PLANE, Region, common, is_empty, negated, shifted};
use crate::{Error, Linear};

/// The number of the solver's record from which a patch's paths are traced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RecordId(pub(crate) u32);

/// A part of the plane, and a time at which the robot can be at each of its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Patch {
    pub(crate) area: Area,
    /// The slots of `time.form()` on which a diagonal time holds, if its ground is free only for a while.
    pub(crate) band: Slots,
    pub(crate) time: Linear,
    /// Zero, but for a comb. That adds the distance to its nearest stretch, which is at most this.
    pub(crate) slack: Tick,
    pub(crate) record: RecordId,
}

impl Patch {
    pub(crate) fn new(rect: Rect, time: Linear, record: RecordId) -> Patch {
        let area = rect.intersection(PLANE).map_or(Area([Slots { start: 0, end: 0 }; 2]), Area::closed);
        Patch { area, band: EVERY_SLOT, time, slack: 0, record }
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

    #[inline]
    pub(crate) fn is_comb(&self) -> bool {
        self.slack > 0
    }

    #[inline]
    pub(crate) fn has_band(&self) -> bool {
        self.band != EVERY_SLOT
    }

    /// The slots that `form` can take on it within `cell`.
    #[inline]
    pub(crate) fn range(&self, form: Form, cell: &Region) -> Slots {
        let range = cell.range_within(self.area, form);
        if self.has_band() && self.time.form() == form { common(range, self.band) } else { range }
    }

    /// Its part within the rectangle around `cell`, unless it plainly misses the cell.
    #[inline]
    pub(crate) fn within(mut self, cell: &Region) -> Option<Patch> {
        self.area = self.area.common(cell.area());
        let misses = |form| is_empty(self.range(form, cell));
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

/// Reads the stretches of combs, which stay in the wavefront's persistent trees.
pub(crate) trait Combs: Sync {
    /// The last stretch that starts at or before `across`, and the first that starts after it.
    fn neighbours(&self, comb: RecordId, across: Tick) -> Result<[Option<Span>; 2], Error>;
}

/// The axis on which the stretches of a comb with this time lie.
pub(crate) fn across_axis(time: Linear) -> Axis {
    time.level_axis().unwrap_or(Axis::X)
}

/// A comb is spelt out as linear patches only where it has no more stretches than this.
const FEW_STRETCHES: usize = 4;

/// The linear patches that make up `comb`, if few of its stretches bear on its area.
pub(crate) fn spell_out(comb: &Patch, combs: &impl Combs) -> Result<Option<Vec<Patch>>, Error> {
    let axis = across_axis(comb.time);
    let span = comb.area.0[axis as usize].closure();
    let [before, mut after] = combs.neighbours(comb.record, span.lo)?;
    let mut stretches = Vec::from_iter(before);
    while let Some(next) = after.filter(|_| stretches.last().is_none_or(|last| last.hi < span.hi)) {
        if stretches.len() == FEW_STRETCHES {
            return Ok(None);
        }
        stretches.push(next);
        after = combs.neighbours(comb.record, next.lo)?[1];
    }
    let part = |across: Span, time: Linear| {
        let mut area = comb.area;
        area.0[axis as usize] = common(area.0[axis as usize], Slots::closed(across));
        Patch { area, time, slack: 0, ..*comb }
    };
    let sideways = |sign: Sign, from: Tick| {
        let slope = Point::on(axis, sign.times(1), comb.time.slope()[axis.other()]);
        Linear::new(slope, comb.time.offset - sign.times(from))
    };
    let mut patches = Vec::new();
    for (index, &stretch) in stretches.iter().enumerate() {
        let below = index.checked_sub(1).map_or(span.lo, |before| stretches[before].hi);
        let above = stretches.get(index + 1).map_or(span.hi, |after| after.lo);
        patches.push(part(stretch, comb.time));
        patches.push(part(Span { lo: below, hi: stretch.lo }, sideways(Sign::Minus, stretch.lo)));
        patches.push(part(Span { lo: stretch.hi, hi: above }, sideways(Sign::Plus, stretch.hi)));
    }
    patches.retain(|patch| !patch.area.is_empty());
    Ok(Some(patches))
}

/// The cut that halves a comb across its stretches.
pub(crate) fn halving_cut(comb: &Patch) -> Cut {
    let axis = across_axis(comb.time);
    let slots = comb.area.0[axis as usize];
    Cut::new(Form::of(axis), slots.start.midpoint(slots.end))
}
