//! The data structures behind the wavefront, in flat arrays. They know rectangles and weights, not walls or time.
//!
//! | Structure | Question |
//! |---|---|
//! | [`Stabbing`] | Which rectangle of least or greatest weight holds this point, or meets this segment? |
//! | [`RangeMin`] | Which live point of this rectangle comes first in this direction? |
//! | [`Forest`] | Which parts of a line do these growing stretches cover, now or in an older version? |
//!
//! A point is *live* unless it has been deleted. *Stretches* are disjoint intervals of a line, which all grow at one
//! rate.
//!
//! Coordinates and weights are at most 2⁶¹ in magnitude, and those of points at most 2⁵⁸.

mod checkpoint;
mod effort;
mod lanes;
mod range_min;
mod sorted;
mod stabbing;
mod stretches;
mod words;

pub use effort::Effort;
pub use range_min::{PointId, RangeMin};
pub use stabbing::{Plate, PlateId, Probe, Stabbing};
pub use stretches::{Forest, Run, Stretches};
pub use words::{Damaged, Section, Words};
