//! The shortest-path map: one start, prepared once, then the earliest arrival at any point in logarithmic time.
//!
//! A solver floods the scene and leaves *patches*: rectangles, each with a time at which the robot can be at its
//! points. The map is their lower envelope. A tree cuts the plane until the patches of each cell fit one small leaf.
//! Everything is in ticks; `ArrivalMap` in the `tobs` crate does the same in your own units.
//!
//! ```
//! use tobs_geom::{Budget, Point, Rect, Scene, Window};
//! use tobs_map::Map;
//! use tobs_zone::ZoneSearch;
//!
//! let mut scene = Scene::new();
//! scene.add(Rect::new(Point::new(-20, 2), Point::new(20, 2)), [Window::new(0, 7)]);
//!
//! let search = ZoneSearch::new(&scene, &Budget::unlimited())?;
//! let map = Map::builder(&scene, Point::new(0, 0), 0).build_by_zones(&search)?;
//! assert_eq!(map.arrival(Point::new(0, 4))?, Some(9));
//!
//! let copy = Map::from_bytes(map.as_bytes()?)?;
//! assert_eq!(copy.path(Point::new(30, 4))?.map(|path| path.distance()), Some(34));
//! # Ok::<(), tobs_map::Error>(())
//! ```

mod build;
mod error;
mod faces;
mod file;
mod leaf;
mod linear;
mod locate;
mod map;
mod nodes;
mod notes;
mod patch;
mod prune;
mod region;
mod scene;
mod solver;

pub use build::MapBuilder;
pub use error::{Error, FileError};
pub use faces::{Face, Isochrone, Origin, Vertex};
pub use linear::Linear;
pub use map::{Map, Stats, reseal};
pub use notes::Notes;
pub use scene::BlockSearch;
pub use solver::Solver;
