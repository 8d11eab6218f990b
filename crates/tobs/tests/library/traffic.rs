//! A robot among the plans of other agents, against a breadth-first search by the rules as they are worded.

use tobs::{
    Agent, ArrivalMap, Error, Flaw, Number, Obstacle, Path, Planner, Query, QueryError, Rect, Scene, SceneError, Size,
    TrafficRule, ViolationKind, Visit, Waypoint,
};
use tobs_testkit::grid::{Cell, Grid, Plan, Rule, Traffic, Trip};
use tobs_testkit::{Rng, cases};

use crate::support::{arrival, fastest};

/// A random grid with closures and wandering agents.
pub(crate) struct Crowd {
    pub(crate) grid: Grid,
    pub(crate) plan: Plan,
    pub(crate) rule: Rule,
}

impl Crowd {
    pub(crate) fn random(rng: &mut Rng) -> Crowd {
        let (width, height) = rng.pick(&[(3, 3), (6, 1), (9, 2), (7, 6), (20, 3), (2, 19), (18, 18)]);
        let (sparseness, closures) = (rng.pick(&[5, 12, 1000]), rng.pick(&[0, 0, 6]));
        let grid = Grid::from_fn(width, height, |_| !rng.one_in(sparseness)).with_closures(rng, closures, 30);
        let (agents, steps) = (1 + (width * height) as usize / rng.pick(&[4, 8, 30]), rng.pick(&[3, 20, 80]));
        let plan = Plan::wandering(rng, &grid, agents, steps);
        Crowd { grid, plan, rule: rng.pick(&[Rule::Classic, Rule::Safe]) }
    }

    pub(crate) fn scene(&self) -> Scene {
        let Crowd { grid, plan, rule } = self;
        let at = |cell: Cell| (cell.x, cell.y);
        let cells = (0..grid.height).flat_map(|y| (0..grid.width).map(move |x| Cell { x, y }));
        let walls = cells.filter(|&cell| !grid.is_free(cell)).map(|cell| Obstacle::cells(at(cell), at(cell)));
        let closures = grid.closures.iter().map(|c| Obstacle::cells(at(c.lo), at(c.hi)).during(c.appear, c.disappear));
        let rule = if *rule == Rule::Classic { TrafficRule::Classic } else { TrafficRule::Safe };
        let agents = (0..plan.last.len() as u32).map(|agent| {
            let entries = plan.entries.iter().filter(|entry| entry.agent == agent);
            let visits =
                entries.map(|entry| Visit { x: entry.cell.x as i32, y: entry.cell.y as i32, step: entry.step });
            Obstacle::agent(Agent::new(visits, rule))
        });
        floor(grid.width, grid.height).with_obstacles(walls.chain(closures).chain(agents))
    }
}

pub(crate) fn floor(width: u32, height: u32) -> Scene {
    let far = (f64::from(width) - 0.5, f64::from(height) - 0.5);
    Scene::new().with_robot(Size::CELL).with_bounds(Rect::new((-0.5, -0.5), far))
}

pub(crate) fn query(trip: Trip) -> Query {
    Query::new((trip.from.x, trip.from.y), (trip.to.x, trip.to.y))
}

/// The cell of `path` at each step. Every waypoint must be on a cell and a step.
fn steps(path: &Path) -> Vec<Cell> {
    let whole = |value: Number| value.to_i64().unwrap_or_else(|| panic!("{value} is not whole in {path:?}"));
    let points: Vec<[i64; 3]> = path.waypoints().iter().map(|to| [to.at.x, to.at.y, to.time].map(whole)).collect();
    let mut cells = vec![Cell { x: points[0][0] as u32, y: points[0][1] as u32 }];
    for pair in points.windows(2) {
        let on = |axis: usize, gone: i64| (pair[0][axis] + gone * (pair[1][axis] - pair[0][axis]).signum()) as u32;
        cells.extend((1..=pair[1][2] - pair[0][2]).map(|gone| Cell { x: on(0, gone), y: on(1, gone) }));
    }
    cells
}

/// Asks `planner` for `trip`, and holds its arrival and each step of its path against `truth`.
pub(crate) fn judge(planner: &Planner, truth: &Traffic, trip: Trip, stay: bool, seed: u64) {
    let (query, case) = (query(trip).staying(stay), format!("seed {seed}, {trip:?}, stay {stay}"));
    if !truth.is_free(trip.from, 0) {
        return assert!(matches!(planner.fastest(query), Err(Error::Query(QueryError::StartInside { .. }))), "{case}");
    }
    let path = fastest(planner, query);
    assert_eq!(path.as_ref().map(Path::arrival), truth.arrival(trip, stay).map(Number::from), "{case}");
    for (pair, step) in path.iter().map(steps).collect::<Vec<_>>().concat().windows(2).zip(1..) {
        assert!(truth.allows(pair[0], pair[1], step), "{case}: step {step} of {path:?}");
    }
}

