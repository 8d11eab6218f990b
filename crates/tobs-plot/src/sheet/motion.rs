//! What moves in an animated SVG. It is all SMIL, which also plays where scripts may not run.

use std::collections::BTreeMap;
use std::fmt::Display;

use svg::Node;
use svg::node::element::{Element, Group, LinearGradient, Stop};
use tobs::{Number, Waypoint};

use super::legend::Key;
use super::markup::{Outline, ending_text, px};
use super::panel::Panel;
use super::{Sheet, obstacles, route};
use crate::Error;
use crate::content::{Content, Shown, count};
use crate::font::Font;
use crate::palette::{FRONT, INK, PAPER, PATH, REACHED};
use crate::plane::{Area, Xy, xy};
use crate::steps::multiples;

const LOOP: &str = "14s";
/// The share of a loop that plays; the last picture is held for the rest.
const PLAYING: f64 = 0.86;
const MOST_FACES: usize = 1500;
/// The most comings and goings that are animated.
const MOST_CHANGES: usize = 60_000;

/// Sets `attribute` to each value at its share of the span, and moves evenly in between.
fn animation(attribute: &str, keys: impl IntoIterator<Item = (f64, impl Display)>) -> Element {
    let (mut times, mut values, mut latest) = (Vec::new(), Vec::new(), 0.0_f64);
    for (share, value) in keys {
        // An illegal path may go back in time.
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

fn shift(by: Xy) -> String {
    format!("{} {}", px(by.x), px(by.y))
}

/// Shows `group` from each even change to the next. Where nothing plays, it is as at the beginning.
fn blinking(group: Group, changes: &[f64]) -> Group {
    let at_first = u8::from(changes.first() == Some(&0.0));
    let later = changes.iter().zip([1, 0].into_iter().cycle()).filter(|&(&share, _)| share > 0.0);
    let mut animation =
        animation("opacity", [(0.0, at_first)].into_iter().chain(later.map(|(&share, shown)| (share, shown))));
    animation.assign("calcMode", "discrete");
    group.set("opacity", at_first).add(animation)
}

/// The timed obstacles, in one element for each schedule.
pub(super) fn obstacles(sheet: &mut Sheet, panel: &Panel, timed: &[Shown]) -> Group {
    let (span, frames) = (panel.content.span, if timed.len() > 3000 { 60.0 } else { 10_000.0 });
    let mut schedules: BTreeMap<Vec<u32>, Vec<Shown>> = BTreeMap::new();
    for shown in timed {
        let mut changes: Vec<u32> = Vec::new();
        for window in &shown.piece.windows {
            let (appear, disappear) =
                (window.appear().unwrap_or(span.from), window.disappear().unwrap_or(Number::INFINITY));
            if appear <= span.until && disappear >= span.from && window.disappear() != Some(span.from) {
                let [first, end] = [appear, disappear].map(|time| (span.share(time) * frames).round() as u32);
                let first = changes.pop_if(|last| *last >= first).is_none().then_some(first);
                changes.extend(first.into_iter().chain((disappear <= span.until).then_some(end)));
            }
        }
        schedules.entry(changes).or_default().push(*shown);
    }
    let (mut group, mut room, mut still) = (Group::new(), MOST_CHANGES, Vec::new());
    for (changes, pieces) in schedules.into_iter().filter(|(changes, _)| !changes.is_empty()) {
        let Some(left) = room.checked_sub(changes.len() + 10) else {
            still.extend(pieces);
            continue;
        };
        room = left;
        let shares: Vec<f64> = changes.iter().map(|&frame| f64::from(frame) / frames).collect();
        group.append(blinking(obstacles::hatched(panel, &pieces), &shares));
    }
    if !still.is_empty() {
        sheet.note(Some(format!(
            "Left out: the schedules of {} walls and boxes, which are drawn pale.",
            count(still.len())
        )));
        group.append(obstacles::hatched(panel, &still).set("opacity", 0.3));
    }
    group
}

/// The path, drawn as far as the robot has come.
pub(super) fn trail(content: &Content, course: &[Waypoint], places: &[Xy]) -> Group {
    let total: f64 = places.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let legs = [0.0].into_iter().chain(places.windows(2).map(|leg| leg[0].distance(leg[1])));
    let left = legs.scan(total, |left, leg| {
        *left -= leg;
        Some(px(*left))
    });
    let keys = course.iter().map(|waypoint| content.span.share(waypoint.time)).zip(left);
    let line = route::stroke(places, PATH, 3.0).set("stroke-dasharray", shift(xy(total + 1.0, total + 9.0)));
    Group::new().add(line.add(animation("stroke-dashoffset", keys)))
}

pub(super) fn robot(panel: &Panel) -> Group {
    let (span, course) = (panel.content.span, panel.content.trip.course());
    let (places, keys) = (panel.places(&course), course.iter().map(|waypoint| span.share(waypoint.time)));
    let shifts = places.iter().map(|place| shift(place.moved(-places[0].x, -places[0].y)));
    let robot = panel.robot(places[0]).add(animation("transform", keys.zip(shifts)));
    Group::new().set("clip-path", "url(#frame)").add(robot)
}

/// The cursor that runs along `chart`, and the time above the chart's end.
pub(super) fn clock(content: &Content, cursor: Group, chart: Area) -> Group {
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

/// The region that the robot can have reached. Time is linear on a face, so a gradient that slides over it is exact.
pub(super) fn reach(sheet: &mut Sheet, panel: &Panel) -> Result<Group, Error> {
    let (content, projection, mut group) = (panel.content, &panel.projection, Group::new());
    let Some(map) = content.picture.reach else { return Ok(group) };
    let Some(faces) = content.faces(map, projection.view(), MOST_FACES)? else {
        sheet.note(Some("Left out: the region that the robot can have reached, which has too many faces.".to_owned()));
        return Ok(group);
    };
    sheet.keys.insert(Key::Reached);
    let travel = |duration: Number| projection.length(duration * content.stage.speed);
    for (index, face) in faces.iter().enumerate() {
        let (corner, [east, north]) = (face.rings()[0][0], face.heading().map(f64::from));
        let (down, square) =
            (if content.stage.row_0_on_top { north } else { -north }, (east * east + north * north).max(1.0));
        let ahead = |pixels: f64| xy(east * pixels / square, down * pixels / square);
        let lead = travel(content.span.from - face.time_at(corner));
        let [tail, front] =
            [-26.0, 1.0].map(|pixels| projection.point(corner).moved(ahead(lead + pixels).x, ahead(lead + pixels).y));
        let stop = |offset: f64, colour| Stop::new().set("offset", offset).set("stop-color", colour);
        let slide = [(0.0, shift(Xy::default())), (1.0, shift(ahead(travel(content.span.length()))))];
        let gradient = LinearGradient::new().set("id", format!("front-{index}")).set("gradientUnits", "userSpaceOnUse");
        let gradient =
            gradient.set("x1", px(tail.x)).set("y1", px(tail.y)).set("x2", px(front.x)).set("y2", px(front.y));
        let gradient = gradient.add(stop(0.0, REACHED)).add(stop(0.94, FRONT)).add(stop(1.0, PAPER));
        group.append(gradient.add(animation("gradientTransform", slide)));

        let (mut outline, paint) = (Outline::default(), format!("url(#front-{index})"));
        face.rings().iter().for_each(|ring| outline.ring(ring.iter().map(|&point| projection.point(point))));
        let width = if content.stage.is_grid { projection.scale } else { 0.8 };
        let path = outline.filled(&paint).set("stroke", paint).set("stroke-width", px(width));
        group.append(path.set("stroke-linejoin", "round").set("stroke-linecap", "round"));
    }
    Ok(group)
}
