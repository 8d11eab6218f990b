//! Why a goal cannot be reached, and how near the robot can get.

use std::fmt;

use tobs_geom::{self as geom, FOREVER};
use tobs_route::Surroundings;
use tobs_route::internal::{Collision, Sides, Walker};
use tobs_zone::ZoneSearch;

use super::{Planner, Prepared};
use crate::frame::Frame;
use crate::{Error, Number, ObstacleName, Query, Waypoint};

/// What is known about a goal that cannot be reached.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreachable {
    /// What keeps the robot from it.
    pub cause: Cause,
    /// The place nearest to the goal that the robot can reach, in L1 distance, and its earliest arrival there.
    pub nearest: Waypoint,
}

/// What keeps a robot from its goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// At the goal the robot would be inside this obstacle, which never goes.
    #[non_exhaustive]
    GoalInside {
        /// The obstacle.
        obstacle: ObstacleName,
        /// When it appears; `None` if it is there from the departure.
        from: Option<Number>,
        /// The scene's clearance. Above 0, the robot may only be too near to the obstacle.
        clearance: Number,
    },
    /// The goal can be reached, but the robot cannot rest there for ever, because of this obstacle.
    CannotStay(ObstacleName),
    /// Wherever the robot goes, an obstacle appears over it; this one does at the start.
    Caught(ObstacleName),
    /// A point could reach the goal, but the robot is too large.
    TooNarrow,
    /// Every way to the goal shuts for good before the robot can pass.
    ShutsTooSoon,
    /// Obstacles that never go, or the bounds, seal the goal off from the start.
    SealedOff,
}

impl Cause {
    /// A sentence about it, with times spelt by `clock`.
    pub fn describe(&self, clock: impl Fn(Number) -> String) -> String {
        self.describe_leg("the start", "the goal", clock)
    }

    /// The same, with other names for the `start` and the `goal`.
    pub(crate) fn describe_leg(&self, start: &str, goal: &str, clock: impl Fn(Number) -> String) -> String {
        match self {
            Cause::GoalInside { obstacle, from, clearance } => {
                let from = from.map(|from| format!(", which appears at {} and never goes", clock(from)));
                let how = if *clearance > Number::ZERO { &format!("nearer than {clearance} to") } else { "inside" };
                format!("at {goal} the robot would be {how} {obstacle:#}{}", from.unwrap_or_default())
            }
            Cause::CannotStay(obstacle) => format!("the robot cannot stay on {goal}, because of {obstacle:#}"),
            Cause::Caught(obstacle) => format!("the robot cannot get away before {obstacle:#} appears over it"),
            Cause::TooNarrow => format!("every way to {goal} is too narrow for this robot"),
            Cause::ShutsTooSoon => format!("{goal} is sealed off for good before the robot can get there"),
            Cause::SealedOff => format!("{goal} is sealed off from {start} for good"),
        }
    }
}

impl Unreachable {
    /// What it displays as, with times spelt by `clock`.
    pub fn describe(&self, clock: impl Fn(Number) -> String) -> String {
        let (cause, at, time) = (self.cause.describe(&clock), self.nearest.at, clock(self.nearest.time));
        match self.cause {
            Cause::CannotStay(_) => format!("{cause}; it can be there at time {time}"),
            _ => format!("{cause}; the nearest point that it can reach is {at}, at time {time}"),
        }
    }
}

impl fmt::Display for Unreachable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|time| time.to_string()))
    }
}

impl Planner {
    /// Why the goal of `query` is unreachable; `None` if it is reachable. Costs a few searches, and a flood of the floor.
    ///
    /// ```
    /// use tobs::{Cause, Obstacle, Planner, Query, Scene, Waypoint};
    ///
    /// let planner = Planner::new(Scene::new().with_obstacles([Obstacle::rect((4, -3), (9, 3)).with_id("rack")]))?;
    /// let why = planner.explain(Query::new((0, 0), (5, 0)))?.unwrap();
    /// assert!(matches!(&why.cause, Cause::GoalInside { obstacle, .. } if obstacle.id() == Some("rack")));
    /// assert_eq!(why.nearest, Waypoint::new((4, 0), 4));
    /// # Ok::<(), tobs::Error>(())
    /// ```
    pub fn explain(&self, query: Query) -> Result<Option<Unreachable>, Error> {
        self.solve(query, |prepared, query, answer| {
            if answer.found.is_some() {
                return Ok(Some(None));
            }
            let found = self.zone(prepared)?.nearest(query, &self.budget)?;
            let nearest = found.map_or(geom::Waypoint::new(query.start, query.depart), |found| found.waypoint);
            if !prepared.frame.is_exact_until(nearest.time) {
                return Ok(None);
            }
            let cause = self.cause(prepared, query, nearest, found.is_none_or(|found| found.is_doomed))?;
            Ok(Some(Some(Unreachable { cause, nearest: prepared.frame.units.waypoint(nearest) })))
        })
    }

