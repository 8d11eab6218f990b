//! What the solvers are tested against. It shares no rule with them, only the types of `tobs-geom`.
//!
//! ```
//! use tobs_testkit::{Rng, cases, reference, small};
//!
//! for seed in 0..cases(20) {
//!     let case = small::general(&mut Rng::new(seed));
//!     let mirrored = case.mirrored(tobs_geom::Axis::X);
//!     assert_eq!(reference::arrival(&case.scene, &case.query), reference::arrival(&mirrored.scene, &mirrored.query));
//! }
//! ```

mod barrier;
pub mod baseline;
mod case;
mod copies;
pub mod families;
pub mod grid;
pub mod packed;
pub mod referee;
pub mod reference;
mod rng;
pub mod routes;
pub mod small;
pub mod solids;
pub mod trips;

pub use case::Case;
pub use rng::Rng;

/// How many scenes a property test tries: `default`, unless the environment variable `TOBS_CASES` is set.
///
/// # Panics
///
/// If `TOBS_CASES` is not a whole number.
pub fn cases(default: u64) -> u64 {
    std::env::var("TOBS_CASES").map_or(default, |text| text.parse().expect("TOBS_CASES must be a whole number"))
}
