//! The fewest turns among the paths that never wait, through the log of a sweep that has reached its goal.
//!
//! It goes backward from the goal, one step at a time, and keeps all cells of the log from which the robot gets there.

use tobs_geom::{Path, Stopped, Waypoint};

use crate::board::{Cell, MOVES};
use crate::sweep::Sweep;
use crate::terrain::locate;

/// It gives up after this many nodes, which take about 10 ms.
const MOST_NODES: usize = 1 << 18;

/// The nodes of one step are found by their place in a square with this side. Of two with the same place one may be made
/// twice, which costs only time.
const SQUARE: usize = 64;

const NO_WAY: u16 = u16::MAX;

/// One cell at one step.
#[derive(Clone, Copy)]
struct Node {
    cell: [u32; 2],
    /// By the move that leaves it, as in [`MOVES`]: the fewest turns from there on, and the node that it leads to.
    turns: [u16; 4],
    next: [u32; 4],
}

impl Node {
    fn cell(&self) -> Cell {
        Cell { x: self.cell[0].into(), y: self.cell[1].into() }
    }

    /// The turns to the goal for a robot that comes by the move `heading` and leaves by `way`. Turning back counts as two.
    #[inline]
    fn turns(&self, heading: usize, way: usize) -> u16 {
        self.turns[way].saturating_add(u16::from(way != heading) + u16::from(way == heading ^ 1))
    }
}

/// The path to `goal` with the fewest turns, unless there is none without a wait or it gives up.
pub(crate) fn straightest(sweep: &mut Sweep, goal: Cell) -> Result<Option<Path>, Stopped> {
    let (board, depart, arrival) = (&sweep.terrain.board, sweep.departure(), sweep.step);
    let mut nodes = vec![Node { cell: [goal.x as u32, goal.y as u32], turns: [0; 4], next: [0; 4] }];
    let (mut later, mut places) = (0..1, vec![0_u32; SQUARE * SQUARE]);
    for step in (depart + 1..=arrival).rev() {
        if nodes.len() > MOST_NODES || later.is_empty() {
            return Ok(None);
        }
        sweep.recall(step)?;
        let (first, offset) = locate(step);
        let slab = sweep.terrain.slab(first, sweep.budget)?;
        for index in later.clone() {
            let node = nodes[index];
            for (heading, [x, y]) in MOVES.into_iter().enumerate() {
                let from = node.cell().moved([-x, -y]);
                let is_reached = board.has(from) && sweep.front.recall(board, from, step - 1).is_reached;
                if !is_reached || slab.parts(board, [from, node.cell()], offset) {
                    continue;
                }
                let cell = [from.x as u32, from.y as u32];
                let place = &mut places[(from.x as usize + SQUARE * from.y as usize) % (SQUARE * SQUARE)];
                if (*place as usize) < later.end || nodes[*place as usize].cell != cell {
                    *place = nodes.len() as u32;
                    nodes.push(Node { cell, turns: [NO_WAY; 4], next: [0; 4] });
                }
                let earlier = &mut nodes[*place as usize];
                let turns = (0..4).map(|way| node.turns(heading, way)).fold(NO_WAY, u16::min);
                if turns < earlier.turns[heading] {
                    (earlier.turns[heading], earlier.next[heading]) = (turns, index as u32);
                }
            }
        }
        later = later.end..nodes.len();
    }

    // Only the start is in the log at the departure, so it has the last node.
    let Some(mut node) = nodes.get(later.start) else { return Ok(None) };
    let best = |turns: &dyn Fn(usize) -> u16| (0..4).min_by_key(|&way| turns(way)).filter(|&way| turns(way) < NO_WAY);
    let waypoint = |node: &Node, step| Waypoint::new(board.centre(node.cell()), board.ruler.time(step));
    let (mut waypoints, mut way) = (vec![waypoint(node, depart)], best(&|way| node.turns[way]));
    for step in depart + 1..=arrival {
        let Some(heading) = way else { return Ok(None) };
        node = &nodes[node.next[heading] as usize];
        way = best(&|way| node.turns(heading, way));
        waypoints.extend((way != Some(heading) || step == arrival).then(|| waypoint(node, step)));
    }
    Ok(Some(Path::through(waypoints)))
}
