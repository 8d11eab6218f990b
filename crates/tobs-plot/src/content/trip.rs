//! The one trip that a picture shows.

use std::borrow::Cow;

use tobs::{
    Answer, Number, Path, Point, Query, Rect, Setback, Stop, StopTime, Summary, Unreachable, Violation, ViolationKind,
    Wait, Waypoint,
};

use crate::plane::dot;

/// A path with more waypoints than this has dozens for each pixel across the picture.
const MOST_WAYPOINTS: usize = 40_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Trip {
    pub(crate) start: Option<Point>,
    pub(crate) goal: Option<Point>,
    pub(crate) waypoints: Vec<Waypoint>,
    pub(crate) pauses: Vec<Pause>,
    pub(crate) halts: Vec<Halt>,
    /// The goals that it may also end on.
    pub(crate) other_goals: Vec<Point>,
    pub(crate) deadline: Option<Number>,
    /// Where a trip with stops, several goals or a deadline fails.
    pub(crate) setback: Option<Setback>,
    pub(crate) verdict: Verdict,
}

/// A stop of the trip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Halt {
    /// From 1.
    pub(crate) number: usize,
    pub(crate) at: Point,
    pub(crate) dwell: Number,
    /// When the dwell begins; `None` if the trip fails.
    pub(crate) from: Option<Number>,
}

impl Halt {
    /// When the dwell begins and when it ends.
    pub(crate) fn rest(&self) -> Option<[Number; 2]> {
        self.from.map(|from| [from, from + self.dwell])
    }
}

/// A wait, on a fastest path or on any other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pause {
    pub(crate) at: Point,
    pub(crate) from: Number,
    pub(crate) until: Number,
    pub(crate) obstacle: Option<usize>,
}

/// What is known about the trip.
#[derive(Clone, Debug, Default)]
pub(crate) enum Verdict {
    #[default]
    NotAsked,
    Fastest(Summary),
    Unreachable(Option<Unreachable>),
    Legal,
    Illegal(Violation),
}

impl From<&Wait> for Pause {
    fn from(wait: &Wait) -> Pause {
        Pause {
            at: wait.at,
            from: wait.from,
            until: wait.until,
            obstacle: wait.obstacle.as_ref().map(|name| name.index()),
        }
    }
}

impl Trip {
    pub(crate) fn between(start: Option<Point>, goal: Option<Point>) -> Trip {
        Trip { start, goal, ..Trip::default() }
    }

    pub(crate) fn fastest(path: &Path) -> Trip {
        let waits = path.waits();
        let halt = |(stop, number): (&StopTime, usize)| {
            // The robot may stay on after its dwell, which is then a wait.
            let next = waits.get(waits.partition_point(|wait| wait.from < stop.from));
            let end = next.map_or(stop.until, |wait| wait.from.min(stop.until));
            Halt { number, at: stop.at, dwell: end - stop.from, from: Some(stop.from) }
        };
        let along =
            Trip::along(path.waypoints(), waits.iter().map(Pause::from).collect(), Verdict::Fastest(path.summary()));
        Trip { halts: path.stops().iter().zip(1..).map(halt).collect(), ..along }
    }

    pub(crate) fn answered(asked: &tobs::Trip, answer: &Answer, why: Option<&Unreachable>) -> Trip {
        let halt = |(&Stop { at, dwell, .. }, number)| Halt { number, at, dwell, from: None };
        let failed = || Trip {
            halts: asked.stops().iter().zip(1..).map(halt).collect(),
            ..Trip::unreachable(asked.query(), why)
        };
        let trip = answer.path().map_or_else(failed, Trip::fastest);
        let other_goals = asked.goals().filter(|&goal| Some(goal) != trip.goal).collect();
        Trip { other_goals, deadline: asked.deadline(), setback: answer.setback().cloned(), ..trip }
    }

    pub(crate) fn checked(path: &[Waypoint], violation: Option<&Violation>) -> Trip {
        let waits = path.windows(2).filter(|leg| leg[0].at == leg[1].at && leg[0].time < leg[1].time);
        let pauses = waits.map(|leg| Pause { at: leg[0].at, from: leg[0].time, until: leg[1].time, obstacle: None });
        Trip::along(path, pauses.collect(), violation.cloned().map_or(Verdict::Legal, Verdict::Illegal))
    }

