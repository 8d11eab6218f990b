//! What differs between the two solvers: their patches, and the records that paths are traced from.

pub(crate) mod zone;

use tobs_geom::{HORIZON, Path, Point, Span, Tick};

use self::zone::StoredLabels;
use crate::faces::{KnownOrigins, Origin};
use crate::file::{Blocks, Header};
use crate::patch::{Combs, RecordId};
use crate::region::PLANE;
use crate::{Error, Linear, Map};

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
}

impl Records {
    pub(crate) fn open(header: &Header, blocks: &Blocks) -> Result<Records, Error> {
        match header.solver.get() {
            solver if solver == Solver::Zone as u32 => StoredLabels::open(header, blocks).map(Records::Zone),
            _ => Err(Error::Content("first bytes")),
        }
    }
}

impl Map {
    /// The search that made it.
    pub fn solver(&self) -> Solver {
        match self.records {
            Records::Zone(_) => Solver::Zone,
        }
    }

    pub(crate) fn trace(&self, record: RecordId, goal: Point) -> Result<Path, Error> {
        match &self.records {
            Records::Zone(labels) => labels.trace(&self.blocks, record, goal),
        }
    }

    /// Where the paths come from that give `record` the function `time`.
    pub(crate) fn origin(&self, record: RecordId, time: Linear, known: &mut KnownOrigins) -> Result<Origin, Error> {
        let origin = match &self.records {
            Records::Zone(labels) => labels.origin(&self.blocks, record, time, known)?,
        };
        let is_legal = PLANE.hull(origin.place) == PLANE && (-HORIZON..=HORIZON).contains(&origin.time);
        if is_legal { Ok(origin) } else { Err(Error::Content("paths")) }
    }
}

impl Combs for Map {
    fn neighbours(&self, _: RecordId, _: Tick) -> Result<[Option<Span>; 2], Error> {
        Err(Error::Content("leaves"))
    }
}

/// The combs of a solver that has none.
pub(crate) struct NoCombs;

impl Combs for NoCombs {
    fn neighbours(&self, _: RecordId, _: Tick) -> Result<[Option<Span>; 2], Error> {
        Ok([None; 2])
    }
}
