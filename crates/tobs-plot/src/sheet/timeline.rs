//! When the robot moves and waits, above the windows of the obstacles that it meets.

use svg::Node;
use svg::node::element::Group;
use tobs::{Number, Window};

use super::animation::{animation, blinking, shift};
use super::markup::{Outline, centred_text, ending_text, rectangle, rule};
use super::{Motion, Sheet, axes, symbols};
use crate::content::{Content, Families, Halt, is_permanent};
use crate::font::Font;
use crate::palette::{FAULT, HALT, INK, MUTED, OUTSIDE, PAPER, PATH, TIMED, WAIT};
use crate::plane::{Area, Xy, xy};
use crate::steps::multiples;

pub(super) const ROW: f64 = 18.0;
const MOST_ROWS: usize = 6;
const MOST_CAUSES: usize = 100;
pub(super) const MOST_NAME_WIDTH: f64 = 170.0;

/// A family of obstacles.
struct Row {
    head: usize,
    /// The member that it is named after.
    obstacle: usize,
    windows: Vec<Window>,
}

/// The obstacles that the path meets, in the order of the scene; and the other timed ones, if all have room.
fn rows(content: &Content) -> Vec<Row> {
    let (families, mut rows) = (Families::new(&content.stage), Vec::<Row>::new());
    for (obstacle, at) in content.trip.causes().take(MOST_CAUSES) {
        let Some(family) = families.of(obstacle) else { continue };
        let windows = || content.span.visible(&family.windows_at(&content.stage, at));
        match rows.iter().position(|row| row.head == family.head) {
            Some(index) => rows[index].windows.extend(windows()),
            None if rows.len() < MOST_ROWS => rows.push(Row { head: family.head, obstacle, windows: windows() }),
            None => {}
        }
    }
    let timed = families.all.iter().filter(|family| !is_permanent(family.pieces[0]));
    let timed: Vec<_> = timed.take(MOST_ROWS + 1).collect();
    for family in timed.iter().filter(|family| timed.len() <= MOST_ROWS && !family.moves()) {
        let windows = content.span.visible(&family.windows());
        if rows.iter().all(|row| row.head != family.head) && !windows.is_empty() {
            rows.push(Row { head: family.head, obstacle: family.head, windows });
        }
    }
    rows.sort_by_key(|row| row.head);
    rows
}

pub(super) fn draw(sheet: &mut Sheet) {
    let (content, has_path) = (sheet.content, sheet.content.trip.waypoints.len() > 1);
    let rests = content.trip.halts.iter().filter_map(Halt::rest).map(|[from, until]| Window::new(from, until));
    let rests: Vec<Window> = rests.collect();
    let is_eventful = content.trip.causes().next().is_some() || !rests.is_empty();
    if sheet.motion == Motion::Still && (!is_eventful || !content.picture.marks.is_empty()) {
        return;
    }
    let rows = rows(content);
    let names: Vec<String> =
        rows.iter().map(|row| Font::SMALL.fitted(&content.name(row.obstacle), MOST_NAME_WIDTH)).collect();
    let gutter =
        names.iter().map(|name| Font::SMALL.width(name)).fold(Font::STRONG.width("robot"), f64::max).ceil() + 10.0;
    sheet.bottom += if sheet.motion == Motion::Looping { 14.0 } else { 0.0 };
    let mut chart = sheet.row(ROW * (rows.len() + usize::from(has_path)) as f64);
    chart.left += gutter;
    let mut lanes = lanes(chart);

    let pauses: Vec<Window> = content.trip.pauses.iter().map(|pause| Window::new(pause.from, pause.until)).collect();
    sheet.add(bars(content, &pauses, chart).filled(WAIT).set("opacity", 0.12));
    if let Some(lane) = has_path.then(|| lanes.next()).flatten() {
        let trip = [Window::with_ends(Some(content.span.from), content.trip.last_time())];
        sheet.add(ending_text("robot", xy(lane.left - 8.0, lane.centre().y), Font::STRONG, INK));
        sheet.add(bars(content, &trip, Area::around(lane.centre(), lane.width(), 3.0)).filled(PATH));
        sheet.add(bars(content, &pauses, lane).filled(WAIT));
        halts(sheet, &rests, lane);
    }
    for ((row, name), lane) in rows.iter().zip(names).zip(lanes) {
        sheet.add(ending_text(&name, xy(lane.left - 8.0, lane.centre().y), Font::SMALL, INK));
        sheet.add(rectangle(lane, OUTSIDE).set("opacity", 0.6));
        sheet.add(bars(content, &row.windows, lane).filled(symbols::HATCHED).set("stroke", TIMED));
    }
    finish(sheet, chart);
}

