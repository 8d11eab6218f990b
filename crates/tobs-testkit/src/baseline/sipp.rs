//! Safe-interval path planning.

use super::Baseline;
use super::queue::Queue;
use super::timetable::{Interval, Times, Timetable};
use crate::grid::{Grid, Plan, Rule, Trip};

/// A* over the safe intervals of cells, with the Manhattan distance as its bound. Exact.
pub struct Sipp {
    table: Timetable,
    /// For each safe interval.
    times: Times,
    open: Queue<Node>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    site: u32,
    interval: u32,
}

impl Sipp {
    /// Finds the safe intervals of `grid`.
    pub fn new(grid: &Grid) -> Sipp {
        Sipp::over(Timetable::new(grid))
    }

    /// Finds the safe intervals among the agents of `plan`, who must keep to the grid. Closures are left out.
    pub fn among(grid: &Grid, plan: &Plan, rule: Rule) -> Sipp {
        Sipp::over(Timetable::among(grid, plan, rule))
    }

    fn over(table: Timetable) -> Sipp {
        Sipp { times: Times::new(table.intervals.len()), table, open: Queue::new() }
    }
}

impl Baseline for Sipp {
    fn arrival(&mut self, trip: Trip) -> Option<u32> {
        let Sipp { table, times, open } = self;
        let (start, goal) = table.ends(trip)?;
        let first = Node { site: start, interval: table.of(start).start as u32 };
        // Where an agent parks on the goal, the search ends long before it has been everywhere.
        let deadline = table.intervals[table.of(goal).end - 1].last;
        times.reset();
        times.improve(first.interval, 0);
        open.restart(table.distance(start, goal), first);
        while let Some((bound, node)) = open.pop().filter(|&(bound, _)| bound <= deadline) {
            let time = times.get(node.interval);
            if node.site == goal {
                return Some(time);
            }
            if time + table.distance(node.site, goal) < bound {
                continue;
            }
            let latest = table.intervals[node.interval as usize].last.saturating_add(1);
            for (way, site) in table.neighbours(node.site).into_iter().enumerate() {
                for interval in table.of(site) {
                    let Interval { first, last } = table.intervals[interval];
                    if first > latest {
                        break;
                    }
                    // Opposite neighbours differ in the lowest bit of their number.
                    let swaps =
                        || first == latest && table.exits.get(interval).is_some_and(|to| to >> (way ^ 1) & 1 == 1);
                    let (arrival, interval) = (first.max(time + 1), interval as u32);
                    if arrival <= last && !swaps() && times.improve(interval, arrival) {
                        open.push(arrival + table.distance(site, goal), Node { site, interval });
                    }
                }
            }
        }
        None
    }
}
