//! Convex arrival-time functions, the common currency of the zone search and the shortest-path map.

use crate::{Point, Rect, Tick};

/// An octagon that grows with time: the robot can be at `p` from `max(offsets[i] + SLOPES[i] · p)` on.
///
/// ```
/// use tobs_geom::{Point, Rect, Zone};
///
/// let door = Rect::new(Point::new(0, 2), Point::new(5, 2));
/// assert_eq!(Zone::spreading(door, 7).time_at(Point::new(6, 4)), 10);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zone {
    /// One offset for each of [`Zone::SLOPES`].
    pub offsets: [Tick; 9],
}

impl Zone {
    /// Level, then east, west, north and south, then north-east, south-east, north-west and south-west.
    pub const SLOPES: [Point; 9] = [
        Point::new(0, 0),
        Point::new(1, 0),
        Point::new(-1, 0),
        Point::new(0, 1),
        Point::new(0, -1),
        Point::new(1, 1),
        Point::new(1, -1),
        Point::new(-1, 1),
        Point::new(-1, -1),
    ];

    /// The zone of a robot that can be anywhere in `rect` at `time`.
    #[inline]
    pub const fn spreading(rect: Rect, time: Tick) -> Zone {
        let (east, west, north, south) = (-rect.hi.x, rect.lo.x, -rect.hi.y, rect.lo.y);
        let (e, w) = (time + east, time + west);
        Zone { offsets: [time, e, w, time + north, time + south, e + north, e + south, w + north, w + south] }
    }

    /// The earliest time at `point`.
    #[inline]
    pub fn time_at(&self, point: Point) -> Tick {
        let [level, e, w, n, s, ne, se, nw, sw] = self.offsets;
        let along = |middle: Tick, north: Tick, south: Tick| middle.max(north + point.y).max(south - point.y);
        along(level, n, s).max(along(e, ne, se) + point.x).max(along(w, nw, sw) - point.x)
    }

    /// Whether no offset is later than `other`'s, so that it is nowhere later.
    #[inline]
    pub fn covers(&self, other: &Zone) -> bool {
        self.offsets.iter().zip(&other.offsets).all(|(mine, theirs)| mine <= theirs)
    }
}