    pub(crate) fn unreachable(query: Query, why: Option<&Unreachable>) -> Trip {
        Trip { verdict: Verdict::Unreachable(why.cloned()), ..Trip::between(Some(query.start), Some(query.goal)) }
    }

    fn along(waypoints: &[Waypoint], pauses: Vec<Pause>, verdict: Verdict) -> Trip {
        let [start, goal] = [waypoints.first(), waypoints.last()].map(|end| end.map(|end| end.at));
        Trip { start, goal, waypoints: waypoints.to_vec(), pauses, verdict, ..Trip::default() }
    }

    pub(crate) fn extent(&self) -> Option<Rect> {
        let places = self.waypoints.iter().map(|waypoint| waypoint.at);
        places.chain(self.named_places()).map(dot).reduce(Rect::hull)
    }

    /// The start, the stops and the goals.
    pub(crate) fn named_places(&self) -> impl Iterator<Item = Point> {
        let ends = self.start.into_iter().chain(self.goal).chain(self.other_goals.iter().copied());
        ends.chain(self.halts.iter().map(|halt| halt.at))
    }

    /// When it leaves, where that need not be the scene's departure.
    pub(crate) fn first_time(&self) -> Option<Number> {
        let failed = self.setback.as_ref().filter(|_| self.deadline.is_some()).and_then(|setback| setback.leg.depart);
        self.waypoints.first().map(|first| first.time).or(failed)
    }

    pub(crate) fn last_time(&self) -> Option<Number> {
        self.waypoints.iter().map(|waypoint| waypoint.time).max()
    }

    pub(crate) fn violation(&self) -> Option<&Violation> {
        if let Verdict::Illegal(violation) = &self.verdict { Some(violation) } else { None }
    }

    /// How near the robot gets to a goal that it cannot reach.
    pub(crate) fn nearest(&self) -> Option<Point> {
        if let Verdict::Unreachable(Some(why)) = &self.verdict { Some(why.nearest.at) } else { None }
    }

    /// The obstacle that the path runs into.
    pub(crate) fn obstacle_hit(&self) -> Option<usize> {
        if let ViolationKind::Collision(name) = &self.violation()?.kind { Some(name.index()) } else { None }
    }

    /// The obstacles that the path runs into or waits for, each with the place; those that matter most come first.
    pub(crate) fn causes(&self) -> impl Iterator<Item = (usize, Point)> {
        let hit = self.obstacle_hit().zip(self.violation().map(|violation| violation.at));
        hit.into_iter().chain(self.longest_pauses().into_iter().filter_map(|pause| Some((pause.obstacle?, pause.at))))
    }

    pub(crate) fn longest_pauses(&self) -> Vec<Pause> {
        let mut pauses = self.pauses.clone();
        pauses.sort_by_key(|pause| pause.from - pause.until);
        pauses
    }

    /// The waypoints to draw: all of them, or evenly spaced ones if there are too many to be seen.
    pub(crate) fn course(&self) -> Cow<'_, [Waypoint]> {
        match self.waypoints.len().div_ceil(MOST_WAYPOINTS) {
            0 | 1 => Cow::Borrowed(&self.waypoints),
            step => self.waypoints.iter().step_by(step).chain(self.waypoints.last()).copied().collect(),
        }
    }

    /// The course up to where the robot is at `time`.
    pub(crate) fn course_until(&self, time: Number) -> Vec<Waypoint> {
        let course = self.course();
        let next = course.iter().position(|waypoint| waypoint.time > time).unwrap_or(course.len());
        let mut done = course[..next.max(1).min(course.len())].to_vec();
        if let (Some(&from), Some(&to)) = (done.last().filter(|_| next > 0), course.get(next)) {
            let along = |a: Number, b: Number| a + (b - a) * ((time - from.time) / (to.time - from.time));
            done.push(Waypoint::new((along(from.at.x, to.at.x), along(from.at.y, to.at.y)), time));
        }
        done
    }
}
