//! Distances on the floor from a few far cells, which bound the detours round permanent obstacles.
//!
//! If one cell is 90 steps from a landmark and another 30, the two are at least 60 apart.

use std::array::from_fn;

use tobs_geom::{Budget, Stopped};

use crate::bits::Bits;
use crate::board::{Board, Cell, Tile};
use crate::field::Field;
use crate::flood::Flood;
use crate::floor::Floor;
use crate::kernel::Kernel;

const COUNT: usize = 4;

/// At most this many connected parts of the floor are measured in the search for the largest.
const MOST_PARTS: usize = 8;

/// Shorter detours than this are within the first bound that a search tries anyway.
const LEAST_DETOUR: i64 = 5;

/// A distance from each landmark.
pub(crate) type Distances = [u16; COUNT];

pub(crate) struct Landmarks {
    fields: Vec<Field>,
    /// By tile, the cells of the part of the floor in which the landmarks lie.
    part: Vec<Bits>,
    /// By tile, the [`Field::least`] and the [`Field::greatest`] of all fields, side by side for the search.
    ranges: Vec<[Distances; 2]>,
}

impl Landmarks {
    /// Costs a flood for each landmark. They lie in one connected part of the floor, as a rule the largest.
    ///
    /// `None` if the first shows that the floor forces next to no detours.
    pub(crate) fn new(
        board: &Board,
        floor: &Floor,
        kernel: Kernel,
        budget: &Budget,
    ) -> Result<Option<Landmarks>, Stopped> {
        let most_bytes = COUNT * u16::BITS as usize * size_of_val(&floor.free[..]);
        budget.check(most_bytes)?;
        let mut flood = Flood::new(board, &floor.free, kernel);
        let Some(Part { source: first, field, cells: part, .. }) = largest_part(board, floor, &mut flood, budget)?
        else {
            return Ok(None);
        };
        let mut fields = vec![field];
        let tiles: Vec<Tile> = (0..board.tiles()).filter(|&tile| part[tile] != Bits::EMPTY).collect();
        let detour = |&tile: &Tile| i64::from(fields[0].least[tile]) - first.distance(board.area(tile).nearest(first));
        if tiles.iter().map(detour).sum::<i64>() < LEAST_DETOUR * tiles.len() as i64 {
            return Ok(None);
        }
        while fields.len() < COUNT {
            budget.check(most_bytes)?;
            // The next is in the tile that is farthest from all so far.
            let farthest = tiles.iter().max_by_key(|&&tile| fields.iter().map(|field| field.greatest[tile]).min());
            let nearest = |tile: Tile, cell: Cell| fields.iter().map(|field| field.of(tile, cell)).min();
            let next = farthest.and_then(|&tile| board.cells(tile, part[tile]).max_by_key(|&cell| nearest(tile, cell)));
            fields.push(Field::new(&mut flood, next.unwrap_or(first)));
        }
        let range =
            |tile: Tile| [from_fn(|index| fields[index].least[tile]), from_fn(|index| fields[index].greatest[tile])];
        Ok(Some(Landmarks { ranges: (0..board.tiles()).map(range).collect(), fields, part }))
    }

    /// The distances of a free cell, unless it lies in another part of the floor.
    pub(crate) fn of(&self, board: &Board, cell: Cell) -> Option<Distances> {
        let tile = board.tile(cell);
        cell.is_in(&self.part[tile]).then(|| from_fn(|index| self.fields[index].of(tile, cell)))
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
        let tile = board.tile(cell);
        self.fields.iter().zip(to).map(|(field, &to)| field.of(tile, cell).abs_diff(to)).fold(0, u16::max)
    }
}

/// A connected part of the floor, with the distances from one of its cells.
struct Part {
    source: Cell,
    field: Field,
    /// By tile.
    cells: Vec<Bits>,
    size: usize,
}

/// The largest of the parts that it tries; `None` if no cell is free.
fn largest_part(board: &Board, floor: &Floor, flood: &mut Flood, budget: &Budget) -> Result<Option<Part>, Stopped> {
    let count = |cells: &[Bits]| cells.iter().map(Bits::len).sum::<usize>();
    let (mut left, mut best) = (floor.free.clone(), None::<Part>);
    for _ in 0..MOST_PARTS {
        if count(&left) <= best.as_ref().map_or(0, |best| best.size) {
            break;
        }
        budget.check(0)?;
        // A tile with much room is likely to lie in a large part. The first such is near a corner, as landmarks should be.
        let most_room = left.iter().map(Bits::len).max().unwrap_or(0);
        let tile = left.iter().position(|cells| 2 * cells.len() > most_room);
        let Some(source) = tile.and_then(|tile| board.cells(tile, left[tile]).next()) else { break };
        let (field, size) = (Field::new(flood, source), count(&flood.reached));
        left.iter_mut().zip(&flood.reached).for_each(|(left, reached)| *left = left.without(reached));
        if best.as_ref().is_none_or(|best| best.size < size) {
            best = Some(Part { source, field, cells: flood.reached.clone(), size });
        }
    }
    Ok(best)
}
