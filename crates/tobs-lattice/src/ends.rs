//! What the timetable says about a start, a stop or a goal alone.

use std::ops::ControlFlow;

use tobs_geom::{Budget, FOREVER, Span, Stopped, Window};
use tobs_timetable::Selection;

use crate::board::{Area, Cell, Layer, Step};
use crate::terrain::{Terrain, locate};

/// No question about one cell looks at more windows than this at a time.
const FEW_WINDOWS: usize = 64;

/// The windows in which one cell is taken.
pub(crate) struct Timeline<'a> {
    pub(crate) terrain: &'a Terrain,
    pub(crate) cell: Cell,
    pub(crate) budget: &'a Budget,
}

impl Timeline<'_> {
    /// Calls `visit` with up to `most` windows that meet `steps`, counted in steps. Returns whether that was all.
    fn windows(
        &self,
        steps: Span,
        selection: Selection,
        mut most: usize,
        mut visit: impl FnMut(Window),
    ) -> Result<bool, Stopped> {
        let (board, mut is_all) = (&self.terrain.board, true);
        let within = board.hull(Area { lo: self.cell, hi: self.cell }, steps);
        self.terrain.timetable.pieces(within, selection, self.budget, &mut |rect, window| {
            let shut = board.shut_steps(Layer::Cells, window);
            let window = Window::new(shut.lo, shut.hi);
            if rect.contains(within.rect.lo) && window.appear <= steps.hi && steps.lo <= window.disappear {
                is_all = most > 0;
                most = most.saturating_sub(1);
                visit(window);
            }
            if is_all { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(is_all)
    }

    /// Whether a timed obstacle keeps the robot from arriving at `step`. That is quicker to ask than for windows.
    pub(crate) fn is_shut(&self, step: Step) -> Result<bool, Stopped> {
        let (first, offset) = locate(step);
        Ok(self.terrain.slab(first, self.budget)?.shuts(&self.terrain.board, self.cell, offset))
    }

    pub(crate) fn is_ever_shut(&self, steps: Span) -> Result<bool, Stopped> {
        Ok(!self.windows(steps, Selection::ALL, 0, |_| {})?)
    }

    /// The first step from `from` to `until` at which the cell is shut. A long timeline is searched by halves.
    pub(crate) fn next_shut(&self, mut from: Step, until: Step) -> Result<Option<Step>, Stopped> {
        let mut until = until.min(self.terrain.board.horizon());
        let mut asked = until;
        while from <= until {
            let mut first = FOREVER;
            let is_all = self.windows(Span::new(from, asked), Selection::ALL, FEW_WINDOWS, |window| {
                first = first.min(window.appear.max(from));
            })?;
            match first {
                FOREVER => (from, asked) = (asked + 1, until),
                _ if is_all || first == from => return Ok(Some(first)),
                _ => (until, asked) = (first, from + (first - from) / 2),
            }
        }
        Ok(None)
    }

    /// Whether a window may begin during `steps`, which may be empty.
    pub(crate) fn closes_during(&self, steps: Span) -> Result<bool, Stopped> {
        let mut closes = false;
        let note = |window: Window| closes |= steps.contains(window.appear);
        Ok(steps.lo <= steps.hi && (!self.windows(steps, Selection::ALL, FEW_WINDOWS, note)? || closes))
    }

    /// The steps at which windows end during `steps`, in order; `None` if more than `most` windows meet those.
    pub(crate) fn ends_during(&self, steps: Span, most: usize) -> Result<Option<Vec<Step>>, Stopped> {
        let mut ends = Vec::new();
        let note = |window: Window| ends.extend(Some(window.disappear).filter(|&end| end <= steps.hi));
        let is_all = steps.lo > steps.hi || self.windows(steps, Selection::ALL, most, note)?;
        ends.sort_unstable();
        Ok(is_all.then_some(ends))
    }

    /// Whether the robot can be put down on the cell at `step`. Unlike an arrival, that may be at a window's end.
    pub(crate) fn admits_start(&self, step: Step) -> Result<bool, Stopped> {
        let mut is_free = self.terrain.floor.is_free(&self.terrain.board, self.cell);
        if is_free && self.is_shut(step)? {
            self.windows(Span::new(step, step), Selection::ALL, usize::MAX, |window| {
                is_free &= !window.contains(step)
            })?;
        }
        Ok(is_free)
    }

    /// The step from which the cell is taken for ever; [`FOREVER`] if there is none, or if time runs backward.
    pub(crate) fn closing(&self) -> Result<Step, Stopped> {
        if self.terrain.board.is_reversed {
            return Ok(FOREVER);
        }
        let (mut closing, always) = (FOREVER, Span::new(-FOREVER, FOREVER));
        self.windows(always, Selection::standing_from(FOREVER), usize::MAX, |window| {
            closing = closing.min(window.appear);
        })?;
        Ok(closing)
    }

    /// A step from `step` on before which the robot cannot arrive. Unless the cell is very busy, it then can.
    pub(crate) fn opening(&self, mut step: Step) -> Result<Step, Stopped> {
        for _ in 0..FEW_WINDOWS {
            if step > self.terrain.board.horizon() || !self.is_shut(step)? {
                break;
            }
            let asked = step;
            self.windows(Span::new(asked, asked), Selection::ALL, FEW_WINDOWS, |window| {
                step = step.max(window.disappear + 1);
            })?;
        }
        Ok(step)
    }

    /// The first step from `depart` on from which the robot can rest for ever on a cell that is not taken for ever.
    ///
    /// A long timeline is searched by halves.
    pub(crate) fn calm(&self, depart: Step) -> Result<Step, Stopped> {
        let (mut calm, mut from, mut quiet) = (depart, depart + 1, self.terrain.board.horizon());
        loop {
            let before = calm;
            let is_all = self.windows(Span::new(from, FOREVER), Selection::ALL, FEW_WINDOWS, |window| {
                calm = calm.max(window.disappear + 1);
            })?;
            if is_all && calm == before {
                quiet = from;
            }
            // No window lasts until `quiet`, and one lasts until the step before `calm`, or that is the departure.
            if is_all && calm > before || quiet <= calm.max(depart + 1) {
                return Ok(calm);
            }
            from = calm.midpoint(quiet).max(depart + 1);
        }
    }
}
