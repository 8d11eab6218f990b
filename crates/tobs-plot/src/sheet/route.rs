//! The path, its signs, and the caller's marks.

use svg::Node;
use svg::node::element::{Group, Path};
use tobs::{Size, Waypoint};

use super::animation::{animation, shift};
use super::legend::Key;
use super::markup::{Outline, disc, px, rule};
use super::panel::Panel;
use super::{Motion, Sheet, symbols};
use crate::content::Content;
use crate::mark::MarkShape;
use crate::palette::{FRONT, INK, PAPER, PATH};
use crate::plane::{Area, Xy, dot, swept, xy};

/// The longest waits get a full sign and a label; up to `MOST_DOTS` others get a dot.
pub(super) const MOST_SIGNS: usize = 6;
const MOST_DOTS: usize = 1000;
/// The pixels of path between two arrowheads.
const ARROW_PITCH: f64 = 150.0;

fn stroke(places: &[Xy], colour: &str, width: f64) -> Path {
    let path = Outline::of_line(places.iter().copied()).stroked(colour, width);
    path.set("stroke-linejoin", "round").set("stroke-linecap", "round")
}

pub(super) fn line(sheet: &mut Sheet, panel: &Panel) -> Group {
    let (trip, mut group) = (panel.content.trip, Group::new());
    let course = trip.course();
    if course.len() < 2 {
        return group;
    }
    sheet.keys.insert(Key::Path);
    let (all, ahead) = (panel.places(&course), |places| stroke(places, PATH, 2.0).set("stroke-dasharray", "0.1 5"));
    if sheet.motion == Motion::Looping {
        return group.add(ahead(&all)).add(animated_line(panel.content, &course, &all));
    }
    let cut = panel.moment.or(trip.violation().map(|violation| violation.time));
    let done = cut.map_or(course.to_vec(), |time| trip.course_until(time));
    let places = panel.places(&done);
    if cut.is_some() {
        group.append(stroke(&all, PAPER, 4.0).set("opacity", 0.7));
        group.append(ahead(&all));
    }
    group = group.add(stroke(&places, PAPER, 6.0)).add(band(panel, &done)).add(stroke(&places, PATH, 3.0));
    let (mut since_arrow, mut middles) = (ARROW_PITCH, Vec::<Xy>::new());
    for leg in places.windows(2).filter(|_| places.len() < 2000) {
        let length = leg[0].distance(leg[1]);
        since_arrow += length;
        if length > 44.0 && since_arrow > ARROW_PITCH {
            // A leg that leads back from a stop has its arrowhead clear of the one on the way there.
            let middle = leg[0].towards(leg[1], 0.5);
            let lead = if middles.iter().any(|other| other.distance(middle) < 12.0) { 21.0 } else { 5.0 };
            group.append(symbols::arrowhead(leg[0], leg[0].towards(leg[1], 0.5 + lead / length), PATH));
            middles.push(middle);
            since_arrow = length / 2.0;
        }
    }
    group
}

/// The path in an animation, drawn at each moment as far as the robot has come.
fn animated_line(content: &Content, course: &[Waypoint], places: &[Xy]) -> Group {
    let total: f64 = places.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let legs = [0.0].into_iter().chain(places.windows(2).map(|leg| leg[0].distance(leg[1])));
    let left = legs.scan(total, |left, leg| {
        *left -= leg;
        Some(px(*left))
    });
    let keys = course.iter().map(|waypoint| content.span.share(waypoint.time)).zip(left);
    let line = stroke(places, PATH, 3.0).set("stroke-dasharray", shift(xy(total + 1.0, total + 9.0)));
    Group::new().add(line.add(animation("stroke-dashoffset", keys)))
}

fn animated_robot(panel: &Panel) -> Group {
    let (span, course) = (panel.content.span, panel.content.trip.course());
    let (places, keys) = (panel.places(&course), course.iter().map(|waypoint| span.share(waypoint.time)));
    let shifts = places.iter().map(|place| shift(place.moved(-places[0].x, -places[0].y)));
    let robot = panel.robot(places[0]).add(animation("transform", keys.zip(shifts)));
    Group::new().set("clip-path", "url(#frame)").add(robot)
}

