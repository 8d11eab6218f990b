//! The search on layers: a breadth-first search through time, 64 cells to a word.

use std::ops::Range;

use fastrand::Rng;
use tobs_geom::Axis;

use super::Wish;
use super::layers::{Layers, Plane};
use crate::floor::Step;
use crate::grid::{Cell, Grid};
use crate::problem::Robot;
use crate::route::{Route, Visit};

/// The first flood allows this many steps of delay. A tight bound keeps the flood narrow, and a failed one is cheap.
const FIRST_SLACK: Step = 8;
const SLACK_GROWTH: Step = 6;

/// The work of stepping a strip, apart from its rows.
const WORK_A_STRIP: u64 = 32;

/// The rows of one strip in which the robot can be at one step.
#[derive(Clone, Default)]
struct Band {
    rows: Range<usize>,
    /// Where its words begin in the log.
    logged: usize,
    /// The columns that are reached in any of its rows.
    columns: u64,
}

/// The tables of the search, which are kept from one search to the next.
pub(super) struct Flood {
    /// The cells that the robot can be on at this step, and the buffer for the next step. Both are blank outside
    /// their bands.
    reached: Vec<u64>,
    spare: Vec<u64>,
    blank: Vec<u64>,
    /// A band for each strip at each step since the departure, and their words.
    bands: Vec<Band>,
    log: Vec<u64>,
    /// The rows of each strip from which the goal is still near enough.
    in_range: Vec<Range<usize>>,
    pub(super) work: u64,
}

impl Flood {
    pub(super) fn new(grid: &Grid) -> Flood {
        let blank = vec![0; grid.words()];
        let (reached, spare) = (blank.clone(), blank.clone());
        Flood { reached, spare, blank, bands: Vec::new(), log: Vec::new(), in_range: Vec::new(), work: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.bands[..]) + size_of_val(&self.log[..])
    }

    pub(super) fn fastest(&mut self, layers: &Layers<'_>, wish: Wish<'_>, rng: &mut Rng) -> Option<Route> {
        let robot = layers.problem.robot(wish.robot);
        let (earliest, latest) = (layers.free_from(robot.goal, robot.alone), wish.latest.min(layers.most_steps));
        let (mut slack, most_slack) = (FIRST_SLACK, latest.checked_sub(earliest)?);
        loop {
            // A bound that is close to the last one would save little.
            slack = if slack * 3 > most_slack { most_slack } else { slack };
            if let Some(arrival) = self.flood(layers, robot, earliest..earliest + slack + 1) {
                return Some(self.trace(layers, robot, arrival, rng));
            }
            if slack == most_slack {
                return None;
            }
            slack *= SLACK_GROWTH;
        }
    }

    /// The first of `arrivals` at which the robot can be on its goal.
    fn flood(&mut self, layers: &Layers<'_>, robot: &Robot, arrivals: Range<Step>) -> Option<Step> {
        let Grid { strips, rows, .. } = layers.problem.grid;
        let (strip, row) = (robot.start.word() / rows, robot.start.word() % rows);
        self.reached.fill(0);
        self.spare.fill(0);
        self.reached[robot.start.word()] = robot.start.bit();
        self.log.clear();
        self.log.push(robot.start.bit());
        self.bands.clear();
        self.bands.resize(strips, Band::default());
        self.bands[strip] = Band { rows: row..row + 1, logged: 0, columns: robot.start.bit() };
        self.in_range.clear();
        self.in_range.resize(strips, 1..rows - 1);
        for step in robot.depart..arrivals.end {
            if step >= arrivals.start && robot.goal.is_in(&self.reached) {
                return Some(step);
            }
            let logged = self.log.len();
            for strip in 0..strips {
                self.narrow(strip, &robot.compass.nearest[strip * rows..], arrivals.end.saturating_sub(step + 2));
                self.step_strip(layers, strip, step);
            }
            std::mem::swap(&mut self.reached, &mut self.spare);
            let has_settled = step >= layers.last.max(arrivals.start) && self.reached == self.spare;
            if self.log.len() == logged || has_settled {
                break;
            }
        }
        None
    }

    /// Gives up the outer rows of a strip that are more than `moves` from the goal.
    fn narrow(&mut self, strip: usize, nearest: &[u16], moves: Step) {
        let rows = &mut self.in_range[strip];
        while rows.start < rows.end && Step::from(nearest[rows.start]) > moves {
            rows.start += 1;
        }
        while rows.start < rows.end && Step::from(nearest[rows.end - 1]) > moves {
            rows.end -= 1;
        }
    }

