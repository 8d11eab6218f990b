//! Ending the improvement of an answer, and not the run: at a limit, or at Ctrl-C.

use std::process;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use tobs::{Budget, Stopped};

use super::outcome;

/// How a shell reports a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Whether Ctrl-C has been pressed before, or there is no improvement left for it to end.
static IS_OVER: AtomicBool = AtomicBool::new(false);

/// The work on a budget, which at some point has an answer and from then on only improves it.
pub(crate) struct WindDown {
    budget: Budget,
    has_answer: Once,
}

impl WindDown {
    pub(crate) fn new(budget: &Budget) -> WindDown {
        WindDown { budget: budget.clone(), has_answer: Once::new() }
    }

    /// From the first call on, a limit or the first Ctrl-C cancels the budget, and the run goes on.
    pub(crate) fn has_answer(&self) {
        self.has_answer.call_once(|| {
            outcome::decide_but_for(&self.budget);
            let budget = self.budget.clone();
            // If no handler can be set, Ctrl-C ends the run as usual.
            let _ = ctrlc::set_handler(move || match IS_OVER.swap(true, SeqCst) {
                true => process::exit(INTERRUPTED),
                false => budget.cancel(),
            });
        });
    }

    /// Ends the work, which says that it was `stopped` or not. Returns the true cause: a limit also works by cancelling.
    pub(crate) fn finish(self, stopped: Option<Stopped>) -> Option<Stopped> {
        IS_OVER.store(true, SeqCst);
        stopped.map(|cause| outcome::limit_reached().unwrap_or(cause))
    }
}
