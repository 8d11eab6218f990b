//! Blocked cells or pixels, merged into few boxes a row at a time.

use std::ops::Range;

use crate::context::Context;
use crate::error::{Error, Result};

/// The columns `left..right` of the rows `top..bottom`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    pub(crate) left: u32,
    pub(crate) right: u32,
    pub(crate) top: u32,
    pub(crate) bottom: u32,
}

/// Joins each run of blocked cells to the run above it, if the two have the same ends.
///
/// A row costs one step for every 64 cells and one for each run.
#[derive(Default)]
pub(crate) struct Raster {
    tiles: Vec<Tile>,
    /// The tiles that reach the row above, from left to right.
    above: Vec<usize>,
    /// The first of `above` that may still match a run of this row.
    cursor: usize,
    current: Vec<usize>,
    row: u32,
}

impl Raster {
    /// Refuses a raster of this size if it is empty or past the limit.
    pub(crate) fn check_size(width: usize, height: usize, context: &Context) -> Result<()> {
        let limit = context.limits.pixels.min(u32::MAX as usize);
        match width.checked_mul(height) {
            Some(0) => Err(Error::new(format!("the size is {width} by {height}"), "give at least one row and column")),
            Some(cells) if cells <= limit => Ok(()),
            _ => Err(Error::past_limit(limit, "pixels or cells", "crop the map, or lower its resolution")),
        }
    }

    /// Adds the next row, whose blocked cells are those for which `is_blocked` holds.
    pub(crate) fn push_row(&mut self, cells: &[u8], is_blocked: impl Fn(u8) -> bool, context: &Context) -> Result<()> {
        let mut run_start = None;
        for (chunk, first) in cells.chunks(64).zip((0..).step_by(64)) {
            let bits = pack(chunk, &is_blocked);
            let mut edges = bits ^ (bits << 1 | u64::from(run_start.is_some()));
            while edges != 0 {
                let column = first + edges.trailing_zeros();
                edges &= edges - 1;
                match run_start.take() {
                    Some(left) => self.push_run(left, column),
                    None => run_start = Some(column),
                }
            }
        }
        if let Some(left) = run_start {
            self.push_run(left, cells.len() as u32);
        }
        self.end_row(context)
    }

    /// Adds `row` by its runs, from left to right. The rows since the last one are free.
    pub(crate) fn push_runs(
        &mut self,
        row: u32,
        runs: impl Iterator<Item = Range<u32>>,
        context: &Context,
    ) -> Result<()> {
        if row > self.row {
            self.above.clear();
            self.row = row;
        }
        runs.for_each(|run| self.push_run(run.start, run.end));
        self.end_row(context)
    }

    fn end_row(&mut self, context: &Context) -> Result<()> {
        std::mem::swap(&mut self.above, &mut self.current);
        self.cursor = 0;
        self.current.clear();
        self.row += 1;
        context.check_count(self.tiles.len())?;
        context.poll(self.row as usize, size_of_val(&self.tiles[..]))
    }

    fn push_run(&mut self, left: u32, right: u32) {
        while self.above.get(self.cursor).is_some_and(|&index| self.tiles[index].left < left) {
            self.cursor += 1;
        }
        match self.above.get(self.cursor) {
            Some(&index) if self.tiles[index].left == left && self.tiles[index].right == right => {
                self.tiles[index].bottom += 1;
                self.current.push(index);
            }
            _ => {
                self.current.push(self.tiles.len());
                self.tiles.push(Tile { left, right, top: self.row, bottom: self.row + 1 });
            }
        }
    }

    /// The tiles, if the budget allows an obstacle for each.
    pub(crate) fn into_tiles(self, context: &Context) -> Result<Vec<Tile>> {
        context.budget.check(self.tiles.len() * size_of::<tobs::Obstacle>())?;
        Ok(self.tiles)
    }
}

/// One bit for each of up to 64 cells. The compiler turns the first loop into vector comparisons.
fn pack(cells: &[u8], is_blocked: impl Fn(u8) -> bool) -> u64 {
    // Multiplying eight bytes by this puts their lowest bits side by side in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0; 64];
    for (flag, &cell) in flags.iter_mut().zip(cells) {
        *flag = u8::from(is_blocked(cell));
    }
    let words = flags.as_chunks::<8>().0.iter().rev();
    words.fold(0, |bits, &word| bits << 8 | u64::from_le_bytes(word).wrapping_mul(GATHER) >> 56)
}
