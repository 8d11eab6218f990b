//! The text files in which MAPF solvers write their plans.
//!
//! LaCAM and pibt2 write a line for each step, `t:(x,y),(x,y),...`, under lines `key=value`. MAPF-LNS2, EECBS and PBS
//! write a line for each agent, `Agent 0:(row,column)->(row,column)->...`.

use tobs::{Obstacle, Point, Scene};

use super::agent::{self, Agent};
use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::number::parse_number;
use crate::syntax::text::{Line, lines};

const SEPARATORS: [char; 3] = [',', ';', '\t'];
/// How far down a plan must show what it is.
const MOST_PREAMBLE_LINES: usize = 100;

fn is_filler(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(&c)
}

/// The step and the cells of a line `t:(x,y),...`.
fn split_step(line: &str) -> Option<(u64, &str)> {
    let (step, cells) = line.split_once(':')?;
    step.trim_end().parse().ok().zip(Some(cells.trim_start()).filter(|cells| cells.starts_with('(')))
}

/// The number and the cells of a line `Agent 0:(row,column)->...`.
fn split_route(line: &str) -> Option<(u64, &str)> {
    let rest = line.get(5..).filter(|_| line[..5].eq_ignore_ascii_case("agent"))?;
    let (number, cells) = rest.split_once(':')?;
    number.trim().parse().ok().zip(Some(cells.trim_start()))
}

fn is_route(line: &Line) -> bool {
    split_route(line.text).is_some_and(|(_, cells)| cells.starts_with('(') || cells.contains("->"))
}

/// The value in a solver's line `key=value`.
fn setting<'a>(line: &Line<'a>, key: &str) -> Option<&'a str> {
    line.text
        .split_once('=')
        .filter(|(name, _)| name.trim_end().eq_ignore_ascii_case(key))
        .map(|(_, value)| value.trim())
}

fn is_preamble(line: &Line) -> bool {
    !line.text.starts_with(|c: char| c.is_ascii_digit() || c == '(') && !is_route(line)
}

pub(super) fn is_plan(text: &str) -> bool {
    let top = || lines(text).take(MOST_PREAMBLE_LINES);
    let is_solver_log = |key| top().take_while(is_preamble).any(|line| setting(&line, key).is_some());
    top().find(|line| !is_preamble(line)).is_some_and(|line| split_step(line.text).is_some() || is_route(&line))
        || is_solver_log("solved") && is_solver_log("agents")
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Scene> {
    let preamble = || lines(text).take_while(is_preamble);
    let says_unsolved = |line: &Line| setting(line, "solved").is_some_and(|value| value.starts_with(['0', 'f', 'F']));
    let unsolved = preamble().find(says_unsolved);
    // pibt2 lists the tasks of pickup and delivery above the steps, in lines that begin with a number too.
    let has_tasks = preamble().any(|line| setting(&line, "task").is_some());
    let is_above_steps = |line: &Line| if has_tasks { split_step(line.text).is_none() } else { is_preamble(line) };
    let is_content = |line: &Line| !line.text.starts_with('#') && !line.text.chars().all(is_filler);
    let mut body = lines(text).skip_while(is_above_steps).filter(is_content).peekable();
    let is_by_agent = match (body.peek(), unsolved) {
        (None, Some(line)) => {
            let remedy = "run the solver again with more time or fewer agents";
            return Err(Error::new("the solver found no plan (solved=0)", remedy).at_line(line.number));
        }
        (None, None) => {
            return Err(Error::new("the solver's log holds no steps", "run the solver again without its short log"));
        }
        (Some(first), _) => is_route(first),
    };
    if let Some(line) = unsolved {
        let consequence = "so each agent is taken to stay for ever where the plan breaks off";
        context.warn(&format!("line {}: the solver did not finish (solved=0), {consequence}", line.number));
    }
    let (mut agents, mut obstacles) = (Vec::new(), Vec::new());
    for line in body {
        let read = if is_by_agent {
            read_route(line, &mut obstacles, context)
        } else {
            read_step(line, &mut agents, &mut obstacles, context)
        };
        read.map_err(|error| error.at_line(line.number))?;
        context.poll(line.number, size_of_val(&obstacles[..]))?;
    }
    agents.into_iter().try_for_each(|agent| agent.park(&mut obstacles, context))?;
    Ok(agent::scene(obstacles))
}

fn malformed(text: &str, form: &str) -> Error {
    Error::new(format!("cannot read {}", quoted(text)), format!("write each {form}"))
}

/// The first two numbers in the brackets at the start of `text`, and what follows the brackets.
#[inline]
fn split_cell<'a>(text: &'a str, form: &str) -> Result<(Point, &'a str)> {
    let parts = text.strip_prefix('(').and_then(|rest| {
        let (x, mark, rest) = split_field(rest)?;
        let (y, mut last_mark, mut rest) = split_field(rest).filter(|_| mark != b')')?;
        while last_mark != b')' {
            (_, last_mark, rest) = split_field(rest)?;
        }
        Some((x, y, rest))
    });
    let (x, y, after) = parts.ok_or_else(|| malformed(text, form))?;
    Ok((Point::new(parse_number(x)?, parse_number(y)?), after))
}

