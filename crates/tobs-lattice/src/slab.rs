//! The timed obstacles during 64 steps, as bitmaps. A tile has one for each step at which it changes, and no others.

use tobs_geom::{Budget, Span, Stopped};
use tobs_timetable::internal::Walk;

use crate::bits::{Bits, Mark};
use crate::board::{Area, Board, Cell, Layer, Patch, Step, Tile};

/// The steps in a slab.
pub(crate) const STEPS: usize = 64;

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

/// Where the bitmaps of one tile are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sheet {
    /// A bit for each step at which the tile, or a wall on its outline, may differ from the step before.
    pub(crate) changes: u64,
    /// The place of its bitmap for the first step; 0, the place of an empty one, if nothing is ever shut in it.
    first: u32,
}

impl Sheet {
    /// The place of its bitmap for the step at `offset`.
    #[inline(always)]
    pub(crate) fn place(self, offset: usize) -> usize {
        self.first as usize + (self.changes & (u64::MAX >> (STEPS - 1 - offset) & !1)).count_ones() as usize
    }
}

#[derive(Clone)]
pub(crate) struct Slab {
    /// By tile.
    pub(crate) sheets: Vec<Sheet>,
    /// The tiles that change.
    pub(crate) changing: Vec<u32>,
    /// The cells that are shut.
    pub(crate) cells: Vec<Bits>,
    /// Beside each of `cells`, the walls across x and across y; empty if there are no walls.
    pub(crate) walls: Vec<[Bits; 2]>,
    /// How many of `cells` belong to no sheet any more.
    unused: usize,
}

/// The part of an obstacle in one tile, and its steps counted from the beginning of the slab.
struct Stroke {
    tile: Tile,
    layer: Layer,
    mark: Mark,
    steps: Span,
}

impl Slab {
    /// The slab that begins with the step `first`.
    pub(crate) fn new(board: &Board, first: Step, contents: &Contents, budget: &Budget) -> Result<Slab, Stopped> {
        let (mut sheets, mut has_walls) = (vec![Sheet::default(); board.tiles()], false);
        let bit = |offset: Step| if (0..STEPS as Step).contains(&offset) { 1 << offset } else { 0 };
        contents.strokes(
            board,
            first,
            budget,
            #[inline(always)]
            |Stroke { tile, layer, mark, steps }| {
                let changes = bit(steps.lo) | bit(steps.hi + 1);
                sheets[tile] = Sheet { changes: sheets[tile].changes | changes, first: 1 };
                if layer != Layer::Cells {
                    has_walls = true;
                    let (is_on_outline, beyond) = match layer {
                        Layer::WallsX => (mark.columns & 1 == 1, tile - 1),
                        _ => (mark.rows.start == 0, tile - board.stride),
                    };
                    let other = &mut sheets[if is_on_outline { beyond } else { tile }];
                    *other = Sheet { changes: other.changes | changes, first: 1 };
                }
            },
        )?;

        let (mut changing, mut count) = (Vec::new(), 1);
        for (sheet, tile) in sheets.iter_mut().zip(0..).filter(|(sheet, _)| sheet.first > 0) {
            sheet.first = count as u32;
            count = sheet.place(STEPS - 1) + 1;
            changing.extend((sheet.changes != 0).then_some(tile));
        }
        budget.check(count * size_of::<Bits>() * if has_walls { 3 } else { 1 })?;
        let (mut cells, mut walls) =
            (vec![Bits::EMPTY; count], vec![[Bits::EMPTY; 2]; if has_walls { count } else { 0 }]);
        contents.strokes(
            board,
            first,
            budget,
            #[inline(always)]
            |Stroke { tile, layer, mark, steps }| {
                if steps.hi >= 0 {
                    let place = |offset: Step| sheets[tile].place(offset.clamp(0, STEPS as Step - 1) as usize);
                    let places = place(steps.lo)..place(steps.hi) + 1;
                    match layer {
                        Layer::Cells => cells[places].iter_mut().for_each(|bits| bits.add(&mark)),
                        Layer::WallsX => walls[places].iter_mut().for_each(|[bits, _]| bits.add(&mark)),
                        Layer::WallsY => walls[places].iter_mut().for_each(|[_, bits]| bits.add(&mark)),
                    }
                }
            },
        )?;
        Ok(Slab { sheets, changing, cells, walls, unused: 0 })
    }

