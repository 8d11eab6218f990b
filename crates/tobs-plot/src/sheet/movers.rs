//! The robots of a fleet and the agents of a plan: their routes, their bodies and their names.

use svg::Node;
use svg::node::element::{Group, Title};
use tobs::{Number, Point, Stopped};

use super::animation::{animation, blinking, shift};
use super::labels::{Label, Labels, Occupant, Placement};
use super::legend::Key;
use super::markup::{Outline, px, rectangle};
use super::panel::Panel;
use super::{Motion, Sheet, density, symbols};
use crate::content::{Activity, Crowd, Mover, Role};
use crate::font::Font;
use crate::palette::{FAULT, INK, PAPER, TIMED, TIMED_DARK};
use crate::plane::{Area, Xy, xy};

/// The most waypoints of one crowd that are drawn as routes, and the most that are animated.
const MOST_WAYPOINTS: usize = 100_000;
/// An animated body takes as many bytes as this many of its waypoints.
const BODY_COST: usize = 12;
/// The robots of a large fleet get their names if no more than this many are in the frame.
const MOST_NAMES: usize = 30;
/// The most waits of one robot that get a dot.
const MOST_WAITS: usize = 100;
/// The width in pixels of a bundle of routes that share a line.
const BUNDLE: f64 = 12.0;

/// One mover, as a panel shows it.
#[derive(Clone, Copy)]
struct Figure<'a> {
    panel: &'a Panel<'a>,
    crowd: &'a Crowd,
    index: usize,
    mover: &'a Mover,
}

fn figures<'a>(panel: &'a Panel, crowd: &'a Crowd) -> impl Iterator<Item = Figure<'a>> + Clone {
    crowd.members.iter().enumerate().map(move |(index, mover)| Figure { panel, crowd, index, mover })
}

impl Figure<'_> {
    /// Whether it is drawn on its own, with its route and its name.
    fn stands_out(self) -> bool {
        self.crowd.is_few() || self.mover.is_singled_out
    }

    fn is_robot(self) -> bool {
        self.crowd.role == Role::Robots
    }

    fn colour(self) -> &'static str {
        if self.is_robot() && self.mover.is_singled_out { FAULT } else { self.crowd.colour(self.index) }
    }

    /// A point of its route. The routes of a few robots are each shifted a little, so that all can be seen where they
    /// share an aisle.
    fn on_route(self, at: Point) -> Xy {
        let all = if self.is_robot() && self.crowd.is_few() { self.crowd.members.len() as f64 } else { 1.0 };
        let by = (self.index as f64 % all - (all - 1.0) / 2.0) * (BUNDLE / all).min(3.0);
        self.panel.projection.point(at).moved(by, by)
    }

    fn route(self) -> Vec<Xy> {
        self.mover.course.iter().map(|waypoint| self.on_route(waypoint.at)).collect()
    }

    /// Its body at `time`, unless it is not there yet.
    fn body(self, time: Number) -> Option<Area> {
        let Figure { panel: Panel { projection, .. }, mover, .. } = self;
        let [width, height] = [mover.size.width, mover.size.height].map(|length| projection.length(length));
        let body = Area::around(projection.point(mover.place(time)), width, height);
        (self.is_robot() || time >= mover.first().time)
            .then(|| body.thickened(if self.stands_out() { 9.0 } else { 3.0 }))
    }

    /// Its body at the panel's moment, or else on its start, if that is in the frame.
    fn shown_body(self) -> Option<Area> {
        let body = self.body(self.panel.moment.unwrap_or(self.mover.first().time))?;
        body.within(self.panel.projection.frame).map(|_| body)
    }

    fn goal(self) -> Option<Xy> {
        self.panel.projection.visible(self.mover.goal).filter(|_| self.is_robot() && self.stands_out())
    }

    /// Its body as an element of its own, with its name as a tooltip.
    fn element(self, body: Area, fill: &str) -> Group {
        let is_roomy = body.width().min(body.height()) >= 6.0;
        let (fill, edge) = match (self.is_robot(), is_roomy) {
            (true, _) => (fill, PAPER),
            (false, true) => (symbols::HATCHED, TIMED_DARK),
            (false, false) => (TIMED, TIMED_DARK),
        };
        let shape = rectangle(body, fill).set("stroke", edge).set("stroke-width", if is_roomy { 1.0 } else { 0.3 });
        Group::new().add(shape.set("rx", px((body.width() / 8.0).min(2.0)))).add(Title::new(&self.mover.name))
    }
}

