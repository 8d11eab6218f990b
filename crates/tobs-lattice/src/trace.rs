//! The way back from the goal, through the log of a sweep that has reached it.
//!
//! Every cell in the log can be reached at its step, so going backward there are no dead ends, only choices.

use std::sync::Arc;

use tobs_geom::{Path, Stopped, Waypoint};

use crate::board::{Cell, MOVES, Step, Way};
use crate::front::Bookmark;
use crate::slab::Slab;
use crate::sweep::Sweep;
use crate::terrain::locate;

const WAIT: Way = [0, 0];

/// A walk backward in time, from the goal.
struct Tracer<'a, 'b> {
    sweep: &'b mut Sweep<'a>,
    cell: Cell,
    step: Step,
    /// Its last move.
    heading: Option<Way>,
    /// Each leg so far, and the waypoint at which that ends.
    legs: Vec<(Way, Waypoint)>,
    /// The slab in hand, and its first step.
    slab: Option<(Step, Arc<Slab>)>,
}

impl<'a, 'b> Tracer<'a, 'b> {
    fn new(sweep: &'b mut Sweep<'a>, goal: Cell) -> Tracer<'a, 'b> {
        Tracer { cell: goal, step: sweep.step, sweep, heading: None, legs: Vec::new(), slab: None }
    }

    /// Whether there is a step to go back by. If so, the log and the slab for it are then in hand.
    #[inline]
    fn goes_on(&mut self) -> Result<bool, Stopped> {
        if self.step == self.sweep.departure() {
            return Ok(false);
        }
        self.sweep.recall(self.step)?;
        let first = locate(self.step).0;
        if self.slab.as_ref().is_none_or(|(in_hand, _)| *in_hand != first) {
            self.slab = Some((first, self.sweep.terrain.slab(first, self.sweep.budget)?));
        }
        Ok(true)
    }

    /// The cell that `way` leads to, if the board has it.
    #[inline]
    fn neighbour(&self, way: Way) -> Option<Cell> {
        Some(self.cell.moved(way)).filter(|&cell| self.sweep.terrain.board.has(cell))
    }

    /// Whether the robot can have come by `way`.
    #[inline]
    fn allows(&mut self, way: Way) -> bool {
        let (board, Some(from)) = (&self.sweep.terrain.board, self.neighbour(way)) else { return false };
        let is_parted = |(_, slab): &(Step, Arc<Slab>)| slab.parts(board, [from, self.cell], locate(self.step).1);
        self.sweep.front.recall(board, from, self.step - 1).is_reached
            && (way == WAIT || !self.slab.as_ref().is_some_and(is_parted))
    }

    /// The first move that is allowed and `wanted`, beginning with the heading.
    #[inline]
    fn find_move(&mut self, mut wanted: impl FnMut(Cell) -> bool) -> Option<Way> {
        self.heading
            .into_iter()
            .chain(MOVES)
            .find(|&way| self.neighbour(way).is_some_and(&mut wanted) && self.allows(way))
    }

    fn waypoint(&self) -> Waypoint {
        let board = &self.sweep.terrain.board;
        Waypoint::new(board.centre(self.cell), board.ruler.time(self.step))
    }

    /// Goes back by `way`, to `step`.
    #[inline]
    fn go(&mut self, way: Way, step: Step) {
        if self.legs.last().is_none_or(|&(last, _)| last != way) {
            self.legs.push((way, self.waypoint()));
        }
        self.heading = Some(way).filter(|&way| way != WAIT).or(self.heading);
        (self.cell, self.step) = (self.cell.moved(way), step);
    }

    /// Waits back to the last step at which the tile of one of `ways` changed.
    #[inline]
    fn wait(&mut self, ways: &[Way]) {
        let mut since = Step::MIN;
        for &way in ways {
            let Some(cell) = self.neighbour(way) else { continue };
            since = since.max(self.sweep.front.recall(&self.sweep.terrain.board, cell, self.step - 1).since);
        }
        self.go(WAIT, since);
    }

    fn into_path(self) -> Path {
        Path::through([self.waypoint()].into_iter().chain(self.legs.into_iter().rev().map(|(_, to)| to)))
    }
}

const CAME: &str = "a cell that was reached has a neighbour that was, or was itself";

/// The path that gets to each of its cells as early as it can, and so waits in front of what is in its way.
pub(crate) fn earliest(sweep: &mut Sweep, goal: Cell) -> Result<Path, Stopped> {
    let mut tracer = Tracer::new(sweep, goal);
    while tracer.goes_on()? {
        if tracer.allows(WAIT) {
            tracer.wait(&[WAIT]);
        } else {
            let way = tracer.find_move(|_| true).expect(CAME);
            tracer.go(way, tracer.step - 1);
        }
    }
    Ok(tracer.into_path())
}

/// The path that spends its spare time on waits instead of detours, as far as a choice at each step can tell.
///
/// `bare` has reached the same goal from the same start on the floor alone, so its steps are distances.
pub(crate) fn direct(sweep: &mut Sweep, bare: &mut Sweep, goal: Cell) -> Result<Path, Stopped> {
    let (board, at_goal): (_, Bookmark) = (&sweep.terrain.board, bare.front.bookmark());
    let (mut tracer, mut distance) = (Tracer::new(sweep, goal), bare.step);
    while tracer.goes_on()? {
        let mut is_nearer = |cell| bare.front.recall(board, cell, distance - 1).is_reached;
        if let Some(way) = tracer.find_move(&mut is_nearer) {
            tracer.go(way, tracer.step - 1);
            distance -= 1;
        } else if tracer.allows(WAIT) {
            tracer.wait(&[WAIT, MOVES[0], MOVES[1], MOVES[2], MOVES[3]]);
        } else {
            let way = tracer.find_move(|_| true).expect(CAME);
            tracer.go(way, tracer.step - 1);
            distance += 1;
            bare.front.return_to(&at_goal);
        }
    }
    Ok(tracer.into_path())
}
