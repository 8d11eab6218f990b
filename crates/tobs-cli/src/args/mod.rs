//! The flags that several commands share.

mod jobs;
mod scene;
mod solve;
mod threads;
mod trip;
mod values;
mod words;

pub(crate) use jobs::{RobotCount, fleet_failure, read_jobs};
pub(crate) use scene::{SceneArgs, Site, TripArgs};
pub(crate) use solve::SolveArgs;
pub(crate) use threads::ThreadArgs;
pub(crate) use trip::ItineraryArgs;
pub(crate) use values::{Format, rectangle};
pub(crate) use words::words;
