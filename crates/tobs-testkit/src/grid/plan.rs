//! The plans of other agents on a grid: their text, and two ways to make them up.

use std::fmt::Write;

use super::{BadFile, Cell, Grid};
use crate::Rng;

/// How near a robot may come to an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Not on one cell at one step, and no swap.
    Classic,
    /// Not on a cell that an agent is on at that step, the one before or the one after.
    Safe,
}

/// An agent gets to a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Its number.
    pub agent: u32,
    /// The first step at which it is there.
    pub step: u32,
    /// Where.
    pub cell: Cell,
}

/// Where each agent is at each step. After the last step they all stay where they are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// The number of steps, from step 0 on.
    pub steps: u32,
    /// By rising step.
    pub entries: Vec<Entry>,
    /// Where each agent ends.
    pub last: Vec<Cell>,
}

impl Plan {
    /// Adds a step at which the agents are on `cells`.
    pub fn push(&mut self, cells: &[Cell]) {
        self.last.resize(cells.len(), Cell { x: u32::MAX, y: u32::MAX });
        for ((last, &cell), agent) in self.last.iter_mut().zip(cells).zip(0..) {
            if std::mem::replace(last, cell) != cell {
                self.entries.push(Entry { agent, step: self.steps, cell });
            }
        }
        self.steps += 1;
    }

    /// For each step, the cell of each agent.
    pub fn rows(&self) -> Vec<Vec<Cell>> {
        let (mut row, mut entries) = (self.last.clone(), self.entries.iter().peekable());
        let row_at = |step| {
            while let Some(entry) = entries.next_if(|entry| entry.step == step) {
                row[entry.agent as usize] = entry.cell;
            }
            row.clone()
        };
        (0..self.steps).map(row_at).collect()
    }

    /// Reads the lines `t:(x,y),(x,y),` for every step from 0 on, and passes over all other lines.
    pub fn parse(text: &str) -> Result<Plan, BadFile> {
        let (mut plan, mut cells) = (Plan::default(), Vec::new());
        for (index, line) in text.lines().enumerate() {
            let Some((Ok(step), rest)) = line.split_once(':').map(|(step, rest)| (step.parse::<u32>(), rest)) else {
                continue;
            };
            cells.clear();
            let is_whole = read_cells(rest.as_bytes(), &mut cells).is_some();
            if !is_whole || step != plan.steps || step > 0 && cells.len() != plan.last.len() {
                return Err(BadFile::new(index + 1, format!("step {} with each agent as (x,y),", plan.steps)));
            }
            plan.push(&cells);
        }
        Ok(plan)
    }

