//! Robots in a bare corridor or ring keep their order. A search would take very long to find that out.

use foldhash::HashMap;

use super::Part;
use crate::failure::Failure;
use crate::grid::Cell;
use crate::problem::{Problem, RobotId};

/// Fails if `part` has no fork, and its robots' goals lie in another order than their starts.
pub(super) fn check(problem: &Problem, part: &Part) -> Result<(), Failure> {
    let grid = &problem.grid;
    if part.cells.iter().any(|&cell| grid.neighbours(cell).count() > 2) {
        return Ok(());
    }
    let end = part.cells.iter().copied().find(|&cell| grid.neighbours(cell).count() < 2);
    let (mut along, mut next) = (HashMap::<Cell, usize>::default(), end.or(part.cells.first().copied()));
    while let Some(cell) = next {
        along.insert(cell, along.len());
        next = grid.neighbours(cell).find(|next| !along.contains_key(next));
    }

    let mut robots = part.robots.clone();
    robots.sort_by_key(|&id| along[&problem.robot(id).start]);
    let goal = |&id: &RobotId| along[&problem.robot(id).goal];
    if end.is_none() {
        // A ring can turn, so any robot may be the first.
        let first = (0..robots.len()).min_by_key(|&index| goal(&robots[index]));
        robots.rotate_left(first.unwrap_or(0));
    }
    match robots.windows(2).find(|pair| goal(&pair[0]) > goal(&pair[1])) {
        None => Ok(()),
        Some(pair) => {
            let (robot, other) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            let place = grid.place(problem.robot(robot).start);
            Err(Failure::Stuck { robot: robot.index(), other: Some(other.index()), place, is_certain: true })
        }
    }
}
