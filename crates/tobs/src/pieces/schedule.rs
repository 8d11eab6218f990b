//! Turns `during` and `risk` into plain windows.

use std::borrow::Cow;

use tobs_geom::internal::join_windows;

use crate::exact::{Round, mul_div};
use crate::{Number, Obstacle, RiskPoint, Shape, Window};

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

/// When a valid obstacle exists that has no repeat.
#[inline]
pub(super) fn windows(obstacle: &Obstacle, max_risk: Option<Number>) -> Cow<'_, [Window]> {
    let given = repeated_windows(obstacle);
    match risky_times(obstacle, max_risk) {
        Some(risky) => common(&joined(&given), &risky).into(),
        None => given,
    }
}

/// When its risk is too high, in order and without overlap; `None` if it has no risk curve.
#[inline]
pub(super) fn risky_times(obstacle: &Obstacle, max_risk: Option<Number>) -> Option<Vec<Window>> {
    Some(joined(&risky(obstacle.risk()?, max_risk?)))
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
    join_windows(&mut windows, 0, |window| [window.appear, window.disappear], |[a, d]| Window::new(a, d));
    windows
}

/// The times in both lists, each of which is [`joined`].
fn common(mut these: &[Window], mut those: &[Window]) -> Vec<Window> {
    let mut common = Vec::new();
    while let ([this, more_of_these @ ..], [that, more_of_those @ ..]) = (these, those) {
        common.extend(this.common(*that));
        if this.disappear < that.disappear { these = more_of_these } else { those = more_of_those }
    }
    common
}
