//! The choice of route: the stage that follows every solver, and every saved map.
//!
//! Many paths make the earliest arrival. Given one, [`choose`] finds the shortest, then the one with the fewest turns,
//! and puts each wait in front of what it is for.
//!
//! ```
//! use tobs_geom::{Budget, Path, Point, Rect, Scene, Waypoint, Window};
//! use tobs_timetable::Timetable;
//!
//! let mut scene = Scene::new();
//! let door = scene.add(Rect::new(Point::new(-20, 2), Point::new(20, 2)), [Window::new(0, 8)]);
//! let steps = [(0, 0, 0), (3, 0, 3), (3, 2, 5), (0, 2, 8), (0, 4, 10)];
//! let stroll = Path::through(steps.map(|(x, y, time)| Waypoint::new(Point::new(x, y), time)));
//!
//! let route = tobs_route::choose(&Timetable::new(scene), &stroll, false, &Budget::unlimited())?;
//! assert_eq!((route.path.distance(), route.path.arrival()), (4, 10));
//! assert_eq!(route.waits[0].cause, Some(door));
//! # Ok::<(), tobs_map::Error>(())
//! ```

mod choice;
mod collide;
mod improve;
mod polish;
mod search;
mod surroundings;

pub use choice::{Pause, Route, choose, shorten};
pub use surroundings::{Owner, Surroundings};

/// What the crates of tobs share among themselves. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use tobs_geom::internal::Sides;

    pub use crate::collide::{Blocker, Collision, Release, Walker};
}
