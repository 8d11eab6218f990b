//! Other agents' plans on a grid, and their usual text form: lines `t:(x,y),(x,y),...`.

use tobs::{Number, Obstacle, Point, Scene, Size, Window};

use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::number::parse_number;
use crate::syntax::text::{Line, lines};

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
        context: &Context,
    ) -> Result<()> {
        match &mut self.stay {
            Some(stay) if step <= stay.last => {
                return Err(Error::new(
                    format!("step {step} follows step {}", stay.last),
                    "list the steps in rising order",
                ));
            }
            Some(stay) if stay.cell == cell => stay.last = step,
            _ => {
                self.leave(Some(step), into, context)?;
                self.stay = Some(Stay { cell, first: step, last: step, line });
            }
        }
        Ok(())
    }

    /// Ends the route.
    pub(super) fn park(mut self, into: &mut Vec<Obstacle>, context: &Context) -> Result<()> {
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

const SEPARATORS: [char; 3] = [',', ';', '\t'];

fn is_filler(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(&c)
}

/// The step and the cells of a line `t:(x,y),...`.
fn split_step(line: &str) -> Option<(u64, &str)> {
    let (step, cells) = line.split_once(':')?;
    step.trim_end().parse().ok().zip(Some(cells.trim_start()).filter(|cells| cells.starts_with('(')))
}

/// Solvers write `key=value` lines above the steps.
fn is_preamble(line: &Line) -> bool {
    !line.text.starts_with(|c: char| c.is_ascii_digit() || c == '(')
}

pub(super) fn is_plan(text: &str) -> bool {
    lines(text).take(100).find(|line| !is_preamble(line)).is_some_and(|line| split_step(line.text).is_some())
}

pub(super) fn read(text: &str, context: &Context) -> Result<Scene> {
    let (mut agents, mut obstacles) = (Vec::new(), Vec::new());
    for line in lines(text)
        .skip_while(is_preamble)
        .filter(|line| !line.text.starts_with('#') && !line.text.chars().all(is_filler))
    {
        read_step(line, &mut agents, &mut obstacles, context).map_err(|error| error.at_line(line.number))?;
    }
    agents.into_iter().try_for_each(|agent| agent.park(&mut obstacles, context))?;
    Ok(scene(obstacles))
}

fn read_step(line: Line, agents: &mut Vec<Agent>, obstacles: &mut Vec<Obstacle>, context: &Context) -> Result<()> {
    let malformed =
        |text: &str| Error::new(format!("cannot read {}", quoted(text)), "write each step as t:(x,y),(x,y),...");
    let (step, mut rest) = split_step(line.text).ok_or_else(|| malformed(line.text))?;
    let mut cells = Vec::with_capacity(agents.len());
    while !rest.is_empty() {
        let (inside, after) =
            rest.strip_prefix('(').and_then(|rest| rest.split_once(')')).ok_or_else(|| malformed(rest))?;
        let mut fields = inside.split(SEPARATORS);
        let (x, y) =
            fields.next().zip(fields.next()).filter(|_| !inside.contains('(')).ok_or_else(|| malformed(rest))?;
        context.push(&mut cells, Point::new(parse_number(x)?, parse_number(y)?))?;
        rest = after.trim_start_matches(is_filler);
    }
    if agents.is_empty() {
        agents.extend((0..cells.len()).map(|index| Agent::new(format!("agent {index}"))));
    } else if cells.len() != agents.len() {
        let cause = format!("the step has {} agents, but the first has {}", cells.len(), agents.len());
        return Err(Error::new(cause, "list every agent in every step"));
    }
    context.poll(line.number, size_of_val(&obstacles[..]))?;
    agents
        .iter_mut()
        .zip(cells)
        .try_for_each(|(agent, cell)| agent.visit(cell, step.into(), line.number, obstacles, context))
}
