//! The choice of route: the stage that follows every solver, and every saved map.
//!
//! Many paths make the earliest arrival. Given one, [`choose`] finds one that reads well, and what its waits are for.

mod choice;
mod collide;
mod polish;
mod surroundings;

pub use choice::{Pause, Route, choose, shorten};
pub use surroundings::{Owner, Surroundings};

/// What the crates of tobs share among themselves. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use tobs_geom::internal::Sides;

    pub use crate::collide::{Blocker, Collision, Release, Walker};
}
