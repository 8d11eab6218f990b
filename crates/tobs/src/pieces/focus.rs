//! The ends and stops of a trip, around which a cover is made finer so that it does not take them in needlessly.

use tobs_geom::Axis;

use crate::units::FINEST_TICK;
use crate::{Number, Point, Rect};

/// Where a cover is refined, its sides are rounded outward to this many picos.
pub(super) const FINE_GRAIN: i128 = FINEST_TICK;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Focus {
    pub(crate) start: Point,
    pub(crate) depart: Number,
    /// The stops and goals.
    pub(crate) places: Vec<Point>,
    /// Half the robot's width and height.
    pub(crate) half_size: Point,
}

impl Focus {
    /// Whether a robot at `at` overlaps `rect`, and does not just touch it.
    pub(super) fn is_inside(&self, at: Point, rect: Rect) -> bool {
        let grown = rect.grown(self.half_size);
        Axis::BOTH.into_iter().all(|axis| grown.min()[axis] < at[axis] && at[axis] < grown.max()[axis])
    }

    /// The lines that a point must not cross for a box around it, of half the size `reach`, to stay off the robot at
    /// the start or any of the places; but only for one at which the robot overlaps `rect`.
    pub(super) fn borders(&self, rect: Rect, reach: Point) -> impl Iterator<Item = Border> {
        let ends =
            [self.start].into_iter().chain(self.places.iter().copied()).filter(move |&end| self.is_inside(end, rect));
        ends.flat_map(move |end| {
            let near = Rect::new(end, end).grown(self.half_size).grown(reach);
            Axis::BOTH
                .into_iter()
                .flat_map(move |axis| [near.min(), near.max()].map(|at| Border { axis, at: at[axis] }))
        })
    }
}

/// The line on which the coordinate on `axis` is `at`.
pub(super) struct Border {
    pub(super) axis: Axis,
    pub(super) at: Number,
}

/// The power of ten, in picos, to which the sides of a cover are rounded outward: a hundredth of it at most.
pub(super) fn grain(cover: i128) -> i128 {
    10_i128.pow(cover.max(1).ilog10().saturating_sub(2))
}
