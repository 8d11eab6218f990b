//! From closures and walks to a slab: first the steps at which each tile changes, and then its bitmaps.

use std::hint::select_unpredictable;

use tobs_geom::{Budget, Span, Stopped, Visit};
use tobs_timetable::internal::Walk;

use crate::bits::{Mark, SIDE};
use crate::board::{Board, Cell, Layer, Patch, Step, Tile};
use crate::kernel::{Around, Change, Ground, Work};
use crate::slab::{STEPS, Sheet, Slab};

/// The offset of the last step of a slab.
const LAST: Step = STEPS as Step - 1;

/// The budget is checked once for this many patches or walks.
const CHECK_EVERY: usize = 1 << 10;

/// A patch, and the steps at which it is shut.
pub(crate) struct Closure {
    pub(crate) patch: Patch,
    pub(crate) steps: Span,
}

/// All that is shut at some step of a slab, or at the step before it.
pub(crate) struct Contents<'a> {
    pub(crate) closures: Vec<Closure>,
    pub(crate) walks: Vec<&'a Walk>,
}

/// The part of an obstacle in one tile, and its steps counted from the beginning of the slab.
struct Stroke {
    tile: Tile,
    layer: Layer,
    mark: Mark,
    steps: Span,
}

/// A [`Stroke`] of one cell or wall. Agents make many, so it is small, and its steps are cut to the slab.
#[derive(Clone, Copy)]
struct Dot {
    tile: u32,
    layer: Layer,
    /// The row and the column within the tile.
    place: u8,
    first: u8,
    last: u8,
}

/// The drawing of the slab that begins with the step `first`.
pub(crate) struct Drawing<'a> {
    pub(crate) board: &'a Board,
    pub(crate) first: Step,
    pub(crate) contents: &'a Contents<'a>,
    pub(crate) budget: &'a Budget,
}

/// It steps no tile, but counts bits, for which processors with the vector instructions have one too.
impl Work for Drawing<'_> {
    type Output = Result<Slab, Stopped>;

    #[inline(always)]
    fn run(self, _: impl Fn(Around, Ground) -> Option<Change>) -> Result<Slab, Stopped> {
        let mut layout = Layout { sheets: vec![Sheet::default(); self.board.tiles()], has_walls: false };
        self.closures(
            #[inline(always)]
            |stroke| layout.note(self.board, &stroke),
        )?;
        let dots = self.dots(&mut layout)?;
        let mut slab = Slab::blank(layout.sheets, layout.has_walls, self.budget)?;
        self.closures(
            #[inline(always)]
            |Stroke { tile, layer, mark, steps }| {
                if steps.hi >= 0 {
                    slab.draw(tile, layer, &mark, [steps.lo.max(0), steps.hi.min(LAST)].map(|offset| offset as usize));
                }
            },
        )?;
        for dots in dots.chunks(CHECK_EVERY * STEPS) {
            self.budget.check(0)?;
            for &Dot { tile, layer, place, first, last } in dots {
                let mark = Cell { x: i64::from(place) % SIDE as i64, y: i64::from(place) / SIDE as i64 }.mark();
                slab.draw(tile as Tile, layer, &mark, [first, last].map(usize::from));
            }
        }
        Ok(slab)
    }
}

/// Whether what is shut during these steps of a slab is so at one of its steps, or at the step before it.
#[inline(always)]
fn matters(steps: Span) -> bool {
    (steps.lo <= steps.hi) & (steps.hi >= -1) & (steps.lo <= LAST)
}

impl Drawing<'_> {
    /// Calls `visit` with the strokes of all closures that matter.
    #[inline(always)]
    fn closures(&self, mut visit: impl FnMut(Stroke)) -> Result<(), Stopped> {
        for closures in self.contents.closures.chunks(CHECK_EVERY) {
            self.budget.check(0)?;
            for &Closure { patch, steps } in closures {
                let steps = Span { lo: steps.lo - self.first, hi: steps.hi - self.first };
                if matters(steps) {
                    self.board.split(patch.area, |tile, mark| visit(Stroke { tile, layer: patch.layer, mark, steps }));
                }
            }
        }
        Ok(())
    }

    /// What the walks shut, which is noted in `layout` too. So they are read only once.
    #[inline(always)]
    fn dots(&self, layout: &mut Layout) -> Result<Vec<Dot>, Stopped> {
        let (board, mut dots) = (self.board, Vec::new());
        for (count, walk) in self.contents.walks.iter().enumerate() {
            if count % CHECK_EVERY == CHECK_EVERY - 1 {
                self.budget.check(size_of_val(&dots[..]))?;
            }
            let origin = board.cell_at(walk.ruler.origin).expect("a walk that is covered keeps to the cells");
            let (zero, pace) = (board.step_at(walk.ruler.epoch), walk.ruler.step / board.ruler.step);
            let cell = |visit: Visit| origin.moved([visit.x.into(), visit.y.into()]);
            for stay in walk.stays() {
                let (here, blocked) = (cell(stay.visit), stay.blocked(walk.rule));
                let (lo, hi) = (zero + pace * blocked.appear, zero + pace * blocked.disappear);
                if !board.has(here) {
                    continue;
                }
                self.dot(here, Layer::Cells, Span { lo, hi }, layout, &mut dots);
                if let Some(next) = stay.crossing(walk.rule).map(cell).filter(|&next| board.has(next)) {
                    let upper = Cell { x: here.x.max(next.x), y: here.y.max(next.y) };
                    let layer = select_unpredictable(here.y == next.y, Layer::WallsX, Layer::WallsY);
                    self.dot(upper, layer, Span { lo: hi, hi: hi + pace }, layout, &mut dots);
                }
            }
        }
        Ok(dots)
    }

    /// Notes that `layer` of `cell` is shut by a window with these steps of the scene.
    #[inline(always)]
    fn dot(&self, cell: Cell, layer: Layer, window: Span, layout: &mut Layout, dots: &mut Vec<Dot>) {
        let Span { lo, hi } = self.board.shut_during(layer, window);
        let (steps, tile) = (Span { lo: lo - self.first, hi: hi - self.first }, self.board.tile(cell));
        if matters(steps) {
            layout.note(self.board, &Stroke { tile, layer, mark: cell.mark(), steps });
            if steps.hi >= 0 {
                let place = (cell.y as usize % SIDE * SIDE + cell.x as usize % SIDE) as u8;
                let [first, last] = [steps.lo.max(0), steps.hi.min(LAST)].map(|offset| offset as u8);
                dots.push(Dot { tile: tile as u32, layer, place, first, last });
            }
        }
    }
}

/// The steps at which the tiles of a slab change.
struct Layout {
    sheets: Vec<Sheet>,
    has_walls: bool,
}

impl Layout {
    #[inline(always)]
    fn note(&mut self, board: &Board, &Stroke { tile, layer, ref mark, steps }: &Stroke) {
        let bit = |offset: Step| u64::from((0..=LAST).contains(&offset)) << (offset & LAST);
        let changes = bit(steps.lo) | bit(steps.hi + 1);
        self.sheets[tile].note(changes);
        if layer != Layer::Cells {
            let is_across_x = layer == Layer::WallsX;
            if select_unpredictable(is_across_x, mark.columns & 1 == 1, mark.rows.start == 0) {
                self.sheets[tile - if is_across_x { 1 } else { board.stride }].note(changes);
            }
            self.has_walls = true;
        }
    }
}
