//! A depth-first search over *configurations*, the cells of all robots at one step (LaCAM, by Okumura).
//!
//! A configuration has too many successors to list. The first is the step that the robots choose by themselves. Each
//! time that the search comes back, it gives more of them orders, until it has tried every order for every robot. So it
//! finds a plan if there is one.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use fastrand::Rng;
use foldhash::HashMap;
use tobs_geom::Budget;

use super::shuffle::{Crowd, Member, Moves, Order, Outcome, Shuffler, is_closing};
use crate::failure::Failure;
use crate::floor::Step;
use crate::grid::Cell;
use crate::problem::{Problem, RobotId};
use crate::route::{Route, Visit};

/// Once in this many returns to a known configuration, the search goes on from the start instead.
const RESTART_ODDS: u32 = 1000;

/// With a schedule, once in this many failed steps the search goes on from up to this many steps earlier.
const RETREAT_ODDS: u32 = 8;
const LONGEST_RETREAT: u8 = 24;

/// With a schedule, the search gives up after this many moves of single robots that have brought no more of them home,
/// and as many steps again as the schedule has.
const PATIENCE: usize = 1 << 22;

/// A configuration with its step, as far as that still matters.
#[derive(PartialEq, Eq, Hash)]
struct State {
    cells: Rc<[Cell]>,
    step: Step,
}

/// A set of orders: those of an earlier set, and one for the next robot by urgency.
#[derive(Clone, Copy)]
struct Orders {
    earlier: Option<u32>,
    last: Order,
}

struct Node {
    cells: Rc<[Cell]>,
    step: Step,
    parent: usize,
    put_off: Vec<Order>,
    /// For how many steps each robot has been off its goal.
    away: Box<[u16]>,
    /// The sets of orders for the step from here, the smallest first. The empty set is not listed.
    orders: Vec<Orders>,
    tries: usize,
}

struct Search<'a> {
    problem: &'a Problem,
    robots: &'a [RobotId],
    nodes: Vec<Node>,
    known: HashMap<State, usize>,
    bytes: usize,
}