    /// Why the goal of `query` is unreachable, if that needs no look at the schedule: an obstacle that never goes lies
    /// on the goal, or such obstacles seal it off. Ask it only after a search has found no way.
    ///
    /// It costs no more than that search did. [`Planner::explain`] always finds a cause, and may name a closer one.
    pub fn evident_cause(&self, query: Query) -> Result<Option<Cause>, Error> {
        self.with_ticks(query, |prepared, query| {
            let (frame, mut walker) = (&prepared.frame, Walker::new(&prepared.frame, &self.budget));
            let at_goal = self.culprit(frame, walker.stand(geom::Waypoint::new(query.goal, FOREVER - 1)));
            walker.check()?;
            Ok(Some(match at_goal {
                Some(Culprit { obstacle, appear }) if appear <= query.depart => {
                    Some(Cause::GoalInside { obstacle, from: None, clearance: self.setting().clearance() })
                }
                Some(Culprit { obstacle, .. }) if query.stay => Some(Cause::CannotStay(obstacle)),
                Some(Culprit { obstacle, appear }) => Some(Cause::GoalInside {
                    obstacle,
                    from: Some(frame.units.time(appear)),
                    clearance: self.setting().clearance(),
                }),
                None => {
                    self.zone(prepared)?.is_sealed_off(&query.staying(false), &self.budget)?.then_some(Cause::SealedOff)
                }
            }))
        })
    }

    fn cause(
        &self,
        prepared: &Prepared,
        query: &geom::Query,
        nearest: geom::Waypoint,
        is_doomed: bool,
    ) -> Result<Cause, Error> {
        let (frame, mut walker) = (&prepared.frame, Walker::new(&prepared.frame, &self.budget));
        let at_goal = self.culprit(frame, walker.stand(geom::Waypoint::new(query.goal, FOREVER - 1)));
        let at_start = self.culprit(frame, walker.rest(Sides::ALL, geom::Waypoint::new(query.start, query.depart)));
        let while_staying = (nearest.at == query.goal)
            .then(|| at_goal.clone().or_else(|| self.culprit(frame, walker.rest(Sides::ALL, nearest))));
        walker.check()?;
        Ok(match (while_staying.flatten(), at_goal, at_start) {
            (Some(Culprit { obstacle, .. }), ..) => Cause::CannotStay(obstacle),
            (_, Some(Culprit { obstacle, appear }), _) if appear <= query.depart => {
                Cause::GoalInside { obstacle, from: None, clearance: self.setting().clearance() }
            }
            (_, _, Some(Culprit { obstacle, .. })) if is_doomed => Cause::Caught(obstacle),
            (_, Some(Culprit { obstacle, appear }), _) => Cause::GoalInside {
                obstacle,
                from: Some(frame.units.time(appear)),
                clearance: self.setting().clearance(),
            },
            _ if !self.zone(prepared)?.is_sealed_off(query, &self.budget)? => Cause::ShutsTooSoon,
            _ if !frame.setting().has_point_robot() && self.reaches_as_a_point(frame, query)? => Cause::TooNarrow,
            _ => Cause::SealedOff,
        })
    }

    fn culprit(&self, frame: &Frame, ending: Result<Sides, Collision>) -> Option<Culprit> {
        ending
            .err()?
            .blocker
            .map(|blocker| Culprit { obstacle: self.name(frame, blocker.block), appear: blocker.window.appear })
    }

    fn zone<'a>(&self, prepared: &'a Prepared) -> Result<&'a ZoneSearch, Error> {
        Ok(prepared.engines.zone.get(&prepared.job(&self.budget))?)
    }

    fn reaches_as_a_point(&self, frame: &Frame, query: &geom::Query) -> Result<bool, Error> {
        let search = ZoneSearch::over(frame.timetable.with_half_size(geom::Point::default()), &self.budget)?;
        Ok(!search.is_sealed_off(query, &self.budget)? && search.fastest(query, &self.budget)?.path.is_some())
    }
}

/// An obstacle that is in the robot's way, and the tick at which it appears.
#[derive(Clone)]
struct Culprit {
    obstacle: ObstacleName,
    appear: geom::Tick,
}
