//! The permanent obstacles as bitmaps, and the test that all obstacles keep to cells and steps.

use tobs_geom::{BlockId, Budget, Stopped};
use tobs_timetable::Timetable;
use tobs_timetable::internal::Item;

use crate::bits::Bits;
use crate::board::{Board, Cell, Layer, Patch};
use crate::refusal::NotCovered;

/// The budget is checked once for this many blocks.
const CHECK_EVERY: usize = 1 << 12;

pub(crate) struct Floor {
    /// For each tile, the cells that no permanent obstacle takes.
    pub(crate) free: Vec<Bits>,
    /// The permanent walls between cells. Grid maps have none, so they share the bitmaps of timed walls.
    pub(crate) walls: Vec<Patch>,
}

impl Floor {
    /// Costs O(n), and O(1) for each tile of each obstacle.
    pub(crate) fn new(board: &Board, timetable: &Timetable, budget: &Budget) -> Result<Floor, Stopped> {
        let mut floor = Floor { free: vec![Bits::EMPTY; board.tiles()], walls: Vec::new() };
        board.split(board.whole(), |tile, mark| floor.free[tile].add(&mark));
        let mut removed = timetable.removed_floor().to_vec();
        removed.sort_unstable();
        let (mut work, mut next_check) = (0, 0);
        for block in timetable.floor().filter(|block| removed.binary_search(&block.id).is_err()) {
            match board.patch(block.rect) {
                Some(Patch { layer: Layer::Cells, area }) => board.split(area, |tile, mark| {
                    floor.free[tile].remove(&mark);
                    work += 1;
                }),
                wall => floor.walls.extend(wall),
            }
            if work >= next_check {
                next_check = work + CHECK_EVERY;
                budget.check(size_of_val(&floor.free[..]))?;
            }
        }
        Ok(floor)
    }

    #[inline]
    pub(crate) fn is_free(&self, board: &Board, cell: Cell) -> bool {
        board.has(cell) && cell.is_in(&self.free[board.tile(cell)])
    }
}

/// The first block from the number `first` on that does not keep to the cells and steps of `board`.
pub(crate) fn first_misfit(
    board: &Board,
    timetable: &Timetable,
    first: BlockId,
    budget: &Budget,
) -> Result<Option<NotCovered>, Stopped> {
    let ruler = board.ruler;
    for (count, (id, item)) in timetable.items_from(first).enumerate() {
        if count % CHECK_EVERY == 0 {
            budget.check(0)?;
        }
        let (rect, keeps_step) = match item {
            Item::Listed(block) => {
                let mut ends = block.windows.iter().flat_map(|window| [window.appear, window.disappear]);
                (block.rect, ends.all(|end| ruler.is_on_step(end)))
            }
            Item::Folded(folded) => (folded.hull().rect, folded.keeps_to(ruler)),
        };
        match board.inside(rect) {
            Some(rect) if !ruler.is_on_edges(rect) => return Ok(Some(NotCovered::Place(id))),
            Some(_) if !keeps_step => return Ok(Some(NotCovered::Time(id))),
            _ => {}
        }
    }
    Ok(None)
}
