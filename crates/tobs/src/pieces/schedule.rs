//! Turns `during`, `repeat` and `risk` into plain windows.

use std::borrow::Cow;

use crate::exact::{Round, div, mul_div};
use crate::{Number, Obstacle, Repeat, RiskPoint, Shape, Window};

impl Repeat {
    /// How many copies there are of a window that appears at `appear`, itself included.
    pub(crate) fn copies(self, appear: Number) -> u128 {
        div(self.until.picos() - appear.picos(), self.every.picos(), Round::Up).max(0) as u128
    }

    fn expand(self, window: Window) -> impl Iterator<Item = Window> {
        (0..self.copies(window.appear)).map(move |copy| window.delayed(copy as i128 * self.every.picos()))
    }
}

impl Window {
    /// The same finite window, `picos` later.
    pub(super) fn delayed(self, picos: i128) -> Window {
        Window::new(self.appear.shifted(picos), self.disappear.shifted(picos))
    }
}

/// The windows that a `repeat` would copy: those given, or else the life of a track, or else all time.
#[inline]
pub(crate) fn repeated_windows(obstacle: &Obstacle) -> Cow<'_, [Window]> {
    match obstacle.shape() {
        Shape::Track(track) if let (Some(first), Some(last)) = (track.points().first(), track.points().last()) => {
            vec![Window::new(first.time, last.time)].into()
        }
        _ => obstacle.windows().unwrap_or(&[Window::ALWAYS]).into(),
    }
}

/// No less than the number of [`windows`] of a valid obstacle.
#[inline]
pub(super) fn count(obstacle: &Obstacle) -> u128 {
    let given = match obstacle.repeat() {
        Some(repeat) => repeated_windows(obstacle).iter().map(|window| repeat.copies(window.appear)).sum(),
        None => obstacle.windows().map_or(1, <[_]>::len) as u128,
    };
    given + obstacle.risk().map_or(0, |curve| curve.len() as u128 / 2)
}

/// When a valid obstacle exists.
#[inline]
pub(super) fn windows(obstacle: &Obstacle, max_risk: Option<Number>) -> Cow<'_, [Window]> {
    let mut windows = repeated_windows(obstacle);
    if let Some(repeat) = obstacle.repeat() {
        windows = windows.iter().flat_map(|&window| repeat.expand(window)).collect();
    }
    if let (Some(curve), Some(max_risk)) = (obstacle.risk(), max_risk) {
        windows = common(&joined(&windows), &joined(&risky(curve, max_risk))).into();
    }
    windows
}

/// When the curve is above `max_risk`: a window for each of its straight parts.
fn risky(curve: &[RiskPoint], max_risk: Number) -> Vec<Window> {
    let level = |point: &RiskPoint, time| RiskPoint { time, risk: point.risk };
    let before = curve.first().map(|first| level(first, Number::NEG_INFINITY));
    let after = curve.last().map(|last| level(last, Number::INFINITY));
    let points: Vec<RiskPoint> = before.into_iter().chain(curve.iter().copied()).chain(after).collect();
    let parts = points.windows(2).filter_map(|pair| {
        let (a, b) = (pair[0], pair[1]);
        let crossing = || {
            let [part, whole] = [max_risk, b.risk].map(|risk| (risk.picos() - a.risk.picos()).abs());
            a.time.shifted(mul_div(b.time.picos() - a.time.picos(), part, whole, Round::Nearest))
        };
        match (a.risk > max_risk, b.risk > max_risk) {
            (true, true) => Some(Window::new(a.time, b.time)),
            (true, false) => Some(Window::new(a.time, crossing())),
            (false, true) => Some(Window::new(crossing(), b.time)),
            (false, false) => None,
        }
    });
    parts.filter(|window| window.appear < window.disappear).collect()
}

/// The same times, in order and without overlap.
pub(super) fn joined(windows: &[Window]) -> Vec<Window> {
    let mut windows = windows.to_vec();
    windows.sort_unstable_by_key(|window| (window.appear, std::cmp::Reverse(window.disappear)));
    windows.dedup_by(|next, last| {
        let continues = next.appear == last.disappear && next.appear < next.disappear;
        let joins = continues || last.contains(next.appear);
        if joins {
            last.disappear = last.disappear.max(next.disappear);
        }
        joins
    });
    windows
}

/// The times in both lists, each of which is [`joined`].
fn common(mut these: &[Window], mut those: &[Window]) -> Vec<Window> {
    let mut common = Vec::new();
    while let ([this, more_of_these @ ..], [that, more_of_those @ ..]) = (these, those) {
        let appear = this.appear.max(that.appear);
        if this.contains(appear) && that.contains(appear) {
            common.push(Window::new(appear, this.disappear.min(that.disappear)));
        }
        if this.disappear < that.disappear { these = more_of_these } else { those = more_of_those }
    }
    common
}
