//! A scene prepared for any number of searches.

use std::time::{Duration, Instant};

use tobs_geom::{Block, Budget, Path, Point, Query, Scene, Sign, Stopped, Tick, Waypoint};
use tobs_index::{PointId, RangeMin};

use crate::shadows::{ShadowIndex, ShadowRange, blocked_axis};
use crate::sweep::Sweep;
use crate::{Flood, PrepareError, Stats, Variant, covers_within, trace};

/// The answer to a query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// A fastest path. Walls that do not touch enclose nothing, so there always is one.
    pub path: Option<Path>,
    /// What the search did.
    pub stats: Stats,
}

/// The indexes of a scene that the wavefront [`covers`](crate::covers). Searches on it may run on many threads at once.
///
/// ```
/// use tobs_geom::{Budget, Point, Query, Rect, Scene, Window};
/// use tobs_wave::{Variant, Wavefront};
///
/// let mut scene = Scene::new();
/// scene.add(Rect::new(Point::new(-20, 2), Point::new(20, 2)), [Window::new(0, 7)]);
/// let budget = Budget::unlimited();
/// let wavefront = Wavefront::new(&scene, &budget)?;
/// let query = Query::new(Point::new(0, 0), Point::new(0, 4));
/// let outcome = wavefront.fastest(&query, Variant::Narrowing, &budget)?;
/// assert_eq!(outcome.path.map(|path| path.arrival()), Some(9));
/// # Ok::<(), tobs_wave::PrepareError>(())
/// ```
#[derive(Debug)]
pub struct Wavefront {
    /// The tag of each range holds the two ends of its wall.
    pub(crate) shadows: ShadowIndex,
    /// The ends of all walls, all live.
    pub(crate) ends: RangeMin,
    /// For each end, the other end of its wall.
    pub(crate) other_ends: Vec<PointId>,
    pub(crate) prepare_time: Duration,
}

/// The end of a range's wall that lies towards `sign`.
#[inline]
pub(crate) fn end_of(wall: &ShadowRange, sign: Sign) -> PointId {
    PointId((wall.tag >> (32 * sign as u32)) as u32)
}

/// A robot slips past a wall without length, and crosses one that exists for an instant just after that instant.
fn can_delay(block: &Block) -> bool {
    blocked_axis(block.rect).is_some() && block.windows.iter().any(|window| !window.is_instant())
}

impl Wavefront {
    /// Checks that the wavefront covers `scene`, and indexes it in O(n log n) time.
    pub fn new(scene: &Scene, budget: &Budget) -> Result<Wavefront, PrepareError> {
        let clock = Instant::now();
        covers_within(scene, budget)?;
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
        Ok(Wavefront { shadows, ends, other_ends, prepare_time: clock.elapsed() })
    }

    /// The earliest arrival and a path with few turns. The search ends when the wavefront passes the goal.
    ///
    /// Even a near goal costs O(n), to set up about 150 bytes a wall.
    ///
    /// A robot can rest anywhere among walls, so [`Query::stay`] changes nothing.
    pub fn fastest(&self, query: &Query, variant: Variant, budget: &Budget) -> Result<Outcome, Stopped> {
        let sweep = Sweep::run(self, Waypoint::new(query.start, query.depart), Some(query.goal), variant, budget)?;
        let clock = Instant::now();
        let path =
            sweep.goal_source().map(|source| trace::live_path(&sweep, source, query.goal, budget)).transpose()?;
        Ok(Outcome { path, stats: Stats { trace_time: clock.elapsed(), ..sweep.stats } })
    }

    /// Sweeps the whole plane from `start`: the raw material of the shortest-path map (Theorem 2).
    pub fn flood(&self, start: Point, depart: Tick, variant: Variant, budget: &Budget) -> Result<Flood, Stopped> {
        let sweep = Sweep::run(self, Waypoint::new(start, depart), None, variant, budget)?;
        let clock = Instant::now();
        let trail = trace::write_trail(&sweep);
        let stats = Stats { trace_time: clock.elapsed(), ..sweep.stats };
        Ok(Flood { patches: sweep.patches, trail, stats })
    }
}
