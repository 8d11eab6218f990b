//! The solver's visits as waypoints, with the cause of each wait.

use foldhash::HashMap;
use tobs::{Axis, TrafficRule, Visit, Waypoint};
use tobs_mapf::{Place, Solution, Step};

use super::chart::{Chart, place_of};
use super::drawing::{Notes, Opening, Spot};
use crate::fleet::{Blocker, Course, Delay, Fleet, Task};

/// A robot's move from one cell to the next, and the step at which it sets out.
#[derive(Clone, Copy)]
struct Move {
    from: Place,
    to: Place,
    step: Step,
    follows_wait: bool,
}

impl Move {
    /// What must be open for it: the cell ahead, and the edge to there.
    fn openings(self) -> [Opening; 2] {
        let low = Place::new(self.from.x.min(self.to.x), self.from.y.min(self.to.y));
        let axis = if self.from.y == self.to.y { Axis::X } else { Axis::Y };
        [Spot { place: self.to, edge: None }, Spot { place: low, edge: Some(axis) }]
            .map(|spot| Opening { spot, step: self.step })
    }

    /// Whether the robot drives straight on into `next`.
    fn runs_into(self, next: Move) -> bool {
        !next.follows_wait && self.from.x + next.to.x == 2 * self.to.x && self.from.y + next.to.y == 2 * self.to.y
    }
}

pub(super) fn courses(fleet: &Fleet, chart: Chart, solution: &Solution, notes: &Notes) -> Vec<Course> {
    let moves: Vec<Vec<Move>> = (0..fleet.tasks.len()).map(|robot| moves(fleet, chart, solution, robot)).collect();
    let waits = moves.iter().flatten().filter(|step| step.follows_wait);
    let mut causes: HashMap<Opening, Option<Blocker>> =
        waits.flat_map(|step| step.openings()).map(|key| (key, None)).collect();
    let mut blame = |opening: Opening, blocker: Blocker| causes.get_mut(&opening).map(|cause| *cause = Some(blocker));
    for (robot, moves) in moves.iter().enumerate() {
        for &Move { from, step, .. } in moves {
            let step = step + Step::from(fleet.rule == TrafficRule::Safe);
            blame(Opening { spot: Spot { place: from, edge: None }, step }, Blocker::Robot(robot));
        }
    }
    for &(opening, obstacle) in &notes.openings {
        blame(opening, Blocker::Obstacle(obstacle));
    }

    let course = |(task, moves): (&Task, &Vec<Move>)| {
        let waypoint = |place: Place, step: Step| Waypoint::new(chart.centre(place), chart.time(step));
        let mut course = Course { waypoints: vec![Waypoint::new(task.start, task.depart)], delays: Vec::new() };
        for (index, &step) in moves.iter().enumerate() {
            if step.follows_wait {
                course.waypoints.push(waypoint(step.from, step.step));
                let cause = step.openings().iter().find_map(|opening| causes[opening]);
                course.delays.extend(cause.map(|cause| Delay { until: chart.time(step.step), cause }));
            }
            if !moves.get(index + 1).is_some_and(|&next| step.runs_into(next)) {
                course.waypoints.push(waypoint(step.to, step.step + 1));
            }
        }
        course
    };
    fleet.tasks.iter().zip(&moves).map(course).collect()
}

fn moves(fleet: &Fleet, chart: Chart, solution: &Solution, robot: usize) -> Vec<Move> {
    let (visits, depart): (Vec<Visit>, _) = (solution.visits(robot).collect(), fleet.tasks[robot].depart);
    let to_move = |(index, pair): (usize, &[Visit])| {
        let (step, here_since) = (pair[1].step - 1, if index == 0 { chart.step_until(depart) } else { pair[0].step });
        Move { from: place_of(pair[0]), to: place_of(pair[1]), step, follows_wait: step > here_since }
    };
    visits.windows(2).enumerate().map(to_move).collect()
}
