//! The integer world of the tobs solvers.
//!
//! Everything here is counted in [`Tick`]s, and the robot's speed is 1: one tick of time buys one tick of distance.
//! To plan in your own units, use the `tobs` crate, which converts to these types and back.

mod agent;
mod budget;
mod direction;
mod path;
mod plane;
mod scene;
mod sides;
mod slot;
mod tick;
mod trip;
mod window;
mod zone;

pub use agent::{TrafficRule, Visit};
pub use budget::{Budget, Stopped};
pub use direction::{Axis, Heading, Sign};
pub use path::{Leg, Path, Waypoint};
pub use plane::{Point, Rect, Span};
pub use scene::{Block, BlockId, Query, Scene};
pub use slot::{SlotBox, Slots};
pub use tick::{FOREVER, HORIZON, MAX_COORDINATE, MAX_TIME, Tick};
pub use trip::{Stop, Trip};
pub use window::Window;
pub use zone::Zone;

/// What the crates of tobs share among themselves. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::agent::{Claim, Stay};
    pub use crate::sides::Sides;
    pub use crate::window::join_windows;
}
