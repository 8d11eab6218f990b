//! The timeline of a fleet: a row for each of a few robots, or how many of a large fleet are still on their way.

use tobs::{Number, Window};

use super::legend::Key;
use super::markup::{Outline, ending_text, rectangle};
use super::{Motion, Sheet, timeline};
use crate::content::{Activity, Crowd, count};
use crate::font::Font;
use crate::palette::{INK, MUTED, OUTSIDE, WAIT};
use crate::plane::{Area, xy};

const CHART_HEIGHT: f64 = 72.0;
/// The times at which a large fleet is counted.
const SAMPLES: u32 = 240;

pub(super) fn draw(sheet: &mut Sheet, robots: &Crowd) {
    if robots.last_time().is_none() {
        return;
    }
    sheet.bottom += if sheet.motion == Motion::Looping { 14.0 } else { 0.0 };
    let chart = if robots.is_few() { rows(sheet, robots) } else { shares(sheet, robots) };
    timeline::finish(sheet, chart);
}

fn rows(sheet: &mut Sheet, robots: &Crowd) -> Area {
    let name = |name| Font::SMALL.fitted(name, timeline::MOST_NAME_WIDTH);
    let names: Vec<String> = robots.members.iter().map(|robot| name(&robot.name)).collect();
    let (content, mut chart) = (sheet.content, sheet.row(timeline::ROW * names.len() as f64));
    chart.left += names.iter().map(|name| Font::SMALL.width(name)).fold(0.0, f64::max).ceil() + 10.0;
    for (index, ((robot, name), lane)) in robots.members.iter().zip(names).zip(timeline::lanes(chart)).enumerate() {
        let (trip, line) =
            (Window::new(robot.first().time, robot.last().time), Area::around(lane.centre(), lane.width(), 3.0));
        let waits: Vec<Window> = robot.waits().map(|(_, window)| window).collect();
        sheet.add(ending_text(&name, xy(lane.left - 8.0, lane.centre().y), Font::SMALL, INK));
        sheet.add(timeline::bars(content, &[trip], line).filled(robots.colour(index)));
        sheet.add(timeline::bars(content, &waits, lane).filled(WAIT));
    }
    chart
}

/// Stacks the robots that wait on those that move. The rest of the chart's height has arrived.
fn shares(sheet: &mut Sheet, robots: &Crowd) -> Area {
    let (span, all, mut chart) = (sheet.content.span, robots.members.len(), sheet.row(CHART_HEIGHT));
    chart.left += Font::SMALL.width("robots").max(Font::SMALL.width(&count(all))).ceil() + 10.0;
    for (words, y) in [(&*count(all), chart.top + 6.0), ("robots", chart.centre().y), ("0", chart.bottom - 6.0)] {
        sheet.add(ending_text(words, xy(chart.left - 8.0, y), Font::SMALL, MUTED));
    }
    sheet.add(rectangle(chart, OUTSIDE));
    let share = |sample: u32| f64::from(sample) / f64::from(SAMPLES);
    let stack = |height: &dyn Fn(Number) -> usize| {
        let steps = (0..SAMPLES).flat_map(|sample| {
            let time = span.from + span.length() * Number::from((share(sample) + share(sample + 1)) / 2.0);
            let y = chart.bottom - chart.height() * height(time) as f64 / all as f64;
            [sample, sample + 1].map(|edge| xy(chart.left + chart.width() * share(edge), y))
        });
        Outline::of_line(steps.chain([xy(chart.right, chart.bottom), xy(chart.left, chart.bottom)]))
    };
    sheet.add(stack(&|time| all - robots.how_many(Activity::Arrived, time)).filled(Activity::Waiting.colour()));
    sheet.add(stack(&|time| robots.how_many(Activity::Moving, time)).filled(Activity::Moving.colour()));
    sheet.keys.extend([Key::Moving, Key::Waiting]);
    chart
}
