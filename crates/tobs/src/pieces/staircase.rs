//! Covers slanted lines and polygons by rectangles.

use tobs_geom::Axis;

use super::{grain, rings, strips};
use crate::exact::{Round, div, mul_div};
use crate::{Number, Point, Polygon, Rect, Segment};

/// A chain of boxes that holds a slanted line and reaches at most `cover` from it.
#[derive(Clone, Copy)]
pub(super) struct Staircase {
    line: Segment,
    /// The axis on which the line is shorter. Each step rises by the cover on it.
    rise: Axis,
    cover: i128,
}

impl Staircase {
    pub(super) fn new(line: Segment, cover: Number) -> Staircase {
        let rise = if offset(line, Axis::X).abs() < offset(line, Axis::Y).abs() { Axis::X } else { Axis::Y };
        Staircase { line, rise, cover: cover.picos() }
    }

    pub(super) fn count(self) -> u128 {
        div(offset(self.line, self.rise).abs(), self.cover, Round::Up) as u128
    }

    /// The boxes, in order along the line. Each touches the next.
    pub(super) fn steps(self) -> impl Iterator<Item = Rect> {
        (0..self.count()).map(move |step| Rect::new(self.joint(step, Round::Down), self.joint(step + 1, Round::Up)))
    }

    /// A rectilinear way from one end of the line to the other that stays within the steps.
    fn sides(self) -> impl Iterator<Item = Segment> {
        (0..self.count()).flat_map(move |step| {
            let (from, to) = (self.joint(step, Round::Down), self.joint(step + 1, Round::Down));
            // Keeping to the left, where the solid is, leaves the steps outside of what these sides enclose.
            let rising = (from.x < to.x) == (from.y < to.y);
            let corner = if rising { Point::new(from.x, to.y) } else { Point::new(to.x, from.y) };
            [Segment::new(from, corner), Segment::new(corner, to)]
        })
    }

    /// Where the line is after `steps` steps, rounded back (`Down`) or on (`Up`) along its longer axis.
    fn joint(self, steps: u128, round: Round) -> Point {
        let (height, length) = (offset(self.line, self.rise), offset(self.line, self.rise.other()));
        let risen = steps as i128 * self.cover;
        if risen >= height.abs() {
            return self.line.to;
        }
        let grain = grain(self.cover);
        let run = (div(mul_div(risen, length.abs(), height.abs(), round), grain, round) * grain).min(length.abs());
        let mut joint = self.line.from;
        for (axis, moved) in [(self.rise, risen * height.signum()), (self.rise.other(), run * length.signum())] {
            joint[axis] = joint[axis].shifted(moved);
        }
        joint
    }
}

fn offset(line: Segment, axis: Axis) -> i128 {
    line.to[axis].picos() - line.from[axis].picos()
}

/// Hands to `take` rectangles that hold `polygon` and reach at most `cover` beyond it.
///
/// Bending each slanted side within its steps changes the polygon only within those steps. So the bent polygon and the
/// steps together hold all of it, however thin it is.
pub(super) fn cover_polygon<E>(
    polygon: &Polygon,
    cover: Number,
    mut take: impl FnMut(Rect) -> Result<(), E>,
) -> Result<(), E> {
    let mut bent = Vec::new();
    for side in rings::sides(polygon) {
        if side.is_slanted() {
            let staircase = Staircase::new(side, cover);
            staircase.steps().try_for_each(&mut take)?;
            bent.extend(staircase.sides());
        } else {
            bent.push(side);
        }
    }
    strips::fill(bent.into_iter(), take)
}
