//! What is permanent: the tiles, which are made once and shared, and the openings that removed obstacles have left.

use std::sync::Arc;

use tobs_geom::{
    Axis, Block, Budget, FOREVER, MAX_COORDINATE, MAX_TIME, Point, Rect, Scene, SlotBox, Slots, Stopped, Window,
};
use tobs_timetable::Timetable;

use crate::pool::Pool;
use crate::tiles::{Tile, Tiles};

#[derive(Clone)]
pub(crate) struct Floor {
    tiles: Arc<Tiles>,
    /// Further tiles, where removed obstacles stood.
    openings: Arc<Vec<Tile>>,
    /// How many of the timetable's removed blocks those stand for.
    removed: usize,
}

impl Floor {
    /// The floor of `timetable`, in O(n). It shares the tiles of `known` if that was made from the same obstacles.
    pub(crate) fn new(timetable: &Timetable, known: Option<&Floor>, budget: &Budget) -> Result<Floor, Stopped> {
        let (scene, everything) = (timetable.base(), everything(timetable.base()));
        budget.check(scene.window_count() * (size_of::<SlotBox>() + size_of::<u32>()))?;
        let forbidden =
            |rect: Rect| Some(scene.forbidden(rect, Window::ALWAYS)).filter(|region| region.overlaps(everything));
        let mut boxes = Vec::with_capacity(scene.blocks().len());
        timetable.floor().for_each(|block| boxes.extend(forbidden(block.rect)));
        // Cuts are chosen to suit all the ground on which there are obstacles, timed ones too.
        let pool = Pool::new(boxes).beside(timetable.timed_places().filter_map(forbidden));
        let known = known
            .map(|floor| &floor.tiles)
            .filter(|tiles| tiles.everything() == everything && tiles.pool().has_same_boxes(&pool));
        let tiles = known.cloned().unwrap_or_else(|| Arc::new(Tiles::new(everything, pool)));
        Floor { tiles, openings: Arc::default(), removed: 0 }.opened(timetable, budget)
    }

    /// The same floor after the further removals of `timetable`. Each costs a pass over the floor's obstacles.
    pub(crate) fn opened(&self, timetable: &Timetable, budget: &Budget) -> Result<Floor, Stopped> {
        let (scene, removed, mut floor) = (timetable.base(), timetable.removed_floor(), self.clone());
        let forbidden = |block: Block| scene.forbidden(block.rect, Window::ALWAYS);
        for count in self.removed + 1..=removed.len() {
            let freed = forbidden(scene.block(removed[count - 1])).common(self.tiles.everything());
            let overlapping = timetable.floor().filter(|&block| forbidden(block).overlaps(freed));
            let standing = overlapping.filter(|block| !removed[..count].contains(&block.id)).map(forbidden);
            let opening = Tiles::new(freed, Pool::new(standing.collect())).all(budget)?;
            Arc::make_mut(&mut floor.openings).extend(opening.iter().map(|tile| self.tiles.register(tile.region)));
        }
        Ok(Floor { removed: removed.len(), ..floor })
    }

    pub(crate) fn tiles(&self) -> &Tiles {
        &self.tiles
    }

    /// Whether it has just the tiles of `other`.
    pub(crate) fn is_same(&self, other: &Floor) -> bool {
        Arc::ptr_eq(&self.tiles, &other.tiles) && self.is_intact() && other.is_intact()
    }

    /// Whether no removal has opened any ground.
    pub(crate) fn is_intact(&self) -> bool {
        self.openings.is_empty()
    }

    /// Calls `found` with each tile that overlaps `region`, in an order that is the same on every run.
    #[inline]
    pub(crate) fn visit(
        &self,
        region: SlotBox,
        budget: &Budget,
        found: &mut impl FnMut(Tile) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        self.tiles.visit(region, budget, found)?;
        self.openings.iter().filter(|tile| tile.region.overlaps(region)).try_for_each(|&tile| found(tile))
    }

    /// Calls `found` with each tile that overlaps `region`, where that cannot fail.
    pub(crate) fn for_each(
        &self,
        region: SlotBox,
        budget: &Budget,
        mut found: impl FnMut(Tile),
    ) -> Result<(), Stopped> {
        self.visit(region, budget, &mut |tile| {
            found(tile);
            Ok(())
        })
    }
}

/// Every way to be at `point`, during `window`.
pub(crate) fn around(point: Point, window: Window) -> SlotBox {
    SlotBox { x: Slots::around(point.x), y: Slots::around(point.y), time: Slots::during(window) }
}

/// The points of `rect`, with its outline, during `window`.
pub(crate) fn closed(rect: Rect, window: Window) -> SlotBox {
    let [x, y] = Axis::BOTH.map(|axis| Slots::closed(rect.span(axis)));
    SlotBox { x, y, time: Slots::during(window) }
}

/// All slots that the robot's centre may use. An unlimited plane ends just beyond the farthest legal obstacle.
fn everything(scene: &Scene) -> SlotBox {
    let far = 2 * MAX_COORDINATE + 1;
    let plane = scene.centre_bounds().unwrap_or(Rect::new(Point::new(-far, -far), Point::new(far, far)));
    closed(plane, Window::new(-MAX_TIME, FOREVER))
}
