//! What is free at each step: the floor, and slabs that are taken from the timetable when a search gets to them.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use once_cell::sync::OnceCell;
use tobs_geom::{Budget, FOREVER, Point, Span, Stopped};
use tobs_timetable::{Hull, Selection, Timetable};

use crate::board::{Board, Cell, Step};
use crate::floor::Floor;
use crate::slab::{Closure, Contents, STEPS, Slab};

/// All slabs are dropped once they take this many bytes, and this many times as much as the largest.
const KEPT_BYTES: usize = 1 << 24;
const KEPT_SLABS: usize = 64;

/// A search for the next change looks at no more changes than this before it tries a shorter time.
const FEW_CHANGES: usize = 256;

pub(crate) struct Terrain {
    pub(crate) board: Board,
    pub(crate) floor: Arc<Floor>,
    pub(crate) timetable: Timetable,
    selection: Selection,
    cache: Mutex<Cache>,
}

/// A slab depends only on the scene, so it may be dropped and made again.
#[derive(Default)]
struct Cache {
    /// By their first steps. One thread makes a slab, and only those that need the same one wait.
    slabs: HashMap<Step, Arc<OnceCell<Arc<Slab>>>>,
    bytes: usize,
    largest: usize,
}

/// The first step of the slab that holds `step`, and the place of `step` in it.
#[inline]
pub(crate) fn locate(step: Step) -> (Step, usize) {
    let offset = step.rem_euclid(STEPS as Step);
    (step - offset, offset as usize)
}

impl Terrain {
    pub(crate) fn new(board: Board, floor: Arc<Floor>, timetable: Timetable) -> Terrain {
        Terrain { board, floor, timetable, selection: Selection::ALL, cache: Mutex::default() }
    }

    /// The same with only what is there at `step` and for ever after.
    pub(crate) fn standing_from(&self, step: Step) -> Terrain {
        let selection = Selection::standing_from(self.board.ruler.time(step));
        Terrain { selection, ..Terrain::new(self.board, Arc::clone(&self.floor), self.timetable.clone()) }
    }

    /// The slab that begins with the step `first`.
    pub(crate) fn slab(&self, first: Step, budget: &Budget) -> Result<Arc<Slab>, Stopped> {
        let entry = Arc::clone(self.cache().slabs.entry(first).or_default());
        let slab = entry.get_or_try_init(|| {
            let slab = Slab::new(&self.board, first, &self.contents(first, budget)?, budget)?;
            let mut cache = self.cache();
            (cache.bytes, cache.largest) = (cache.bytes + slab.bytes(), cache.largest.max(slab.bytes()));
            if cache.bytes > KEPT_BYTES.max(KEPT_SLABS * cache.largest) {
                *cache = Cache::default();
            }
            Ok::<_, Stopped>(Arc::new(slab))
        })?;
        Ok(Arc::clone(slab))
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn contents(&self, first: Step, budget: &Budget) -> Result<Contents<'_>, Stopped> {
        let (board, always) = (&self.board, Span { lo: -FOREVER, hi: FOREVER });
        let within = board.hull([board.whole().lo, board.whole().hi], Span::new(first - 1, first + STEPS as Step - 1));
        let mut closures: Vec<_> = self.floor.walls.iter().map(|&patch| Closure { patch, steps: always }).collect();
        self.timetable.pieces(within, self.selection.without_walks(), budget, &mut |rect, window| {
            let closure =
                board.patch(rect).map(|patch| Closure { patch, steps: board.shut_steps(patch.layer, window) });
            closures.extend(closure);
            ControlFlow::Continue(())
        })?;
        Ok(Contents { closures, walks: self.timetable.walks(within, self.selection, budget)? })
    }

    /// A step from `from` on before which nothing changes in or on the outline of `cells`; `None` if nothing ever does.
    pub(crate) fn next_change(&self, cells: [Cell; 2], from: Step, budget: &Budget) -> Result<Option<Step>, Stopped> {
        let (board, mut until) = (&self.board, FOREVER);
        loop {
            let Hull { rect, time } = board.hull(cells, Span::new(from - 1, until));
            let within = Hull { rect: rect.grown(Point::new(board.ruler.half, board.ruler.half)), time };
            let (mut next, mut changes) = (until, 0);
            self.timetable.pieces(within, self.selection, budget, &mut |rect, window| {
                let Some(patch) = board.patch(rect) else { return ControlFlow::Continue(()) };
                let steps = board.shut_steps(patch.layer, window);
                if let Some(change) = [steps.lo, steps.hi + 1].into_iter().find(|step| (from..until).contains(step)) {
                    (next, changes) = (next.min(change), changes + 1);
                }
                if changes > FEW_CHANGES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            if changes <= FEW_CHANGES {
                return Ok(Some(next).filter(|&next| next != FOREVER));
            }
            until = from.midpoint(next);
        }
    }
}
