//! Where one robot is at all times, as the others must see it.

use tobs::internal::covered_track;
use tobs::{Axis, Number, Obstacle, Point, Rect, Size, Track, Waypoint};

use crate::fleet::{Course, Task};
use crate::motion::{Motion, Spacing};

/// The way of a robot to its goal. A robot that has none yet has a *hold*: it stands on its start for a while, and then
/// is nowhere.
#[derive(Debug)]
pub(super) struct Route {
    pub(super) course: Course,
    size: Size,
    /// The end of a hold; infinite for a way to the goal.
    gone: Number,
    /// All that the robot ever covers, with its clearance.
    extent: Rect,
}

/// How closely a moving robot is covered by boxes that stand still: into how many parts its shorter side is divided.
///
/// A search among coarse covers is a few times as fast, and leaves wider gaps between robots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cover {
    Coarse = 1,
    Fine = 4,
}

impl Route {
    pub(super) fn new(course: Course, size: Size, clearance: Number) -> Route {
        let boxes = course.waypoints.iter().map(|waypoint| around(waypoint.at, size, clearance));
        let extent = boxes.reduce(Rect::hull).expect("a course has a waypoint");
        Route { course, size, gone: Number::INFINITY, extent }
    }

    /// The hold that lasts until `time` after the departure.
    pub(super) fn hold(task: &Task, time: Number, clearance: Number) -> Route {
        let course = Course { waypoints: vec![Waypoint::new(task.start, task.depart)], delays: Vec::new() };
        Route { gone: task.depart + time, ..Route::new(course, task.size, clearance) }
    }

    pub(super) fn is_hold(&self) -> bool {
        self.gone.is_finite()
    }

    /// Whether it is a hold that lasts beyond the departure.
    pub(super) fn lingers(&self) -> bool {
        self.is_hold() && self.gone > self.first().time
    }

    pub(super) fn cost(&self) -> Number {
        self.last().time - self.first().time
    }

    pub(super) fn motion(&self) -> Motion<'_> {
        Motion { waypoints: &self.course.waypoints, size: self.size, gone: self.gone }
    }

    /// The time from which the two first overlap.
    pub(super) fn meeting(&self, other: &Route, spacing: Spacing) -> Option<Number> {
        let (here, there) = (self.extent, other.extent);
        let is_near = |axis: Axis| here.min()[axis] < there.max()[axis] && there.min()[axis] < here.max()[axis];
        Axis::BOTH.into_iter().all(is_near).then(|| spacing.first_meeting(self.motion(), other.motion()))?
    }

    /// What it blocks for a robot that leaves at `depart`: its start, its way and its goal.
    pub(super) fn obstacles(&self, depart: Number, cover: Cover) -> impl Iterator<Item = Obstacle> {
        let stand = |at: Point, from: Number, until: Number| {
            let rect = around(at, self.size, Number::ZERO);
            (depart < until).then(|| Obstacle::rect(rect.min(), rect.max()).during(from, until))
        };
        let (first, last, waypoints) = (self.first(), self.last(), &self.course.waypoints);
        let start = stand(first.at, depart, if self.is_hold() { self.gone } else { first.time });
        let drives = waypoints.len() > 1 && depart < last.time;
        let way = drives.then(|| covered_track(Track::new(waypoints.iter().copied(), self.size), cover as u8));
        let goal = stand(last.at, last.time, self.gone).filter(|_| !self.is_hold());
        [start, way, goal].into_iter().flatten()
    }

    fn first(&self) -> Waypoint {
        self.course.waypoints[0]
    }

    fn last(&self) -> Waypoint {
        self.course.waypoints[self.course.waypoints.len() - 1]
    }
}

/// The rectangle of a robot at `at`, grown by `margin` on every side.
fn around(at: Point, size: Size, margin: Number) -> Rect {
    let (x, y) = (size.width * Number::HALF + margin, size.height * Number::HALF + margin);
    Rect::new((at.x - x, at.y - y), (at.x + x, at.y + y))
}
