//! One module a format.

mod detect;
mod geojson;
mod grid;
mod libmrp;
mod movingai;
mod obstacle_table;
mod path;
mod plan;
mod questions;
mod ros;
pub(crate) mod scene;

pub(crate) use detect::{Document, Kind};
pub(crate) use path::read as path;
pub use questions::Row;
pub(crate) use questions::{points, queries};
pub use ros::Unknown;
