//! Turns a plan in which robots follow each other closely into one under the safe rule.

use crate::floor::Step;
use crate::grid::PerCell;
use crate::problem::Problem;
use crate::route::{Route, Visit};

/// A robot's move from one of its visits to the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    step: Step,
    robot: usize,
    /// The visit that it leads to.
    visit: usize,
}

/// The same moves, each as soon as its cell has been empty for a step. Robots come to each cell in the same order.
///
/// The floor must have no schedule, and no robots may move round a ring at one step.
pub(super) fn spaced(problem: &Problem, routes: &[Route]) -> Vec<Route> {
    let moves_of = |robot: usize| {
        let visits = routes[robot].visits.iter().enumerate().skip(1);
        visits.map(move |(visit, &Visit { step, .. })| Move { step, robot, visit })
    };
    let mut moves: Vec<Move> = (0..routes.len()).flat_map(moves_of).collect();
    moves.sort_unstable();

    let mut spaced: Vec<Vec<Visit>> = routes.iter().map(|route| vec![route.visits[0]]).collect();
    let (mut standing, mut opens) = (PerCell::new(&problem.grid, None), PerCell::new(&problem.grid, 0));
    problem.robots.iter().enumerate().for_each(|(index, robot)| standing[robot.start] = Some(index));
    let mut train = Vec::new();
    for Move { robot, visit, .. } in moves {
        // Robots that follow each other at one step form a train, which moves from its head backward.
        train.extend(Some(robot).filter(|&robot| spaced[robot].len() == visit));
        while let Some(&robot) = train.last() {
            let cell = routes[robot].visits[spaced[robot].len()].cell;
            if let Some(ahead) = standing[cell] {
                train.push(ahead);
                continue;
            }
            let before = spaced[robot][spaced[robot].len() - 1];
            let step = opens[cell].max(before.step.max(problem.robots[robot].depart) + 1);
            (standing[before.cell], opens[before.cell], standing[cell]) = (None, step + 1, Some(robot));
            spaced[robot].push(Visit { cell, step });
            train.pop();
        }
    }
    spaced.into_iter().map(Route::new).collect()
}
