//! Is this timed path legal?

use std::fmt;
use std::ops::RangeInclusive;

use tobs_geom::{self as geom, Budget, Leg, Span, Tick};
use tobs_route::internal::{Collision, Sides, Walker};

use super::{Planner, Scope};
use crate::exact::Round;
use crate::frame::Frame;
use crate::pieces::has_cover;
use crate::{Error, Number, ObstacleName, Point, QueryError, Rect, Waypoint, Window};

/// The first thing that is wrong with a path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The leg from the waypoint with this index to the next. Messages count from 1.
    pub leg: usize,
    /// Where the robot's centre is then.
    pub at: Point,
    /// When it happens.
    pub time: Number,
    /// What happens.
    pub kind: ViolationKind,
    /// Whether what it collides with is the cover of a track or a slanted shape. The true obstacle may be clear of it.
    pub rests_on_cover: bool,
    /// The scene's clearance. Above 0, to come nearer than this to an obstacle or to the bounds is a violation.
    pub clearance: Number,
}

/// The ways in which a path can be illegal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// The robot crosses or is inside this obstacle while it exists.
    Collision(ObstacleName),
    /// The robot leaves the bounds.
    OutOfBounds,
    /// The leg changes both coordinates.
    Diagonal,
    /// The leg is faster than the robot.
    TooFast,
    /// The leg does not end later than it begins.
    TimeNotRising,
}

impl Violation {
    /// What it displays as, with times spelt by `clock`.
    pub fn describe(&self, clock: impl Fn(Number) -> String) -> String {
        let (clearance, cover) = (self.clearance, if self.rests_on_cover { "the cover of " } else { "" });
        let what = match &self.kind {
            ViolationKind::Collision(obstacle) if clearance > Number::ZERO => {
                &format!("comes nearer than {clearance} to {cover}{obstacle:#} at")
            }
            ViolationKind::OutOfBounds if clearance > Number::ZERO => {
                &format!("comes nearer than {clearance} to the bounds at")
            }
            ViolationKind::Collision(obstacle) => &format!("collides with {cover}{obstacle:#} at"),
            ViolationKind::OutOfBounds => "leaves the bounds at",
            ViolationKind::Diagonal => "is not parallel to an axis; it leaves",
            ViolationKind::TooFast => "is faster than the robot's speed; it leaves",
            ViolationKind::TimeNotRising => "does not end later than it begins; it leaves",
        };
        format!("leg {} {what} {} at time {}", self.leg + 1, self.at, clock(self.time))
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|time| time.to_string()))
    }
}

impl Planner {
    /// The first violation on a timed path, or `None` if it is legal. Legs may be slower than the robot's speed.
    ///
    /// The path may begin and end anywhere. It is judged in exact arithmetic on ticks, against the covers of tracks and
    /// slanted shapes. A leg costs about O(log n), plus the windows that it touches.
    ///
    /// ```
    /// use tobs::{Obstacle, Planner, Scene, Waypoint};
    ///
    /// let door = Obstacle::wall((-20, 2), (20, 2)).with_id("door").during(0, 7);
    /// let planner = Planner::new(Scene::new().with_obstacles([door]))?;
    /// assert_eq!(planner.check(&[Waypoint::new((0, 0), 0), Waypoint::new((0, 4), 14)])?, None);
    ///
    /// let violation = planner.check(&[Waypoint::new((0, 0), 0), Waypoint::new((0, 4), 13)])?.unwrap();
    /// assert_eq!(violation.to_string(), r#"leg 1 collides with obstacle "door" at (0, 2) at time 6.5"#);
    /// # Ok::<(), tobs::Error>(())
    /// ```
    pub fn check(&self, path: &[Waypoint]) -> Result<Option<Violation>, Error> {
        let first = path.first().ok_or(QueryError::EmptyPath)?;
        if !path.iter().all(|waypoint| waypoint.at.is_finite() && waypoint.time.is_finite()) {
            return Err(QueryError::OutOfRange.into());
        }
        let places = path.iter().fold(Rect::new(first.at, first.at), |all, next| all.hull(Rect::new(next.at, next.at)));
        let last = path.iter().fold(first.time, |last, waypoint| last.max(waypoint.time));
        self.in_finest_units(Scope { places, times: Window::new(first.time, last) }, |prepared| {
            let (frame, violation) = (&prepared.frame, self.walk(&prepared.frame, path)?);
            if violation.as_ref().is_some_and(|violation| violation.rests_on_cover) {
                // The path may have been planned among covers that were refined around its ends and its stops.
                let start =
                    geom::Waypoint::new(frame.place(first.at), frame.units.time_ticks(first.time, Round::Nearest));
                let time = Span::new(start.time, frame.units.time_ticks(last, Round::Nearest));
                let covered = self.in_cover(frame, path.iter().map(|waypoint| frame.place(waypoint.at)), time)?;
                let places = covered.into_iter().chain([path.len() - 1]).map(|index| frame.place(path[index].at));
                let refined = self.refined_around(prepared, start, places)?;
                return self.walk(&refined.frame, path).map(Some);
            }
            Ok(Some(violation))
        })
    }

