//! One step of a whole crowd, by priority inheritance with backtracking (PIBT, by Okumura and others).
//!
//! Robots choose their next cells in order of urgency. One that chooses a cell on which another stands makes that one
//! choose next, and chooses again if the other cannot get away.

use fastrand::Rng;

use super::swap::Lookout;
use crate::floor::{Step, Steps};
use crate::grid::{Cell, PerCell};
use crate::problem::{Problem, Robot, RobotId};

/// Robots keep off a cell that closes within this many steps, or twice as many under the safe rule. A crowd may take
/// that long to let them out.
const WARNING: Step = 4;

/// Once in this many choices a robot takes no notice of that.
const BOLD_ODDS: u8 = 8;

/// Whether `cell` closes soon after `step`.
pub(super) fn is_closing(problem: &Problem, cell: Cell, step: Step) -> bool {
    problem.is_closed(cell, Steps { first: step + 1, last: step + WARNING * (1 + problem.margin) })
}

/// A robot, by its place among those of one part of the floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Member(pub(super) u32);

impl Member {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where the robots of a part are at a step.
#[derive(Clone, Copy)]
pub(super) struct Crowd<'a> {
    pub(super) robots: &'a [RobotId],
    pub(super) cells: &'a [Cell],
    pub(super) step: Step,
    /// Moves that robots chose earlier and still mean to make.
    pub(super) put_off: &'a [Order],
}

/// A robot that is told its next cell.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub(super) member: Member,
    pub(super) cell: Cell,
}

/// A step of a crowd.
pub(super) struct Moves {
    /// The next cell of each robot.
    pub(super) cells: Vec<Cell>,
    /// Moves that were chosen, but must wait until their cells have been empty for a step.
    pub(super) put_off: Vec<Order>,
}

/// What comes of a step under some orders.
pub(super) enum Outcome {
    Moved(Moves),
    /// The other robots found no cells, though they might under more orders.
    Jammed,
    /// The orders themselves break the rule.
    Illegal,
}

/// A robot that is choosing.
struct Chooser {
    member: Member,
    /// The cells that it has not yet tried, the best last.
    options: [Cell; 5],
    untried: usize,
    /// The robot that is to follow it, if it backs away for a swap by its first choice.
    follower: Option<Member>,
    has_tried: bool,
}

/// Makes steps, and keeps its tables from one to the next.
pub(super) struct Shuffler<'a> {
    pub(super) problem: &'a Problem,
    standing: PerCell<Option<Member>>,
    claimed: PerCell<bool>,
    next: Vec<Option<Cell>>,
    choosers: Vec<Chooser>,
    rng: Rng,
}