    /// Writes the strip of the step after `step` to the spare buffer and to the log.
    fn step_strip(&mut self, layers: &Layers<'_>, strip: usize, step: Step) {
        let Grid { strips, rows: height, .. } = layers.problem.grid;
        let (here, top) = (self.bands.len() - strips, strip * height);
        if let Some(stale) = here.checked_sub(strips).map(|before| &self.bands[before].rows) {
            self.spare[top + stale.start..top + stale.end].fill(0);
        }
        let own = &self.bands[here].rows;
        let mut rows = if own.is_empty() { height..0 } else { own.start - 1..own.end + 1 };
        let from_left = strip > 0 && self.bands[here - 1].columns >> 63 != 0;
        let from_right = strip + 1 < strips && self.bands[here + 1].columns & 1 != 0;
        for beside in [from_left.then(|| here - 1), from_right.then(|| here + 1)].into_iter().flatten() {
            rows = rows.start.min(self.bands[beside].rows.start)..rows.end.max(self.bands[beside].rows.end);
        }
        let rows = rows.start.max(self.in_range[strip].start)..rows.end.min(self.in_range[strip].end);
        if rows.is_empty() {
            return self.bands.push(Band::default());
        }

        let first = top + rows.start;
        let [on_x, on_y] = Axis::BOTH.map(|axis| layers.plane(Plane::Edges(axis), step));
        let around = Around {
            here: &self.reached[first - 1..],
            left: if from_left { &self.reached[first - height..] } else { &self.blank },
            right: if from_right { &self.reached[first + height..] } else { &self.blank },
            left_on_x: if from_left { &on_x[first - height..] } else { &self.blank },
            on_x: &on_x[first..],
            on_y: &on_y[first - 1..],
            free: [1, 1 + layers.problem.margin].map(|later| &layers.plane(Plane::Cells, step + later)[first..]),
        };
        let words = &mut self.spare[first..top + rows.end];
        let columns = around.step(words);
        let begin = words.iter().position(|&word| word != 0).unwrap_or(0);
        let end = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        self.bands.push(Band { rows: rows.start + begin..rows.start + end, logged: self.log.len(), columns });
        self.log.extend_from_slice(&words[begin..end]);
        self.work += WORK_A_STRIP + words.len() as u64;
    }

    /// Goes back from the goal through the log. The robot waits where it can, so that it drives up to what is in its
    /// way, and else it keeps its heading.
    fn trace(&self, layers: &Layers<'_>, robot: &Robot, arrival: Step, rng: &mut Rng) -> Route {
        let grid = &layers.problem.grid;
        let (mut cell, mut way, mut visits) = (robot.goal, rng.u8(..4) as usize, Vec::new());
        for step in (robot.depart..arrival).rev() {
            let bands = &self.bands[(step - robot.depart) as usize * grid.strips..];
            let was_on = |cell: Cell| {
                let (band, row) = (&bands[cell.word() / grid.rows], cell.word() % grid.rows);
                band.rows.contains(&row) && self.log[band.logged + row - band.rows.start] & cell.bit() != 0
            };
            if was_on(cell) {
                continue;
            }
            let (ways, first) = (grid.ways(cell), rng.u8(..4) as usize);
            let is_open = |&way: &usize| was_on(ways[way]) && layers.is_edge_open(ways[way], cell, step);
            let open = [way].into_iter().chain((0..4).map(|turn| (first + turn) % 4)).find(is_open);
            way = open.expect("a cell that is reached was reached from a neighbour");
            visits.push(Visit { cell, step: step + 1 });
            cell = ways[way];
        }
        visits.push(Visit { cell, step: 0 });
        visits.reverse();
        Route::new(visits)
    }
}

/// What one step of some rows of a strip depends on. `here` and `on_y` begin one row above them.
struct Around<'a> {
    here: &'a [u64],
    left: &'a [u64],
    right: &'a [u64],
    left_on_x: &'a [u64],
    on_x: &'a [u64],
    on_y: &'a [u64],
    /// The cells that nothing holds at the next step, and at the end of the margin after it.
    free: [&'a [u64]; 2],
}

impl Around<'_> {
    /// Writes the cells that are reached at the next step, and returns their columns.
    fn step(&self, next: &mut [u64]) -> u64 {
        // Slices of one known length let the compiler drop the bounds checks, and use vectors.
        let count = next.len();
        let [above, here, below] = [&self.here[..count], &self.here[1..][..count], &self.here[2..][..count]];
        let [left, right, left_on_x] = [&self.left[..count], &self.right[..count], &self.left_on_x[..count]];
        let [on_x, from_above, from_below] = [&self.on_x[..count], &self.on_y[..count], &self.on_y[1..][..count]];
        let [free, stays_free] = [&self.free[0][..count], &self.free[1][..count]];
        let mut columns = 0;
        for row in 0..count {
            let rightward = (here[row] & on_x[row]) << 1 | (left[row] & left_on_x[row]) >> 63;
            let leftward = (here[row] >> 1 | right[row] << 63) & on_x[row];
            let on_y = above[row] & from_above[row] | below[row] & from_below[row];
            next[row] = (here[row] | rightward | leftward | on_y) & free[row] & stays_free[row];
            columns |= next[row];
        }
        columns
    }
}
