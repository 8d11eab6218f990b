//! Relaxed scenes: the floor with only some of the timed obstacles.
//!
//! Leaving obstacles out can only make a trip earlier. So a search in a relaxed scene gives a lower bound, or proves
//! that there is no way, and it is quick, since such a scene has few events however long the day is.

use tobs_geom::{Rect, Tick};
use tobs_timetable::{Selection, Timetable};

use crate::cells::Cells;
use crate::clock::Clock;
use crate::unfold::Source;

/// Listed windows are worth skipping only if there are this many more of them than the labels made so far.
const WINDOWS_A_LABEL: usize = 8;

/// The cells of relaxed scenes that keep what lasts for `long` or more, from the fewest obstacles to the most.
pub(crate) fn relaxations(cells: &Cells, long: Tick) -> impl Iterator<Item = Cells> {
    let selections = [Selection::lasting(long).listed_only(), Selection::ALL.listed_only(), Selection::lasting(long)];
    let count = if cells.source.timetable.has_folded() { selections.len() } else { 1 };
    selections.into_iter().take(count).map(|selection| relaxed(cells, selection))
}

/// Fresh cells on the same floor, among the obstacles of `selection`.
pub(crate) fn relaxed(cells: &Cells, selection: Selection) -> Cells {
    Cells::new(cells.floor.clone(), Source { selection, ..cells.source.clone() })
}

/// Whether so much may still happen after `now` that a search which has made `labels` should not just go on.
pub(crate) fn has_long_future(source: &Source, now: Tick, labels: usize) -> bool {
    let (timetable, many) = (&source.timetable, labels.saturating_mul(WINDOWS_A_LABEL));
    timetable.has_folded()
        || match source.clock {
            Clock::Forward => timetable.lists_more_after(now, many),
            Clock::Backward => timetable.lists_more_before(-now, many),
        }
}

/// The rectangle around all obstacles and `trip`.
pub(crate) fn arena(timetable: &Timetable, trip: Rect) -> Rect {
    timetable.places().fold(trip, Rect::hull)
}

/// About the time that it takes to cross the part of the [`arena`] that lies within the bounds.
pub(crate) fn crossing_time(timetable: &Timetable, trip: Rect) -> Tick {
    let arena = arena(timetable, trip);
    let arena = timetable.base().bounds().and_then(|bounds| bounds.intersection(arena)).unwrap_or(arena);
    arena.lo.distance(arena.hi)
}

/// The greatest round time that is no more than `time`, and at least 1. Stages that begin on such times give paths
/// with round numbers.
pub(crate) fn round_down(time: Tick) -> Tick {
    let unit = 10_i64.pow(time.max(1).ilog10());
    time.max(1) / unit * unit
}
