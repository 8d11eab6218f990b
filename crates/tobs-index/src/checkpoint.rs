//! Looking at the budget from within a long loop.

use tobs_geom::{Budget, Stopped};

/// Checks for cancellation and the time limit at every 1,024th `step`. Memory is checked where it is allocated.
#[inline]
pub(crate) fn checkpoint(budget: &Budget, step: usize) -> Result<(), Stopped> {
    if (step + 1).is_multiple_of(1024) { budget.check(0) } else { Ok(()) }
}
