//! The lattice search: exact fastest paths on a grid, with work that follows the area and not the obstacles.
//!
//! The cells that the robot can be on are kept as bitmaps, in *tiles* of 16 by 16. A step of time spreads them to their
//! neighbours and clears what is shut, in a few vector instructions for each tile that is still changing. That pays
//! where there is nothing to merge: among many moving agents, or on a floor of noise.
//!
//! ```
//! use tobs_geom::{Budget, Point, Query, Rect, Scene, Window};
//! use tobs_lattice::LatticeSearch;
//! use tobs_timetable::Timetable;
//!
//! // A corridor of five cells, each two ticks wide. The middle one is taken until step 3.
//! let corridor = Rect::new(Point::new(-1, -1), Point::new(9, 1));
//! let mut scene = Scene::new().with_half_size(Point::new(1, 1)).with_bounds(Some(corridor));
//! scene.add(Rect::new(Point::new(3, -1), Point::new(5, 1)), [Window::new(0, 6)]);
//!
//! let budget = Budget::unlimited();
//! let search = LatticeSearch::new(Timetable::new(scene), 0, &budget)?.expect("it is a grid");
//! let outcome = search.fastest(&Query::new(Point::new(0, 0), Point::new(8, 0)), usize::MAX, &budget)?;
//! assert_eq!(outcome.unwrap().unwrap().path.map(|path| path.arrival()), Some(12));
//! # Ok::<(), tobs_geom::Stopped>(())
//! ```

mod aim;
mod bits;
mod board;
mod cache;
mod chain;
mod drawing;
mod ends;
mod field;
mod flood;
mod floor;
mod front;
mod kernel;
mod landmarks;
mod leg;
mod pool;
mod probe;
#[cfg(test)]
mod properties;
mod refusal;
mod search;
mod slab;
mod straighten;
mod sweep;
mod terrain;
mod trace;
mod trip;

pub use refusal::NotCovered;
pub use search::{LatticeSearch, Outcome, Tour};
