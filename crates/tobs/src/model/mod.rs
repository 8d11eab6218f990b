//! Scenes, questions and paths in the user's own units. Plain data: a planner validates it.

mod agent;
mod decimal;
#[cfg(feature = "geo-types")]
mod geo;
pub(crate) mod noise;
mod number;
mod obstacle;
mod path;
mod plane;
mod scene;
mod schedule;
#[cfg(feature = "serde")]
mod serial;
mod shape;
mod source;
mod trip;

pub use agent::Agent;
pub use number::{Number, NumberError};
pub use obstacle::Obstacle;
pub use path::{Itinerary, Path, StopTime, Summary, Wait, Waypoint};
pub use plane::{Point, Rect, Segment, Size};
pub use scene::{Query, Scene};
pub use schedule::{Repeat, RiskPoint, Window};
pub use shape::{Polygon, Shape, Track};
pub use source::{ObstacleName, Source};
pub use trip::{Stop, Trip};
