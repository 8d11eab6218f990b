//! Enlarged parts of a scene that is too large to show why the robot does what it does.

use tobs::{Number, Point, Rect, Waypoint};

use crate::content::{Content, is_permanent};
use crate::plane::{Area, Projection, centre, dot, grown, longer_side, meet, xy};
use crate::steps::round_step;

const SIDE: f64 = 330.0;
const GAP: f64 = 22.0;
/// The height of the line above a close-up.
const HEADING: f64 = 24.0;
/// With more pieces than this, a path is hard to follow without a close-up.
const CROWD: usize = 400;
/// About how many pieces a close-up shows.
const NEIGHBOURS: usize = 40;

/// How many robots would fit between a fleet's trouble and the edge of its close-up.
const ROBOTS_AROUND: u32 = 5;

/// A close-up with its place on the sheet.
pub(super) struct Inset {
    pub(super) letter: char,
    pub(super) moment: Option<Number>,
    pub(super) projection: Projection,
}

impl Inset {
    /// The part of the main panel that it shows.
    pub(super) fn area_in(&self, main: &Projection) -> Area {
        let area = main.rect(self.projection.view()).thickened(26.0);
        area.within(main.frame).unwrap_or(area)
    }
}

/// What a close-up shows: a part of the scene, at one moment or over the whole schedule.
pub(super) struct Subject {
    view: Rect,
    moment: Option<Number>,
}

/// Chooses the close-ups. A trip that is tiny in its scene gets one of the whole trip. Otherwise a crowded scene gets
/// up to two, of the moments that explain the path: a fault, the longest waits, or turns. A fleet of small robots gets
/// one of the place where its plan fails.
pub(super) fn choose(content: &Content, main: &Projection) -> Vec<Subject> {
    let Content { picture, stage, trip, .. } = content;
    if let Some(robots) = content.robots().filter(|_| picture.view.is_none()) {
        let sides = robots.members.iter().map(|robot| robot.size.width.max(robot.size.height));
        let half = sides.max().unwrap_or_default() * ROBOTS_AROUND.into();
        let place = content
            .trouble()
            .map(|trouble| trouble.at)
            .filter(|_| half > Number::ZERO && main.length(half) < SIDE / 6.0);
        return place
            .map(|at| Subject { view: grown(dot(at), half, half), moment: content.moment })
            .into_iter()
            .collect();
    }
    let is_of_trip = !content.is_map() && picture.wavefront.is_none() && picture.view.is_none();
    let Some(extent) = trip.extent().filter(|_| is_of_trip) else { return Vec::new() };
    let side = longer_side(stage.swept(extent));
    if side > Number::ZERO && main.length(side) < main.frame.width().max(main.frame.height()) / 12.0 {
        return vec![Subject { view: grown(dot(centre(extent)), side, side), moment: picture.moment }];
    }
    let timed = stage.pieces.iter().filter(|piece| !is_permanent(piece) && !piece.is_cover).count();
    let fault = trip.violation().map(|violation| Waypoint::new(violation.at, violation.time));
    let pauses = trip
        .longest_pauses()
        .into_iter()
        .map(|pause| Waypoint::new(pause.at, (pause.from + pause.until) * Number::HALF));
    let turns =
        [1, 2].map(|thirds| trip.waypoints.get(trip.waypoints.len() * thirds / 3).copied().filter(|_| timed > CROWD));
    let events: Vec<Waypoint> = match picture.moment {
        Some(moment) => trip.course_until(moment).pop().map(|now| Waypoint::new(now.at, moment)).into_iter().collect(),
        None => fault.into_iter().chain(pauses).take(16).chain(turns.into_iter().flatten()).collect(),
    };
    let (mut subjects, most) = (Vec::<Subject>::new(), if main.frame.height() > 480.0 { 2 } else { 1 });
    for event in events.into_iter().filter(|_| stage.pieces.len() > CROWD) {
        let view = neighbourhood(content, event.at);
        let enlarges = main.length(longer_side(view)) < SIDE / 3.0;
        if enlarges && subjects.len() < most && !subjects.iter().any(|other| meet(other.view, view)) {
            subjects.push(Subject { view, moment: Some(event.time) });
        }
    }
    subjects
}

/// A square around `at` that holds the robot and the nearest pieces, and is a small part of the scene.
fn neighbourhood(content: &Content, at: Point) -> Rect {
    let reach =
        |rect: Rect| (rect.min().x - at.x).max(at.x - rect.max().x).max(rect.min().y - at.y).max(at.y - rect.max().y);
    let mut reaches: Vec<Number> = content.stage.pieces.iter().map(|piece| reach(piece.rect)).collect();
    let (whole, robot) = (longer_side(content.view), longer_side(content.stage.swept(dot(at))));
    let half = (*reaches.select_nth_unstable(NEIGHBOURS).1)
        .min(whole / 20.into())
        .max(robot * 4.into())
        .max(if content.stage.is_grid { whole / 32.into() } else { Number::ZERO });
    let half = if half > Number::ZERO { half } else { round_step(whole / 100.into()) };
    grown(dot(at), half, half)
}

pub(super) fn column_width(subjects: &[Subject]) -> f64 {
    if subjects.is_empty() { 0.0 } else { GAP + SIDE }
}

/// Stacks the close-ups to the right of `main`.
pub(super) fn arrange(subjects: Vec<Subject>, content: &Content, main: Area) -> Vec<Inset> {
    let pitch = ((main.height() + GAP / 2.0) / subjects.len() as f64).clamp(220.0, SIDE + 2.0 * HEADING).floor();
    let inset = |((index, Subject { view, moment }), letter)| {
        let corner = xy(main.right + GAP, main.top + index as f64 * pitch + HEADING);
        let frame = Area::sized(corner, SIDE, pitch - HEADING - GAP / 2.0);
        Inset { letter, moment, projection: Projection::new(view, frame, content.stage.row_0_on_top) }
    };
    subjects.into_iter().enumerate().zip('A'..).map(inset).collect()
}
