//! What is free at each step: the floor, and slabs that are taken from the timetable when a search gets to them.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tobs_geom::{Budget, FOREVER, Point, Span, Stopped};
use tobs_timetable::{Difference, Hull, Selection, Timetable};

use crate::board::{Area, Board, Step};
use crate::cache::{Cache, Change, Outdated};
use crate::drawing::{Closure, Contents, Drawing};
use crate::floor::Floor;
use crate::kernel::Kernel;
use crate::slab::{STEPS, Slab};

/// A search for the next change looks at no more changes than this before it tries a shorter time.
const FEW_CHANGES: usize = 256;

pub(crate) struct Terrain {
    pub(crate) board: Board,
    pub(crate) floor: Arc<Floor>,
    pub(crate) timetable: Timetable,
    selection: Selection,
    cache: Mutex<Cache>,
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
        self.with_only(Selection::standing_from(self.board.ruler.time(step)))
    }

    /// The same with only what is always there.
    pub(crate) fn bare(&self) -> Terrain {
        self.with_only(Selection::standing_from(-FOREVER))
    }

    /// The same with time running backward.
    pub(crate) fn reversed(&self) -> Terrain {
        Terrain::new(self.board.reversed(), Arc::clone(&self.floor), self.timetable.clone())
    }

    fn with_only(&self, selection: Selection) -> Terrain {
        Terrain { selection, ..Terrain::new(self.board, Arc::clone(&self.floor), self.timetable.clone()) }
    }

    /// The terrain of a timetable that has this `difference`. Only the tiles that differ will be drawn again.
    pub(crate) fn changed(&self, floor: Arc<Floor>, timetable: Timetable, difference: &Difference) -> Terrain {
        let board = &self.board;
        let changes = difference.places.iter().zip(&difference.times).map(|(&rect, time)| Change {
            area: board.tiles_around(rect),
            steps: board.directed(Span { lo: board.step_at(time.lo), hi: board.step_at(time.hi) }),
        });
        let cache = Mutex::new(self.cache().changed(&changes.collect::<Vec<_>>()));
        Terrain { cache, ..Terrain::new(*board, floor, timetable) }
    }

    /// The slab that begins with the step `first`.
    pub(crate) fn slab(&self, first: Step, budget: &Budget) -> Result<Arc<Slab>, Stopped> {
        let slot = self.cache().slot(first);
        let slab = slot.slab.get_or_try_init(|| {
            let draw = |area: Area| {
                let contents = &self.contents(area, first, budget)?;
                Kernel::best().run(Drawing { board: &self.board, first, contents, budget })
            };
            let slab = match slot.outdated.as_ref().filter(|outdated| !outdated.slab.is_worn()) {
                Some(Outdated { slab, area }) => slab.patched(&self.board, *area, &draw(*area)?),
                None => draw(self.board.whole())?,
            };
            self.cache().count(&slab);
            Ok::<_, Stopped>(Arc::new(slab))
        })?;
        Ok(Arc::clone(slab))
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The box round `area` and the walls on its outline, during `steps`.
    fn surroundings(&self, area: Area, steps: Span) -> Hull {
        let (Hull { rect, time }, half) = (self.board.hull(area, steps), self.board.ruler.half);
        Hull { rect: rect.grown(Point::new(half, half)), time }
    }

    /// All that matters to `area` in the slab that begins with the step `first`.
    fn contents(&self, area: Area, first: Step, budget: &Budget) -> Result<Contents<'_>, Stopped> {
        let (board, always) = (&self.board, Span { lo: -FOREVER, hi: FOREVER });
        let within = self.surroundings(area, Span::new(first - 1, first + STEPS as Step - 1));
        let mut closures: Vec<_> = self.floor.walls.iter().map(|&patch| Closure { patch, steps: always }).collect();
        self.timetable.pieces(within, self.selection.without_walks(), budget, &mut |rect, window| {
            let closure =
                board.patch(rect).map(|patch| Closure { patch, steps: board.shut_steps(patch.layer, window) });
            closures.extend(closure);
            ControlFlow::Continue(())
        })?;
        Ok(Contents { closures, walks: self.timetable.walks(within, self.selection, budget)? })
    }

    /// A step from `from` on before which nothing changes in or on the outline of `area`; `None` if nothing ever does.
    pub(crate) fn next_change(&self, area: Area, from: Step, budget: &Budget) -> Result<Option<Step>, Stopped> {
        let (board, mut until) = (&self.board, FOREVER);
        loop {
            let within = self.surroundings(area, Span::new(from - 1, until));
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
