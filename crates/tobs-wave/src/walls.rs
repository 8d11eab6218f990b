//! The obstacles of a scene, indexed for the two questions that a search asks: which wall is next, and which wall end.

use tobs_geom::{Block, Budget, Heading, Point, Rect, Sign, Stopped, Window};
use tobs_index::{PointId, RangeMin};

use crate::shadows::{Layer, ShadowIndex, ShadowRange, blocked_axis};
use crate::shapes::{CornerId, Shapes, SideId, Solids};
use crate::sides::SideIndexes;

/// Stands for an end that lies beyond the bounds, in the tag of a wall.
const NO_END: u32 = u32::MAX;

/// What a wall end belongs to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    /// A wall that runs from it along `into_wall`, to the `other` end unless that is beyond the bounds.
    Tip { into_wall: Heading, other: Option<PointId> },
    /// Two sides of a solid.
    Corner(CornerId),
}

/// The walls and solids that can delay a robot. All searches on a scene share it.
#[derive(Debug)]
pub(crate) struct WallIndex {
    /// Where the robot's centre may be.
    pub(crate) arena: Rect,
    /// The tag of each range holds the ids of its wall's two ends; see [`WallIndex::end_of`].
    pub(crate) shadows: ShadowIndex,
    pub(crate) has_timed_walls: bool,
    pub(crate) has_timed_boxes: bool,
    pub(crate) solids: Solids,
    pub(crate) sides: SideIndexes,
    /// The ends of all walls and the convex corners of all solids, within the arena. A search takes a clone, and deletes
    /// from that the ends that it labels.
    pub(crate) ends: RangeMin,
    pub(crate) end_kinds: Vec<End>,
    /// For each corner, its number among the ends.
    corner_ends: Vec<Option<PointId>>,
}

impl WallIndex {
    pub(crate) fn new(shapes: Shapes, budget: &Budget) -> Result<WallIndex, Stopped> {
        let (arena, walls) = (shapes.arena.rect, shapes.walls().filter(can_delay));
        let tips = walls.clone().flat_map(|wall| [wall.rect.lo, wall.rect.hi]);
        let places = tips.chain(shapes.solids.corners.iter().map(|corner| corner.at));
        let points: Vec<Point> = places.clone().filter(|&at| arena.contains(at)).collect();
        let (ends, ids) = RangeMin::new(&points, budget)?;
        let mut end_kinds = vec![End::Corner(CornerId(0)); points.len()];
        drop(points);
        let mut numbers = ids.into_iter();
        let mut ids: Vec<Option<PointId>> = places.map(|at| arena.contains(at).then(|| numbers.next())?).collect();
        let corner_ends = ids.split_off(ids.len() - shapes.solids.corners.len());
        for (end, corner) in corner_ends.iter().zip(0..).filter_map(|(end, corner)| Some(((*end)?, corner))) {
            end_kinds[end.0 as usize] = End::Corner(CornerId(corner));
        }
        for (wall, pair) in walls.clone().zip(ids.chunks_exact(2)) {
            for (sign, axis) in Sign::BOTH.into_iter().filter_map(|sign| Some((sign, blocked_axis(wall.rect)?.other())))
            {
                let Some(end) = pair[sign as usize] else { continue };
                end_kinds[end.0 as usize] =
                    End::Tip { into_wall: Heading { axis, sign: -sign }, other: pair[-sign as usize] };
            }
        }
        let has_timed_walls = walls.clone().any(|wall| wall.windows != [Window::ALWAYS]);
        let windows = walls.zip(ids.chunks_exact(2)).flat_map(|(wall, pair)| {
            let [lo, hi] = [pair[0], pair[1]].map(|end| i64::from(end.map_or(NO_END, |end| end.0)));
            let lasting = wall.windows.iter().filter(|window| !window.is_instant());
            lasting.map(move |&window| (wall.rect, window, lo | hi << 32))
        });
        let shadows = ShadowIndex::new(windows, budget)?;
        let Shapes { solids, .. } = shapes;
        let (has_timed_boxes, sides) = (solids.has_timed_boxes(), SideIndexes::default());
        Ok(WallIndex { arena, shadows, has_timed_walls, has_timed_boxes, solids, sides, ends, end_kinds, corner_ends })
    }

    /// The end of a range's wall or side that lies towards `sign`, if a robot can go round it.
    #[inline]
    pub(crate) fn end_of(&self, wall: &ShadowRange, sign: Sign) -> Option<PointId> {
        if wall.layer == Layer::Walls {
            return Some((wall.tag >> (32 * sign as u32)) as u32).filter(|&end| end != NO_END).map(PointId);
        }
        self.corner_ends[self.solids[SideId(wall.tag as u32)].corners[sign as usize]?.0 as usize]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.shadows.bytes() + self.sides.bytes() + self.solids.bytes() + self.ends.shared_bytes()
    }
}

/// Whether `block` can delay a robot. One without length cannot, and nor can one that exists only for instants: the
/// robot crosses it just afterwards.
fn can_delay(block: &Block) -> bool {
    blocked_axis(block.rect).is_some() && block.windows.iter().any(|window| !window.is_instant())
}
