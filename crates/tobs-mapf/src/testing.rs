//! Random fleets, and a referee and a search over all configurations that share no code with the solver.

use std::collections::{HashSet, VecDeque};

use tobs_geom::{Axis, TrafficRule};
use tobs_testkit::Rng;

use crate::floor::{FOREVER, Floor, Job, Place, Step, Steps};
use crate::problem::Problem;
use crate::route::Route;

/// No random closure or departure comes or goes after this step.
pub(crate) const LAST_CHANGE: Step = 24;

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) floor: Floor,
    pub(crate) jobs: Vec<Job>,
    pub(crate) rule: TrafficRule,
}

/// The size of a random case.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) robots: usize,
    pub(crate) closures: usize,
}

impl Case {
    pub(crate) fn random(rng: &mut Rng, Shape { width, height, robots, closures }: Shape) -> Case {
        let (mut floor, mut open) = (Floor::new(width, height), Vec::new());
        let (rule, wall_odds) = (rng.pick(&[TrafficRule::Classic, TrafficRule::Safe]), rng.pick(&[5, 10, 100]));
        for place in (0..height).flat_map(|y| (0..width).map(move |x| Place { x, y })) {
            if rng.one_in(wall_odds) && !open.is_empty() {
                floor.close(place, Steps::ALWAYS);
            } else {
                open.push(place);
            }
            if rng.one_in(2 * wall_odds) {
                floor.close_edge(place, rng.pick(&Axis::BOTH), Steps::ALWAYS);
            }
        }
        for _ in 0..closures {
            // A closure of a cell lasts two steps or more, so that both rules take it as it is.
            let (place, first) = (rng.pick(&open), rng.range(1, 12) as Step);
            let last = if rng.one_in(20) { FOREVER } else { first + rng.range(1, 10) as Step };
            match rng.pick(&[None, None, Some(Axis::X), Some(Axis::Y)]) {
                None => floor.close(place, Steps::new(first, last)),
                Some(axis) => {
                    floor.close_edge(place, axis, Steps::new(first - 1, last.max(first) - u32::from(last != FOREVER)))
                }
            }
        }
        let (mut goals, last_departure) = (open.clone(), rng.pick(&[0, 0, 3]));
        rng.shuffle(&mut open);
        rng.shuffle(&mut goals);
        let job = |(start, goal)| Job::new(start, goal).departing(rng.range(0, last_departure) as Step);
        Case { jobs: open.into_iter().zip(goals).take(robots).map(job).collect(), floor, rule }
    }

    /// Whether the floor lets a robot go from one place at `step` to another at the next step, or stay.
    pub(crate) fn allows(&self, from: Place, to: Place, step: Step) -> bool {
        let axis = if from.y == to.y { Axis::X } else { Axis::Y };
        let low = Place { x: from.x.min(to.x), y: from.y.min(to.y) };
        let is_closed = |place: Place, edge: Option<Axis>, step: Step| {
            let mut closures =
                self.floor.closures.iter().filter(|closure| (closure.place, closure.edge) == (place, edge));
            closures.any(|closure| (closure.steps.first..=closure.steps.last).contains(&step))
        };
        from.x.abs_diff(to.x) + from.y.abs_diff(to.y) <= 1
            && self.floor.contains(to)
            && !self.floor.is_wall[(to.y * self.floor.width + to.x) as usize]
            && !is_closed(to, None, step + 1)
            && (from == to || !is_closed(low, Some(axis), step))
    }

    /// Whether two robots break the rule by their moves, each from one place to another, at one step.
    pub(crate) fn clash(&self, [from, to]: [Place; 2], [other_from, other_to]: [Place; 2]) -> bool {
        let follows = [to == other_from, other_to == from];
        to == other_to || if self.rule == TrafficRule::Safe { follows != [false; 2] } else { follows == [true; 2] }
    }

    /// Whether the robots, which are `before` at `step`, may be `after` at the next. `after` may lack the last robots.
    fn is_legal(&self, before: &[Place], after: &[Place], step: Step) -> bool {
        after.iter().enumerate().all(|(robot, &to)| {
            (to == before[robot] || step >= self.jobs[robot].depart)
                && self.allows(before[robot], to, step)
                && (0..robot).all(|other| !self.clash([before[robot], to], [before[other], after[other]]))
        })
    }

    /// Panics unless `routes` are a legal plan.
    pub(crate) fn judge(&self, problem: &Problem, routes: &[Route]) {
        let at = |step: Step| routes.iter().map(|route| place_at(problem, route, step)).collect::<Vec<_>>();
        let end = routes.iter().map(Route::last_move).max().unwrap_or(0).max(LAST_CHANGE);
        assert!(at(0).into_iter().eq(self.jobs.iter().map(|job| job.start)), "{self:?}");
        assert!(at(end).into_iter().eq(self.jobs.iter().map(|job| job.goal)), "{self:?}");
        (0..=end).for_each(|step| assert!(self.is_legal(&at(step), &at(step + 1), step), "step {step} of {self:?}"));
    }

    /// Whether any plan exists, by a breadth-first search over all configurations.
    pub(crate) fn has_plan(&self) -> bool {
        let timed = self.floor.closures.iter().any(|closure| closure.steps != Steps::ALWAYS);
        let settled = if timed { LAST_CHANGE } else { self.jobs.iter().map(|job| job.depart).max().unwrap_or(0) };
        let first: (Vec<Place>, Step) = (self.jobs.iter().map(|job| job.start).collect(), 0);
        let (mut seen, mut queue) = (HashSet::from([first.clone()]), VecDeque::from([first]));
        while let Some((places, step)) = queue.pop_front() {
            if step == settled && places.iter().eq(self.jobs.iter().map(|job| &job.goal)) {
                return true;
            }
            let mut successors = vec![Vec::new()];
            for &place in &places {
                let longer =
                    successors.iter().flat_map(|after| around(place).map(|next| [&after[..], &[next]].concat()));
                successors = longer.filter(|after| self.is_legal(&places, after, step)).collect();
            }
            let states = successors.into_iter().map(|after| (after, (step + 1).min(settled)));
            queue.extend(states.filter(|state| seen.insert(state.clone())));
        }
        false
    }
}

/// A place and its four neighbours, some of which may lie beyond the floor.
pub(crate) fn around(Place { x, y }: Place) -> [Place; 5] {
    let far = u32::MAX / 4;
    let [left, up] = [x, y].map(|value| value.checked_sub(1).unwrap_or(far));
    [(x, y), (left, y), (x + 1, y), (x, up), (x, y + 1)].map(|(x, y)| Place { x, y })
}

pub(crate) fn place_at(problem: &Problem, route: &Route, step: Step) -> Place {
    problem.grid.place(route.visits[route.visits.partition_point(|visit| visit.step <= step) - 1].cell)
}
