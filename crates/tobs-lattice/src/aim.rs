//! What a search is after, and how far each tile and cell is from it at least.

use crate::bits::Bits;
use crate::board::{Board, Cell, Step, Tile};
use crate::landmarks::{Distances, Landmarks};

#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub(crate) cell: Cell,
    pub(crate) tile: Tile,
    /// An arrival before this step does not count.
    pub(crate) earliest: Step,
    /// The landmarks of the floor, if there are any that lead here, and the distances from them.
    pub(crate) landmarks: Option<(&'a Landmarks, Distances)>,
}

impl Goal<'_> {
    /// A lower bound on the steps from a free `cell`.
    pub(crate) fn distance(&self, board: &Board, cell: Cell) -> i64 {
        let round_obstacles = self.landmarks.as_ref().map_or(0, |(all, goal)| all.bound_from(board, cell, goal));
        self.cell.distance(cell).max(round_obstacles.into())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Aim<'a> {
    /// Any one of them will do.
    pub(crate) goals: &'a [Goal<'a>],
    /// A tile is given up once the robot could not get from it to a goal by this step.
    pub(crate) bound: Step,
}

impl<'a> Aim<'a> {
    /// A lower bound on the steps from any cell of `tile` to a goal.
    #[inline]
    pub(crate) fn distance(&self, board: &Board, tile: Tile) -> u32 {
        let area = board.area(tile);
        let distance = |goal: &Goal| {
            let round_obstacles = goal.landmarks.as_ref().map_or(0, |(all, goal)| all.bound(tile, goal));
            (goal.cell.distance(area.nearest(goal.cell)) as u32).max(round_obstacles.into())
        };
        self.goals.iter().map(distance).min().expect("an aim has a goal")
    }

    /// The first goal that counts as reached if at `step` the robot can be on the `cells` of each tile.
    #[inline(always)]
    pub(crate) fn reached<'b>(&self, cells: impl Fn(Tile) -> &'b Bits, step: Step) -> Option<&'a Goal<'a>> {
        self.goals.iter().find(|goal| step >= goal.earliest && goal.cell.is_in(cells(goal.tile)))
    }
}