    /// This slab with the whole tiles of `area` taken from `other`.
    pub(crate) fn patched(&self, board: &Board, area: Area, other: &Slab) -> Slab {
        let mut slab = self.clone();
        board.split(area, |tile, _| {
            let places = |sheet: Sheet| sheet.place(0)..if sheet.first == 0 { 0 } else { sheet.place(STEPS - 1) + 1 };
            let (new, first) = (other.sheets[tile], slab.cells.len());
            slab.unused += places(slab.sheets[tile]).len();
            slab.sheets[tile] = Sheet { first: if new.first == 0 { 0 } else { first as u32 }, ..new };
            slab.cells.extend_from_slice(&other.cells[places(new)]);
            if !other.walls.is_empty() {
                slab.walls.resize(first, Default::default());
                slab.walls.extend_from_slice(&other.walls[places(new)]);
            }
        });
        if !slab.walls.is_empty() {
            slab.walls.resize(slab.cells.len(), Default::default());
        }
        slab.changing = (0..).zip(&slab.sheets).filter(|(_, sheet)| sheet.changes != 0).map(|(tile, _)| tile).collect();
        slab
    }

    /// Whether so much of it is left over from patching that it is better made anew.
    pub(crate) fn is_worn(&self) -> bool {
        2 * self.unused > self.cells.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.sheets[..]) + size_of_val(&self.cells[..]) + size_of_val(&self.walls[..])
    }

    /// Whether a wall keeps the robot from going between two neighbours, to arrive at the step at `offset`.
    pub(crate) fn parts(&self, board: &Board, [one, other]: [Cell; 2], offset: usize) -> bool {
        let upper = Cell { x: one.x.max(other.x), y: one.y.max(other.y) };
        let walls = self.walls.get(self.sheets[board.tile(upper)].place(offset));
        walls.is_some_and(|walls| upper.is_in(&walls[usize::from(one.x == other.x)]))
    }
}

impl Contents<'_> {
    /// Calls `visit` with all that is shut from the step before `first` to the end of its slab.
    #[inline(always)]
    fn strokes(
        &self,
        board: &Board,
        first: Step,
        budget: &Budget,
        mut visit: impl FnMut(Stroke),
    ) -> Result<(), Stopped> {
        let matters = |steps: Span| steps.lo <= steps.hi && steps.hi >= -1 && steps.lo < STEPS as Step;
        for closures in self.closures.chunks(CHECK_EVERY) {
            budget.check(0)?;
            for &Closure { patch, steps } in closures {
                let steps = Span { lo: steps.lo - first, hi: steps.hi - first };
                if matters(steps) {
                    board.split(patch.area, |tile, mark| visit(Stroke { tile, layer: patch.layer, mark, steps }));
                }
            }
        }
        for (count, walk) in self.walks.iter().enumerate() {
            if count % CHECK_EVERY == CHECK_EVERY - 1 {
                budget.check(0)?;
            }
            let origin = board.cell_at(walk.ruler.origin).expect("a walk that is covered keeps to the cells");
            let (zero, pace) = (board.step_at(walk.ruler.epoch) - first, walk.ruler.step / board.ruler.step);
            let cell =
                |visit: tobs_geom::Visit| Cell { x: origin.x + i64::from(visit.x), y: origin.y + i64::from(visit.y) };
            for stay in walk.stays() {
                let (here, blocked) = (cell(stay.visit), stay.blocked(walk.rule));
                let steps = Span { lo: zero + pace * blocked.appear, hi: zero + pace * blocked.disappear };
                if !board.has(here) {
                    continue;
                }
                if matters(steps) {
                    visit(Stroke { tile: board.tile(here), layer: Layer::Cells, mark: here.mark(), steps });
                }
                let steps = Span { lo: steps.hi + 1, hi: steps.hi + pace };
                if let Some(next) = stay.crossing(walk.rule).map(cell).filter(|&next| board.has(next) && matters(steps))
                {
                    let upper = Cell { x: here.x.max(next.x), y: here.y.max(next.y) };
                    let layer = if here.y == next.y { Layer::WallsX } else { Layer::WallsY };
                    visit(Stroke { tile: board.tile(upper), layer, mark: upper.mark(), steps });
                }
            }
        }
        Ok(())
    }
}
