//! A *probe*: a depth-first try to drive to the goal with no detour and no wait. If it gets there, no sweep is needed.
//!
//! On such a path the step at which the robot is on a cell follows from the cell, so no cell is tried twice. It gives up
//! as soon as it stops getting nearer.

use std::sync::Arc;

use tobs_geom::{Budget, Path, Stopped, Waypoint};

use crate::bits::Bits;
use crate::board::{Board, Cell, Step, Way};
use crate::kernel::{Around, Change, Ground, Work};
use crate::slab::Slab;
use crate::terrain::{Terrain, locate};

/// It may enter this many cells, and this many more for each step by which it has got nearer to the goal.
const FIRST_CELLS: usize = 32;
const CELLS_A_STEP: usize = 2;

/// The tables of a probe. They are cleared at the cost of the cells that it has entered.
pub(crate) struct Trail {
    /// The way from the start to the cell in hand.
    cells: Vec<Cell>,
    /// By tile, the cells that have been entered; and the tile of each.
    entered: Vec<Bits>,
    tiles: Vec<u32>,
}

impl Trail {
    pub(crate) fn new(board: &Board) -> Trail {
        Trail { cells: Vec::new(), entered: vec![Bits::EMPTY; board.tiles()], tiles: Vec::new() }
    }

    /// How many cells the last probe has entered.
    pub(crate) fn work(&self) -> usize {
        self.tiles.len()
    }

    /// The path of the last probe, which left at `depart`.
    pub(crate) fn path(&self, board: &Board, depart: Step) -> Path {
        let waypoint =
            |index: usize| Waypoint::new(board.centre(self.cells[index]), board.ruler.time(depart + index as Step));
        let is_corner = |cells: &[Cell]| cells[0].x != cells[2].x && cells[0].y != cells[2].y;
        let corners = (1..).zip(self.cells.windows(3)).filter(|(_, cells)| is_corner(cells)).map(|(index, _)| index);
        Path::through([0].into_iter().chain(corners).chain([self.cells.len() - 1]).map(waypoint))
    }
}

pub(crate) struct Probe<'a> {
    pub(crate) terrain: &'a Terrain,
    pub(crate) trail: &'a mut Trail,
    pub(crate) start: Cell,
    pub(crate) depart: Step,
    pub(crate) goal: Cell,
    pub(crate) budget: &'a Budget,
}

/// It steps no tile, but counts bits, for which processors with the vector instructions have one too.
impl Work for Probe<'_> {
    /// Whether it got to the goal.
    type Output = Result<bool, Stopped>;

    #[inline(always)]
    fn run(self, _: impl Fn(Around, Ground) -> Option<Change>) -> Result<bool, Stopped> {
        let Probe { terrain, trail: Trail { cells, entered, tiles }, start, depart, goal, budget } = self;
        tiles.drain(..).for_each(|tile| entered[tile as usize] = Bits::EMPTY);
        cells.clear();
        cells.push(start);
        let (board, mut in_hand, mut farthest) = (&terrain.board, None::<(Step, Arc<Slab>)>, 0);
        'cells: while let Some(&here) = cells.last().filter(|_| tiles.len() <= FIRST_CELLS + CELLS_A_STEP * farthest) {
            if here == goal {
                return Ok(true);
            }
            let (first, offset) = locate(depart + cells.len() as Step);
            let slab = match &mut in_hand {
                Some((begins, slab)) if *begins == first => slab,
                other => &other.insert((first, terrain.slab(first, budget)?)).1,
            };
            let heading = cells[cells.len().saturating_sub(2)].way_to(here);
            for next in moves(here.way_to(goal), heading).map(|way| here.moved(way)) {
                let tile = board.tile(next);
                let is_new = next != here && next.is_in(&terrain.floor.free[tile]) && !next.is_in(&entered[tile]);
                if is_new && !slab.shuts(board, next, offset) && !slab.parts(board, [here, next], offset) {
                    entered[tile].add(&next.mark());
                    tiles.push(tile as u32);
                    cells.push(next);
                    farthest = farthest.max(cells.len());
                    continue 'cells;
                }
            }
            cells.pop();
        }
        Ok(false)
    }
}

/// The two moves towards a goal that is so far `ahead`, the better first. One is no move if the goal is straight ahead.
///
/// The robot keeps its `heading` until the other axis has twice as far to go. So it seldom turns, and keeps a choice.
#[inline(always)]
fn moves([x, y]: Way, heading: Way) -> [Way; 2] {
    let (along_x, along_y) = ([x.signum(), 0], [0, y.signum()]);
    if x.abs() << heading[0].abs() >= y.abs() << heading[1].abs() { [along_x, along_y] } else { [along_y, along_x] }
}
