//! The distances of all cells from a goal, found a word of 64 cells at a time.
//!
//! The search starts on the goal. A move that raises the L1 distance from there is *outward*, and any other a *detour*.
//! A cell's distance is its L1 distance, and 2 for each detour. So all cells with no detour are found first, then
//! those with one, and so on. That takes whole runs of a row at once.
//! On the benchmark maps it is 1.5 to 4 times as fast as a search cell by cell.

use tobs_geom::Axis;

use crate::compass::Compass;
use crate::floor::Step;
use crate::grid::{Cell, Grid};

/// A word of a bitmap.
#[derive(Clone, Copy)]
struct Spot {
    strip: u32,
    row: u32,
}

/// Cells that are reached with one number of detours, and have not yet been followed up.
struct Pending {
    cells: Vec<u64>,
    /// Their words, by how many strips and rows they lie from the goal. An outward move leads to the next ring.
    rings: Vec<Vec<Spot>>,
    /// All rings before this one are empty.
    innermost: usize,
    count: usize,
}

impl Pending {
    fn new(grid: &Grid) -> Pending {
        Pending {
            cells: vec![0; grid.words()],
            rings: vec![Vec::new(); grid.strips + grid.rows],
            innermost: 0,
            count: 0,
        }
    }

    fn pop(&mut self) -> Option<Spot> {
        self.count = self.count.checked_sub(1)?;
        self.innermost += self.rings[self.innermost..].iter().position(|ring| !ring.is_empty())?;
        self.rings[self.innermost].pop()
    }
}

/// Makes compasses, and keeps its tables from one to the next.
pub(crate) struct Surveyor<'a> {
    grid: &'a Grid,
    unseen: Vec<u64>,
    /// For the present number of detours, and for one more.
    pending: [Pending; 2],
    goal: Spot,
}

impl Surveyor<'_> {
    pub(crate) fn new(grid: &Grid) -> Surveyor<'_> {
        Surveyor { grid, unseen: Vec::new(), pending: [grid; 2].map(Pending::new), goal: Spot { strip: 0, row: 0 } }
    }

    /// The compass of `goal`, and the distance of `start`; `None` if no way joins the two.
    pub(crate) fn survey(&mut self, goal: Cell, start: Cell) -> Option<(Compass, Step)> {
        let (grid, [from, to]) = (self.grid, [start, goal].map(|cell| self.grid.place(cell)));
        self.goal = Spot { strip: to.x / 64, row: to.y + 1 };
        self.unseen.clone_from(&grid.open);
        self.offer(self.goal, goal.bit(), true);
        let (mut compass, mut extra, mut found) = (Compass::blank(grid, goal), 0, None);
        while self.pending[0].count > 0 {
            while let Some(spot) = self.pending[0].pop() {
                let outward = outward_edges(spot.strip, to.x);
                let cells = self.follow_up(spot, outward);
                if cells != 0 {
                    let in_goal_column = extra + spot.row.abs_diff(self.goal.row);
                    note(
                        &mut compass,
                        self.word(spot),
                        Run { cells, outward, left: spot.strip * 64, goal: to.x, in_goal_column },
                    );
                }
            }
            if !start.is_in(&self.unseen) {
                found.get_or_insert(from.x.abs_diff(to.x) + from.y.abs_diff(to.y) + extra);
            }
            self.pending.swap(0, 1);
            extra += 2;
        }
        Some((compass, found?))
    }

    fn word(&self, spot: Spot) -> usize {
        spot.strip as usize * self.grid.rows + spot.row as usize
    }

    /// Spreads the pending cells of a word outward along their row, and offers their neighbours. Returns the new cells.
    fn follow_up(&mut self, spot @ Spot { strip, row }: Spot, outward: u64) -> u64 {
        let (word, [on_x, on_y]) = (self.word(spot), Axis::BOTH.map(|axis| self.grid.edges(axis)));
        let unseen = self.unseen[word];
        let seeds = std::mem::take(&mut self.pending[0].cells[word]) & unseen;
        if seeds == 0 {
            return 0;
        }
        let [right_is_out, left_is_out] = [on_x[word] & outward, on_x[word] & !outward];
        let cells = spread(seeds, right_is_out << 1 & unseen, u64::wrapping_shl)
            | spread(seeds, left_is_out & unseen, u64::wrapping_shr);
        self.unseen[word] &= !cells;

        self.offer(spot, (cells & left_is_out) << 1 | cells >> 1 & right_is_out, false);
        self.offer(Spot { strip, row: row + 1 }, cells & on_y[word], row >= self.goal.row);
        self.offer(Spot { strip, row: row - 1 }, cells & on_y[word - 1], row <= self.goal.row);
        if (cells & on_x[word]) >> 63 != 0 {
            self.offer(Spot { strip: strip + 1, row }, 1, strip >= self.goal.strip);
        }
        if strip > 0 {
            self.offer(
                Spot { strip: strip - 1, row },
                cells << 63 & on_x[word - self.grid.rows],
                strip <= self.goal.strip,
            );
        }
        cells
    }

    #[inline(always)]
    fn offer(&mut self, spot: Spot, cells: u64, is_outward: bool) {
        let word = self.word(spot);
        let (cells, pending) = (cells & self.unseen[word], &mut self.pending[usize::from(!is_outward)]);
        if cells != 0 && pending.cells[word] == 0 {
            let ring = (spot.strip.abs_diff(self.goal.strip) + spot.row.abs_diff(self.goal.row)) as usize;
            pending.rings[ring].push(spot);
            pending.innermost = if pending.count == 0 { ring } else { pending.innermost.min(ring) };
            pending.count += 1;
        }
        pending.cells[word] |= cells;
    }
}

/// The columns of a strip from which a move to the right leads outward.
fn outward_edges(strip: u32, goal_column: u32) -> u64 {
    u64::MAX.checked_shl(goal_column.saturating_sub(strip * 64)).unwrap_or(0)
}

/// All cells that `seeds` lead to by repeated shifts through `passable` ones.
fn spread(mut seeds: u64, mut passable: u64, shift: impl Fn(u64, u32) -> u64) -> u64 {
    for cells in [1, 2, 4, 8, 16, 32] {
        seeds |= passable & shift(seeds, cells);
        passable &= shift(passable, cells);
    }
    seeds
}

/// Cells of one word that need the same number of detours.
struct Run {
    cells: u64,
    outward: u64,
    /// The first column of the word, and that of the goal.
    left: u32,
    goal: u32,
    /// The distance that such a cell would have in the goal's column.
    in_goal_column: Step,
}

fn note(compass: &mut Compass, word: usize, Run { cells, outward, left, goal, in_goal_column }: Run) {
    // The second bits of distances that rise, and that fall, from 0 in the first column.
    const RISING: u64 = 0xCCCC_CCCC_CCCC_CCCC;
    const FALLING: u64 = 0x6666_6666_6666_6666;
    let (east, west) = (cells & outward, cells & !outward);
    let second_bits = east & RISING.rotate_right(in_goal_column.wrapping_sub(goal))
        | west & FALLING.rotate_left(in_goal_column + goal);
    let east_gap = if east == 0 { Step::MAX } else { left + east.trailing_zeros() - goal };
    let west_gap = if west == 0 { Step::MAX } else { goal - left - west.ilog2() };
    compass.note(word, second_bits, in_goal_column + east_gap.min(west_gap));
}
