//! A scene prepared for any number of searches.

use std::time::{Duration, Instant};

use tobs_geom::{BlockId, Budget, Path, Point, Query, Scene, Stopped, Tick, Waypoint};

use crate::coverage::{bare_walls, shapes};
use crate::propagation::Propagation;
use crate::walls::WallIndex;
use crate::{Flood, PrepareError, Stats, Variant, trace};

/// The answer to a query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// A fastest path; `None` if there is no way or the start is blocked. Among bare walls there always is one.
    pub path: Option<Path>,
    /// What the search did.
    pub stats: Stats,
}

/// The indexes of a scene whose obstacles do not touch. Searches on it may run on many threads at once.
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
    /// Checks that `scene` has [only bare walls](crate::covers), and indexes it in O(n log n) time.
    pub fn new(scene: &Scene, budget: &Budget) -> Result<Wavefront, PrepareError> {
        let clock = Instant::now();
        let walls =
            WallIndex::new(bare_walls(scene, |bytes| budget.check(bytes).map_err(PrepareError::from))?, budget)?;
        Ok(Wavefront { walls, prepare_time: clock.elapsed() })
    }

    /// As [`Wavefront::new`], for a scene that may also have boxes, polygons, bounds and a robot with a size.
    ///
    /// A polygon is blocks that follow one another, and have the same `owner` and the same windows. No two obstacles
    /// may touch within the bounds, once they have grown by half the robot.
    ///
    /// ```
    /// use tobs_geom::{Budget, Point, Query, Rect, Scene, Window};
    /// use tobs_wave::{Variant, Wavefront};
    ///
    /// let (mut scene, budget) = (Scene::new(), Budget::unlimited());
    /// for corner in [Point::new(9, 3), Point::new(3, 9)] {
    ///     scene.add(Rect::new(Point::new(1, 1), corner), [Window::ALWAYS]);
    /// }
    /// let wavefront = Wavefront::with_solids(&scene, &|_| 0, &budget)?;
    /// let into_the_bend = Query::new(Point::new(0, 0), Point::new(4, 4));
    /// let outcome = wavefront.fastest(&into_the_bend, Variant::Narrowing, &budget)?;
    /// assert_eq!(outcome.path.map(|path| path.arrival()), Some(18));
    /// # Ok::<(), tobs_wave::PrepareError>(())
    /// ```
    pub fn with_solids(
        scene: &Scene,
        owner: &dyn Fn(BlockId) -> u32,
        budget: &Budget,
    ) -> Result<Wavefront, PrepareError> {
        let clock = Instant::now();
        let walls = WallIndex::new(shapes(scene, owner, budget)?, budget)?;
        Ok(Wavefront { walls, prepare_time: clock.elapsed() })
    }

    /// The earliest arrival, and a path that among bare walls has few turns. The search ends when the wavefront passes the goal.
    ///
    /// Even a near goal costs O(n), to set up about 150 bytes a wall.
    ///
    /// A robot can rest anywhere outside the solids, so [`Query::stay`] matters only for a goal inside one.
    pub fn fastest(&self, query: &Query, variant: Variant, budget: &Budget) -> Result<Outcome, Stopped> {
        let search =
            Propagation::run(&self.walls, Waypoint::new(query.start, query.depart), Some(query), variant, budget)?;
        let clock = Instant::now();
        let path =
            search.approach().map(|approach| trace::live_path(&search, approach, query.goal, budget)).transpose()?;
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
