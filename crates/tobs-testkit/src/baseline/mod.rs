//! The usual grid planners, to race against. Each prepares once and reuses its tables between trips.
//!
//! They find the arrival alone and keep no path, which is to their advantage.

mod queue;
mod sipp;
mod space_time;
mod timetable;
mod vertex_grid;

pub use sipp::Sipp;
pub use space_time::SpaceTime;
pub use vertex_grid::VertexGrid;

use crate::grid::Trip;

/// A planner on a 4-connected grid.
pub trait Baseline {
    /// The step at which the robot arrives; `None` if it finds no way, or the start is blocked.
    fn arrival(&mut self, trip: Trip) -> Option<u32>;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Cell, Closure, Grid, Plan, Rule, Traffic};
    use crate::{Rng, cases, reference};

    /// For random trips on random grids, what `prepare`'s planner answers and the true arrival.
    fn answers<B: Baseline>(closures: usize, prepare: fn(&Grid) -> B) -> Vec<[Option<u32>; 2]> {
        let mut answers = Vec::new();
        for seed in 0..cases(300) {
            let rng = &mut Rng::new(seed);
            let (width, sparseness) = (rng.pick(&[4, 9, 36]), rng.pick(&[4, 10, 200]));
            let grid = Grid::from_fn(width, 7, |_| !rng.one_in(sparseness));
            let count = rng.range(0, closures as i64) as usize;
            let grid = grid.with_closures(rng, count, 2 * width);
            let mut planner = prepare(&grid);
            for _ in 0..4 {
                let mut cell = || Cell { x: rng.range(0, i64::from(width) - 1) as u32, y: rng.range(0, 6) as u32 };
                let trip = Trip { from: cell(), to: cell() };
                let case = grid.case(trip);
                let truth = reference::arrival(&case.scene, &case.query).map(|ticks| ticks as u32 / 2);
                answers.push([planner.arrival(trip), truth]);
            }
        }
        answers
    }

    #[test]
    fn sipp_is_exact() {
        assert_eq!(answers(80, Sipp::new).iter().position(|[found, truth]| found != truth), None);
    }

    #[test]
    fn sipp_is_exact_among_agents_under_both_rules() {
        for seed in 0..cases(300) {
            let rng = &mut Rng::new(seed);
            let grid = Grid::from_fn(rng.pick(&[4, 9]), rng.pick(&[1, 2, 6]), |_| !rng.one_in(8));
            let (agents, rule) = (rng.pick(&[1, 3, 12]), rng.pick(&[Rule::Classic, Rule::Safe]));
            let plan = Plan::wandering(rng, &grid, agents, 15);
            let (mut sipp, truth) = (Sipp::among(&grid, &plan, rule), Traffic::new(&grid, &plan, rule));
            for trip in grid.trips(rng, 6) {
                assert_eq!(sipp.arrival(trip), truth.arrival(trip, false), "seed {seed}, {trip:?}");
            }
        }
    }

    #[test]
    fn space_time_search_is_exact() {
        assert_eq!(answers(80, SpaceTime::new).iter().position(|[found, truth]| found != truth), None);
    }

    #[test]
    fn the_vertex_grid_is_exact_without_closures() {
        assert_eq!(answers(0, VertexGrid::new).iter().position(|[found, truth]| found != truth), None);
    }

    #[test]
    fn the_vertex_grid_is_never_early() {
        let early = |pair: &[Option<u32>; 2]| pair[0].unwrap_or(u32::MAX) < pair[1].unwrap_or(u32::MAX);
        assert_eq!(answers(80, VertexGrid::new).iter().position(early), None);
    }

    #[test]
    fn the_vertex_grid_fails_where_the_robot_must_come_back() {
        let cell = |x| Cell { x, y: 0 };
        let closure = |x, appear, disappear| Closure { lo: cell(x), hi: cell(x), appear, disappear };
        let corridor = Grid { closures: vec![closure(1, 3, 5), closure(2, 1, 8)], ..Grid::from_fn(4, 1, |_| true) };
        let trip = Trip { from: cell(0), to: cell(3) };
        assert_eq!(Sipp::new(&corridor).arrival(trip), Some(10));
        assert_eq!(VertexGrid::new(&corridor).arrival(trip), None);
    }
}
