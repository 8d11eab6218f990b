//! The flags that several commands share.

mod scene;
mod solve;
mod threads;
mod trip;
mod values;
mod words;

pub(crate) use scene::{SceneArgs, Site, TripArgs};
pub(crate) use solve::SolveArgs;
pub(crate) use threads::ThreadArgs;
pub(crate) use trip::ItineraryArgs;
pub(crate) use values::{Format, rectangle};
pub(crate) use words::words;
