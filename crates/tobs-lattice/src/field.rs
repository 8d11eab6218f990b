//! The distance on the floor from one cell to every other, kept so that a flood writes a whole tile at once.

use crate::bits::Bits;
use crate::board::{Cell, Tile};
use crate::flood::{Flood, Growth};

/// Distances that do not fit are all `u16::MAX`. Two cells are still at least as far apart as their distances.
pub(crate) struct Field {
    /// By tile, the least and the greatest distance of the cells that can be reached.
    pub(crate) least: Vec<u16>,
    pub(crate) greatest: Vec<u16>,
    /// For each digit of the Gray code and each tile, the cells whose distance differs in that digit from the greatest.
    ///
    /// In that code only one digit changes from a number to the next. So a tile that grows writes only one bitmap.
    digits: Vec<Vec<Bits>>,
}

impl Field {
    /// Costs one flood.
    pub(crate) fn new(flood: &mut Flood, source: Cell) -> Field {
        let tiles = flood.reached.len();
        let (mut least, mut greatest, mut digits) = (vec![u16::MAX; tiles], vec![0_u16; tiles], Vec::new());
        flood.spread(source, |Growth { tile, distance, before }| {
            let distance = u16::try_from(distance).unwrap_or(u16::MAX);
            if u32::from(distance) >> digits.len() != 0 {
                digits.push(vec![Bits::EMPTY; tiles]);
            }
            let mut changed = gray(distance ^ greatest[tile]);
            (least[tile], greatest[tile]) = (least[tile].min(distance), distance);
            while changed != 0 {
                digits[changed.trailing_zeros() as usize][tile].toggle(before);
                changed &= changed - 1;
            }
        });
        Field { least, greatest, digits }
    }

    /// The distance of a `cell` that can be reached, and lies in `tile`.
    pub(crate) fn of(&self, tile: Tile, cell: Cell) -> u16 {
        let differing = self.digits.iter().rfold(0, |higher, digit| higher << 1 | u16::from(cell.is_in(&digit[tile])));
        self.greatest[tile] ^ from_gray(differing)
    }
}

/// The Gray code of `number`. That of `a ^ b` has the digits in which those of `a` and `b` differ.
fn gray(number: u16) -> u16 {
    number ^ number >> 1
}

fn from_gray(code: u16) -> u16 {
    [1, 2, 4, 8].into_iter().fold(code, |number, shift| number ^ number >> shift)
}

#[cfg(test)]
mod tests {
    use std::collections::{HashMap, VecDeque};

    use tobs_testkit::{Rng, cases};

    use super::*;
    use crate::board::{Board, MOVES};
    use crate::kernel::Kernel;
    use crate::properties::floor;

    /// Holds the field from `source` against a search that goes cell by cell, and gives the greatest distance.
    fn compare(width: i64, height: i64, source: Cell, mut is_free: impl FnMut(Cell) -> bool) -> usize {
        let board = Board::new(&floor(width, height), 0).unwrap();
        let mut free = vec![Bits::EMPTY; board.tiles()];
        for cell in (0..width * height).map(|index| Cell { x: index % width, y: index / width }) {
            if is_free(cell) || cell == source {
                free[board.tile(cell)].add(&cell.mark());
            }
        }
        let (mut distances, mut queue) = (HashMap::new(), VecDeque::from([(source, 0_usize)]));
        while let Some((cell, distance)) = queue.pop_front() {
            if board.has(cell) && cell.is_in(&free[board.tile(cell)]) && !distances.contains_key(&[cell.x, cell.y]) {
                distances.insert([cell.x, cell.y], distance);
                queue.extend(MOVES.map(|way| (cell.moved(way), distance + 1)));
            }
        }
        for kernel in [Kernel::Plain, Kernel::best()] {
            let mut flood = Flood::new(&board, &free, kernel);
            // A flood before it must leave no trace.
            distances.keys().max().inspect(|&&[x, y]| flood.spread(Cell { x, y }, |_| ()));
            let field = Field::new(&mut flood, source);
            assert_eq!(flood.reached.iter().map(Bits::len).sum::<usize>(), distances.len());
            for (tile, &cells) in flood.reached.iter().enumerate().filter(|(_, cells)| **cells != Bits::EMPTY) {
                let truth = |cell: Cell| distances[&[cell.x, cell.y]].min(u16::MAX.into()) as u16;
                assert!(board.cells(tile, cells).all(|cell| field.of(tile, cell) == truth(cell)));
                assert_eq!(Some(field.least[tile]), board.cells(tile, cells).map(truth).min());
                assert_eq!(Some(field.greatest[tile]), board.cells(tile, cells).map(truth).max());
            }
        }
        distances.into_values().max().unwrap()
    }

    #[test]
    fn distances_are_those_of_a_search_cell_by_cell() {
        for seed in 0..cases(200) {
            let rng = &mut Rng::new(seed);
            let (width, height) = rng.pick(&[(1, 1), (16, 16), (17, 33), (70, 3), (48, 50)]);
            let (source, odds) =
                (Cell { x: rng.range(0, width - 1), y: rng.range(0, height - 1) }, rng.pick(&[3, 4, 50]));
            compare(width, height, source, |_| !rng.one_in(odds));
        }
    }

    #[test]
    fn distances_that_do_not_fit_are_the_greatest() {
        let winding = |cell: Cell| cell.y % 2 == 0 || cell.x == if cell.y % 4 == 1 { 399 } else { 0 };
        assert!(compare(400, 340, Cell { x: 0, y: 0 }, winding) > u16::MAX.into());
    }
}