/// The rows of a chart, from the top.
pub(super) fn lanes(chart: Area) -> impl Iterator<Item = Area> {
    (0..).map(move |index| {
        Area::sized(xy(chart.left, chart.top + ROW * f64::from(index) + 3.0), chart.width(), ROW - 6.0)
    })
}

/// Draws the cursors on a chart, and the times under it.
pub(super) fn finish(sheet: &mut Sheet, chart: Area) {
    cursors(sheet, chart);
    let (content, span) = (sheet.content, sheet.content.span);
    let times = multiples(content.words.time_step(span.length() / 12.into()), span.from, span.until);
    sheet.add(rule(xy(chart.left, chart.bottom), xy(chart.right, chart.bottom), MUTED, 1.0));
    axes::times(sheet, chart, &times.map(|time| (span.share(time), time)).collect::<Vec<_>>());
}

/// The dwells on the robot's lane, each with the number of its stop if that fits.
fn halts(sheet: &mut Sheet, rests: &[Window], lane: Area) {
    let content = sheet.content;
    if !rests.is_empty() {
        sheet.add(bars(content, rests, lane).filled(HALT).set("stroke", HALT));
    }
    for halt in &content.trip.halts {
        let Some(rest) = halt.rest() else { continue };
        let ([left, right], number) =
            (rest.map(|time| lane.left + lane.width() * content.span.share(time)), halt.number.to_string());
        if Font::SMALL.width(&number) + 4.0 < right - left {
            sheet.add(centred_text(&number, Area { left, right, ..lane }.centre(), Font::SMALL, PAPER));
        }
    }
}

pub(super) fn bars(content: &Content, windows: &[Window], lane: Area) -> Outline {
    let span = content.span;
    let place = |time: Option<Number>, open| lane.left + lane.width() * span.share(time.unwrap_or(open));
    let bar = |window: Window| Area {
        left: place(window.appear(), span.from),
        right: place(window.disappear(), span.until),
        ..lane
    };
    Outline::of_areas(span.visible(windows).into_iter().map(|window| bar(window).thickened(1.0)))
}

fn cursors(sheet: &mut Sheet, chart: Area) {
    let span = sheet.content.span;
    let cursor = |time, colour| {
        let x = chart.left + chart.width() * span.share(time);
        rule(xy(x, chart.top - 2.0), xy(x, chart.bottom), colour, 2.0)
    };
    if let Some(violation) = sheet.content.trip.violation() {
        sheet.add(cursor(violation.time, FAULT));
    }
    if sheet.motion == Motion::Looping {
        sheet.add(clock(sheet.content, Group::new().add(cursor(span.from, INK)), chart));
    } else if let Some(moment) = sheet.moment().filter(|moment| (span.from..=span.until).contains(moment)) {
        sheet.add(cursor(moment, INK));
    }
}

/// For an animation: the cursor that runs along `chart`, and the current time above the chart's right end.
fn clock(content: &Content, cursor: Group, chart: Area) -> Group {
    let (span, words) = (content.span, &content.words);
    let ends = [(0.0, shift(Xy::default())), (1.0, shift(xy(chart.width(), 0.0)))];
    let mut group = Group::new().add(cursor.add(animation("transform", ends)));
    let round = multiples(words.time_step(span.length() / 90.into()), span.from, span.until);
    let mut times: Vec<Number> = [span.from].into_iter().chain(round).chain([span.until]).collect();
    times.dedup();
    for (index, &time) in times.iter().enumerate() {
        let reading = ending_text(&words.moment(time), xy(chart.right, chart.top - 10.0), Font::STRONG, INK);
        let changes: Vec<f64> = times[index..].iter().take(2).map(|&time| span.share(time)).collect();
        group.append(blinking(Group::new().add(reading), &changes));
    }
    group
}