    fn walk(&self, frame: &Frame, path: &[Waypoint]) -> Result<Option<Violation>, Error> {
        let mut walk = Walk::new(frame, path, &self.budget);
        let mut next_check = 0;
        while walk.reached.len() < path.len() {
            if walk.walker.work >= next_check {
                walk.walker.check()?;
                next_check = walk.walker.work + 4096;
            }
            let Err(failure) = walk.step() else { continue };
            walk.walker.check()?;
            let mut rests_on_cover = false;
            let leg = walk.reached.len().saturating_sub(1);
            let (Waypoint { at, time }, kind) = match failure {
                Failure::Malformed(kind) => (path[leg], kind),
                Failure::Collides(collision) => {
                    let block = collision.blocker.map(|blocker| blocker.block);
                    rests_on_cover =
                        block.is_some_and(|block| has_cover(self.shared.roster.obstacle(frame.key(block)).shape()));
                    let name = block.map(|block| self.name(frame, block));
                    (
                        frame.units.waypoint(collision.at),
                        name.map_or(ViolationKind::OutOfBounds, ViolationKind::Collision),
                    )
                }
            };
            return Ok(Some(Violation { leg, at, time, kind, rests_on_cover, clearance: self.setting().clearance() }));
        }
        walk.walker.check()?;
        Ok(None)
    }
}

enum Failure {
    Malformed(ViolationKind),
    Collides(Collision),
}

/// A waypoint in ticks. Above a speed of 1000 its time, written to 12 places, stands for one of several ticks.
struct Target {
    at: geom::Point,
    times: RangeInclusive<Tick>,
}

/// Follows a path, reading each time as the earliest tick for which the path is legal so far.
struct Walk<'a> {
    walker: Walker<'a>,
    targets: Vec<Target>,
    reached: Vec<(geom::Waypoint, Sides)>,
}

impl<'a> Walk<'a> {
    fn new(frame: &'a Frame, path: &[Waypoint], budget: &'a Budget) -> Walk<'a> {
        let units = &frame.units;
        let target = |to: &Waypoint| Target {
            at: units.point_ticks(to.at, Round::Nearest),
            times: units.ticks_written_as(to.time),
        };
        let mut targets: Vec<Target> = path.iter().map(target).collect();
        let depart = units.time_ticks(path[0].time, Round::Nearest);
        targets[0].times = depart..=depart;
        Walk { walker: Walker::new(frame, budget), targets, reached: Vec::with_capacity(path.len()) }
    }

    /// Reaches the next waypoint, or goes back to reach the last one later.
    fn step(&mut self) -> Result<(), Failure> {
        let target = &self.targets[self.reached.len()];
        let (mut to, latest) = (geom::Waypoint::new(target.at, *target.times.start()), *target.times.end());
        let (from, sides) = self.reached.last().copied().unwrap_or((to, Sides::ALL));
        if !self.reached.is_empty() {
            to.time = to.time.max(from.time + from.at.distance(to.at).max(1));
            if from.at.x != to.at.x && from.at.y != to.at.y {
                return Err(Failure::Malformed(ViolationKind::Diagonal));
            } else if latest <= from.time {
                return Err(Failure::Malformed(ViolationKind::TimeNotRising));
            } else if latest < to.time {
                return Err(Failure::Malformed(ViolationKind::TooFast));
            }
        }
        match self.walker.follow(sides, Leg { from, to }) {
            Ok(sides) if to.at == from.at && to.time < latest => self.end_wait(Leg { from, to }, sides, latest),
            Ok(sides) => self.reached.push((to, sides)),
            Err(collision) => self.delay(collision).ok_or(Failure::Collides(collision))?,
        }
        Ok(())
    }

    /// Ends a wait; or has it tried again, if it can be read as lasting until a block beside the robot goes.
    fn end_wait(&mut self, wait: Leg, sides: Sides, latest: Tick) {
        match self.walker.last_to_go(wait, latest - wait.to.time).map(|release| release.time) {
            Some(gone) if gone > wait.to.time => self.targets[self.reached.len()].times = gone..=latest,
            _ => self.reached.push((wait.to, sides)),
        }
    }

    /// Reads the time of the last waypoint as a later tick, if a window that was in the way has ended by then.
    fn delay(&mut self, collision: Collision) -> Option<()> {
        let delay = (collision.first_to_go?.time - collision.at.time).max(1);
        let last = self.reached.len().checked_sub(1)?;
        let (later, times) = (self.reached[last].0.time + delay, &mut self.targets[last].times);
        times.contains(&later).then(|| {
            *times = later..=*times.end();
            self.reached.pop();
        })
    }
}
