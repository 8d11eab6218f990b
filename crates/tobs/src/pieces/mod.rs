//! Turns obstacles into rectangles with windows, still in the user's units.

mod crossing;
mod cutter;
mod focus;
mod leg;
mod piece;
mod recurrence;
mod rings;
mod rule;
mod schedule;
mod staircase;
mod strips;
mod track;
mod unfolding;
mod winding;

pub(crate) use cutter::{Cutter, Part, has_cover};
pub(crate) use focus::Focus;
pub use piece::Piece;
pub(crate) use piece::{Copies, Excerpt};
pub(crate) use recurrence::Recurrence;
pub(crate) use rings::check_rings;
pub(crate) use rule::Rule;
pub(crate) use schedule::repeated_windows;
pub(crate) use track::TrackCover;
pub(crate) use unfolding::{Slice, Unfolding, Wanted};
