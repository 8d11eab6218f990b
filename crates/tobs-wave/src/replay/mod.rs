//! All that one sweep of the plane did, for showing it. It is read from the records of the finished search.

mod events;
mod records;
mod wavelets;

use tobs_geom::{Budget, Stopped, Waypoint};

pub use self::records::{Part, Release, Replay, Stop, Wavelet, WaveletKind};
use crate::propagation::Propagation;
use crate::{Variant, Wavefront};

impl Wavefront {
    /// Sweeps the whole plane from `start`, and tells what happened; `None` if the wavelets have more than `most` parts.
    ///
    /// Beside the sweep, it costs O(n) for each wavelet inside a solid.
    pub fn replay(
        &self,
        start: Waypoint,
        variant: Variant,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Replay>, Stopped> {
        let search = Propagation::run(&self.walls, start, None, variant, budget)?;
        let Some(wavelets) = wavelets::wavelets(&search, most) else { return Ok(None) };
        let (corners, releases) = (events::corners(&search), events::releases(&search, budget)?);
        Ok(Some(Replay { wavelets, corners, stops: events::stops(&search, budget)?, releases }))
    }
}
