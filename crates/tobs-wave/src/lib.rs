//! The wavefront of Maheshwari, Nouri and Sack, *Rectilinear Shortest Paths Among Transient Obstacles*.
//!
//! It finds earliest arrivals for a point robot in an unlimited plane, among walls that do not touch. Start at
//! [`Wavefront`]. The project's `docs/algorithm.md` sets each part of the paper beside its code.

mod coverage;
mod flood;
mod queue;
mod shadows;
mod source;
mod stats;
mod sweep;
mod trace;
mod variant;
mod wavefront;
mod wavelet;

pub use coverage::{NotCovered, PrepareError, covers, covers_within};
pub use flood::{Flood, Patch};
pub use shadows::{Shadows, Stop};
pub use source::SourceId;
pub use stats::Stats;
pub use tobs_index::{Damaged, Words};
pub use trace::Trail;
pub use variant::Variant;
pub use wavefront::{Outcome, Wavefront};
