//! The first plan in a crowd: a search over the places of all robots at once.

mod corridor;
mod search;
mod shuffle;
mod spacing;
mod swap;

use fastrand::Rng;
use tobs_geom::Budget;

use crate::failure::Failure;
use crate::grid::{Cell, PerCell};
use crate::problem::{Problem, RobotId};
use crate::route::Route;
use shuffle::Shuffler;

/// A connected part of the floor, and the robots on it.
pub(crate) struct Part {
    cells: Vec<Cell>,
    robots: Vec<RobotId>,
}

/// The parts that have robots, those with the fewest first. It fails if robots would have to pass in a corridor.
pub(crate) fn parts(problem: &Problem) -> Result<Vec<Part>, Failure> {
    let (grid, mut parts) = (&problem.grid, Vec::<Part>::new());
    let mut part_of = PerCell::new(grid, None::<u32>);
    for id in problem.ids() {
        let start = problem.robot(id).start;
        if let Some(part) = part_of[start] {
            parts[part as usize].robots.push(id);
            continue;
        }
        let (part, mut cells, mut done) = (Some(parts.len() as u32), vec![start], 0);
        part_of[start] = part;
        while let Some(&cell) = cells.get(done) {
            cells.extend(grid.neighbours(cell).filter(|&next| std::mem::replace(&mut part_of[next], part).is_none()));
            done += 1;
        }
        parts.push(Part { cells, robots: vec![id] });
    }
    parts.sort_by_key(|part| part.robots.len());
    parts.iter().try_for_each(|part| corridor::check(problem, part))?;
    Ok(parts)
}

/// A route for each robot. The parts are searched one by one, so that a hopeless small one is soon found out.
pub(crate) fn plan(problem: &Problem, parts: &[Part], rng: &mut Rng, budget: &Budget) -> Result<Vec<Route>, Failure> {
    let mut routes: Vec<Route> = problem.robots.iter().map(|robot| robot.standing()).collect();
    let mut shuffler = Shuffler::new(problem, rng.fork());
    for part in parts {
        let found = search::routes(&mut shuffler, &part.robots, rng, budget)?;
        part.robots.iter().zip(found).for_each(|(id, route)| routes[id.index()] = route);
    }
    Ok(if shuffler.needs_spacing() { spacing::spaced(problem, &routes) } else { routes })
}
