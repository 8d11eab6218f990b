//! What differs between the two solvers: their patches, and the records that paths are traced from.

mod lookup;
pub(crate) mod wave;
pub(crate) mod zone;

use tobs_geom::{Span, Tick};

use self::wave::StoredTrail;
use self::zone::StoredLabels;
use crate::FileError;
use crate::file::{Header, Pages};
use crate::patch::{Combs, RecordId};

/// The search that a map was made by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The zone search of `tobs-zone`.
    Zone = 1,
    /// The wavefront of `tobs-wave`.
    Wave = 2,
}

/// What the solver stored for tracing paths.
pub(crate) enum Records {
    Zone(StoredLabels),
    Wave(StoredTrail),
}

impl Records {
    pub(crate) fn open(header: &Header, pages: &Pages) -> Result<Records, FileError> {
        match header.solver.get() {
            solver if solver == Solver::Zone as u32 => StoredLabels::open(header, pages).map(Records::Zone),
            solver if solver == Solver::Wave as u32 => StoredTrail::open(header, pages).map(Records::Wave),
            _ => Err(FileError::Content("first bytes")),
        }
    }
}

/// Stands in for [`Combs`] with the zone search, which makes none.
pub(crate) struct NoCombs;

impl Combs for NoCombs {
    fn gap_after(&self, _: RecordId, _: Tick) -> Result<Option<Span>, FileError> {
        Ok(None)
    }
}
