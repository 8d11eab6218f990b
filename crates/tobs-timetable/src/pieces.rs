//! The pieces in a box of space and time: all that is there beside the floor.

use std::ops::ControlFlow;

use tobs_geom::{Block, BlockId, Budget, FOREVER, Rect, Scene, Span, Stopped, Tick, Window};

use crate::folded::{Folded, Request};
use crate::hull::Hull;
use crate::layer::{Kind, Layer};
use crate::timetable::Timetable;
use crate::walk::Walk;

/// The budget is checked once for this many pieces.
const CHECK_EVERY: usize = 1 << 12;

/// Which pieces count. A scene with fewer is *relaxed*: no trip in it takes longer than in the whole scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection {
    /// The least duration of a listed window.
    listed: Tick,
    /// The least duration of a folded piece; `None` to leave all of them out.
    folded: Option<Tick>,
    /// A time by which a listed window must have appeared, never to disappear.
    standing_from: Option<Tick>,
    first_copies: bool,
    walks: bool,
}

impl Selection {
    /// Every piece.
    pub const ALL: Selection =
        Selection { listed: 0, folded: Some(0), standing_from: None, first_copies: false, walks: true };

    /// Every piece but the later copies of a repeat. These tell all the places that are ever taken.
    pub const FIRST_COPIES: Selection = Selection { first_copies: true, ..Selection::ALL };

    /// The pieces that last at least this long.
    pub const fn lasting(duration: Tick) -> Selection {
        Selection { listed: duration, folded: Some(duration), ..Selection::ALL }
    }

    /// The pieces that are there at `time` and for ever after.
    pub const fn standing_from(time: Tick) -> Selection {
        Selection { folded: None, standing_from: Some(time), ..Selection::ALL }
    }

    /// The same, without any folded piece.
    #[must_use]
    pub const fn listed_only(self) -> Selection {
        Selection { folded: None, ..self }
    }

    /// The same, without the pieces of the [walks](Timetable::walks) of agents.
    #[doc(hidden)]
    #[must_use]
    pub const fn without_walks(self) -> Selection {
        Selection { walks: false, ..self }
    }

    #[inline]
    fn takes(self, window: Window) -> bool {
        let stands = |time: Tick| window.appear <= time && window.disappear == FOREVER;
        window.disappear - window.appear >= self.listed && self.standing_from.is_none_or(stands)
    }

    fn request(self, within: Hull) -> Option<Request> {
        Some(Request { within, shortest: self.folded?, first_copies: self.first_copies })
    }
}

/// How much unfolding a box of space and time would take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// The folded blocks that may have pieces in it.
    pub blocks: usize,
    /// About how many of those pieces appear or disappear in it.
    pub pieces: usize,
    /// A box around those blocks.
    pub hull: Hull,
}

