//! A scene prepared for any number of searches.

use std::time::{Duration, Instant};

use tobs_geom::{Budget, Path, Point, Query, Scene, Stopped, Tick, Waypoint};

use crate::propagation::Propagation;
use crate::walls::WallIndex;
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
    pub(crate) walls: WallIndex,
    prepare_time: Duration,
}

impl Wavefront {
    /// Checks that the wavefront covers `scene`, and indexes it in O(n log n) time.
    pub fn new(scene: &Scene, budget: &Budget) -> Result<Wavefront, PrepareError> {
        let clock = Instant::now();
        covers_within(scene, budget)?;
        let walls = WallIndex::new(scene, budget)?;
        Ok(Wavefront { walls, prepare_time: clock.elapsed() })
    }

    /// The earliest arrival and a path with few turns. The search ends when the wavefront passes the goal.
    ///
    /// Even a near goal costs O(n), to set up about 150 bytes a wall.
    ///
    /// A robot can rest anywhere among walls, so [`Query::stay`] changes nothing.
    pub fn fastest(&self, query: &Query, variant: Variant, budget: &Budget) -> Result<Outcome, Stopped> {
        let search =
            Propagation::run(&self.walls, Waypoint::new(query.start, query.depart), Some(query.goal), variant, budget)?;
        let clock = Instant::now();
        let path =
            search.goal_source().map(|source| trace::live_path(&search, source, query.goal, budget)).transpose()?;
        Ok(Outcome {
            path,
            stats: Stats { prepare_time: self.prepare_time, trace_time: clock.elapsed(), ..search.stats },
        })
    }

    /// Sweeps the whole plane from `start`: the raw material of the shortest-path map (Theorem 2).
    pub fn flood(&self, start: Point, depart: Tick, variant: Variant, budget: &Budget) -> Result<Flood, Stopped> {
        let search = Propagation::run(&self.walls, Waypoint::new(start, depart), None, variant, budget)?;
        let clock = Instant::now();
        let trail = trace::write_trail(&search);
        let stats = Stats { prepare_time: self.prepare_time, trace_time: clock.elapsed(), ..search.stats };
        Ok(Flood { patches: search.patches, trail, stats })
    }
}
