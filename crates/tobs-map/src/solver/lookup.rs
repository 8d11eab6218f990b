//! What a map looks up in its solver's records: paths, the origins of faces, and the gaps of combs.

use tobs_geom::{HORIZON, Path, Point, Span, Tick};
use tobs_wave::SourceId;

use super::{Records, Solver, wave};
use crate::faces::{KnownOrigins, Origin};
use crate::patch::{Combs, RecordId};
use crate::region::PLANE;
use crate::{FileError, Linear, Map};

impl Map {
    /// The search that made it.
    pub fn solver(&self) -> Solver {
        match self.records {
            Records::Zone(_) => Solver::Zone,
            Records::Wave(_) => Solver::Wave,
        }
    }

    pub(crate) fn trace(&self, record: RecordId, goal: Point) -> Result<Path, FileError> {
        match &self.records {
            Records::Zone(labels) => labels.trace(&self.pages, record, goal),
            Records::Wave(trail) => trail.ask(&self.pages, |trail| trail.path(SourceId(record.0), goal)),
        }
    }

    /// Where the paths come from in the part of `record` whose arrival time is `time`.
    pub(crate) fn origin(&self, record: RecordId, time: Linear, known: &mut KnownOrigins) -> Result<Origin, FileError> {
        let origin = match &self.records {
            Records::Zone(labels) => labels.origin(&self.pages, record, time, known)?,
            Records::Wave(trail) => {
                wave::origin(trail.ask(&self.pages, |trail| trail.origin(SourceId(record.0)))?, time)
            }
        };
        let is_legal = PLANE.hull(origin.place) == PLANE && (-HORIZON..=HORIZON).contains(&origin.time);
        if is_legal { Ok(origin) } else { Err(FileError::Content("paths")) }
    }
}

impl Combs for Map {
    fn gap_after(&self, comb: RecordId, across: Tick) -> Result<Option<Span>, FileError> {
        match &self.records {
            Records::Zone(_) => Err(FileError::Content("leaves")),
            Records::Wave(trail) => trail.ask(&self.pages, |trail| trail.gap_after(SourceId(comb.0), across)),
        }
    }
}
