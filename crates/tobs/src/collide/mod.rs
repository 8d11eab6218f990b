//! Follows a robot through a compiled scene, leg by leg, and finds what it meets first.

mod contacts;
mod stride;
mod surroundings;
mod walker;

pub(crate) use surroundings::Surroundings;
pub(crate) use tobs_geom::internal::Sides;
pub(crate) use walker::{Collision, Walker};
