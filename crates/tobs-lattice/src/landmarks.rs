//! Distances on the floor from a few far cells, which bound the detours round permanent obstacles.
//!
//! If one cell is 90 steps from a landmark and another 30, the two are at least 60 apart.

use std::array::from_fn;

use tobs_geom::{Budget, Stopped};

use crate::bits::SIDE;
use crate::board::{Board, Cell, Tile};
use crate::floor::Floor;

const COUNT: usize = 4;

/// Shorter detours than this are within the first bound that a search tries anyway.
const LEAST_DETOUR: i64 = 5;

/// A distance from each landmark.
pub(crate) type Distances = [u16; COUNT];

/// Distances count from 1. Those that do not fit are all the greatest, which keeps every bound true.
const BLOCKED: u16 = 0;
const GREATEST: u16 = u16::MAX - 1;
const UNREACHED: u16 = u16::MAX;

pub(crate) struct Landmarks {
    /// For each landmark, the distance of each cell by its [place].
    fields: [Vec<u16>; COUNT],
    /// For each tile, the least and the greatest distances of its cells.
    ranges: Vec<[Distances; 2]>,
}

/// The length of a row of a field. It ends with blocked cells, and a row of them lies before the first and after the last.
fn pitch(board: &Board) -> usize {
    (board.stride - 1) * SIDE + 1
}

fn place(board: &Board, cell: Cell) -> usize {
    (cell.y as usize + 1) * pitch(board) + cell.x as usize
}

/// The rows of `tile` in a field, each with the place at which it begins.
fn rows(board: &Board, tile: Tile) -> impl Iterator<Item = usize> {
    let (first, pitch) = (place(board, board.area(tile).lo), pitch(board));
    (0..SIDE).map(move |row| first + row * pitch)
}

impl Landmarks {
    /// Costs a breadth-first search of the cells for each landmark. They lie in the largest connected part of the floor.
    ///
    /// `None` if the first shows that the floor forces next to no detours.
    pub(crate) fn new(board: &Board, floor: &Floor, budget: &Budget) -> Result<Option<Landmarks>, Stopped> {
        let tiles: Vec<Tile> = (0..board.tiles()).filter(|&tile| floor.free[tile] != Default::default()).collect();
        let cells = pitch(board) * ((board.height as usize).next_multiple_of(SIDE) + 2);
        budget.check((COUNT + 3) * cells * size_of::<u16>())?;
        let (mut blank, mut queue) = (vec![BLOCKED; cells], Vec::new());
        for &tile in &tiles {
            for (first, bits) in rows(board, tile).zip(floor.free[tile].0) {
                let row: [u16; SIDE] = from_fn(|column| if bits & 1 << column != 0 { UNREACHED } else { BLOCKED });
                blank[first..first + SIDE].copy_from_slice(&row);
            }
        }
        let mut landmarks = Landmarks {
            fields: from_fn(|_| Vec::new()),
            ranges: vec![[[UNREACHED; COUNT], [0; COUNT]]; board.tiles()],
        };
        let Some(Part { source, mut field }) = largest_part(&blank, pitch(board), &mut queue) else { return Ok(None) };
        let mut next = Some(source);
        for index in 0..COUNT {
            budget.check(0)?;
            let Some(landmark) = next else { return Ok(None) };
            if index > 0 {
                field = blank.clone();
                spread(&mut field, landmark, pitch(board), &mut queue);
            }
            for &tile in &tiles {
                // With these offsets, a cell that is blocked or unreached is neither the least nor the greatest.
                let (mut least, mut greatest) = ([u16::MAX; SIDE], [0; SIDE]);
                for first in rows(board, tile) {
                    let row = &field[first..first + SIDE];
                    least = from_fn(|column| least[column].min(row[column].wrapping_sub(1)));
                    greatest = from_fn(|column| greatest[column].max(row[column].wrapping_add(1)));
                }
                landmarks.ranges[tile][0][index] = least.into_iter().fold(GREATEST, u16::min) + 1;
                landmarks.ranges[tile][1][index] = greatest.into_iter().fold(1, u16::max) - 1;
            }
            if index == 0 && landmarks.mean_detour(board, &tiles, landmark) < LEAST_DETOUR {
                return Ok(None);
            }
            // The next is in the tile that is farthest from all so far.
            let nearest = |tile: Tile| landmarks.ranges[tile][1][..=index].iter().copied().min();
            next = tiles.iter().copied().max_by_key(|&tile| nearest(tile)).and_then(|tile| {
                let places = rows(board, tile).flat_map(|first| first..first + SIDE);
                places.max_by_key(|&place| field[place].wrapping_add(1))
            });
            landmarks.fields[index] = std::mem::take(&mut field);
        }
        Ok(Some(landmarks))
    }