/// A route for each of `robots`, which must be all those of one part of the floor.
pub(super) fn routes(
    shuffler: &mut Shuffler<'_>,
    robots: &[RobotId],
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Vec<Route>, Failure> {
    let problem = shuffler.problem;
    let mut search = Search { problem, robots, nodes: Vec::new(), known: HashMap::default(), bytes: 0 };
    let cells = robots.iter().map(|&id| problem.robot(id).start).collect();
    let root = search.node(Moves { cells, put_off: Vec::new() }, None);
    let may_rest = robots.iter().map(|&id| problem.robot(id).alone).max().unwrap_or(0);
    let patience =
        if problem.has_schedule() { PATIENCE / robots.len() + 2 * problem.settled as usize } else { usize::MAX };
    let (mut stack, mut furthest, mut fewest_away, mut in_vain) = (vec![root], root, usize::MAX, 0);

    while let Some(&index) = stack.last() {
        budget.check(search.bytes + size_of_val(&stack[..]))?;
        let node = &search.nodes[index];
        let away = node.away.iter().filter(|&&steps| steps > 0).count();
        if away == 0 && (node.step >= may_rest || !problem.has_schedule()) {
            return Ok(search.routes_to(index));
        }
        in_vain += 1;
        if away > 0 && away < fewest_away {
            (furthest, fewest_away, in_vain) = (index, away, 0);
        } else if in_vain > patience {
            break;
        }
        if node.tries > node.orders.len() || node.step >= problem.horizon {
            stack.pop();
        } else if let Some(moves) = search.try_next_orders(index, shuffler, rng) {
            let known = search.nodes.len();
            let next = search.node(moves, Some(index));
            stack.push(if next < known && rng.u32(..RESTART_ODDS) == 0 { root } else { next });
        } else if problem.has_schedule() && rng.u32(..RETREAT_ODDS) == 0 {
            // A robot may be caught under a closure, which no order for this step can mend.
            stack.push(search.lineage(index).take(rng.u8(2..LONGEST_RETREAT).into()).last().unwrap_or(root));
        }
    }
    Err(search.stuck_at(furthest))
}

impl Search<'_> {
    /// The node of the configuration that follows `parent`. It is made if it is new.
    fn node(&mut self, Moves { cells, put_off }: Moves, parent: Option<usize>) -> usize {
        let cells: Rc<[Cell]> = cells.into();
        let before = parent.map(|parent| &self.nodes[parent]);
        let step = before.map_or(0, |before| before.step + 1);
        let state = State { cells: Rc::clone(&cells), step: step.min(self.problem.settled) };
        let entry = match self.known.entry(state) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(entry) => entry,
        };
        let away = |index: usize| match cells[index] == self.problem.robot(self.robots[index]).goal {
            true => 0,
            false => before.map_or(1, |before| before.away[index].saturating_add(1)),
        };
        let away: Box<[u16]> = (0..cells.len()).map(away).collect();
        self.bytes += size_of::<(Node, State, usize)>() + size_of_val(&*cells) + size_of_val(&*away);
        self.bytes += size_of_val(&put_off[..]);
        self.nodes.push(Node { cells, step, parent: parent.unwrap_or(0), put_off, away, orders: Vec::new(), tries: 0 });
        *entry.insert(self.nodes.len() - 1)
    }

    /// Robots whose cells are about to close come first, and then those that have been off their goals the longest,
    /// and have the longest way.
    fn by_urgency(&self, node: &Node) -> Vec<Member> {
        let mut members: Vec<Member> = (0..self.robots.len() as u32).map(Member).collect();
        members.sort_by_cached_key(|member| {
            let (index, robot) = (member.index(), self.problem.robot(self.robots[member.index()]));
            (
                !is_closing(self.problem, node.cells[index], node.step),
                Reverse(node.away[index]),
                Reverse(robot.distance),
            )
        });
        members
    }

    /// Makes a step from a node under its next set of orders, and lists the sets that add one more order to that.
    fn try_next_orders(&mut self, index: usize, shuffler: &mut Shuffler<'_>, rng: &mut Rng) -> Option<Moves> {
        let by_urgency = self.by_urgency(&self.nodes[index]);
        let node = &mut self.nodes[index];
        let set = node.tries.checked_sub(1).map(|set| set as u32);
        node.tries += 1;
        let sets = std::iter::successors(set, |&set| node.orders[set as usize].earlier);
        let orders: Vec<Order> = sets.map(|set| node.orders[set as usize].last).collect();
        let crowd = Crowd { robots: self.robots, cells: &node.cells, step: node.step, put_off: &node.put_off };
        let moved = match shuffler.step(crowd, &orders, &by_urgency) {
            Outcome::Illegal => return None,
            Outcome::Jammed => None,
            Outcome::Moved(moves) => Some(moves),
        };
        if let Some(&member) = by_urgency.get(orders.len()) {
            let listed = node.orders.len();
            let more =
                shuffler.options(crowd, member).map(|cell| Orders { earlier: set, last: Order { member, cell } });
            node.orders.extend(more);
            rng.shuffle(&mut node.orders[listed..]);
            self.bytes += size_of_val(&node.orders[listed..]);
        }
        moved
    }

    /// A node, its parent, and so on back to the start.
    fn lineage(&self, last: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(last), |&index| (index > 0).then(|| self.nodes[index].parent))
    }

    fn routes_to(&self, last: usize) -> Vec<Route> {
        let lineage: Vec<usize> = self.lineage(last).collect();
        let mut visits = vec![Vec::<Visit>::new(); self.robots.len()];
        for node in lineage.into_iter().rev().map(|index| &self.nodes[index]) {
            for (visits, &cell) in visits.iter_mut().zip(&*node.cells) {
                if visits.last().is_none_or(|last| last.cell != cell) {
                    visits.push(Visit { cell, step: node.step });
                }
            }
        }
        visits.into_iter().map(Route::new).collect()
    }

    /// Names a robot that is off its goal at a node, and the first robot on its shortest way from there.
    fn stuck_at(&self, index: usize) -> Failure {
        let (Problem { grid, .. }, node) = (self.problem, &self.nodes[index]);
        let member = node.away.iter().position(|&steps| steps > 0).unwrap_or(0);
        let (id, cell) = (self.robots[member], node.cells[member]);
        let compass = &self.problem.robot(id).compass;
        let onward = |&cell: &Cell| grid.neighbours(cell).find(|&next| compass.is_nearer(cell, next));
        let standing: HashMap<Cell, RobotId> = node.cells.iter().copied().zip(self.robots.iter().copied()).collect();
        let other = std::iter::successors(onward(&cell), onward).find_map(|cell| standing.get(&cell));
        let (place, is_certain) = (grid.place(cell), !self.problem.has_schedule());
        Failure::Stuck { robot: id.index(), other: other.map(|other| other.index()), place, is_certain }
    }
}
