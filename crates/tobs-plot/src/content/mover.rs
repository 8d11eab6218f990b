//! A *mover*: a robot of a fleet, or an agent of a plan that is an obstacle.

use tobs::{Agent, Number, Point, Rect, Size, Waypoint, Window};

use super::text::printable;
use crate::palette::{PARKED, PATH, WAIT};
use crate::plane::{dot, swept};

#[derive(Clone, Debug)]
pub(crate) struct Mover {
    pub(crate) name: String,
    pub(crate) size: Size,
    /// Never empty. It ends with the arrival, and has a waypoint only where the velocity changes.
    pub(crate) course: Vec<Waypoint>,
    /// The end of its course, unless it has no plan.
    pub(crate) goal: Point,
    /// Whether the answer names it, so that it is picked out even among many.
    pub(crate) is_singled_out: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Moving,
    /// On its way, or on its start before it leaves.
    Waiting,
    Arrived,
}

impl Activity {
    /// The colour of a robot that has none of its own.
    pub(crate) fn colour(self) -> &'static str {
        match self {
            Activity::Moving => PATH,
            Activity::Waiting => WAIT,
            Activity::Arrived => PARKED,
        }
    }
}

impl Mover {
    /// `None` if there are no waypoints.
    pub(crate) fn new(name: &str, size: Size, waypoints: impl IntoIterator<Item = Waypoint>) -> Option<Mover> {
        let mut course: Vec<Waypoint> = Vec::new();
        for next in waypoints {
            if matches!(course[..], [.., before, last] if velocity(before, last) == velocity(last, next)) {
                course.pop();
            }
            course.push(next);
        }
        while matches!(course[..], [.., before, last] if before.at == last.at) {
            course.pop();
        }
        Some(Mover { name: printable(name), size, goal: course.last()?.at, course, is_singled_out: false })
    }

    /// The agent as it drives: it takes one step from each cell to the next.
    pub(crate) fn of_agent(name: &str, agent: &Agent) -> Option<Mover> {
        let visits = agent.visits();
        let stays = visits.iter().enumerate().flat_map(|(index, visit)| {
            let last = visits.get(index + 1).map(|next| next.step.saturating_sub(1)).filter(|&last| last > visit.step);
            [visit.step].into_iter().chain(last).map(|step| Waypoint::new((visit.x, visit.y), step))
        });
        Mover::new(name, Size::CELL, stays)
    }

    pub(crate) fn first(&self) -> Waypoint {
        self.course[0]
    }

    pub(crate) fn last(&self) -> Waypoint {
        self.course[self.course.len() - 1]
    }

    pub(crate) fn has_plan(&self) -> bool {
        self.last().at == self.goal
    }

    /// All that it covers at some time.
    pub(crate) fn extent(&self) -> Rect {
        swept(self.course.iter().map(|waypoint| dot(waypoint.at)).fold(dot(self.goal), Rect::hull), self.size)
    }

    /// The ends of the leg that it is on. Before it leaves and once it has arrived, they are the same.
    fn leg(&self, time: Number) -> [Waypoint; 2] {
        let next = self.course.partition_point(|waypoint| waypoint.time <= time);
        [next.saturating_sub(1), next.min(self.course.len() - 1)].map(|index| self.course[index])
    }

    pub(crate) fn place(&self, time: Number) -> Point {
        let [from, to] = self.leg(time);
        let share = if from.time < to.time { (time - from.time) / (to.time - from.time) } else { Number::ZERO };
        Point::new(from.at.x + (to.at.x - from.at.x) * share, from.at.y + (to.at.y - from.at.y) * share)
    }

    pub(crate) fn activity(&self, time: Number) -> Activity {
        match self.leg(time) {
            _ if time >= self.last().time && self.has_plan() => Activity::Arrived,
            [from, to] if from.at == to.at => Activity::Waiting,
            _ => Activity::Moving,
        }
    }

    /// Where and when it waits on its way.
    pub(crate) fn waits(&self) -> impl Iterator<Item = (Point, Window)> {
        let waits = self.course.windows(2).filter(|leg| leg[0].at == leg[1].at && leg[0].time < leg[1].time);
        waits.map(|leg| (leg[0].at, Window::new(leg[0].time, leg[1].time)))
    }
}

fn velocity(from: Waypoint, to: Waypoint) -> [f64; 2] {
    [to.at.x - from.at.x, to.at.y - from.at.y].map(|length| length.to_f64() / (to.time - from.time).to_f64())
}

#[cfg(test)]
mod tests {
    use tobs::{TrafficRule, Visit};

    use super::*;

    #[test]
    fn an_agent_stands_until_the_step_before_its_next_visit() {
        let visits = [(0, 0, 0), (1, 0, 1), (2, 0, 2), (2, 1, 6)].map(|(x, y, step)| Visit { x, y, step });
        let agent = Mover::of_agent("", &Agent::new(visits, TrafficRule::Classic)).unwrap();
        assert_eq!(agent.course, [(0, 0, 0), (2, 0, 2), (2, 0, 5), (2, 1, 6)].map(Waypoint::from));
        let seen = [-1.0, 0.5, 3.0, 5.5, 6.0].map(|time| (agent.place(time.into()), agent.activity(time.into())));
        let expected = [
            ((0.0, 0.0), Activity::Waiting),
            ((0.5, 0.0), Activity::Moving),
            ((2.0, 0.0), Activity::Waiting),
            ((2.0, 0.5), Activity::Moving),
            ((2.0, 1.0), Activity::Arrived),
        ];
        assert_eq!(seen, expected.map(|(at, activity)| (at.into(), activity)));
    }
}
