//! Where the cells and steps of a grid lie among the ticks.

use tobs_geom::{Axis, FOREVER, MAX_TIME, Point, Rect, Tick, Window};

/// Converts cells and steps to ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ruler {
    /// The centre of cell (0, 0).
    pub origin: Point,
    /// Half the side of a cell.
    pub half: Tick,
    /// The time of step 0.
    pub epoch: Tick,
    /// The time from one step to the next.
    pub step: Tick,
}

impl Ruler {
    /// The ticks of a point that is given in half cells.
    #[inline]
    pub const fn point(self, halves: Point) -> Point {
        Point::new(self.origin.x + halves.x * self.half, self.origin.y + halves.y * self.half)
    }

    /// The ticks of a rectangle that is given in half cells.
    #[inline]
    pub const fn rect(self, halves: Rect) -> Rect {
        Rect { lo: self.point(halves.lo), hi: self.point(halves.hi) }
    }

    /// The time of a step, which may be the open end of a window.
    #[inline]
    pub const fn time(self, step: i64) -> Tick {
        if step.abs() == FOREVER { step } else { self.epoch + step * self.step }
    }

    /// The ticks of a window that is given in steps.
    #[inline]
    pub const fn window(self, steps: Window) -> Window {
        Window { appear: self.time(steps.appear), disappear: self.time(steps.disappear) }
    }

    /// Whether all sides of `rect` lie on the edges of cells.
    #[inline]
    pub fn is_on_edges(self, rect: Rect) -> bool {
        let is_edge = |axis: Axis, corner: Point| (corner[axis] - self.origin[axis] - self.half) % (2 * self.half) == 0;
        Axis::BOTH.into_iter().all(|axis| is_edge(axis, rect.lo) && is_edge(axis, rect.hi))
    }

    /// Whether `time` is a whole step, or beyond the range in which times are exact.
    #[inline]
    pub const fn is_on_step(self, time: Tick) -> bool {
        time.abs() >= MAX_TIME || (time - self.epoch) % self.step == 0
    }
}
