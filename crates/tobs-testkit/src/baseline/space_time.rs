//! A* over cells and steps.

use super::Baseline;
use super::queue::Queue;
use super::timetable::{NEVER, Timetable};
use crate::grid::{Grid, Trip};

/// A* whose nodes are a cell at a step, with the true distance among the permanent obstacles as its bound. Exact.
///
/// A cell's nodes are expanded in order of time, so one number a cell does the work of the usual hash set.
pub struct SpaceTime {
    table: Timetable,
    /// For each site, its distance from the goal.
    distances: Vec<u32>,
    /// For each site, the first step at which it may be expanded again.
    expanded_before: Vec<u32>,
    frontier: Vec<u32>,
    open: Queue<u32>,
}

impl SpaceTime {
    /// Indexes the closures of `grid`.
    pub fn new(grid: &Grid) -> SpaceTime {
        let table = Timetable::new(grid);
        let (distances, expanded_before) = (vec![NEVER; table.sites()], vec![0; table.sites()]);
        SpaceTime { table, distances, expanded_before, frontier: Vec::new(), open: Queue::new() }
    }

    /// Breadth-first search from `goal`.
    fn measure_from(&mut self, goal: u32) {
        self.distances.fill(NEVER);
        self.distances[goal as usize] = 0;
        self.frontier.clear();
        self.frontier.push(goal);
        let mut done = 0;
        while let Some(&site) = self.frontier.get(done) {
            for next in self.table.neighbours(site) {
                if self.distances[next as usize] == NEVER && !self.table.of(next).is_empty() {
                    self.distances[next as usize] = self.distances[site as usize] + 1;
                    self.frontier.push(next);
                }
            }
            done += 1;
        }
    }
}

impl Baseline for SpaceTime {
    fn arrival(&mut self, trip: Trip) -> Option<u32> {
        let (start, goal) = self.table.ends(trip)?;
        self.measure_from(goal);
        let SpaceTime { table, distances, expanded_before, open, .. } = self;
        expanded_before.fill(0);
        open.restart(Some(distances[start as usize]).filter(|&distance| distance != NEVER)?, start);
        while let Some((bound, site)) = open.pop() {
            let time = bound - distances[site as usize];
            if site == goal {
                return Some(time);
            }
            if time < expanded_before[site as usize] {
                continue;
            }
            expanded_before[site as usize] = time + 1;
            for next in table.neighbours(site).into_iter().chain([site]) {
                let is_free = || table.next_interval(next, time + 1).is_some_and(|safe| safe.first <= time + 1);
                if expanded_before[next as usize] <= time + 1 && is_free() {
                    open.push(time + 1 + distances[next as usize], next);
                }
            }
        }
        None
    }
}