/// The area that a robot with a size passes over, and around it the clearance. They show why the path keeps clear of
/// things.
fn band(panel: &Panel, course: &[Waypoint]) -> Group {
    let (stage, projection, mut group) = (&panel.content.stage, &panel.projection, Group::new());
    let passed_over = |body: Size| {
        let legs = course.windows(2).filter(|leg| leg[0].at.x == leg[1].at.x || leg[0].at.y == leg[1].at.y);
        Outline::of_areas(legs.map(|leg| projection.rect(swept(dot(leg[0].at).hull(dot(leg[1].at)), body))))
    };
    if panel.shows_clearance() {
        group.append(symbols::clearance(passed_over(stage.footprint())));
    }
    if panel.shows_robot_width() {
        group.append(passed_over(stage.robot).filled(PATH).set("opacity", 0.13));
    }
    group
}

/// The caller's areas, which lie under the obstacles.
pub(super) fn areas(panel: &Panel) -> Group {
    let mut group = Group::new();
    for mark in &panel.content.picture.marks {
        if let MarkShape::Area(rect) = mark.form {
            let outline = Outline::of_areas([panel.projection.rect(rect)]);
            group.append(outline.filled(FRONT).set("fill-opacity", 0.22).set("stroke", FRONT));
        }
    }
    group
}

pub(super) fn signs(sheet: &mut Sheet, panel: &Panel) -> Group {
    let (trip, projection, mut group) = (panel.content.trip, &panel.projection, arrows_and_dots(panel));
    let mut put = |place: Option<Xy>, key: Option<Key>, sign: &dyn Fn(Xy) -> Group| {
        if let Some(place) = place {
            sheet.keys.extend(key);
            group.append(sign(place));
        }
    };
    let pauses: Vec<Xy> = panel.pauses().take(MOST_DOTS).map(|(place, _)| place).collect();
    for &place in pauses.iter().skip(MOST_SIGNS) {
        put(Some(place), Some(Key::SmallWait), &symbols::small_wait);
    }
    for &goal in &trip.other_goals {
        put(projection.visible(goal), Some(Key::OtherGoal), &symbols::other_goal);
    }
    put(trip.start.and_then(|start| projection.visible(start)), None, &symbols::start);
    put(trip.goal.and_then(|goal| projection.visible(goal)), None, &symbols::goal);
    for &place in pauses.iter().take(MOST_SIGNS).rev() {
        put(Some(place), Some(Key::Wait), &symbols::wait);
    }
    let halts: Vec<_> = panel.halts().collect();
    for (index, &(place, halt)) in halts.iter().enumerate().rev() {
        // Of stops that cover each other, the first lies on top and shows its number.
        let is_covered = halts[..index].iter().any(|&(other, _)| Area::around(other, 32.0, 32.0).contains(place));
        put(Some(place), Some(Key::Halt), &|at| symbols::halt(at, Some(halt.number).filter(|_| !is_covered)));
    }
    put(trip.violation().and_then(|violation| projection.visible(violation.at)), Some(Key::Fault), &symbols::fault);
    put(trip.nearest().and_then(|nearest| projection.visible(nearest)), Some(Key::Robot), &|at| panel.robot(at));
    if panel.shows_clearance() && !trip.waypoints.is_empty() {
        sheet.keys.insert(Key::Clearance);
    }
    if sheet.motion == Motion::Looping && !trip.waypoints.is_empty() {
        sheet.keys.insert(Key::Robot);
        group.append(animated_robot(panel));
    } else if let Some(place) = panel.moment.and_then(|moment| panel.robot_place(moment)) {
        sheet.keys.insert(Key::Robot);
        group.append(panel.robot(place));
    }
    group
}

/// The caller's arrows and dots.
fn arrows_and_dots(panel: &Panel) -> Group {
    let (projection, mut group) = (&panel.projection, Group::new());
    for mark in &panel.content.picture.marks {
        match mark.form {
            MarkShape::Arrow(line) => {
                let [from, tip] = [line.from, line.to].map(|end| projection.frame.nearest(projection.point(end)));
                group.append(rule(from, tip.towards(from, 8.0 / from.distance(tip).max(8.0)), INK, 1.6));
                group.append(symbols::arrowhead(from, tip, INK));
            }
            MarkShape::Dot(at) => {
                if let Some(place) = projection.visible(at) {
                    group.append(disc(place, 4.5, INK).set("stroke", PAPER));
                }
            }
            MarkShape::Area(_) => {}
        }
    }
    group
}
