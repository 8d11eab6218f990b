//! What a sweep is after, and how far each tile is from it at least.

use crate::board::{Board, Cell, Step, Tile};
use crate::landmarks::{Distances, Landmarks};

#[derive(Clone, Copy)]
pub(crate) struct Aim<'a> {
    pub(crate) goal: Cell,
    /// An arrival before this step does not count.
    pub(crate) earliest: Step,
    /// A tile is given up once the robot could not get from it to the goal by this step.
    pub(crate) bound: Step,
    /// The landmarks of the floor, if there are any that lead to the goal, and its distances from them.
    pub(crate) landmarks: Option<(&'a Landmarks, Distances)>,
}

impl Aim<'_> {
    /// A lower bound on the steps from any cell of `tile` to the goal.
    #[inline]
    pub(crate) fn distance(&self, board: &Board, tile: Tile) -> u32 {
        let nearest = board.area(tile).nearest(self.goal);
        let round_obstacles = self.landmarks.as_ref().map_or(0, |(landmarks, goal)| landmarks.bound(tile, goal));
        (self.goal.distance(nearest) as u32).max(round_obstacles.into())
    }
}
