//! The wavefront of Maheshwari, Nouri and Sack, *Rectilinear Shortest Paths Among Transient Obstacles*.
//!
//! It finds earliest arrivals among walls, boxes and rectilinear polygons that do not touch. Start at
//! [`Wavefront`]. The project's `docs/algorithm.md` sets each part of the paper beside its code.
//!
//! The terms that the code uses:
//!
//! - A *wavelet* is a rectangle on which the arrival time is linear. Think of it as many robots that all left one
//!   *source*, a point or a segment, at full speed.
//! - A wall end is *labelled* when the first wavelet reaches it. It then becomes a source itself.
//! - For one heading, a place's *depth* is how far along that heading it lies. A robot's *phase* is its time less its
//!   depth, which stays the same while it moves that way at full speed.
//! - Robots that a wall stops wait there as a *deposit*, and spread along it. A *stretch* is an interval of the wall
//!   that they have covered.
//! - A *release* lets them through when the wall disappears. They go on as a *front*: a *beam* if it is one stretch, or
//!   a *comb* if it is several with *gaps* between them.
//! - A *flank* wavelet spreads sideways from an outer end of a front.
//! - A *solid* is a box or a polygon, grown by half the robot. Its *sides* are one-way walls, and its convex corners are
//!   wall ends. Its inside is cut into rectangles, the *cells*, with *doors* between them.
//! - A *strip* is a part of a point wavelet that goes on along one axis, past a wall or a solid.
//! - A *flood* is a search of the whole plane. It leaves *patches*, which give the times, and a *trail*, from which
//!   paths are traced.

mod barriers;
mod coverage;
mod envelope;
mod flood;
mod propagation;
mod queue;
pub mod replay;
mod shadows;
mod shapes;
mod sides;
mod source;
mod stats;
mod trace;
mod variant;
mod walls;
mod wavefront;
mod wavelet;

pub use coverage::{NotCovered, PrepareError, covers, covers_solids, covers_within};
pub use flood::{Flood, Patch};
pub use shadows::{Shadows, Stop};
pub use source::SourceId;
pub use stats::Stats;
pub use tobs_index::{Damaged, Words};
pub use trace::Trail;
pub use variant::Variant;
pub use wavefront::{Outcome, Wavefront};
