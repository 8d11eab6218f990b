//! Other agents' routes on a grid, in whichever format they come.

use tobs::{Number, Obstacle, Point, Rect, Scene, Shape, Size, Window};

use crate::context::Context;
use crate::error::{Error, Result, quoted};

/// How many stays are compared with the walls of the map. If x and y are swapped, many of them lie in walls.
const SAMPLED_STAYS: usize = 256;

/// One agent's route, which becomes an obstacle for each stay on a cell.
///
/// On a cell at step t, it blocks that cell during `[t - 1, t + 1]`. It blocks its last cell for ever.
pub(super) struct Agent {
    name: String,
    stay: Option<Stay>,
}

struct Stay {
    cell: Point,
    first: Number,
    last: Number,
    line: usize,
}

impl Agent {
    pub(super) fn new(name: String) -> Agent {
        Agent { name, stay: None }
    }

    /// The agent is on `cell` at `step`. Over steps that are left out, it waits where it was.
    pub(super) fn visit(
        &mut self,
        cell: Point,
        step: Number,
        line: usize,
        into: &mut Vec<Obstacle>,
        context: &mut Context,
    ) -> Result<()> {
        match &mut self.stay {
            Some(stay) if step <= stay.last => {
                return Err(Error::new(
                    format!("step {step} follows step {}", stay.last),
                    "list the steps in rising order",
                ));
            }
            Some(stay) if stay.cell == cell => stay.last = step,
            stay => {
                let gap = |a: Number, b: Number| (a.picos() - b.picos()).abs();
                let is_apart = |from: &Point| gap(cell.x, from.x) + gap(cell.y, from.y) > Number::ONE.picos();
                if let Some(from) = stay.as_ref().map(|stay| stay.cell).filter(is_apart) {
                    context.warn_once("jump", || {
                        let (name, assumed) = (quoted(&self.name), "the cells between are not blocked");
                        let jump = format!("{name} jumps from {from} to {cell} at step {step}");
                        format!("line {line}: {jump}, and {assumed}; list every step")
                    });
                }
                self.leave(Some(step), into, context)?;
                self.stay = Some(Stay { cell, first: step, last: step, line });
            }
        }
        Ok(())
    }

    /// Ends the route.
    pub(super) fn park(mut self, into: &mut Vec<Obstacle>, context: &mut Context) -> Result<()> {
        if self.stay.is_none() {
            let advice = "so it blocks nothing; check that the solver found a plan";
            context.warn_once("no route", || format!("{} has no route, {advice}", quoted(&self.name)));
        }
        self.leave(None, into, context)
    }

    fn leave(&mut self, gone: Option<Number>, into: &mut Vec<Obstacle>, context: &Context) -> Result<()> {
        let Some(stay) = self.stay.take() else { return Ok(()) };
        let window = Window::with_ends(Some(stay.first - Number::ONE), gone);
        let obstacle = Obstacle::cells(stay.cell, stay.cell).with_windows([window]).with_id(&self.name);
        context.push(into, obstacle.with_source(context.source.at_line(stay.line)))
    }
}

/// A plan that is itself the scene has the robot of a grid, and no bounds.
pub(super) fn scene(obstacles: Vec<Obstacle>) -> Scene {
    Scene::new().with_robot(Size::CELL).with_obstacles(obstacles)
}

/// A stay of an agent, and its cell.
#[derive(Clone, Copy)]
struct Visit<'a> {
    obstacle: &'a Obstacle,
    cell: Point,
}

/// Warns if an agent among `obstacles` is outside `map` or in one of its walls, as in a plan for another map.
pub(crate) fn check_against(map: &Scene, obstacles: &[Obstacle], context: &mut Context) {
    let visits = obstacles.iter().filter_map(|obstacle| match obstacle.shape() {
        Shape::Cells(cells) if obstacle.id().is_some() => Some(Visit { obstacle, cell: cells.min() }),
        _ => None,
    });
    let outside = map.bounds().and_then(|bounds| visits.clone().find(|visit| !bounds.contains(visit.cell)));
    let mut sample: Vec<_> = visits.step_by(obstacles.len().div_ceil(SAMPLED_STAYS).max(1)).collect();
    sample.sort_by_key(|visit| visit.cell.x);
    let inside = |cells: &Rect| {
        let from_left = &sample[sample.partition_point(|visit| visit.cell.x < cells.min().x)..];
        from_left.iter().take_while(|visit| visit.cell.x <= cells.max().x).find(|visit| cells.contains(visit.cell))
    };
    let mut walls = map.obstacles().iter().filter(|obstacle| obstacle.windows().is_none() && obstacle.risk().is_none());
    let mut blocked =
        || walls.find_map(|wall| if let Shape::Cells(cells) = wall.shape() { inside(cells) } else { None });
    let found = outside.map(|visit| (visit, "off the map"));
    if let Some((Visit { obstacle, cell }, place)) = found.or_else(|| blocked().map(|&visit| (visit, "a blocked cell")))
    {
        let line = obstacle.source().and_then(|source| source.line()).unwrap_or(1);
        let name = quoted(obstacle.id().unwrap_or_default());
        let remedy = "check that the plan is for this map, and that x and y are not swapped";
        context.warn(&format!("line {line}: {name} is on {cell}, which is {place}; {remedy}"));
    }
}
