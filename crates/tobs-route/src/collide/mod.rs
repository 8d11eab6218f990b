//! Follows a robot through a scene, leg by leg, and finds what it meets first.

mod contacts;
mod stride;
mod walker;

pub use contacts::{Blocker, Release};
pub use walker::{Collision, Walker};
