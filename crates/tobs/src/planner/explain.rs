//! Why a goal cannot be reached, and how near the robot can get.

use std::fmt;

use tobs_geom::{self as geom, FOREVER, Tick};
use tobs_zone::{Label, ZoneSearch};

use super::{Planner, Prepared};
use crate::collide::{Collision, Sides, Surroundings, Walker};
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

impl Unreachable {
    /// What it displays as, with times spelt by `clock`.
    pub fn describe(&self, clock: impl Fn(Number) -> String) -> String {
        let (at, time) = (self.nearest.at, clock(self.nearest.time));
        let cause = match &self.cause {
            Cause::GoalInside { obstacle, from } => {
                let from = from.map(|from| format!(", which appears at {} and never goes", clock(from)));
                &format!("at the goal the robot would be inside {obstacle:#}{}", from.unwrap_or_default())
            }
            Cause::CannotStay(obstacle) => {
                return format!(
                    "the robot cannot stay on the goal, because of {obstacle:#}; it can be there at time {time}"
                );
            }
            Cause::Caught(obstacle) => &format!("the robot cannot get away before {obstacle:#} appears over it"),
            Cause::TooNarrow => "every way to the goal is too narrow for this robot",
            Cause::ShutsTooSoon => "the goal is sealed off for good before the robot can get there",
            Cause::SealedOff => "the goal is sealed off from the start for good",
        };
        format!("{cause}; the nearest point that it can reach is {at}, at time {time}")
    }
}

impl fmt::Display for Unreachable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|time| time.to_string()))
    }
}

impl Planner {
    /// Why the goal of `query` is unreachable; `None` if it is reachable. Costs a flood of the scene and a few searches.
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
            let labels = prepared.zone(&self.budget)?.flood(query.start, query.depart, &self.budget)?.labels;
            let nearest = nearest(&labels, query.goal).unwrap_or(geom::Waypoint::new(query.start, query.depart));
            if !prepared.frame.is_exact_until(nearest.time) {
                return Ok(None);
            }
            let is_doomed = labels.iter().all(|label| label.last() < FOREVER - 1);
            let cause = self.cause(prepared, query, nearest, is_doomed)?;
            Ok(Some(Some(Unreachable { cause, nearest: prepared.frame.units.waypoint(nearest) })))
        })
    }

    fn cause(
        &self,
        prepared: &Prepared,
        query: &geom::Query,
        nearest: geom::Waypoint,
        is_doomed: bool,
    ) -> Result<Cause, Error> {
        let (frame, mut walker) = (&prepared.frame, Walker::new(&prepared.frame));
        let named = |ending: Result<Sides, Collision>| {
            ending.err()?.blocker.map(|blocker| (self.scene().name(frame.owner(blocker.block)), blocker.window))
        };
        let at_goal = named(walker.stand(geom::Waypoint::new(query.goal, FOREVER - 1)));
        let at_start = named(walker.rest(Sides::ALL, geom::Waypoint::new(query.start, query.depart)));

        if nearest.at == query.goal
            && let Some((obstacle, _)) = at_goal.clone().or_else(|| named(walker.rest(Sides::ALL, nearest)))
        {
            return Ok(Cause::CannotStay(obstacle));
        }
        Ok(match (at_goal, at_start) {
            (Some((obstacle, window)), _) if window.appear <= query.depart => {
                Cause::GoalInside { obstacle, from: None }
            }
            (_, Some((obstacle, _))) if is_doomed => Cause::Caught(obstacle),
            (Some((obstacle, window)), _) => {
                Cause::GoalInside { obstacle, from: Some(frame.units.time(window.appear)) }
            }
            _ if self.reaches(&lasting(frame, query.depart), query)? => Cause::ShutsTooSoon,
            _ if !frame.scene.has_point_robot() && self.reaches(&for_a_point(frame), query)? => Cause::TooNarrow,
            _ => Cause::SealedOff,
        })
    }

    fn reaches(&self, scene: &geom::Scene, query: &geom::Query) -> Result<bool, Error> {
        Ok(ZoneSearch::new(scene, &self.budget)?.fastest(query, &self.budget)?.path.is_some())
    }
}

/// The scene with only the blocks that exist from `depart` on for ever.
fn lasting(frame: &Frame, depart: Tick) -> geom::Scene {
    let mut scene = geom::Scene::new().with_bounds(frame.scene.bounds()).with_half_size(frame.scene.half_size());
    for block in frame.scene.blocks() {
        if block.windows.last().is_some_and(|last| last.appear <= depart && last.disappear == FOREVER) {
            scene.add(block.rect, [geom::Window::ALWAYS]);
        }
    }
    scene
}

fn for_a_point(frame: &Frame) -> geom::Scene {
    frame.scene.clone().with_half_size(geom::Point::default())
}

/// The point nearest to `goal` that some label holds, and the earliest time there.
fn nearest(labels: &[Label], goal: geom::Point) -> Option<geom::Waypoint> {
    let labels = labels.iter().filter(|label| !label.beaten);
    let time_at = |label: &Label, at| {
        Some(label.zone.time_at(at)).filter(|&time| label.rect().contains(at) && time <= label.last())
    };
    let candidates = labels.clone().filter_map(|label| {
        let at = nearest_within(label, goal);
        Some((at.distance(goal), time_at(label, at)?, at))
    });
    let (_, _, at) = candidates.min()?;
    Some(geom::Waypoint::new(at, labels.filter_map(|label| time_at(label, at)).min()?))
}

/// The point nearest to `goal` in the octagon that `label` has filled by its last tick, if that has any.
///
/// No side of the octagon is steeper than a diagonal, so it never pays to give up ground in x for ground in y.
fn nearest_within(label: &Label, goal: geom::Point) -> geom::Point {
    let [_, e, w, n, s, ne, se, nw, sw] = label.zone.offsets.map(|offset| label.last() - offset);
    let geom::Rect { lo, hi } = label.rect();
    let (top, bottom) = (hi.y.min(n), lo.y.max(-s));
    let right = hi.x.min(e).min(ne - bottom).min(se + top).min((ne + se).div_euclid(2));
    let left = lo.x.max(-w).max(bottom - nw).max(-sw - top).max(-(nw + sw).div_euclid(2));
    let x = goal.x.min(right).max(left);
    geom::Point::new(x, goal.y.min(top.min(ne - x).min(nw + x)).max(bottom.max(x - se).max(-sw - x)))
}