/// What lies under the obstacles: the tint of each large crowd, in a still picture of the whole schedule.
pub(super) fn ground(sheet: &mut Sheet, panel: &Panel) -> Result<Vec<Group>, Stopped> {
    let is_whole = sheet.motion == Motion::Still && panel.moment.is_none();
    panel
        .content
        .crowds()
        .filter(|crowd| is_whole && !crowd.is_few())
        .map(|crowd| density::draw(sheet, panel, crowd))
        .collect()
}

/// What lies over the obstacles: routes, goals and bodies.
pub(super) fn draw(sheet: &mut Sheet, panel: &Panel) -> Vec<Group> {
    let mut groups = Vec::new();
    for crowd in panel.content.crowds() {
        groups.push(routes(sheet, panel, crowd));
        groups.push(match (sheet.motion, panel.moment) {
            (Motion::Looping, _) => animated_bodies(sheet, panel, crowd),
            (Motion::Still, Some(moment)) => bodies(sheet, panel, crowd, moment),
            (Motion::Still, None) => starts(sheet, panel, crowd),
        });
    }
    if let Some(trouble) = panel.content.trouble()
        && let Some(place) = panel.projection.visible(trouble.at)
    {
        let has_plans = panel.content.robots().is_some_and(|robots| robots.members.iter().all(Mover::has_plan));
        groups.push(symbols::fault(place));
        sheet.keys.insert(if has_plans { Key::Fault } else { Key::Stuck });
    }
    groups
}

fn routes(sheet: &mut Sheet, panel: &Panel, crowd: &Crowd) -> Group {
    let is_whole = sheet.motion == Motion::Still && panel.moment.is_none();
    let cost = |mover: &Mover| if crowd.is_few() || mover.is_singled_out { mover.course.len() } else { 0 };
    let (kept, note) = crowd.fitting(MOST_WAYPOINTS, cost);
    let (mut lines, mut signs) = (Group::new(), Group::new());
    sheet.note(note);
    for figure in figures(panel, crowd).filter(|figure| figure.stands_out() && kept.contains(&figure.index)) {
        let (route, colour) = (figure.route(), figure.colour());
        let line =
            |colour, width| Outline::of_line(route.clone()).stroked(colour, width).set("stroke-linejoin", "round");
        if is_whole && figure.is_robot() {
            lines.append(line(colour, 2.2));
            for (at, _) in figure.mover.waits().take(MOST_WAITS) {
                sheet.keys.insert(Key::RobotWait);
                signs.append(symbols::small_wait(figure.on_route(at)));
            }
        } else {
            lines.append(line(colour, 1.3).set("stroke-dasharray", "4 3"));
        }
        let longest = route.windows(2).max_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])));
        if let Some(leg) = longest.filter(|leg| is_whole && leg[0].distance(leg[1]) > 24.0) {
            lines.append(symbols::arrowhead(leg[0], leg[0].towards(leg[1], 0.6), colour));
        }
        if let Some(goal) = figure.goal() {
            sheet.keys.insert(Key::Goal);
            signs.append(symbols::goal_in(goal, colour));
        }
    }
    lines.add(signs)
}

/// The bodies on their starts. Of many robots these are only dots, and of many agents nothing.
fn starts(sheet: &mut Sheet, panel: &Panel, crowd: &Crowd) -> Group {
    let (mut group, mut dots) = (Group::new(), Outline::default());
    for figure in figures(panel, crowd) {
        let Some(body) = figure.shown_body() else { continue };
        if figure.stands_out() {
            sheet.keys.insert(if figure.is_robot() { Key::RobotOnStart } else { Key::Agent });
            group.append(figure.element(body, figure.colour()));
        } else if figure.is_robot() {
            sheet.keys.insert(Key::Start);
            dots.area(Area::around(body.centre(), 0.0, 0.0).thickened((body.width() / 2.0).clamp(2.0, 6.0)));
        }
    }
    if dots.is_empty() { group } else { group.add(dots.filled(INK)) }
}

fn bodies(sheet: &mut Sheet, panel: &Panel, crowd: &Crowd, moment: Number) -> Group {
    let mut group = Group::new();
    for figure in figures(panel, crowd) {
        let Some(body) = figure.shown_body() else { continue };
        let activity = figure.mover.activity(moment);
        sheet.keys.insert(match activity {
            _ if !figure.is_robot() => Key::Agent,
            _ if crowd.is_few() => Key::Robot,
            Activity::Moving => Key::Moving,
            Activity::Waiting => Key::Waiting,
            Activity::Arrived => Key::Arrived,
        });
        group.append(figure.element(body, if figure.stands_out() { figure.colour() } else { activity.colour() }));
    }
    group
}