/// A block.
pub enum Item<'a> {
    /// One with a list of windows.
    Listed(Block<'a>),
    /// One whose windows are made when they are asked for.
    Folded(&'a dyn Folded),
}

impl Timetable {
    /// Calls `visit` with each piece of `selection` that meets `within`, and perhaps a few that are near, until it breaks.
    ///
    /// The floor is left out. The order depends only on the blocks that meet `within`. Costs about O(log n), and O(1) a
    /// piece.
    pub fn pieces(
        &self,
        within: Hull,
        selection: Selection,
        budget: &Budget,
        visit: &mut impl FnMut(Rect, Window) -> ControlFlow<()>,
    ) -> Result<(), Stopped> {
        let mut counted = Counted { budget, count: 0, stopped: None };
        let kinds = if selection.folded.is_some() { &Kind::ALL[..] } else { &[Kind::Permanent, Kind::Listed] };
        self.for_each(kinds, within, budget, |item| {
            let mut take = |rect, window| counted.step().map_continue(|()| visit(rect, window))?;
            match (item, selection.request(within)) {
                (Item::Listed(block), _) => {
                    let mut windows =
                        during(block.windows, within.time).iter().filter(|window| selection.takes(**window));
                    windows.try_for_each(|&window| take(block.rect, window))
                }
                (Item::Folded(folded), Some(request)) if selection.walks || folded.as_walk().is_none() => {
                    unfold(folded, request, take)
                }
                (Item::Folded(_), _) => ControlFlow::Continue(()),
            }
        })?;
        counted.stopped.map_or(Ok(()), Err)
    }

    /// The parts of agents' routes that may meet `within`, unless `selection` leaves out all that is folded.
    #[doc(hidden)]
    pub fn walks(&self, within: Hull, selection: Selection, budget: &Budget) -> Result<Vec<&Walk>, Stopped> {
        let mut walks = Vec::new();
        if selection.folded.is_some() && self.has_walks() {
            self.for_each(&[Kind::Folded], within, budget, |item| {
                walks.extend(if let Item::Folded(folded) = item { folded.as_walk() } else { None });
                ControlFlow::Continue(())
            })?;
        }
        Ok(walks)
    }

    /// Its blocks from the number `first` on, the floor included.
    #[doc(hidden)]
    pub fn items_from(&self, first: BlockId) -> impl Iterator<Item = (BlockId, Item<'_>)> {
        let added = self.added.iter().map(|added| (added.first.0, &*added.layer));
        std::iter::once((0, &*self.base)).chain(added).flat_map(move |(offset, layer)| {
            let numbers = (first.0.saturating_sub(offset)..layer.len()).map(BlockId);
            numbers.filter(move |id| self.has(BlockId(offset + id.0))).map(move |id| {
                let block = layer.scene.block(id);
                let place =
                    block.windows.is_empty().then(|| layer.folded.binary_search_by_key(&id, |(id, _)| *id).ok());
                let item = place.flatten().map_or(Item::Listed(block), |place| Item::Folded(&*layer.folded[place].1));
                (BlockId(offset + id.0), item)
            })
        })
    }

    /// How much of `selection` is folded in `within`, found without unfolding it. Each block counts for `most` at most.
    pub fn load(&self, within: Hull, selection: Selection, most: usize, budget: &Budget) -> Result<Load, Stopped> {
        let mut load = Load { blocks: 0, pieces: 0, hull: Hull::EMPTY };
        let Some(request) = selection.request(within) else { return Ok(load) };
        self.for_each(&[Kind::Folded], within, budget, |item| {
            if let Item::Folded(folded) = item
                && let pieces @ 1.. = folded.count(request, most).min(most)
            {
                load =
                    Load { blocks: load.blocks + 1, pieces: load.pieces + pieces, hull: load.hull.join(folded.hull()) };
            }
            ControlFlow::Continue(())
        })?;
        Ok(load)
    }

    /// Whether more than `count` listed windows appear after `time`. Costs up to O(n).
    pub fn lists_more_after(&self, time: Tick, count: usize) -> bool {
        let later = |block: Block| block.windows.len() - block.windows.partition_point(|window| window.appear <= time);
        let layers = || self.layers().map(|layer| &layer.scene);
        layers().map(Scene::window_count).sum::<usize>() > count
            && layers().flat_map(Scene::blocks).map(later).sum::<usize>() > count
    }

    /// Whether more than `count` listed windows disappear before `time`. Costs up to O(n).
    pub fn lists_more_before(&self, time: Tick, count: usize) -> bool {
        let earlier = |block: Block| block.windows.partition_point(|window| window.disappear < time);
        self.layers().flat_map(|layer| layer.scene.blocks()).map(earlier).sum::<usize>() > count
    }

    /// A rectangle around each block that is not part of the floor.
    pub fn timed_places(&self) -> impl Iterator<Item = Rect> {
        let is_timed = |block: &Block| self.has(block.id) && !crate::layer::is_permanent(*block);
        let base = self.base.scene.blocks().filter(is_timed).map(|block| block.rect);
        base.chain(self.added.iter().map(|added| added.hull.rect))
    }

    /// A rectangle around each block.
    pub fn places(&self) -> impl Iterator<Item = Rect> {
        let added = self.added.iter().flat_map(|added| added.layer.scene.blocks());
        self.base.scene.blocks().filter(|block| self.has(block.id)).chain(added).map(|block| block.rect)
    }

    /// One plain scene with all blocks, in which each folded one has the windows that meet `time`.
    ///
    /// The blocks of the base keep their numbers. A folded block stays the one rectangle around its pieces, so this is
    /// exact for repeats, and not for a moving box.
    pub fn unfolded(&self, time: Span, budget: &Budget) -> Result<Scene, Stopped> {
        let setting = &self.base.scene;
        let mut scene = Scene::new().with_bounds(setting.bounds()).with_half_size(setting.half_size());
        for (number, layer) in self.layers().enumerate() {
            let mut folded = layer.folded.iter().peekable();
            for block in layer.scene.blocks() {
                let rule = folded.next_if(|(id, _)| *id == block.id).map(|(_, rule)| &**rule);
                let mut windows = Vec::new();
                match rule {
                    _ if number == 0 && !self.has(block.id) => {}
                    None => windows.extend_from_slice(block.windows),
                    Some(rule) => {
                        let mut counted = Counted { budget, count: scene.window_count(), stopped: None };
                        let request = Request::all(Hull { rect: block.rect, time });
                        let _ =
                            unfold(rule, request, |_, window| counted.step().map_continue(|()| windows.push(window)));
                        counted.stopped.map_or(Ok(()), Err)?;
                    }
                }
                if scene.add(block.rect, windows).0.is_multiple_of(CHECK_EVERY as u32) {
                    budget.check(scene.window_count() * size_of::<Window>())?;
                }
            }
        }
        Ok(scene)
    }

    fn layers(&self) -> impl Iterator<Item = &Layer> {
        std::iter::once(&*self.base).chain(self.added.iter().map(|added| &*added.layer))
    }

    /// Calls `visit` with the blocks of `kinds` that meet `within`, but for the floor, until it breaks.
    #[inline]
    fn for_each<'a>(
        &'a self,
        kinds: &[Kind],
        within: Hull,
        budget: &Budget,
        mut visit: impl FnMut(Item<'a>) -> ControlFlow<()>,
    ) -> Result<(), Stopped> {
        let added = self.added.iter().filter(|added| added.hull.meets(within)).map(|added| (&*added.layer, false));
        for (layer, is_base) in std::iter::once((&*self.base, true)).chain(added) {
            let matters = |kind: Kind| !(is_base && kind == Kind::Permanent) && layer.tree(kind).hull().meets(within);
            for &kind in kinds.iter().filter(|&&kind| matters(kind)) {
                for item in layer.meeting(kind, within, budget)? {
                    let found = match kind {
                        _ if is_base && !self.has(layer.id(kind, item)) => continue,
                        Kind::Folded => Item::Folded(&*layer.folded[item as usize].1),
                        _ => Item::Listed(layer.scene.block(BlockId(item))),
                    };
                    if visit(found).is_break() {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }
}

/// Those of a block's `windows` that meet `time`.
#[inline]
fn during(windows: &[Window], time: Span) -> &[Window] {
    let later = &windows[windows.partition_point(|window| window.disappear < time.lo)..];
    &later[..later.partition_point(|window| window.appear <= time.hi)]
}

/// Hands the pieces of `folded` to `take`, until it breaks.
fn unfold(
    folded: &dyn Folded,
    request: Request,
    mut take: impl FnMut(Rect, Window) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut flow = ControlFlow::Continue(());
    folded.unfold(request, &mut |rect, window| {
        if flow.is_continue() {
            flow = take(rect, window);
        }
        if flow.is_continue() { FOREVER } else { -FOREVER }
    });
    flow
}

/// Counts pieces, and breaks when the budget ends.
struct Counted<'a> {
    budget: &'a Budget,
    count: usize,
    stopped: Option<Stopped>,
}

impl Counted<'_> {
    #[inline]
    fn step(&mut self) -> ControlFlow<()> {
        self.count += 1;
        if self.count.is_multiple_of(CHECK_EVERY) {
            self.stopped = self.budget.check(self.count * size_of::<Window>()).err();
        }
        if self.stopped.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
