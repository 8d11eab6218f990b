//! Making an element of an SVG move. It is all SMIL, SVG's own animation, which also plays where scripts may not run.

use std::fmt::Display;

use svg::Node;
use svg::node::element::{Element, Group};

use super::markup::px;
use crate::plane::Xy;

/// How long one loop of the animation takes.
const LOOP: &str = "14s";
/// The share of a loop that plays; the last picture is held for the rest.
const PLAYING: f64 = 0.86;

/// An animation of `attribute`. Each key is a share of the picture's span of time, from 0 to 1, and the value that the
/// attribute has then. It changes evenly between keys.
pub(super) fn animation(attribute: &str, keys: impl IntoIterator<Item = (f64, impl Display)>) -> Element {
    let (mut times, mut values, mut latest) = (Vec::new(), Vec::new(), 0.0_f64);
    for (share, value) in keys {
        // An illegal path may go back in time, but SMIL needs its key times in order.
        latest = latest.max(share);
        times.push(((latest * PLAYING * 1e5).round() / 1e5).to_string());
        values.push(value.to_string());
    }
    times.push("1".to_owned());
    values.extend(values.last().cloned());
    let is_move = attribute.ends_with("ransform");
    let mut element = Element::new(if is_move { "animateTransform" } else { "animate" });
    let attributes = [("attributeName", attribute), ("dur", LOOP), ("repeatCount", "indefinite")];
    for (name, value) in attributes.into_iter().chain(is_move.then_some(("type", "translate"))) {
        element.assign(name, value);
    }
    element.assign("keyTimes", times.join(";"));
    element.assign("values", values.join(";"));
    element
}

/// A pair of lengths as an SVG value.
pub(super) fn shift(by: Xy) -> String {
    format!("{} {}", px(by.x), px(by.y))
}

/// Shows `group` at the first of `changes`, hides it at the second, and so on. Each is a share of the span of time.
///
/// A viewer that plays no animation shows it as it is at the beginning.
pub(super) fn blinking(group: Group, changes: &[f64]) -> Group {
    let at_first = u8::from(changes.first() == Some(&0.0));
    let later = changes.iter().zip([1, 0].into_iter().cycle()).filter(|&(&share, _)| share > 0.0);
    let mut animation =
        animation("opacity", [(0.0, at_first)].into_iter().chain(later.map(|(&share, shown)| (share, shown))));
    animation.assign("calcMode", "discrete");
    group.set("opacity", at_first).add(animation)
}
