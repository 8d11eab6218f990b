//! Asks the timetable for the obstacles in a region, and first cuts the region down if they would be many.

use std::ops::ControlFlow;

use tobs_geom::{Axis, Budget, FOREVER, MAX_TIME, Point, SlotBox, Slots, Span, Stopped, Window};
use tobs_timetable::{Hull, Load, Selection, Timetable};

use crate::clock::Clock;
use crate::dimension::{Dimension, Plane};
use crate::label::footprint;
use crate::tree::Slabs;

/// A region in which no more folded pieces than this come or go is unfolded at once.
const FEW_PIECES: usize = 32;

/// A region is cut in time only while it is this many times as long as it takes to cross it.
const CROSSINGS: i64 = 4;

/// A region that is short in time is cut in space if it has more pieces than this, and some for each block.
const MANY_PIECES: usize = 2048;
const PIECES_A_BLOCK: usize = 4;

/// The obstacles, beside the floor, that one set of cells heeds.
#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) timetable: Timetable,
    pub(crate) selection: Selection,
    pub(crate) clock: Clock,
}

/// How to cut a region before its obstacles are unfolded.
pub(crate) enum Division {
    InTime(Slabs),
    InSpace(Plane),
}

impl Source {
    /// All obstacles of `timetable`.
    pub(crate) fn all(timetable: &Timetable, clock: Clock) -> Source {
        Source { timetable: timetable.clone(), selection: Selection::ALL, clock }
    }

    /// A box that meets every piece which keeps the robot out of some of `region`.
    pub(crate) fn hull(&self, region: SlotBox) -> Hull {
        let Span { lo, hi } = region.time.closure();
        let time = Span { lo: if lo <= -MAX_TIME { -FOREVER } else { lo }, hi };
        let time = self.clock.span(time);
        // A robot with a size may touch a piece. Leaving those out spares a place beside a lane all the day's traffic.
        let Point { x, y } = self.timetable.base().half_size();
        Hull { rect: footprint(region).grown(Point::new((x - 1).max(0), (y - 1).max(0))), time }
    }

    /// Calls `visit` with the slots of each piece of `selection` that overlaps `region`, until it breaks.
    #[inline]
    pub(crate) fn visit(
        &self,
        region: SlotBox,
        selection: Selection,
        budget: &Budget,
        mut visit: impl FnMut(SlotBox) -> ControlFlow<()>,
    ) -> Result<(), Stopped> {
        self.timetable.pieces(self.hull(region), selection, budget, &mut |rect, window| {
            let obstacle = self.clock.forbidden(self.timetable.base(), rect, window);
            if obstacle.overlaps(region) { visit(obstacle) } else { ControlFlow::Continue(()) }
        })
    }

    /// The slots of all pieces of `selection` that overlap `region`.
    pub(crate) fn gather(
        &self,
        region: SlotBox,
        selection: Selection,
        budget: &Budget,
    ) -> Result<Vec<SlotBox>, Stopped> {
        let mut boxes = Vec::new();
        self.visit(region, selection, budget, |obstacle| {
            boxes.push(obstacle);
            ControlFlow::Continue(())
        })?;
        Ok(boxes)
    }

    /// How much is folded in `region`.
    pub(crate) fn load(&self, region: SlotBox, budget: &Budget) -> Result<Load, Stopped> {
        self.timetable.load(self.hull(region), self.selection, 2 * MANY_PIECES, budget)
    }

    /// How to cut `region`, unless it is small enough to be unfolded whole.
    #[inline]
    pub(crate) fn division(&self, region: SlotBox, budget: &Budget) -> Result<Option<Division>, Stopped> {
        if !self.timetable.has_folded() {
            return Ok(None);
        }
        let load = self.load(region, budget)?;
        if load.pieces <= FEW_PIECES {
            return Ok(None);
        }
        let window = Window::new(load.hull.time.lo, load.hull.time.hi);
        let busy = self.clock.forbidden(self.timetable.base(), load.hull.rect, window).common(region);
        let length = |slots: Slots| (slots.end - slots.start).max(0);
        let [width, height] = Axis::BOTH.map(|axis| length(busy.on(axis)));
        if length(busy.time) > CROSSINGS * (width + height).max(1) {
            return Ok(Some(Division::InTime(slabs(region.time, busy.time))));
        }
        let dimension = if width >= height { Dimension::X } else { Dimension::Y };
        let is_crowded = load.pieces > MANY_PIECES + PIECES_A_BLOCK * load.blocks && width.max(height) > 8;
        Ok(is_crowded.then(|| Division::InSpace(Plane { dimension, at: round_middle(dimension.of(&busy)) })))
    }
}

/// The slots in the greatest power of ten of ticks that is shorter than `length` slots, which are more than two.
///
/// Cuts fall on multiples of such steps, so that a path which turns or waits on one does so at a round number.
fn round_step(length: i64) -> i64 {
    2 * 10_i64.pow(((length - 1) / 2).ilog10())
}

/// Up to a dozen slabs of the time `all`, which part the time `busy` into equal steps.
fn slabs(all: Slots, busy: Slots) -> Slabs {
    let step = round_step(busy.end - busy.start);
    let first = busy.start.div_euclid(step).max(all.start.div_euclid(step) + 1);
    let last = ((busy.end - 1).div_euclid(step) + 1).min((all.end - 1).div_euclid(step));
    Slabs::new(first * step, step, (last - first + 1) as usize)
}

/// A round slot in the middle third of `slots`.
fn round_middle(slots: Slots) -> i64 {
    let step = round_step((slots.end - slots.start) / 3);
    (slots.start.midpoint(slots.end) + step / 2).div_euclid(step) * step
}
