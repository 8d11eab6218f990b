//! The search on bookings: A* over the gaps between the bookings of each cell, as in SIPP (Phillips and Likhachev).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use foldhash::HashMap;
use tobs_geom::Stopped;

use super::Wish;
use super::bookings::Bookings;
use crate::floor::{FOREVER, Step};
use crate::grid::Cell;
use crate::problem::Robot;
use crate::route::{Route, Visit};

const WORK_A_NODE: u64 = 64;

/// The time on a cell before one of its bookings, or after them all.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Gap {
    cell: Cell,
    /// The booking that ends it.
    before: u32,
}

/// A way to get into a gap.
#[derive(Clone, Copy)]
struct Node {
    gap: Gap,
    step: Step,
    /// The moves from there to the goal.
    distance: Step,
    /// The node that it comes from. The first node names itself.
    parent: u32,
}

/// A node in the queue. Among nodes with one bound the nearest comes first, and then the newest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    bound: Reverse<Step>,
    distance: Reverse<Step>,
    node: u32,
}

/// The tables of the search, which are kept from one search to the next.
#[derive(Default)]
pub(super) struct IntervalSearch {
    nodes: Vec<Node>,
    soonest: HashMap<Gap, Step>,
    queue: BinaryHeap<Queued>,
    /// No arrival is earlier than the first, and none is of use after the second.
    earliest: Step,
    latest: Step,
    pub(super) work: u64,
}

impl IntervalSearch {
    pub(super) fn bytes(&self) -> usize {
        self.nodes.len() * (size_of::<Node>() + size_of::<(Gap, Step)>() + size_of::<Queued>())
    }

    pub(super) fn fastest(
        &mut self,
        bookings: &Bookings<'_>,
        wish: Wish<'_>,
        rng: &mut Rng,
    ) -> Result<Option<Route>, Stopped> {
        let robot = bookings.problem.robot(wish.robot);
        let on_goal = bookings.of(robot.goal);
        let last_gap = Gap { cell: robot.goal, before: on_goal.len() as u32 };
        self.earliest = robot.alone.max(on_goal.last().map_or(0, |booking| booking.steps.last + 1));
        self.latest = wish.latest;
        self.nodes.clear();
        self.queue.clear();
        // Clearing costs as much as the table is large, and most searches are small.
        self.soonest.clear();
        self.soonest.shrink_to(1 << 12);

        let start = Gap { cell: robot.start, before: 0 };
        self.offer(Node { gap: start, step: robot.depart, distance: robot.distance, parent: 0 });
        let first_way = rng.u8(..4) as usize;
        while let Some(Queued { node: index, .. }) = self.queue.pop() {
            let node = self.nodes[index as usize];
            if node.gap == last_gap {
                return Ok(Some(self.trace(node)));
            }
            if index % 1024 == 1023 {
                wish.budget.check(bookings.bytes() + self.bytes())?;
            }
            if self.soonest[&node.gap] == node.step {
                let mut ways = bookings.problem.grid.ways(node.gap.cell);
                ways.rotate_left(first_way);
                for next in ways.into_iter().filter(|&next| next != node.gap.cell) {
                    self.enter(bookings, robot, index, next);
                }
                self.work += WORK_A_NODE;
            }
        }
        Ok(None)
    }

    /// Offers each gap of the cell `next` that can be entered from the node `parent`.
    fn enter(&mut self, bookings: &Bookings<'_>, robot: &Robot, parent: u32, next: Cell) {
        let Node { gap: Gap { cell, before }, step, distance, .. } = self.nodes[parent as usize];
        let (problem, booked) = (bookings.problem, bookings.of(next));
        let distance = robot.compass.distance_after(cell, distance, next);
        let must_be_off =
            bookings.of(cell).get(before as usize).map_or(FOREVER, |own| own.steps.first - problem.margin);
        for before in bookings.over_before(next, step + 1)..=booked.len() {
            let previous = before.checked_sub(1).map(|index| booked[index]);
            let sets_out = problem.edge_opens(cell, next, previous.map_or(step, |other| other.steps.last.max(step)));
            if sets_out >= must_be_off || sets_out + distance >= self.latest {
                break;
            }
            let has_room = booked.get(before).is_none_or(|other| sets_out + 1 + problem.margin < other.steps.first);
            let swaps = previous.is_some_and(|other| other.steps.last == sets_out && other.next == cell);
            if has_room && !swaps {
                self.offer(Node {
                    gap: Gap { cell: next, before: before as u32 },
                    step: sets_out + 1,
                    distance,
                    parent,
                });
            }
        }
    }

    fn offer(&mut self, node: Node) {
        let (soonest, bound) = (self.soonest.entry(node.gap).or_insert(FOREVER), node.step + node.distance);
        if node.step < *soonest && bound.max(self.earliest) <= self.latest {
            *soonest = node.step;
            let (bound, distance) = (Reverse(bound.max(self.earliest)), Reverse(node.distance));
            self.queue.push(Queued { bound, distance, node: self.nodes.len() as u32 });
            self.nodes.push(node);
        }
    }

    fn trace(&self, last: Node) -> Route {
        let parent = |node: &Node| Some(self.nodes[node.parent as usize]).filter(|parent| parent.step < node.step);
        let nodes = std::iter::successors(Some(last), parent);
        let mut visits: Vec<Visit> = nodes.map(|node| Visit { cell: node.gap.cell, step: node.step }).collect();
        visits.reverse();
        visits[0].step = 0;
        Route::new(visits)
    }
}
