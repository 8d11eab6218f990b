//! The floor and the jobs, as all stages of the solver see them.

use foldhash::{HashMap, HashMapExt};
use rayon::prelude::*;
use tobs_geom::internal::join_windows;
use tobs_geom::{Budget, TrafficRule};

use crate::compass::Compass;
use crate::failure::Failure;
use crate::floor::{FOREVER, Floor, Job, NO_HORIZON, Step, Steps};
use crate::grid::{Cell, Edge, Grid};
use crate::route::Route;
use crate::survey::Surveyor;

/// About the most that the tables of any one stage hold for each cell.
const BYTES_A_CELL: usize = 32;

/// A robot, by the place of its job in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RobotId(pub(crate) u32);

impl RobotId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A job, and what is known of it before the other robots are thought of.
pub(crate) struct Robot {
    pub(crate) start: Cell,
    pub(crate) goal: Cell,
    pub(crate) depart: Step,
    pub(crate) compass: Compass,
    /// The moves from its start to its goal on the permanent floor.
    pub(crate) distance: Step,
    /// No plan gets it there sooner.
    pub(crate) alone: Step,
}

impl Robot {
    pub(crate) fn standing(&self) -> Route {
        Route::standing(self.start, self.depart)
    }

    pub(crate) fn arrival(&self, route: &Route) -> Step {
        route.last_move().max(self.depart)
    }

    /// How much later than alone it arrives by `route`.
    pub(crate) fn delay(&self, route: &Route) -> Step {
        self.arrival(route) - self.alone
    }
}

/// Both rules are one here. A robot *holds* a cell while it is there and for `margin` steps more, and no two things may
/// hold a cell at one step. With a margin of 0, robots must also not swap cells; a margin of 1 rules that out.
pub(crate) struct Problem {
    pub(crate) grid: Grid,
    pub(crate) robots: Vec<Robot>,
    /// 0 under the classic rule, and 1 under the safe rule.
    pub(crate) margin: Step,
    /// The steps for which closures hold cells, in order and apart.
    pub(crate) closed_cells: HashMap<Cell, Vec<Steps>>,
    /// The steps at which no robot may set out over an edge, in order and apart.
    pub(crate) closed_edges: HashMap<Edge, Vec<Steps>>,
    /// From this step on no closure comes or goes, and every robot may move.
    pub(crate) settled: Step,
    /// No robot may arrive after it.
    pub(crate) horizon: Step,
}

impl Problem {
    /// It costs a search of the floor for each job, on all threads.
    pub(crate) fn new(floor: Floor, jobs: &[Job], rule: TrafficRule, budget: &Budget) -> Result<Problem, Failure> {
        budget.check(floor.bytes() + floor.is_wall.len() * BYTES_A_CELL)?;
        let (grid, margin) = (Grid::new(&floor), Step::from(rule != TrafficRule::Classic));
        check_ends(&floor, &grid, jobs)?;
        budget.check(jobs.len() * Compass::bytes(&grid))?;
        let survey = |surveyor: &mut Surveyor<'_>, (robot, job): (usize, &Job)| {
            budget.check(0)?;
            let (start, goal, depart) = (grid.cell(job.start), grid.cell(job.goal), job.depart);
            let (compass, distance) = surveyor.survey(goal, start).ok_or(Failure::Unreachable { robot })?;
            Ok(Robot { start, goal, depart, compass, distance, alone: depart + distance })
        };
        let robots: Vec<Result<Robot, Failure>> =
            jobs.par_iter().enumerate().map_init(|| Surveyor::new(&grid), survey).collect();
        let robots = robots.into_iter().collect::<Result<_, _>>()?;

        let (mut closed_cells, mut closed_edges) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for closure in &floor.closures {
            let (cell, Steps { first, last }) = (grid.cell(closure.place), closure.steps);
            match closure.edge.map(|axis| Edge { low: cell, axis }) {
                Some(edge) if grid.has_edge(edge) => closed_edges.entry(edge).or_default().push(closure.steps),
                // A robot may be on the cell at the step before the closure, and then holds it for its margin.
                None if cell.is_in(&grid.open) => {
                    closed_cells
                        .entry(cell)
                        .or_default()
                        .push(Steps { first: first + margin, last: last.max(first + margin) });
                }
                _ => {}
            }
        }
        closed_cells.values_mut().chain(closed_edges.values_mut()).for_each(join);
        let changes = closed_cells.values().chain(closed_edges.values()).flatten().map(|steps| steps.last_change());
        let settled = changes.chain(jobs.iter().map(|job| job.depart)).max().unwrap_or(0);
        Ok(Problem { grid, robots, margin, closed_cells, closed_edges, settled, horizon: floor.horizon })
    }

    pub(crate) fn robot(&self, id: RobotId) -> &Robot {
        &self.robots[id.index()]
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = RobotId> + use<> {
        (0..self.robots.len() as u32).map(RobotId)
    }

    /// Whether any closure is not permanent, or may come after the horizon.
    pub(crate) fn has_schedule(&self) -> bool {
        !self.closed_cells.is_empty() || !self.closed_edges.is_empty() || self.horizon < NO_HORIZON
    }

    /// The steps for which a robot holds a cell that it is on for `steps`.
    pub(crate) fn held(&self, steps: Steps) -> Steps {
        Steps { first: steps.first, last: (steps.last + self.margin).min(FOREVER) }
    }

    /// Whether a closure keeps robots off `cell` at any of `steps`.
    pub(crate) fn is_closed(&self, cell: Cell, steps: Steps) -> bool {
        let held = self.held(steps);
        self.closed_cells
            .get(&cell)
            .and_then(|all| first_not_over(all, held.first))
            .is_some_and(|next| next.first <= held.last)
    }

    /// The first step from `step` on at which a robot may set out from `cell` to `next`.
    pub(crate) fn edge_opens(&self, cell: Cell, next: Cell, step: Step) -> Step {
        let closed = self.closed_edges.get(&Edge::between(cell, next)).and_then(|all| first_not_over(all, step));
        closed.filter(|closed| closed.first <= step).map_or(step, |closed| closed.last + 1)
    }
}

fn check_ends(floor: &Floor, grid: &Grid, jobs: &[Job]) -> Result<(), Failure> {
    let mut taken = [HashMap::new(), HashMap::new()];
    for (robot, job) in jobs.iter().enumerate() {
        for (place, taken) in [job.start, job.goal].into_iter().zip(&mut taken) {
            if !floor.contains(place) || !grid.cell(place).is_in(&grid.open) {
                return Err(Failure::Unreachable { robot });
            }
            if let Some(other) = taken.insert(place, robot) {
                return Err(Failure::Shared { robots: [other, robot] });
            }
        }
    }
    Ok(())
}

/// Sorts spans, and joins those that overlap or meet.
fn join(spans: &mut Vec<Steps>) {
    join_windows(spans, 0, |steps| [steps.first, steps.last + 1], |[first, end]| Steps { first, last: end - 1 });
}

fn first_not_over(spans: &[Steps], step: Step) -> Option<Steps> {
    spans.get(spans.partition_point(|span| span.last < step)).copied()
}
