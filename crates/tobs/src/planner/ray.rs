//! Speed-limited ray shooting and segment dragging, the paper's by-product (Lemmas 3 and 5).

use tobs_geom::{self as geom, BlockId, Budget, Heading, Leg, MAX_COORDINATE, Tick};
use tobs_route::internal::{Sides, Walker};

use super::shadows::ShadowCaster;
use super::{Planner, Prepared, Scope};
use crate::exact::Round;
use crate::{Error, Number, ObstacleName, Point, QueryError, Rect, Window};

/// A point, or a segment dragged sideways, that moves in a straight line at the scene's full speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Ray {
    origin: Point,
    heading: Heading,
    width: Number,
    depart: Option<Number>,
}

impl Ray {
    /// A point that leaves `origin` at the scene's departure.
    pub fn new(origin: impl Into<Point>, heading: Heading) -> Ray {
        Ray { origin: origin.into(), heading, width: Number::ZERO, depart: None }
    }

    /// Makes it a segment of this length, square to its heading, with its middle on the origin.
    pub fn with_width(self, width: impl Into<Number>) -> Ray {
        Ray { width: width.into(), ..self }
    }

    /// The same ray for another departure.
    pub fn departing(self, depart: impl Into<Number>) -> Ray {
        Ray { depart: Some(depart.into()), ..self }
    }
}

/// The first obstacle that a [`Ray`] meets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The obstacle; one of them, if it meets several at once.
    pub obstacle: ObstacleName,
    /// Where the point, or the middle of the segment, is then.
    pub at: Point,
    /// When that is.
    pub time: Number,
}

impl Planner {
    /// The first obstacle that stops `ray` while that obstacle exists, by the rules that hold for a robot.
    ///
    /// Touching is not meeting. The scene's own robot and bounds play no part. Among walls that do not touch, a ray
    /// uses the paper's shadow ranges, which are built once in O(n log n); other scenes use the index of
    /// [`Planner::check`].
    ///
    /// ```
    /// use tobs::{Heading, Obstacle, Planner, Ray, Scene};
    ///
    /// let door = Obstacle::wall((-5, 2), (5, 2)).with_id("door").during(0, 7);
    /// let fence = Obstacle::wall((1, 9), (5, 9)).with_id("fence");
    /// let planner = Planner::new(Scene::new().with_obstacles([door, fence]))?;
    /// let first = |ray| Ok::<_, tobs::Error>(planner.shoot(ray)?.map(|hit| format!("{} at {}", hit.obstacle, hit.time)));
    ///
    /// let ray = Ray::new((0, 0), Heading::NORTH);
    /// assert_eq!(first(ray.departing(4))?.as_deref(), Some("door at 6"));
    /// assert_eq!(first(ray.departing(5))?, None);
    /// assert_eq!(first(ray.departing(5).with_width(3))?.as_deref(), Some("fence at 14"));
    /// # Ok::<(), tobs::Error>(())
    /// ```
    pub fn shoot(&self, ray: Ray) -> Result<Option<Hit>, Error> {
        if ray.width < Number::ZERO {
            return Err(QueryError::Width(ray.width).into());
        }
        if !(ray.origin.is_finite() && ray.width.is_finite()) {
            return Err(QueryError::OutOfRange.into());
        }
        let (depart, across) = (self.departure(ray.depart), ray.heading.axis.other());
        let mut half = Point::default();
        half[across] = ray.width * Number::HALF;
        let scope = Scope { places: Rect::new(ray.origin, ray.origin).grown(half), times: Window::new(depart, depart) };
        self.in_finest_units(scope, |prepared| {
            let units = &prepared.frame.units;
            let from = geom::Waypoint::new(
                units.point_ticks(ray.origin, Round::Nearest),
                units.time_ticks(depart, Round::Nearest),
            );
            let half_width = units.length_ticks(half[across].picos(), Round::Nearest) as Tick;
            let hit = prepared.stop(from, ray.heading, half_width, &self.budget)?.map(|(block, at)| Hit {
                obstacle: self.name(&prepared.frame, block),
                at: units.point(at.at),
                time: units.time(at.time),
            });
            Ok(Some(hit))
        })
    }
}

impl Prepared {
    fn stop(
        &self,
        from: geom::Waypoint,
        heading: Heading,
        half_width: Tick,
        budget: &Budget,
    ) -> Result<Option<(BlockId, geom::Waypoint)>, Error> {
        let after = |length| geom::Waypoint::new(from.at.moved(heading, length), from.time + length);
        let half_size = geom::Point::on(heading.axis, 0, half_width);
        let shadows = self.shadows.get_or_try_init(|| ShadowCaster::new(&self.frame.timetable, budget))?;
        if let Some(shadows) = shadows.as_ref().filter(|shadows| shadows.serves(heading, half_width)) {
            return Ok(shadows.stop(from, heading, half_width).map(|stop| (stop.block, after(stop.time - from.time))));
        }
        let leg = Leg { from, to: after(MAX_COORDINATE - 1 - heading.sign.times(from.at[heading.axis])) };
        let mut walker = Walker::new(&self.frame, budget).with_body(half_size);
        let collision = walker.follow(Sides::ALL, leg).err();
        walker.check()?;
        Ok(collision.and_then(|collision| Some((collision.blocker?.block, collision.at))))
    }
}
