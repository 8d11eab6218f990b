//! The searches for a better route between two timed points, over the free cells of the zone search.
//!
//! [`shortest`] finds the least distance. [`corridor`] keeps the cells that routes of that length can use, and
//! [`straightest`] finds the fewest turns in there.

mod beam;
mod corridor;
pub(crate) mod effort;
pub(crate) mod excerpt;
pub(crate) mod shortest;
pub(crate) mod straightest;
pub(crate) mod stretch;
