//! Pictures of scenes, paths, fleets and arrival maps: SVG, PNG, and one HTML page that plays the schedule.
//!
//! A [`Picture`] shows what a planner has computed, and solves nothing itself. The same picture gives the same bytes
//! on every run, and leaves out what cannot be seen, so that no file grows past about 10 MB.
//!
//! ```
//! use tobs::{Obstacle, Planner, Query, Scene};
//! use tobs_plot::Picture;
//!
//! let door = Obstacle::wall((-9, 2), (9, 2)).with_id("door").during(0, 7);
//! let planner = Planner::new(Scene::new().with_obstacles([door]))?;
//! let answer = planner.fastest(Query::new((0, 0), (0, 4)))?;
//!
//! let svg = Picture::of_scene(&planner).with_path(answer.path().unwrap()).svg()?;
//! assert!(svg.contains("waits 5 for door"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod content;
mod error;
mod fleet;
mod font;
mod formats;
mod mark;
mod page;
mod palette;
mod picture;
mod plane;
mod png;
mod sheet;
mod steps;

pub use error::Error;
pub use mark::Mark;
pub use picture::Picture;