    /// The lines `t:(x,y),(x,y),`.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (step, row) in self.rows().iter().enumerate() {
            write!(text, "{step}:").expect("a string takes any text");
            row.iter().for_each(|Cell { x, y }| write!(text, "({x},{y}),").expect("a string takes any text"));
            text.push('\n');
        }
        text
    }

    /// Up to `agents` that wander at random for `steps`, through each other too.
    pub fn wandering(rng: &mut Rng, grid: &Grid, agents: usize, steps: u32) -> Plan {
        let mut cells: Vec<Cell> = grid.trips(rng, agents).iter().map(|trip| trip.from).collect();
        let (mut plan, mut headings) = (Plan::default(), vec![0; cells.len()]);
        for _ in 0..steps {
            plan.push(&cells);
            for (cell, heading) in cells.iter_mut().zip(&mut headings) {
                if rng.one_in(3) {
                    *heading = rng.range(0, 4) as usize;
                }
                *cell = cell.neighbours().get(*heading).copied().filter(|&next| grid.is_free(next)).unwrap_or(*cell);
            }
        }
        plan
    }

    /// `agents` that drive from random cells to random goals and park there, under the classic rule.
    ///
    /// Each heads down the true distance to its goal, and steps aside when it is blocked. The plan ends when all have
    /// arrived, or after as many steps as the grid has rows and columns.
    pub fn driving(rng: &mut Rng, grid: &Grid, agents: usize) -> Plan {
        let mut places = grid.largest_part();
        rng.shuffle(&mut places);
        let (mut cells, goals) = (places[..agents].to_vec(), &places[agents..2 * agents]);
        let distances: Vec<Vec<u16>> = goals.iter().map(|&goal| distances_from(grid, goal)).collect();
        let (mut plan, mut open, mut headings) = (Plan::default(), grid.clone(), vec![0; agents]);
        cells.iter().for_each(|&cell| open.free[grid.index(cell)] = false);
        plan.push(&cells);
        while cells != goals && plan.steps < grid.width + grid.height {
            for agent in 0..agents {
                let (cell, distance) = (cells[agent], |cell: Cell| distances[agent][grid.index(cell)]);
                let first = if rng.one_in(8) { rng.range(0, 3) as usize } else { headings[agent] };
                let ways = (first..first + 4).map(|way| (way % 4, cell.neighbours()[way % 4]));
                let mut ways = ways.filter(|&(_, next)| cell != goals[agent] && open.is_free(next));
                let onward = ways.clone().find(|&(_, next)| distance(next) < distance(cell));
                if let Some((heading, next)) = onward.or_else(|| ways.next().filter(|_| rng.one_in(2))) {
                    (open.free[grid.index(cell)], open.free[grid.index(next)]) = (true, false);
                    (cells[agent], headings[agent]) = (next, heading);
                }
            }
            plan.push(&cells);
        }
        plan
    }
}

#[inline]
fn read_cells(bytes: &[u8], cells: &mut Vec<Cell>) -> Option<()> {
    let mut bytes = bytes.iter().copied();
    while let Some(first) = bytes.next() {
        let mut number = |end: u8| {
            let mut value = 0_u32;
            loop {
                match bytes.next()? {
                    digit @ b'0'..=b'9' => value = value.wrapping_mul(10).wrapping_add(u32::from(digit - b'0')),
                    other => return (other == end).then_some(value),
                }
            }
        };
        cells.push(Cell { x: number(b',')?, y: number(b')')? });
        (first == b'(' && bytes.next().is_none_or(|byte| byte == b',')).then_some(())?;
    }
    Some(())
}

/// For each cell, row by row, its distance from `goal` on the floor.
fn distances_from(grid: &Grid, goal: Cell) -> Vec<u16> {
    let (mut distances, mut reached) = (vec![u16::MAX; grid.free.len()], vec![goal]);
    distances[grid.index(goal)] = 0;
    for done in 0.. {
        let Some(&cell) = reached.get(done) else { break };
        for next in cell.neighbours() {
            if grid.is_free(next) && distances[grid.index(next)] == u16::MAX {
                distances[grid.index(next)] = distances[grid.index(cell)].saturating_add(1).min(u16::MAX - 1);
                reached.push(next);
            }
        }
    }
    distances
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::grid::maps;

    #[test]
    fn driving_agents_keep_the_classic_rule_and_are_read_back() {
        let rng = &mut Rng::new(1);
        let grid = maps::noise(rng, 40);
        let plan = Plan::driving(rng, &grid, 100);
        assert!(plan.entries.len() > 2000);
        for pair in plan.rows().windows(2) {
            let moves: HashSet<_> = pair[0].iter().zip(&pair[1]).map(|(a, b)| (a.x, a.y, b.x, b.y)).collect();
            assert_eq!(moves.iter().map(|&(.., x, y)| (x, y)).collect::<HashSet<_>>().len(), 100);
            assert!(moves.iter().all(|&(a, b, x, y)| (a, b) == (x, y) || !moves.contains(&(x, y, a, b))));
        }
        assert_eq!(Plan::parse(&format!("agents=100\n{}", plan.text())), Ok(plan));
        assert!(Plan::parse("0:(1,1),\n2:(1,2),\n").is_err() && Plan::parse("0:(1,1),(2\n").is_err());
    }
}
