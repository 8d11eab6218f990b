//! Exact fastest paths for an axis-parallel robot among obstacles that come and go on a schedule.

mod exact;
mod model;

pub use model::{
    Number, NumberError, Obstacle, ObstacleName, Path, Point, Polygon, Query, Rect, Repeat, RiskPoint, Scene, Segment,
    Shape, Size, Source, Summary, Track, Wait, Waypoint, Window,
};
pub use tobs_geom::{Axis, Budget, Heading, Sign, Stopped};
