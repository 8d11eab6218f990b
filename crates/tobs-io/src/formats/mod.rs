//! One module a format.

mod agent;
mod detect;
mod fleet;
mod geojson;
mod grid;
mod jobs;
mod libmrp;
mod movingai;
mod obstacle_table;
mod path;
mod paths;
mod plan;
mod questions;
mod request;
mod ros;
mod row;
pub(crate) mod scene;
mod schedule;
mod stops;
mod waypoint;

pub(crate) use agent::{Contents, check_against as check_agents};
pub(crate) use detect::{Document, Kind};
pub(crate) use jobs::read as jobs;
pub(crate) use path::read as path;
pub use paths::PathFile;
pub(crate) use paths::read as paths;
pub use questions::Trips;
pub(crate) use questions::{points, queries, trips};
pub use request::Request;
pub(crate) use request::read as request;
pub(crate) use ros::MapRole;
pub use ros::Unknown;
pub use row::Row;
pub use stops::parse_stop;