impl<'a> Shuffler<'a> {
    pub(super) fn new(problem: &'a Problem, rng: Rng) -> Shuffler<'a> {
        let (standing, claimed) = (PerCell::new(&problem.grid, None), PerCell::new(&problem.grid, false));
        Shuffler { problem, standing, claimed, next: Vec::new(), choosers: Vec::new(), rng }
    }

    /// Whether robots follow each other closely although the rule is safe. Crowds flow far better so, and with no
    /// schedule the gaps can be put in afterwards.
    pub(super) fn needs_spacing(&self) -> bool {
        self.problem.margin > 0 && !self.problem.has_schedule()
    }

    /// The cells that the floor and its departure allow a robot at the next step.
    pub(super) fn options(&self, crowd: Crowd<'_>, member: Member) -> impl Iterator<Item = Cell> + use<'a> {
        let (problem, cell, step) = (self.problem, crowd.cells[member.index()], crowd.step);
        let may_move = step >= self.robot(crowd, member).depart;
        let moves =
            problem.grid.neighbours(cell).filter(move |&next| may_move && problem.edge_opens(cell, next, step) == step);
        moves.chain([cell]).filter(move |&next| !problem.is_closed(next, Steps { first: step + 1, last: step + 1 }))
    }

    /// The next step of `crowd`. The robots that have no `orders` choose, in the order of `by_urgency`.
    pub(super) fn step(&mut self, crowd: Crowd<'_>, orders: &[Order], by_urgency: &[Member]) -> Outcome {
        self.next.clear();
        self.next.resize(crowd.cells.len(), None);
        (0..).zip(crowd.cells).for_each(|(index, &cell)| self.standing[cell] = Some(Member(index)));
        let outcome = self.choose_all(crowd, orders, by_urgency);
        crowd.cells.iter().for_each(|&cell| self.standing[cell] = None);
        self.next.iter().flatten().for_each(|&cell| self.claimed[cell] = false);
        outcome
    }

    fn choose_all(&mut self, crowd: Crowd<'_>, orders: &[Order], by_urgency: &[Member]) -> Outcome {
        let keeps_gaps = self.problem.margin > 0 && !self.needs_spacing();
        for &Order { member, cell } in orders {
            let follows = self.standing[cell].is_some_and(|other| other != member);
            if !self.may_claim(crowd, member, cell) || keeps_gaps && follows {
                return Outcome::Illegal;
            }
            self.claim(member, cell);
        }
        for &Order { member, cell } in if orders.is_empty() { crowd.put_off } else { &[] } {
            if self.options(crowd, member).any(|option| option == cell) {
                self.claim(member, cell);
            }
        }
        for &member in by_urgency {
            if self.next[member.index()].is_none() && !self.choose(crowd, member) {
                return Outcome::Jammed;
            }
        }
        let mut moves = Moves { cells: self.next.iter().flatten().copied().collect(), put_off: Vec::new() };
        if self.problem.has_schedule() {
            for (member, (next, &cell)) in (0..).map(Member).zip(moves.cells.iter_mut().zip(crowd.cells)) {
                if keeps_gaps && *next != cell && self.standing[*next].is_some() {
                    moves.put_off.push(Order { member, cell: std::mem::replace(next, cell) });
                }
                if self.problem.is_closed(*next, Steps { first: crowd.step + 1, last: crowd.step + 1 }) {
                    return Outcome::Jammed;
                }
            }
        }
        Outcome::Moved(moves)
    }

    /// Finds cells for `first` and all that it pushes. It fails if an order has taken the cell of one that cannot move.
    fn choose(&mut self, crowd: Crowd<'_>, first: Member) -> bool {
        let chooser = self.chooser(crowd, first);
        self.choosers.push(chooser);
        while let Some(chooser) = self.choosers.last_mut() {
            let member = chooser.member;
            if chooser.untried == 0 {
                // It stays, so the robot that pushed it loses its cell and chooses again.
                let cell = crowd.cells[member.index()];
                self.choosers.pop();
                if self.choosers.is_empty() && self.claimed[cell] {
                    self.next[member.index()] = None;
                    return false;
                }
                self.claim(member, cell);
                continue;
            }
            chooser.untried -= 1;
            chooser.follower = chooser.follower.filter(|_| !chooser.has_tried);
            chooser.has_tried = true;
            let cell = chooser.options[chooser.untried];
            if !self.may_claim(crowd, member, cell) {
                continue;
            }
            self.claim(member, cell);
            match self.standing[cell].filter(|other| self.next[other.index()].is_none()) {
                Some(other) => {
                    let chooser = self.chooser(crowd, other);
                    self.choosers.push(chooser);
                }
                None => self.pull_followers(crowd),
            }
        }
        true
    }

    /// Ends a chain of pushes that has worked.
    fn pull_followers(&mut self, crowd: Crowd<'_>) {
        while let Some(Chooser { member, follower, .. }) = self.choosers.pop() {
            let cell = crowd.cells[member.index()];
            if let Some(follower) = follower
                && self.next[follower.index()].is_none()
                && self.options(crowd, follower).any(|option| option == cell)
                && self.may_claim(crowd, follower, cell)
            {
                self.claim(follower, cell);
            }
        }
    }

    /// Ranks the options of a robot: cells that are not about to close first, then those nearer to its goal.
    fn chooser(&mut self, crowd: Crowd<'_>, member: Member) -> Chooser {
        let (robot, cell) = (self.robot(crowd, member), crowd.cells[member.index()]);
        let (mut ranked, mut count, mut chance) = ([(0, cell); 5], 0, self.rng.u64(..));
        // A door that is never open for long would else never be used.
        let is_wary = self.problem.has_schedule() && self.rng.u8(..BOLD_ODDS) != 0;
        for next in self.options(crowd, member) {
            let distance = if next == cell { 1 } else { robot.compass.distance_after(cell, 1, next) };
            let is_risky = u32::from(is_wary && is_closing(self.problem, next, crowd.step));
            ranked[count] = (is_risky << 16 | distance << 8 | u32::from(chance as u8), next);
            (count, chance) = (count + 1, chance >> 8);
        }
        let ranked = &mut ranked[..count];
        ranked.sort_unstable();
        let follower = ranked.first().and_then(|&(_, best)| self.swaps_with(crowd, member, best));
        if follower.is_none() {
            ranked.reverse();
        }
        let options = std::array::from_fn(|index| ranked.get(index).map_or(cell, |&(_, next)| next));
        Chooser { member, options, untried: count, follower, has_tried: false }
    }

    /// The robot for which `member` should back away from the cell `best`, if any.
    fn swaps_with(&self, crowd: Crowd<'_>, member: Member, best: Cell) -> Option<Member> {
        let (grid, robot, cell) = (&self.problem.grid, self.robot(crowd, member), crowd.cells[member.index()]);
        if best == cell {
            return None;
        }
        let is_parked_on = |cell: Cell| self.standing[cell].is_some_and(|other| self.robot(crowd, other).goal == cell);
        let lookout = Lookout { grid, is_parked_on };
        let ahead = self.standing[best].filter(|&other| {
            self.next[other.index()].is_none() && lookout.must_swap([robot, self.robot(crowd, other)], [cell, best])
        });
        // A neighbour that would follow it into the corridor, and has to get further in, goes first.
        let behind = || {
            let mut others =
                grid.neighbours(cell).filter(|&beside| beside != best).filter_map(|beside| self.standing[beside]);
            others.find(|&other| lookout.must_swap([self.robot(crowd, other), robot], [cell, best]))
        };
        ahead.or_else(behind).filter(|_| lookout.can_back_out(cell, best))
    }

    /// Whether `cell` is still to be had, and the move closes no ring of robots that the rule forbids.
    fn may_claim(&self, crowd: Crowd<'_>, member: Member, cell: Cell) -> bool {
        let own = crowd.cells[member.index()];
        if self.claimed[cell] || cell == own {
            return !self.claimed[cell];
        }
        // The classic rule forbids only a ring of two. The walk cannot go round in a circle, as no cell is claimed twice.
        let longest = if self.problem.margin == 0 { 1 } else { usize::MAX };
        let ahead = |&cell: &Cell| {
            self.standing[cell].filter(|&other| other != member).and_then(|other| self.next[other.index()])
        };
        !std::iter::successors(ahead(&cell), ahead).take(longest).any(|next| next == own)
    }

    fn claim(&mut self, member: Member, cell: Cell) {
        (self.next[member.index()], self.claimed[cell]) = (Some(cell), true);
    }

    fn robot(&self, crowd: Crowd<'_>, member: Member) -> &'a Robot {
        self.problem.robot(crowd.robots[member.index()])
    }
}
