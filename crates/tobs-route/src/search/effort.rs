//! Work that is counted, so that a search gives up at the same place on every machine.

use tobs_geom::{Budget, Path, Stopped};

/// The budget is checked once in this many steps.
const CHECK_EVERY: usize = 1 << 14;

/// About how much memory a step can take.
const BYTES_A_STEP: usize = 32;

/// How a search ended.
pub(crate) enum Finding {
    /// A route that is better than the known one.
    Better(Path),
    /// There is none.
    NoBetter,
    /// It gave up.
    Unknown,
}

/// The steps of one search. A step is a look at a passage or a comparison of two labels: some tens of nanoseconds.
pub(crate) struct Effort<'a> {
    pub(crate) spent: usize,
    allowed: usize,
    next_check: usize,
    pub(crate) budget: &'a Budget,
}

impl<'a> Effort<'a> {
    pub(crate) fn new(allowed: usize, budget: &'a Budget) -> Effort<'a> {
        Effort { spent: 0, allowed, next_check: CHECK_EVERY, budget }
    }

    pub(crate) fn left(&self) -> usize {
        self.allowed.saturating_sub(self.spent)
    }

    /// Whether the search must give up. Fails if the budget has ended.
    #[inline]
    pub(crate) fn is_over(&mut self) -> Result<bool, Stopped> {
        if self.spent >= self.next_check {
            self.next_check = self.spent + CHECK_EVERY;
            self.budget.check(self.spent * BYTES_A_STEP)?;
        }
        Ok(self.spent >= self.allowed)
    }
}
