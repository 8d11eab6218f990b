//! What gets a label, in the order in which it matters.

use std::collections::{HashMap, HashSet};

use svg::Node;
use svg::node::element::Group;
use tobs::replay::Replay;
use tobs::{Number, Point, Size};

use super::labels::{Label, Labels, Occupant, Placement};
use super::markup::disc;
use super::panel::Panel;
use super::route::MOST_SIGNS;
use super::symbols::RADIUS;
use super::{Motion, Sheet, movers};
use crate::content::{Shown, Verdict, is_permanent, printable, united};
use crate::font::Font;
use crate::mark::MarkShape;
use crate::palette::{BEAM, FAULT, HALT, INK, MUTED, PAPER, PATH, TIMED_DARK, WAIT};
use crate::plane::{Area, Xy, unit_step, xy};

/// Timed obstacles are all labelled if the frame has this many square pixels for each. Otherwise only those that the
/// path meets are.
const ROOM_PER_OBSTACLE: f64 = 14_000.0;
/// A timed obstacle that is narrower than this, in pixels, is a *door*: a label could hide it.
const DOOR_WIDTH: f64 = 42.0;
/// A permanent obstacle that is narrower than this is cut in two by a label across it.
const WALL_WIDTH: f64 = 28.0;
/// With more named permanent obstacles than this, none is labelled.
const MOST_NAMES: usize = 200;

/// With more labelled corners than this in view, none gets its time.
const MOST_CORNERS: usize = 150;

struct Annotator<'a> {
    panel: &'a Panel<'a>,
    labels: Labels,
}

/// `front` holds the lines of a wavefront that labels keep clear of.
pub(super) fn draw(sheet: &Sheet, panel: &Panel, front: &[[Xy; 2]]) -> Group {
    let mut annotator = Annotator { panel, labels: Labels::new(panel.projection.frame) };
    annotator.occupy_drawn(panel.moment, front);
    movers::occupy(panel, &mut annotator.labels);
    annotator.ends();
    annotator.halts();
    annotator.marks();
    // The labels of waits would hide the very wavelets that wait.
    if panel.content.picture.wavefront.is_none() {
        annotator.waits();
    }
    movers::label(sheet, panel, &mut annotator.labels);
    annotator.timed_obstacles(panel.moment);
    match (sheet.motion, panel.content.picture.wavefront) {
        (Motion::Still, Some(replay)) => annotator.wavefront(replay),
        (Motion::Still, None) => annotator.turns(),
        (Motion::Looping, _) => {}
    }
    annotator.permanent_obstacles();
    annotator.labels.group
}

/// The width in pixels of the band along the path that labels keep clear of.
fn path_width(panel: &Panel) -> f64 {
    let (body, has_band) = (panel.content.stage.footprint(), panel.shows_robot_width() || panel.shows_clearance());
    if has_band {
        panel.projection.length(body.width.max(body.height)).min(if panel.shows_clearance() { 90.0 } else { 44.0 })
    } else {
        0.0
    }
}

/// The room that a sign on the path takes, or the robot if that stands on it.
fn sign_area(panel: &Panel, at: Xy) -> Area {
    let (Panel { content, projection, .. }, sign) = (panel, 2.0 * RADIUS);
    let robots =
        [panel.moment.and_then(|now| panel.robot_place(now)), content.trip.nearest().map(|at| projection.point(at))];
    let robot = if robots.contains(&Some(at)) { content.stage.robot } else { Size::default() };
    Area::around(at, projection.length(robot.width), projection.length(robot.height))
        .thickened(sign.max(path_width(panel)))
}

fn largest(pieces: &[Shown]) -> Area {
    let size = |area: &Area| (area.width() + 1.0) * (area.height() + 1.0);
    pieces
        .iter()
        .map(|shown| shown.area)
        .fold(pieces[0].area, |best, area| if size(&area) > size(&best) { area } else { best })
}

