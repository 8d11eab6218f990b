//! Covers one straight part of a track by boxes that stand still, each for a short time.
//!
//! The boxes depend on that leg alone, so cutting a track short changes none of them.

use std::ops::Range;

use smallvec::SmallVec;
use tobs_geom::Axis;

use super::focus::{FINE_GRAIN, Focus, grain};
use super::unfolding::Slice;
use crate::exact::{Round, div, mul_div};
use crate::{Number, Point, Rect, Waypoint, Window};

/// Behind a robot that leaves from within a cover, each slice is longer than the first by this share of the time so far.
/// So a robot that is faster than the box by that share gets away.
const GROWTH: i128 = 8;

/// One leg, cut into steps of time. All values are in picos.
pub(super) struct Leg {
    from: Waypoint,
    offset: [i128; 2],
    duration: i128,
    /// The length of a step, in which the box moves no farther than the cover on either axis.
    step: i128,
    grain: i128,
    /// Half the size of the box.
    half: Point,
}

impl Leg {
    pub(super) fn new(from: Waypoint, to: Waypoint, half: Point, cover: i128) -> Leg {
        let offset = Axis::BOTH.map(|axis| to.at[axis].picos() - from.at[axis].picos());
        let duration = to.time.picos() - from.time.picos();
        let mut leg = Leg { from, offset, duration, step: duration.max(1), grain: grain(cover), half };
        if leg.farthest() > cover {
            leg.step = leg.time_to_move(cover);
            if leg.moved(leg.step, leg.grain, Round::Down) != leg.moved(leg.step, leg.grain, Round::Up) {
                // Leave room for rounding outward on both sides.
                leg.step = leg.time_to_move(cover - 2 * leg.grain);
            }
        }
        leg
    }

    /// The longer of its distances on the two axes.
    fn farthest(&self) -> i128 {
        self.offset[0].abs().max(self.offset[1].abs())
    }

    /// A time in which a moving box goes no farther than `length`. It has three digits, so that answers stay short.
    fn time_to_move(&self, length: i128) -> i128 {
        round_down(mul_div(self.duration, length, self.farthest(), Round::Down))
    }

    /// How far the centre has come on each axis after `elapsed`, rounded back (`Down`) or on (`Up`) to `grain`.
    fn moved(&self, elapsed: i128, grain: i128, round: Round) -> [i128; 2] {
        self.offset.map(|offset| {
            if elapsed == self.duration || offset == 0 {
                return offset;
            }
            let length = div(mul_div(offset.abs(), elapsed, self.duration, round), grain, round) * grain;
            length.min(offset.abs()) * offset.signum()
        })
    }

    /// When the centre is at `value` on `axis`, which it moves along. That may be before or after this leg.
    fn elapsed_at(&self, axis: Axis, value: Number, round: Round) -> i128 {
        let (offset, ahead) = (self.offset[axis as usize], value.picos() - self.from.at[axis].picos());
        mul_div((ahead * offset.signum()).clamp(-1, offset.abs() + 1), self.duration, offset.abs(), round)
    }

    /// The numbers of the steps that may have the centre in `centres` at some of `time`.
    pub(super) fn steps(&self, centres: Rect, time: Window) -> Range<i128> {
        let since = |time: Number| time.picos() - self.from.time.picos();
        let (mut first, mut last) = (since(time.appear), since(time.disappear));
        for axis in Axis::BOTH.into_iter().filter(|&axis| self.offset[axis as usize] != 0) {
            let ends = [centres.min()[axis].shifted(-self.grain), centres.max()[axis].shifted(self.grain)];
            let [one, other] = ends.map(|end| self.elapsed_at(axis, end, Round::Down));
            (first, last) = (first.max(one.min(other)), last.min(one.max(other) + 1));
        }
        let count = div(self.duration, self.step, Round::Up).max(1);
        (div(first, self.step, Round::Up) - 1).max(0)..(div(last, self.step, Round::Down) + 1).min(count)
    }

    /// The time of a step since the leg began.
    fn elapsed(&self, step: i128) -> Range<i128> {
        step * self.step..((step + 1) * self.step).min(self.duration)
    }

    /// A box that holds the moving one all through a step.
    pub(super) fn slice(&self, step: i128) -> Slice {
        self.slice_during(self.elapsed(step), self.grain)
    }

    fn slice_during(&self, elapsed: Range<i128>, grain: i128) -> Slice {
        let centre = |elapsed, round| {
            let [x, y] = self.moved(elapsed, grain, round);
            Point::new(self.from.at.x.shifted(x), self.from.at.y.shifted(y))
        };
        let rect = Rect::new(centre(elapsed.start, Round::Down), centre(elapsed.end, Round::Up)).grown(self.half);
        let window = Window::new(self.from.time.shifted(elapsed.start), self.from.time.shifted(elapsed.end));
        Slice { rect, window, is_cover: self.offset != [0, 0] }
    }

    /// The slice of a step, cut into smaller ones at the times `cuts`, and where the box passes an end of `focus`.
    pub(super) fn refined(&self, step: i128, focus: &Focus, cuts: &[Number]) -> SmallVec<[Slice; 2]> {
        let (whole, Range { start, end }) = (self.slice(step), self.elapsed(step));
        let borders = focus.borders(whole.rect, self.half).filter(|border| self.offset[border.axis as usize] != 0);
        let passings =
            borders.flat_map(|at| [Round::Down, Round::Up].map(|round| self.elapsed_at(at.axis, at.at, round)));
        let later = &cuts[cuts.partition_point(|&cut| cut <= whole.window.appear)..];
        let given = later.iter().map(|cut| cut.picos() - self.from.time.picos()).take_while(|&cut| cut < end);
        let mut times: Vec<i128> = passings.chain(given).filter(|&time| start < time && time < end).collect();
        if !whole.is_cover || times.is_empty() && focus.borders(whole.rect, self.half).next().is_none() {
            return [whole].into_iter().collect();
        }
        times.extend([start, end]);
        times.sort_unstable();
        times.dedup();
        times.windows(2).map(|pair| self.slice_during(pair[0]..pair[1], FINE_GRAIN.min(self.grain))).collect()
    }

    /// The times at which to cut slices, so that they stay off a robot that leaves the start of `focus` at `time`.
    ///
    /// There are none unless the cover holds the robot then, and the box itself does not.
    pub(super) fn cuts_behind(&self, focus: &Focus, time: Number) -> Vec<Number> {
        let elapsed = time.picos() - self.from.time.picos();
        if self.farthest() == 0 || !(0..self.duration).contains(&elapsed) {
            return Vec::new();
        }
        let now = self.slice_during(elapsed..elapsed, FINE_GRAIN.min(self.grain)).rect.grown(focus.half_size);
        let gap = |axis: Axis| (now.min()[axis] - focus.start[axis]).max(focus.start[axis] - now.max()[axis]).picos();
        let clearance = gap(Axis::X).max(gap(Axis::Y));
        if clearance < 0 || !focus.is_inside(focus.start, self.slice(elapsed / self.step).rect) {
            return Vec::new();
        }
        let first = self.time_to_move(clearance.max(FINE_GRAIN));
        let next = |&since: &i128| {
            Some(round_down(first + since / GROWTH)).filter(|&step| step < self.step).map(|step| since + step)
        };
        std::iter::successors(Some(0), next).map(|since| time.shifted(since)).collect()
    }
}

/// `picos` rounded down to three digits, and at least 1.
fn round_down(picos: i128) -> i128 {
    (picos / grain(picos) * grain(picos)).max(1)
}
