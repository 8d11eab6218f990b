//! Covers slanted lines and polygons by rectangles.

use smallvec::{SmallVec, smallvec};
use tobs_geom::Axis;

use super::focus::{Border, FINE_GRAIN, Focus, grain};
use super::{rings, strips};
use crate::exact::{Round, div, mul_div};
use crate::{Number, Point, Polygon, Rect, Segment};

/// A chain of boxes that holds a slanted line and reaches at most `cover` from it.
#[derive(Clone, Copy)]
pub(super) struct Staircase<'a> {
    line: Segment,
    /// The axis on which the line is shorter. Each step rises by the cover on it.
    rise: Axis,
    cover: i128,
    focus: Option<&'a Focus>,
}

/// One box of a staircase.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) rect: Rect,
    /// Its corner at which the line enters, and the same corner of the next step.
    from: Point,
    to: Point,
}

impl<'a> Staircase<'a> {
    pub(super) fn new(line: Segment, cover: Number, focus: Option<&'a Focus>) -> Staircase<'a> {
        let rise = if offset(line, Axis::X).abs() < offset(line, Axis::Y).abs() { Axis::X } else { Axis::Y };
        Staircase { line, rise, cover: cover.picos(), focus }
    }

    pub(super) fn count(self) -> u128 {
        div(offset(self.line, self.rise).abs(), self.cover, Round::Up) as u128
    }

    /// The boxes, in order along the line. Each touches the next.
    pub(super) fn steps(self) -> impl Iterator<Item = Step> {
        (0..self.count() as i128).flat_map(move |number| {
            let [begin, end] =
                [number, number + 1].map(|number| Joint { risen: number * self.cover, grain: grain(self.cover) });
            let mut joints: SmallVec<[Joint; 2]> = smallvec![begin, end];
            if let Some(focus) = self.focus {
                // Where the line passes beside an end of the trip, the step is cut so that no part takes that end in.
                let cuts = focus
                    .borders(self.step(begin, end).rect, Point::default())
                    .flat_map(|border| self.risen_at(border));
                let cuts = cuts.filter(|&risen| begin.risen < risen && risen < end.risen);
                joints.extend(cuts.map(|risen| Joint { risen, grain: FINE_GRAIN.min(begin.grain) }));
                joints.sort_unstable_by_key(|joint| joint.risen);
                joints.dedup_by_key(|joint| joint.risen);
            }
            (1..joints.len()).map(move |next| self.step(joints[next - 1], joints[next]))
        })
    }

    fn step(self, begin: Joint, end: Joint) -> Step {
        let from = self.point(begin, Round::Down);
        Step { rect: Rect::new(from, self.point(end, Round::Up)), from, to: self.point(end, Round::Down) }
    }

    /// How far the line has risen where it crosses `border`, rounded down and up to the fine grain.
    fn risen_at(self, Border { axis, at }: Border) -> [i128; 2] {
        let (along, height) = (offset(self.line, axis), offset(self.line, self.rise).abs());
        let ahead = ((at.picos() - self.line.from[axis].picos()) * along.signum()).clamp(0, along.abs());
        [Round::Down, Round::Up]
            .map(|round| div(mul_div(ahead, height, along.abs(), round), FINE_GRAIN, round) * FINE_GRAIN)
    }

    /// Where the line is at `joint`, rounded back (`Down`) or on (`Up`) along its longer axis.
    fn point(self, Joint { risen, grain }: Joint, round: Round) -> Point {
        let (height, length) = (offset(self.line, self.rise), offset(self.line, self.rise.other()));
        if risen >= height.abs() {
            return self.line.to;
        }
        let run = (div(mul_div(risen, length.abs(), height.abs(), round), grain, round) * grain).min(length.abs());
        let mut point = self.line.from;
        for (axis, moved) in [(self.rise, risen * height.signum()), (self.rise.other(), run * length.signum())] {
            point[axis] = point[axis].shifted(moved);
        }
        point
    }
}

/// The place between two steps: how far the line has risen there, and the grain to which the rest is rounded.
#[derive(Clone, Copy)]
struct Joint {
    risen: i128,
    grain: i128,
}

impl Step {
    /// A rectilinear way through it, along the line.
    fn sides(self) -> [Segment; 2] {
        let Step { from, to, .. } = self;
        // Keeping to the left, where the solid is, leaves the steps outside of what these sides enclose.
        let rising = (from.x < to.x) == (from.y < to.y);
        let corner = if rising { Point::new(from.x, to.y) } else { Point::new(to.x, from.y) };
        [Segment::new(from, corner), Segment::new(corner, to)]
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
    focus: Option<&Focus>,
    mut take: impl FnMut(Rect) -> Result<(), E>,
) -> Result<(), E> {
    let mut bent = Vec::new();
    for side in rings::sides(polygon) {
        if side.is_slanted() {
            for step in Staircase::new(side, cover, focus).steps() {
                take(step.rect)?;
                bent.extend(step.sides());
            }
        } else {
            bent.push(side);
        }
    }
    strips::fill(bent.into_iter(), take)
}