/// A field within brackets, the separator or closing bracket that ends it, and what follows that.
#[inline]
fn split_field(text: &str) -> Option<(&str, u8, &str)> {
    let end = text.bytes().position(|byte| matches!(byte, b',' | b';' | b'\t' | b'(' | b')'))?;
    let mark = Some(text.as_bytes()[end]).filter(|&mark| mark != b'(')?;
    Some((&text[..end], mark, &text[end + 1..]))
}

fn read_step(line: Line, agents: &mut Vec<Agent>, obstacles: &mut Vec<Obstacle>, context: &mut Context) -> Result<()> {
    const FORM: &str = "step as t:(x,y),(x,y),...";
    let (step, mut rest) = split_step(line.text).ok_or_else(|| malformed(line.text, FORM))?;
    let mut cells = Vec::with_capacity(agents.len());
    while !rest.is_empty() {
        let (cell, mut after) = split_cell(rest, FORM)?;
        // pibt2 adds the agent's target and task, as in `(3,0)->(3,1):7`. The task is -1 when it has none.
        if let Some(target) = after.strip_prefix("->") {
            let task = split_cell(target, FORM)?.1.strip_prefix(':').ok_or_else(|| malformed(rest, FORM))?;
            after = task.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
        }
        context.push(&mut cells, cell)?;
        rest = after.trim_start_matches(is_filler);
    }
    if agents.is_empty() {
        agents.extend((0..cells.len()).map(|index| Agent::new(format!("agent {index}"))));
    } else if cells.len() != agents.len() {
        let cause = format!("the step has {} agents, but the first has {}", cells.len(), agents.len());
        return Err(Error::new(cause, "list every agent in every step"));
    }
    agents
        .iter_mut()
        .zip(cells)
        .try_for_each(|(agent, cell)| agent.visit(cell, step.into(), line.number, obstacles, context))
}

fn read_route(line: Line, obstacles: &mut Vec<Obstacle>, context: &mut Context) -> Result<()> {
    const FORM: &str = "route as Agent 0:(row,column)->(row,column)->...";
    let (number, mut rest) = split_route(line.text).ok_or_else(|| malformed(line.text, FORM))?;
    let mut agent = Agent::new(format!("agent {number}"));
    for step in 0_u64.. {
        if rest.is_empty() {
            break;
        }
        let (row_first, after) = split_cell(rest, FORM)?;
        agent.visit(Point::new(row_first.y, row_first.x), step.into(), line.number, obstacles, context)?;
        let after = after.trim_start();
        rest = after.strip_prefix("->").unwrap_or(after).trim_start_matches(is_filler);
    }
    agent.park(obstacles, context)
}