impl Annotator<'_> {
    /// Tells the labels where things are drawn already, so that they can keep clear of them.
    fn occupy_drawn(&mut self, moment: Option<Number>, front: &[[Xy; 2]]) {
        let Annotator { panel, labels } = self;
        let (trip, projection) = (panel.content.trip, &panel.projection);
        let met: HashSet<usize> = trip.causes().take(MOST_SIGNS).map(|(obstacle, _)| obstacle).collect();
        for shown in &panel.selection.shown {
            let width = shown.area.width().min(shown.area.height());
            let is_door = !shown.piece.is_cover && width < DOOR_WIDTH;
            let occupant = match is_permanent(shown.piece) {
                false if is_door && met.contains(&shown.piece.obstacle) => Occupant::Taken,
                // Thin walls mean a crowded frame, in which a label covers some obstacle wherever it stands. The rest
                // are then ignored, so that labels stay next to their subjects.
                _ if panel.selection.pen < 1.0 => continue,
                false if is_door => Occupant::Door,
                false => Occupant::Timed,
                true if width < WALL_WIDTH => Occupant::Wall,
                true => Occupant::Permanent,
            };
            labels.occupy(shown.area.thickened(panel.selection.pen), occupant);
        }
        for leg in panel.places(&trip.course()).windows(2) {
            labels.occupy_line(leg[0], leg[1], Occupant::Path);
            if path_width(panel) > 6.0 {
                labels.occupy(Area::between(leg[0], leg[1]).grown(path_width(panel) / 2.0 - 3.0), Occupant::Timed);
            }
        }
        let points = [trip.violation().map(|violation| violation.at), trip.nearest()];
        let places =
            points.into_iter().flatten().chain(trip.named_places()).filter_map(|point| projection.visible(point));
        let places = places.chain(moment.and_then(|moment| panel.robot_place(moment)));
        for place in places.chain(panel.pauses().take(MOST_SIGNS).map(|(place, _)| place)) {
            labels.occupy(sign_area(panel, place).grown(-1.0), Occupant::Taken);
        }
        for inset in panel.insets {
            let Area { left, top, right, bottom } = inset.area_in(projection);
            for (from, to) in [
                (xy(left, top), xy(right, top)),
                (xy(left, bottom), xy(right, bottom)),
                (xy(left, top), xy(left, bottom)),
                (xy(right, top), xy(right, bottom)),
            ] {
                labels.occupy_line(from, to, Occupant::Path);
            }
        }
        if let Some(replay) = panel.content.picture.wavefront {
            let corners = replay.corners.iter().map(|corner| (corner.at, corner.time));
            let stops = replay.stops.iter().map(|stop| (stop.contact.min(), stop.from.time));
            for release in replay.releases.iter().filter(|release| release.time <= panel.last_time()) {
                for &stretch in &release.stretches {
                    let middle = projection.rect(stretch).centre();
                    let way = projection.direction(unit_step(release.heading));
                    labels.occupy(Area::around(middle.moved(6.0 * way.x, 6.0 * way.y), 10.0, 10.0), Occupant::Door);
                }
            }
            for (at, _) in corners.chain(stops).filter(|&(_, time)| time <= panel.last_time()) {
                labels.occupy(Area::around(projection.point(at), 6.0, 6.0), Occupant::Door);
            }
        }
        for &[from, to] in front {
            labels.occupy_line(from, to, Occupant::Path);
        }
        for mark in &panel.content.picture.marks {
            match mark.form {
                MarkShape::Arrow(line) => {
                    labels.occupy_line(projection.point(line.from), projection.point(line.to), Occupant::Path)
                }
                MarkShape::Dot(at) => labels.occupy(Area::around(projection.point(at), 6.0, 6.0), Occupant::Taken),
                MarkShape::Area(_) => {}
            }
        }
    }

    fn point(&mut self, at: Point, label: &Label) {
        if let Some(place) = self.panel.projection.visible(at) {
            self.labels.place(label, sign_area(self.panel, place), Placement::Anywhere);
        }
    }

    fn ends(&mut self) {
        let content = self.panel.content;
        let (trip, words) = (content.trip, &content.words);
        match &trip.verdict {
            Verdict::Illegal(fault) => {
                let label = Label::new(&content.fault(fault), Font::STRONG, FAULT);
                self.point(fault.at, &label.line(&words.moment(fault.time), Font::SMALL));
            }
            Verdict::Unreachable(Some(why)) if trip.named_places().skip(1).all(|place| place != why.nearest.at) => {
                let label = Label::new("nearest it gets", Font::STRONG, PATH);
                self.point(why.nearest.at, &label.line(&words.moment(why.nearest.time), Font::SMALL));
            }
            _ => {}
        }
        let last = if matches!(trip.verdict, Verdict::Legal | Verdict::Illegal(_)) { "end" } else { "goal" };
        let first = if trip.deadline.is_some() && !trip.waypoints.is_empty() { "latest start" } else { "start" };
        for (name, at, waypoint) in
            [(first, trip.start, trip.waypoints.first()), (last, trip.goal, trip.waypoints.last())]
        {
            let time = waypoint.map(|waypoint| words.moment(waypoint.time)).unwrap_or_default();
            let due = trip.deadline.filter(|_| name == last).map(|deadline| format!("due by {}", words.time(deadline)));
            if let Some(at) = at {
                let label = Label::new(name, Font::STRONG, INK).line(&time, Font::SMALL);
                self.point(at, &label.line(&due.unwrap_or_default(), Font::SMALL));
            }
        }
        for inset in self.panel.insets {
            let label = Label::new(&inset.letter.to_string(), Font::STRONG, INK);
            self.labels.place(&label, inset.area_in(&self.panel.projection), Placement::Anywhere);
        }
    }

    fn halts(&mut self) {
        for (rank, (place, halt)) in self.panel.halts().enumerate() {
            let label = Label::new(&format!("stop {}", halt.number), Font::STRONG, HALT);
            let placement = if rank < MOST_SIGNS { Placement::AcrossWalls } else { Placement::Beside };
            let label = label.line(&self.panel.content.visit(halt), Font::SMALL);
            self.labels.place(&label, sign_area(self.panel, place), placement);
        }
    }

    fn marks(&mut self) {
        let projection = &self.panel.projection;
        for mark in &self.panel.content.picture.marks {
            let (subject, colour) = match mark.form {
                MarkShape::Dot(at) => (Area::around(projection.point(at), 10.0, 10.0), INK),
                MarkShape::Arrow(line) => {
                    (Area::around(projection.point(line.from).towards(projection.point(line.to), 0.5), 8.0, 8.0), INK)
                }
                MarkShape::Area(rect) => (projection.rect(rect), PATH),
            };
            let label = printable(mark.label.as_deref().unwrap_or_default());
            self.labels.place(&Label::new(&label, Font::PLAIN, colour), subject, Placement::Anywhere);
        }
    }

    fn waits(&mut self) {
        let (content, words) = (self.panel.content, &self.panel.content.words);
        for (rank, (place, pause)) in self.panel.pauses().take(MOST_SIGNS).enumerate() {
            let times = format!("{} to {}", words.moment(pause.from), words.time(pause.until));
            let label = Label::new(&content.wait(&pause), Font::STRONG, WAIT).line(&times, Font::SMALL);
            self.labels.place(
                &label,
                sign_area(self.panel, place),
                if rank < 2 { Placement::Anywhere } else { Placement::AcrossWalls },
            );
        }
    }

    fn timed_obstacles(&mut self, moment: Option<Number>) {
        let Panel { content, selection, projection, insets, .. } = self.panel;
        // A table gives a door one row for each window; such rows share one label.
        let (mut doors, mut known) = (Vec::<Vec<Shown>>::new(), HashMap::new());
        for pieces in selection.obstacles().filter(|pieces| !is_permanent(pieces[0].piece)) {
            let identity = (pieces[0].piece.rect, content.stage.id(pieces[0].piece.obstacle));
            let place = *known.entry(identity).or_insert(doors.len());
            doors.resize_with(doors.len().max(place + 1), Vec::new);
            doors[place].extend(pieces);
        }
        let has_room = doors.len() as f64 * ROOM_PER_OBSTACLE <= projection.frame.width() * projection.frame.height();
        let in_view = content.trip.causes().filter(|&(_, at)| projection.visible(at).is_some());
        let causes: Vec<usize> = in_view.take(MOST_SIGNS).map(|(obstacle, _)| obstacle).collect();
        let met = |pieces: &[Shown]| pieces.iter().map(|shown| shown.piece.obstacle).find(|row| causes.contains(row));
        doors.retain(|pieces| has_room || met(pieces).is_some() && insets.is_empty());
        doors.sort_by_cached_key(|pieces| met(pieces).is_none());
        for pieces in &doors {
            let windows = united(pieces.iter().flat_map(|shown| &shown.piece.windows).copied(), Number::ZERO);
            let name = content.stage.id(pieces[0].piece.obstacle).or_else(|| Some(content.name(met(pieces)?)));
            let moving =
                pieces.iter().rfind(|shown| shown.piece.is_cover && moment.is_some_and(|now| shown.exists(now)));
            let subject = moving.map_or(largest(pieces), |shown| shown.area).thickened(4.0);
            // A label that finds no room is tried again with fewer windows, and across a wall if the path meets it.
            let last_try = met(pieces).map(|_| (1, Placement::AcrossWalls));
            [(2, Placement::Near), (1, Placement::Near)].into_iter().chain(last_try).any(|(most, placement)| {
                let windows = content.words.windows(&windows, moment.unwrap_or(content.span.from), most);
                let label = Label::new(name.as_deref().unwrap_or_default(), Font::STRONG, TIMED_DARK);
                self.labels.place(&label.line(&windows, Font::SMALL), subject, placement)
            });
        }
    }

    /// Writes the time of each release and of each labelled corner, as far as there is room.
    fn wavefront(&mut self, replay: &Replay) {
        let (Panel { content, projection, .. }, last) = (self.panel, self.panel.last_time());
        // The sides of a solid let their robots in all at once, and share one label.
        let together = replay.releases.chunk_by(|a, b| a.time == b.time);
        for releases in together.filter(|releases| releases[0].time <= last).take(MOST_CORNERS) {
            let label =
                Label::new(&format!("released at {}", content.words.time(releases[0].time)), Font::SMALL, BEAM.line);
            let mut stretches = releases.iter().flat_map(|release| &release.stretches);
            stretches
                .any(|&stretch| self.labels.place(&label, projection.rect(stretch).thickened(8.0), Placement::Near));
        }
        let corners = replay.corners.iter().filter(|corner| corner.time <= last);
        let corners: Vec<_> =
            corners.filter_map(|corner| Some((projection.visible(corner.at)?, corner.time))).collect();
        for &(place, time) in corners.iter().filter(|_| corners.len() <= MOST_CORNERS) {
            let label = Label::new(&content.words.time(time), Font::SMALL, INK).bare();
            self.labels.place(&label, Area::around(place, 6.0, 6.0), Placement::Beside);
        }
    }

    /// Writes the time at some turns of the path, spaced well apart.
    fn turns(&mut self) {
        let (content, course) = (self.panel.content, self.panel.content.trip.course());
        let (places, frame) = (self.panel.places(&course), self.panel.projection.frame);
        let length: f64 = places.windows(2).map(|leg| frame.nearest(leg[0]).distance(frame.nearest(leg[1]))).sum();
        let (pitch, mut since) = ((length / 12.0).max(60.0), 0.0);
        for index in 1..course.len().saturating_sub(1) {
            let place = places[index];
            since += place.distance(places[index - 1]);
            let stops = course[index].at == course[index - 1].at || course[index].at == course[index + 1].at;
            if !stops && since > pitch && frame.contains(place) {
                let label = Label::new(&content.words.moment(course[index].time), Font::SMALL, PATH);
                if self.labels.place(
                    &label,
                    Area::around(place, 9.0, 9.0).thickened(path_width(self.panel)),
                    Placement::Beside,
                ) {
                    self.labels.group.append(disc(place, 3.5, PAPER).set("stroke", PATH).set("stroke-width", 2));
                    since = 0.0;
                }
            }
        }
    }

    /// Writes names on their obstacles. A name that fits on none is put beside one obstacle of that name, if there is
    /// room.
    fn permanent_obstacles(&mut self) {
        let permanent = self.panel.selection.obstacles().filter(|pieces| is_permanent(pieces[0].piece));
        let named = permanent
            .filter_map(|pieces| Some((self.panel.content.stage.id(pieces[0].piece.obstacle)?, largest(pieces))));
        let mut named: Vec<(String, Area)> = named.take(MOST_NAMES + 1).collect();
        if named.len() > MOST_NAMES {
            return;
        }
        named.sort_by(|(_, a), (_, b)| (b.width() + b.height()).total_cmp(&(a.width() + a.height())));
        let (inscribed, others): (Vec<_>, Vec<_>) =
            named.into_iter().partition(|(name, area)| self.labels.inscribe(name, *area));
        let mut written: HashSet<String> = inscribed.into_iter().map(|(name, _)| name).collect();
        for (name, area) in others.into_iter().take(MOST_NAMES / 8) {
            if !written.contains(&name)
                && self.labels.place(&Label::new(&name, Font::SMALL, MUTED), area.thickened(4.0), Placement::Beside)
            {
                written.insert(name);
            }
        }
    }
}
