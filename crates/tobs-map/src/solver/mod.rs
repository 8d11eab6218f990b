//! What differs between the two solvers: their patches, and the records that paths are traced from.

pub(crate) mod wave;
pub(crate) mod zone;

use tobs_geom::{HORIZON, Path, Point, Span, Tick};
use tobs_wave::SourceId;

use self::wave::StoredTrail;
use self::zone::StoredLabels;
use crate::faces::{KnownOrigins, Origin};
use crate::file::{Blocks, Header};
use crate::patch::{Combs, RecordId};
use crate::region::PLANE;
use crate::{FileError, Linear, Map};

/// The search that a map was made by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The zone search of `tobs-zone`.
    Zone = 1,
    /// The wavefront of `tobs-wave`.
    Wave = 2,
}

pub(crate) enum Records {
    Zone(StoredLabels),
    Wave(StoredTrail),
}

impl Records {
    pub(crate) fn open(header: &Header, blocks: &Blocks) -> Result<Records, FileError> {
        match header.solver.get() {
            solver if solver == Solver::Zone as u32 => StoredLabels::open(header, blocks).map(Records::Zone),
            solver if solver == Solver::Wave as u32 => StoredTrail::open(header, blocks).map(Records::Wave),
            _ => Err(FileError::Content("first bytes")),
        }
    }
}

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
            Records::Zone(labels) => labels.trace(&self.blocks, record, goal),
            Records::Wave(trail) => trail.ask(&self.blocks, |trail| trail.path(SourceId(record.0), goal)),
        }
    }

    /// Where the paths come from that give `record` the function `time`.
    pub(crate) fn origin(&self, record: RecordId, time: Linear, known: &mut KnownOrigins) -> Result<Origin, FileError> {
        let origin = match &self.records {
            Records::Zone(labels) => labels.origin(&self.blocks, record, time, known)?,
            Records::Wave(trail) => {
                wave::origin(trail.ask(&self.blocks, |trail| trail.origin(SourceId(record.0)))?, time)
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
            Records::Wave(trail) => trail.ask(&self.blocks, |trail| trail.gap_after(SourceId(comb.0), across)),
        }
    }
}

/// The combs of a solver that has none.
pub(crate) struct NoCombs;

impl Combs for NoCombs {
    fn gap_after(&self, _: RecordId, _: Tick) -> Result<Option<Span>, FileError> {
        Ok(None)
    }
}