#[test]
fn the_checker_takes_just_the_steps_that_the_rule_allows() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let crowd = Crowd::random(rng);
        let (planner, truth) =
            (Planner::new(crowd.scene()).unwrap(), Traffic::new(&crowd.grid, &crowd.plan, crowd.rule));
        let cells = Plan::wandering(rng, &crowd.grid, 1, 12).rows().concat();
        if cells.is_empty() {
            continue;
        }
        let path: Vec<Waypoint> =
            cells.iter().zip(0..).map(|(cell, step)| Waypoint::new((cell.x, cell.y), step)).collect();
        let is_legal =
            |(pair, step): (&[Cell], u32)| truth.is_free(cells[0], 0) && truth.allows(pair[0], pair[1], step);
        let first_bad = cells.windows(2).zip(1..).position(|leg| !is_legal(leg));
        assert_eq!(planner.check(&path).unwrap().map(|violation| violation.leg), first_bad, "seed {seed}");
    }
}

#[test]
fn a_saved_map_knows_the_rule() {
    for seed in 0..cases(40).min(5000) {
        let rng = &mut Rng::new(seed);
        let crowd = Crowd::random(rng);
        let (planner, truth) =
            (Planner::new(crowd.scene()).unwrap(), Traffic::new(&crowd.grid, &crowd.plan, crowd.rule));
        for trip in crowd.grid.trips(rng, 2).into_iter().filter(|trip| truth.is_free(trip.from, 0)) {
            let map = ArrivalMap::build(&planner, query(trip).start).unwrap();
            let path = map.path(query(trip).goal).unwrap();
            assert_eq!(path.as_ref().map(Path::arrival), truth.arrival(trip, false).map(Number::from), "seed {seed}");
            assert_eq!(path.and_then(|path| planner.check(path.waypoints()).unwrap()), None, "seed {seed}");
        }
    }
}

fn corridor(cells: &[(i32, u32)], rule: TrafficRule) -> Result<Planner, Error> {
    let agent = Agent::new(cells.iter().map(|&(x, step)| Visit { x, y: 0, step }), rule);
    Planner::new(floor(5, 1).with_obstacles([Obstacle::agent(agent).with_id("other")]))
}

#[test]
fn a_swap_is_a_collision_with_the_agent() {
    let planner = corridor(&[(1, 0), (0, 1)], TrafficRule::Classic).unwrap();
    let violation = planner.check(&[Waypoint::new((0, 0), 0), Waypoint::new((1, 0), 1)]).unwrap().unwrap();
    assert!(matches!(violation.kind, ViolationKind::Collision(name) if name.id() == Some("other")));
    assert_eq!(arrival(&planner, Query::new((0, 0), (3, 0))), None);
}

#[test]
fn no_robot_sets_out_from_under_an_agent_that_is_about_to_leave() {
    let planner = corridor(&[(1, 0), (0, 4)], TrafficRule::Classic).unwrap();
    let leaving = |step: u32| planner.summary(Query::new((1, 0), (3, 0)).departing(step));
    assert!(matches!(leaving(3), Err(Error::Query(QueryError::StartInside { .. }))));
    assert_eq!(leaving(4).unwrap().summary().unwrap().arrival, 6.into());
}

#[test]
fn an_agent_means_the_same_far_from_the_origin_and_at_another_speed() {
    for (x, step, speed, time) in [(2_000_000_000, 4_000_000_000, 1, 7.0), (0, 0, 2, 5.5), (0, 4_000_000_000, 2, 5.5)] {
        // The agent leaves the corridor by a jump, and its cell is blocked until then.
        let visits = [Visit { x: x + 2, y: 0, step }, Visit { x: x + 2, y: 5, step: step + 4 }];
        let bounds = Rect::new((f64::from(x) - 0.5, -0.5), (f64::from(x) + 4.5, 0.5));
        let scene = Scene::new().with_robot(Size::CELL).with_bounds(bounds).with_speed(speed).with_depart(step);
        let planner = Planner::new(scene.with_obstacles([Obstacle::agent(Agent::new(visits, TrafficRule::Safe))]));
        let time = Number::from(step) + Number::from(time);
        assert_eq!(arrival(&planner.unwrap(), Query::new((x, 0), (x + 4, 0))), Some(time));
    }
}

#[test]
fn a_faulty_agent_is_refused() {
    let flaw = |result: Result<Planner, Error>| match result {
        Err(Error::Scene(SceneError::Obstacle { flaw, .. })) => flaw,
        other => panic!("{other:?}"),
    };
    assert_eq!(flaw(corridor(&[], TrafficRule::Safe)), Flaw::NoPoints("agent"));
    assert_eq!(flaw(corridor(&[(0, 2), (1, 2)], TrafficRule::Safe)), Flaw::TimeNotRising("agent", 2.into()));
    let timed = Obstacle::agent(Agent::new([Visit { x: 0, y: 0, step: 0 }], TrafficRule::Safe)).during(0, 5);
    assert_eq!(flaw(Planner::new(floor(2, 2).with_obstacles([timed]))), Flaw::ScheduledAgent);
}
