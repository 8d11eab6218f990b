//! The shortest-path map: one start, prepared once, then the earliest arrival at any point in logarithmic time.
//!
//! A solver floods the scene and leaves *patches*: rectangles, each with a time at which the robot can be at its
//! points. The map is their lower envelope. A tree cuts the plane until the patches of each cell fit one small leaf.
//! Everything is in ticks; `ArrivalMap` in the `tobs` crate does the same in your own units.
//!
//! The terms that the code uses:
//!
//! - A *comb* is a patch from the wavefront that stands for many side by side. Robots left a wall together along
//!   several *stretches* (the teeth), and arrive later in the *gaps* between them. All other patches are *linear*.
//! - A *record* is what the solver stored about a patch, from which its paths are traced.
//! - A *cut* is a line, parallel to an axis or a diagonal, that parts the plane in two. A *cell* is a region that the
//!   tree's cuts bound.
//! - A *leaf* holds the few patches of a cell that is not cut further.
//! - A *tile* is one rectangle of the *directory*, a grid that lets a query skip most of the tree.
//! - A *block* is a rectangle of an obstacle, as in `tobs_geom`. A *page* is 4,096 bytes of the file, with one
//!   checksum.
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
