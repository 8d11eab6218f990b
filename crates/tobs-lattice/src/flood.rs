//! A *flood*: a breadth-first search of the floor, a tile at a time. Unlike a sweep it has no timetable, bound or log.

use crate::bits::Bits;
use crate::board::{Board, Cell, Tile, neighbours};
use crate::kernel::{Around, Change, Ground, Kernel, Sides, Work};

/// One tile at a step at which a flood gets to more of its cells.
#[derive(Clone, Copy)]
pub(crate) struct Growth<'a> {
    pub(crate) tile: Tile,
    /// The steps from the source to the new cells.
    pub(crate) distance: usize,
    /// The cells that it had reached before.
    pub(crate) before: &'a Bits,
}

/// The tables for floods of one floor.
pub(crate) struct Flood<'a> {
    board: &'a Board,
    free: &'a [Bits],
    kernel: Kernel,
    /// By tile, the cells that the last flood has reached.
    pub(crate) reached: Vec<Bits>,
    /// By tile, whether it is `awake` already or has no free cell.
    is_queued: Vec<bool>,
    /// Room for the tiles of the next step, and for their changes.
    awake: Vec<u32>,
    changes: Vec<Change>,
}

impl<'a> Flood<'a> {
    pub(crate) fn new(board: &'a Board, free: &'a [Bits], kernel: Kernel) -> Flood<'a> {
        Flood {
            board,
            free,
            kernel,
            reached: vec![Bits::EMPTY; free.len()],
            is_queued: free.iter().map(|cells| *cells == Bits::EMPTY).collect(),
            awake: vec![0; free.len()],
            changes: vec![Change { reached: Bits::EMPTY, spills: Sides::NONE }; free.len()],
        }
    }

    /// Spreads from `source`, which must be free, and calls `visit` in the order of distance.
    ///
    /// Costs O(1) for each tile and each call.
    pub(crate) fn spread(&mut self, source: Cell, visit: impl FnMut(Growth)) {
        self.reached.fill(Bits::EMPTY);
        self.kernel.run(Spread { flood: self, source, visit });
    }
}

struct Spread<'a, 'b, V> {
    flood: &'a mut Flood<'b>,
    source: Cell,
    visit: V,
}

impl<V: FnMut(Growth)> Work for Spread<'_, '_, V> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Fn(Around, Ground) -> Option<Change>) {
        let Spread { flood: Flood { board, free, reached, is_queued, awake, changes, .. }, source, mut visit } = self;
        // Slices of one length need one test of an index between them.
        let (tiles, stride, first) = (free.len(), board.stride, board.tile(source));
        let (free, reached, is_queued) = (&free[..tiles], &mut reached[..tiles], &mut is_queued[..tiles]);
        let (awake, changes, mut start) = (&mut awake[..tiles], &mut changes[..tiles], Bits::EMPTY);
        start.add(&source.mark());
        changes[0] = Change { reached: start, spills: Sides::ALL };
        (awake[0], is_queued[first]) = (first as u32, true);
        let (mut distance, mut changed) = (0, 1);
        while changed > 0 {
            // The tiles that have changed are the first that are awake.
            let mut count = changed;
            for (index, change) in changes[..changed].iter().enumerate() {
                let tile = awake[index] as usize;
                visit(Growth { tile, distance, before: &reached[tile] });
                reached[tile] = change.reached;
                // Which neighbours wake cannot be foreseen, so this has no branch for it.
                for (side, near) in neighbours(tile, stride).into_iter().enumerate() {
                    let wakes = change.spills.has(side) & !is_queued[near];
                    (awake[count], is_queued[near]) = (near as u32, is_queued[near] | wakes);
                    count += usize::from(wakes);
                }
            }
            (distance, changed) = (distance + 1, 0);
            for index in 0..count {
                let tile = awake[index] as usize;
                let [left, right, up, down] = neighbours(tile, stride);
                let (on_x, on_y) = ([&reached[left], &reached[right]], [&reached[up], &reached[down]]);
                let ground = Ground { floor: &free[tile], shut: &Bits::EMPTY, walls: None };
                match kernel(Around { here: &reached[tile], on_x, on_y }, ground) {
                    Some(change) => {
                        (awake[changed], changes[changed]) = (tile as u32, change);
                        changed += 1;
                    }
                    None => is_queued[tile] = false,
                }
            }
        }
    }
}
