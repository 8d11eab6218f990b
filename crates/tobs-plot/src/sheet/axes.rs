//! Coordinates along the frame, and times along a bar.

use tobs::{Number, Point, Rect};

use super::Sheet;
use super::markup::{centred_text, ending_text, rule};
use crate::content::Content;
use crate::font::Font;
use crate::palette::MUTED;
use crate::plane::{Area, Projection, Xy, grown, longer_side, xy};
use crate::steps::{self, multiples, round_step};

const TICK: f64 = 4.0;

/// The room that the numbers to the left of the frame take.
pub(super) fn gutter(content: &Content) -> f64 {
    let view = content.view;
    // A very flat view gets a frame that also shows some of the plane above and below it, where numbers may be longer.
    let (step, spare) = (step(content, longer_side(view) / 14.into()), longer_side(view) / 8.into());
    let width = |y: Number| Font::SMALL.width(&y.to_string());
    multiples(step, view.min().y - spare, view.max().y + spare).map(width).fold(0.0, f64::max).ceil() + TICK
}

/// A round distance between ticks that is `least` or more. On a grid it is whole cells.
pub(super) fn step(content: &Content, least: Number) -> Number {
    round_step(least).max(if content.stage.is_grid { Number::ONE } else { Number::ZERO })
}

pub(super) fn draw(sheet: &mut Sheet, projection: &Projection) {
    let (view, frame) = (axis_range(projection), projection.frame);
    let pitch = |pixels: f64| step(sheet.content, (pixels / projection.scale).into());
    let widest =
        |step| [view.min().x, view.max().x].map(|x| Font::SMALL.width(&(steps::floor(x, step) - step).to_string()));
    let step_y = pitch(60.0);
    let step_x = pitch(60_f64.max(widest(step_y).into_iter().fold(0.0, f64::max) + 24.0));
    for x in multiples(step_x, view.min().x, view.max().x) {
        tick_below(sheet, xy(projection.point(Point::new(x, view.min().y)).x, frame.bottom), &x.to_string());
    }
    for y in multiples(step_y, view.min().y, view.max().y) {
        let at = xy(frame.left, projection.point(Point::new(view.min().x, y)).y);
        sheet.add(rule(at, at.moved(-TICK, 0.0), MUTED, 1.0));
        sheet.add(ending_text(&y.to_string(), at.moved(-TICK - 3.0, 0.0), Font::SMALL, MUTED));
    }
    sheet.bottom = (sheet.bottom + 12.0).max(frame.bottom + 32.0);
}

/// The view with half a pixel to spare, so that a number on its very edge is not lost to rounding.
fn axis_range(projection: &Projection) -> Rect {
    let spare = Number::from(0.6 / projection.scale);
    grown(projection.view(), spare, spare)
}

fn tick_below(sheet: &mut Sheet, at: Xy, label: &str) {
    let half = Font::SMALL.width(label) / 2.0 + 4.0;
    sheet.add(rule(at, at.moved(0.0, TICK), MUTED, 1.0));
    sheet.add(centred_text(label, xy(at.x.min(sheet.width - half).max(half), at.y + TICK + 9.0), Font::SMALL, MUTED));
}

/// Writes times under `bar`, each at its share of the bar's width, and leaves out those that would touch.
pub(super) fn times(sheet: &mut Sheet, bar: Area, times: &[(f64, Number)]) {
    let labels: Vec<String> = times.iter().map(|&(_, time)| sheet.content.words.time(time)).collect();
    let widest = labels.iter().map(|label| Font::SMALL.width(label)).fold(0.0, f64::max);
    let pitch = if let [(first, _), (second, _), ..] = times { (second - first) * bar.width() } else { bar.width() };
    for ((share, _), label) in times.iter().zip(labels).step_by(((widest + 14.0) / pitch).ceil() as usize) {
        tick_below(sheet, xy(bar.left + share * bar.width(), bar.bottom), &label);
    }
    sheet.bottom = bar.bottom + 30.0;
}
