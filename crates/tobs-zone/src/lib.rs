//! The zone search: exact fastest paths in any scene, with work that follows the obstacles and not the area.
//!
//! Free space-time is cut into boxes, the *cells*, as a search gets to them. What the robot can reach within a cell is
//! a [`Zone`](tobs_geom::Zone), an octagon that grows with time. A* hands zones from cell to cell through *portals*,
//! and the chain of [`Label`]s that ends at the goal is traced back into a path.
//!
//! ```
//! use tobs_geom::{Budget, Point, Query, Rect, Scene, Window};
//! use tobs_zone::ZoneSearch;
//!
//! let mut scene = Scene::new();
//! scene.add(Rect::new(Point::new(-20, 2), Point::new(20, 3)), [Window::new(0, 7)]);
//!
//! let budget = Budget::unlimited();
//! let search = ZoneSearch::new(&scene, &budget)?;
//! let outcome = search.fastest(&Query::new(Point::new(0, 0), Point::new(0, 4)), &budget)?;
//! assert_eq!(outcome.path.map(|path| path.arrival()), Some(9));
//! # Ok::<(), tobs_geom::Stopped>(())
//! ```

mod carve;
mod cells;
mod curfew;
mod cut;
mod dimension;
mod floor;
mod goal;
mod label;
mod labels;
mod landmarks;
mod nooks;
mod obstacles;
mod outline;
mod portal;
mod queue;
mod search;
mod solver;
mod task;
mod trace;
mod tree;

pub use label::{Label, LabelId};
pub use solver::{Flood, Outcome, Stats, ZoneSearch};
pub use trace::trace;
