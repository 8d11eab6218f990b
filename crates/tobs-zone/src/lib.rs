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

mod cache;
mod carve;
mod cells;
mod clock;
mod cut;
mod dimension;
mod entrance;
mod flood;
mod floor;
mod goal;
mod graph;
mod ground;
mod guide;
mod journal;
mod label;
mod labels;
mod landmarks;
mod late_goal;
mod nearest;
mod nooks;
mod outline;
mod pages;
mod pool;
mod portal;
mod queue;
mod relax;
mod runner;
mod search;
mod skip;
mod solver;
mod spot;
mod stats;
mod task;
mod terrain;
mod tiles;
mod trace;
mod tree;
mod trip;
mod unfold;

pub use flood::Flood;
pub use label::{Label, LabelId};
pub use nearest::Nearest;
pub use solver::{Outcome, ZoneSearch};
pub use stats::Stats;
pub use trace::trace;
pub use trip::{Miss, Tour};

/// What the crates of tobs share among themselves. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::queue::Queue;
    pub use crate::terrain::{CellKey, Entry, Passage, Terrain};
}