    /// How much farther `tiles` are from the first landmark, at `place`, than they would be on an empty floor.
    fn mean_detour(&self, board: &Board, tiles: &[Tile], place: usize) -> i64 {
        let landmark = Cell { x: (place % pitch(board)) as i64, y: (place / pitch(board)) as i64 - 1 };
        let detour =
            |&tile: &Tile| i64::from(self.ranges[tile][0][0]) - landmark.distance(board.area(tile).nearest(landmark));
        tiles.iter().map(detour).sum::<i64>() / tiles.len() as i64
    }

    /// The distances of a free cell, unless it lies in another part of the floor.
    pub(crate) fn of(&self, board: &Board, cell: Cell) -> Option<Distances> {
        Some(self.fields.each_ref().map(|field| field[place(board, cell)])).filter(|all| all[0] != UNREACHED)
    }

    /// A lower bound on the steps from any cell of `tile` to the cell with these distances.
    #[inline]
    pub(crate) fn bound(&self, tile: Tile, to: &Distances) -> u16 {
        let [least, greatest] = &self.ranges[tile];
        let gap = |index: usize| least[index].saturating_sub(to[index]) | to[index].saturating_sub(greatest[index]);
        (0..COUNT).map(gap).fold(0, u16::max)
    }

    /// The same for one free cell of the same part of the floor.
    pub(crate) fn bound_from(&self, board: &Board, cell: Cell, to: &Distances) -> u16 {
        let place = place(board, cell);
        (0..COUNT).map(|index| self.fields[index][place].abs_diff(to[index])).fold(0, u16::max)
    }
}

/// A connected part of the floor: the place of its first cell, and a field with the distances from there.
struct Part {
    source: usize,
    field: Vec<u16>,
}

/// `None` if no cell is free.
fn largest_part(blank: &[u16], pitch: usize, queue: &mut Vec<u32>) -> Option<Part> {
    let (mut field, mut left) = (blank.to_vec(), blank.iter().filter(|&&cell| cell == UNREACHED).count());
    let (mut best, mut most, mut from, mut parts) = (None, 0, 0, 0);
    while most < left {
        from += field[from..].iter().position(|&cell| cell == UNREACHED)?;
        let size = spread(&mut field, from, pitch, queue);
        if size > most {
            (best, most) = (Some(from), size);
        }
        (left, parts) = (left - size, parts + 1);
    }
    let source = best?;
    if parts > 1 {
        field.copy_from_slice(blank);
        spread(&mut field, source, pitch, queue);
    }
    Some(Part { source, field })
}

/// Gives their distances to the cells that can be reached from the place `source`, and returns their number.
fn spread(field: &mut [u16], source: usize, pitch: usize, queue: &mut Vec<u32>) -> usize {
    // The queue holds one distance and the next, so it stays in the cache.
    let (mut len, mut distance, mut count) = (1, 1, 0);
    queue.resize(queue.len().max(1), 0);
    (queue[0], field[source]) = (source as u32, distance);
    while len > 0 {
        queue.resize(queue.len().max(5 * len + 1), 0);
        let (now, next) = queue.split_at_mut(len);
        (count, distance, len) = (count + len, (distance + 1).min(GREATEST), 0);
        for &place in &*now {
            // With one slice for the neighbours and one for their room in the queue, no further index is tested.
            let first = place as usize - pitch;
            let (around, room, mut added) = (&mut field[first..][..=2 * pitch], &mut next[len..][..4], 0);
            for near in [pitch - 1, pitch + 1, 0, 2 * pitch] {
                let known = around[near];
                room[added % 4] = (first + near) as u32;
                added += usize::from(known == UNREACHED);
                around[near] = distance.min(known);
            }
            len += added;
        }
        let done = now.len();
        queue.copy_within(done..done + len, 0);
    }
    count
}