fn animated_bodies(sheet: &mut Sheet, panel: &Panel, crowd: &Crowd) -> Group {
    let (span, mut group) = (panel.content.span, Group::new());
    let (kept, note) = crowd.fitting(MOST_WAYPOINTS, |mover| mover.course.len() + BODY_COST);
    sheet.note(note);
    sheet.keys.insert(if crowd.role == Role::Robots { Key::Robot } else { Key::Agent });
    for figure in figures(panel, crowd).filter(|figure| kept.binary_search(&figure.index).is_ok()) {
        let (mover, appears) = (figure.mover, figure.mover.first().time.max(span.from));
        let Some(body) = figure.body(appears).filter(|_| figure.is_robot() || appears <= span.until) else { continue };
        let turns =
            mover.course.iter().map(|waypoint| waypoint.time).filter(|&time| span.from < time && time < span.until);
        let keys = [span.from].into_iter().chain(turns).chain([span.until]).map(|time| {
            let place = panel.projection.point(mover.place(time));
            (span.share(time), shift(xy(place.x - body.centre().x, place.y - body.centre().y)))
        });
        let fill = if figure.stands_out() { figure.colour() } else { Activity::Moving.colour() };
        let moving = figure.element(body, fill).add(animation("transform", keys));
        let is_late = !figure.is_robot() && appears > span.from;
        group.append(if is_late { blinking(moving, &[span.share(appears)]) } else { moving });
    }
    group
}

/// Tells the labels what to keep clear of.
pub(super) fn occupy(panel: &Panel, labels: &mut Labels) {
    for figure in panel.content.crowds().flat_map(|crowd| figures(panel, crowd)) {
        if figure.stands_out() {
            figure.route().windows(2).for_each(|leg| labels.occupy_line(leg[0], leg[1], Occupant::Timed));
        }
        if let Some(body) = figure.shown_body().filter(|_| figure.stands_out() || panel.moment.is_some()) {
            labels.occupy(body.grown(-1.0), if figure.is_robot() { Occupant::Door } else { Occupant::Timed });
        }
        if let Some(goal) = figure.goal() {
            labels.occupy(Area::around(goal, 16.0, 16.0), Occupant::Taken);
        }
    }
    if let Some(place) = panel.content.trouble().and_then(|trouble| panel.projection.visible(trouble.at)) {
        labels.occupy(Area::around(place, 20.0, 20.0), Occupant::Taken);
    }
}

/// Names the bodies, unless they move, and then the goals.
pub(super) fn label(sheet: &Sheet, panel: &Panel, labels: &mut Labels) {
    let words = &panel.content.words;
    for crowd in panel.content.crowds() {
        let shown = figures(panel, crowd).filter_map(|figure| Some((figure, figure.shown_body()?)));
        let shown = shown.filter(|_| sheet.motion == Motion::Still);
        let has_room = crowd.role == Role::Robots && panel.moment.is_some() && shown.clone().count() <= MOST_NAMES;
        let mut named: Vec<_> = shown.filter(|(figure, _)| has_room || figure.stands_out()).collect();
        named.sort_by_key(|(figure, _)| !figure.mover.is_singled_out);
        for (figure, body) in named {
            let (first, colour) = (figure.mover.first(), if figure.stands_out() { figure.colour() } else { INK });
            let is_late = panel.moment.is_none() && first.time > panel.content.span.from;
            let departure = if is_late { format!("leaves at {}", words.time(first.time)) } else { String::new() };
            let label = Label::new(&figure.mover.name, Font::STRONG, colour).line(&departure, Font::SMALL);
            labels.place(&label, body, if figure.stands_out() { Placement::Anywhere } else { Placement::Beside });
        }
        for (figure, goal) in figures(panel, crowd).filter_map(|figure| Some((figure, figure.goal()?))) {
            let mover = figure.mover;
            if sheet.motion == Motion::Looping || panel.moment.is_none() {
                let arrival = if mover.has_plan() { words.moment(mover.last().time) } else { String::new() };
                let label = Label::new(&mover.name, Font::SMALL, figure.colour()).line(&arrival, Font::SMALL);
                labels.place(&label, Area::around(goal, 18.0, 18.0), Placement::AcrossWalls);
            }
        }
    }
}
