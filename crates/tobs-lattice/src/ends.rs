//! What the timetable says about the start and the goal alone.

use std::ops::ControlFlow;

use tobs_geom::{Budget, FOREVER, Span, Stopped, Window};
use tobs_timetable::Selection;

use crate::board::{Area, Cell, Step};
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
            let window = Window::new(board.step_at(window.appear), board.step_at(window.disappear));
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
    fn is_shut(&self, step: Step) -> Result<bool, Stopped> {
        let (first, offset) = locate(step);
        let slab = self.terrain.slab(first, self.budget)?;
        Ok(self.cell.is_in(&slab.cells[slab.sheets[self.terrain.board.tile(self.cell)].place(offset)]))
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

    /// The step from which the cell is taken for ever; [`FOREVER`] if there is none.
    pub(crate) fn closing(&self) -> Result<Step, Stopped> {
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
