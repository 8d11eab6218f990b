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
mod request;
mod ros;
pub(crate) mod scene;

pub(crate) use detect::{Document, Kind};
pub(crate) use path::read as path;
pub use questions::Row;
pub(crate) use questions::{points, queries};
pub use request::Request;
pub(crate) use request::read as request;
pub use ros::Unknown;
