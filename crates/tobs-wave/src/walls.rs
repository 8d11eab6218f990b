//! The walls of a scene, indexed for the two questions that a search asks: which wall is next, and which wall end.

use tobs_geom::{Block, Budget, Point, Scene, Sign, Stopped};
use tobs_index::{PointId, RangeMin};

use crate::shadows::{ShadowIndex, ShadowRange, blocked_axis};

/// The walls that can delay a robot. All searches on a scene share it.
#[derive(Debug)]
pub(crate) struct WallIndex {
    /// The tag of each range holds the ids of its wall's two ends; see [`end_of`].
    pub(crate) shadows: ShadowIndex,
    /// The ends of all walls. A search takes a clone, and deletes from that the ends that it labels.
    pub(crate) ends: RangeMin,
    /// For each end, the other end of its wall.
    pub(crate) other_ends: Vec<PointId>,
}

impl WallIndex {
    pub(crate) fn new(scene: &Scene, budget: &Budget) -> Result<WallIndex, Stopped> {
        let walls = scene.blocks().filter(can_delay);
        let points: Vec<Point> = walls.clone().flat_map(|wall| [wall.rect.lo, wall.rect.hi]).collect();
        let (ends, ids) = RangeMin::new(&points, budget)?;
        let mut other_ends = ids.clone();
        for pair in ids.chunks_exact(2) {
            (other_ends[pair[0].0 as usize], other_ends[pair[1].0 as usize]) = (pair[1], pair[0]);
        }
        drop(points);
        let windows = walls.zip(ids.chunks_exact(2)).flat_map(|(wall, ends)| {
            let tag = i64::from(ends[0].0) | i64::from(ends[1].0) << 32;
            wall.windows.iter().filter(|window| !window.is_instant()).map(move |&window| (wall.rect, window, tag))
        });
        let shadows = ShadowIndex::new(windows, budget)?;
        Ok(WallIndex { shadows, ends, other_ends })
    }
}

/// The end of a range's wall that lies towards `sign`.
#[inline]
pub(crate) fn end_of(wall: &ShadowRange, sign: Sign) -> PointId {
    PointId((wall.tag >> (32 * sign as u32)) as u32)
}

/// Whether `block` can delay a robot. One without length cannot, and nor can one that exists only for instants: the
/// robot crosses it just afterwards.
fn can_delay(block: &Block) -> bool {
    blocked_axis(block.rect).is_some() && block.windows.iter().any(|window| !window.is_instant())
}
