//! The rules for a robot among agents, word for word, and a breadth-first search by them.

use super::plan::{Plan, Rule};
use super::{Cell, Grid, Trip, cells};

/// A grid with its closures and a plan. It judges steps by looking at every agent, so it is for small scenes.
pub struct Traffic<'a> {
    grid: &'a Grid,
    rows: Vec<Vec<Cell>>,
    rule: Rule,
}

impl<'a> Traffic<'a> {
    /// The agents of `plan` on `grid`.
    pub fn new(grid: &'a Grid, plan: &Plan, rule: Rule) -> Traffic<'a> {
        Traffic { grid, rows: plan.rows(), rule }
    }

    fn agents(&self, step: u32) -> &[Cell] {
        self.rows.get(step as usize).or(self.rows.last()).map_or(&[], Vec::as_slice)
    }

    /// Whether the robot may be on `cell` at `step`.
    pub fn is_free(&self, cell: Cell, step: u32) -> bool {
        let margin = u32::from(self.rule == Rule::Safe);
        let is_closed = self.grid.closures.iter().any(|closure| {
            (closure.appear..=closure.disappear).contains(&step)
                && (closure.lo.x..=closure.hi.x).contains(&cell.x)
                && (closure.lo.y..=closure.hi.y).contains(&cell.y)
        });
        let is_taken = || (step.saturating_sub(margin)..=step + margin).any(|near| self.agents(near).contains(&cell));
        self.grid.is_free(cell) && !is_closed && !is_taken()
    }

    /// Whether a robot on `from` may be on `to` at the next step, which is `step`.
    pub fn allows(&self, from: Cell, to: Cell, step: u32) -> bool {
        let swaps = self.agents(step - 1).iter().zip(self.agents(step)).any(|pair| pair == (&to, &from));
        from.x.abs_diff(to.x) + from.y.abs_diff(to.y) <= 1 && self.is_free(to, step) && !swaps
    }

    /// A step from which nothing changes.
    fn calm(&self) -> u32 {
        self.grid.closures.iter().map(|closure| closure.disappear).fold(self.rows.len() as u32, u32::max) + 1
    }

    /// Whether a robot on `cell` at `step` may rest there for ever.
    pub fn may_rest(&self, cell: Cell, step: u32) -> bool {
        (step..=self.calm().max(step)).all(|later| self.is_free(cell, later))
    }

    /// The earliest arrival of a robot that leaves at step 0; `None` if there is no way, or the start is blocked.
    pub fn arrival(&self, trip: Trip, stay: bool) -> Option<u32> {
        let all = || cells(self.grid.width, self.grid.height);
        let mut reached: Vec<bool> = all().map(|cell| cell == trip.from && self.is_free(cell, 0)).collect();
        for step in 0.. {
            let has = |cell: Cell| self.grid.is_free(cell) && reached[self.grid.index(cell)];
            if has(trip.to) && (!stay || self.may_rest(trip.to, step)) {
                return Some(step);
            }
            let is_entered = |to: Cell| {
                to.neighbours().into_iter().chain([to]).any(|from| has(from) && self.allows(from, to, step + 1))
            };
            let next: Vec<bool> = all().map(is_entered).collect();
            if step > self.calm() && next == reached {
                break;
            }
            reached = next;
        }
        None
    }
}
