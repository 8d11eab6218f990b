//! Where the paths into a face come from.

use std::collections::HashMap;

use tobs_geom::{Axis, Rect, Tick};

use crate::Linear;
use crate::patch::RecordId;

/// A point or a segment from which paths run on at full speed, without a wait or a step back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Origin {
    /// When the robot leaves it.
    pub time: Tick,
    /// The start, a corner that the robot rounds, or the stretch along which it waited.
    pub place: Rect,
}

/// A cache of the origins that have been looked up, by record and function.
pub(crate) type KnownOrigins = HashMap<(RecordId, Linear), Origin>;

impl Origin {
    /// Whether a robot that leaves here can be anywhere on `other` by the time of that.
    fn reaches(&self, other: &Origin) -> bool {
        let ends = [other.place.lo, other.place.hi];
        ends.into_iter().all(|end| self.time + self.place.nearest(end).distance(end) <= other.time)
    }

    /// Whether the two are overlapping parts of one line, left at one time.
    fn adjoins(&self, other: &Origin) -> bool {
        let is_flat = Axis::BOTH.into_iter().any(|axis| self.place.hull(other.place).span(axis).length() == 0);
        self.time == other.time && is_flat && self.place.intersection(other.place).is_some()
    }
}

/// An origin is compared with no more than this many earlier ones, which keeps the work linear.
const RECENT: usize = 64;

/// `origins`, earliest first, with adjoining ones merged, and without those that an earlier one reaches in time.
pub(super) fn first_origins(mut origins: Vec<Origin>) -> Vec<Origin> {
    origins.sort_unstable();
    let mut kept: Vec<Origin> = Vec::new();
    for origin in origins {
        if let Some(last) = kept.last_mut().filter(|last| last.adjoins(&origin)) {
            last.place = last.place.hull(origin.place);
        } else if !kept.iter().rev().take(RECENT).any(|earlier| earlier.reaches(&origin)) {
            kept.push(origin);
        }
    }
    kept
}
