//! Limits on time and memory, and cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why work ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// The time limit ran out.
    #[error("the time limit ran out")]
    Time,
    /// The work needed more memory than its limit.
    #[error("the memory limit was reached")]
    Memory,
    /// [`Budget::cancel`] was called.
    #[error("the work was cancelled")]
    Cancelled,
    /// A path grew longer than [`HORIZON`](crate::HORIZON) ticks.
    #[error("the path is too long for the range of 64-bit ticks")]
    Horizon,
}

/// What a piece of work may spend. Clones share one deadline and one cancellation.
///
/// ```
/// use tobs_geom::{Budget, Stopped};
///
/// let budget = Budget::unlimited().with_memory_limit(1 << 30);
/// assert_eq!(budget.check(1 << 31), Err(Stopped::Memory));
/// budget.clone().cancel();
/// assert_eq!(budget.check(0), Err(Stopped::Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    memory_limit: Option<usize>,
    cancelled: Arc<AtomicBool>,
}

impl Budget {
    /// A budget that ends only when it is cancelled.
    pub fn unlimited() -> Budget {
        Budget::default()
    }

    /// Ends the budget `limit` from now.
    pub fn with_time_limit(mut self, limit: Duration) -> Budget {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Stops any one piece of work whose own tables grow past `bytes`.
    pub fn with_memory_limit(mut self, bytes: usize) -> Budget {
        self.memory_limit = Some(bytes);
        self
    }

    /// Stops all work on this budget and its clones, from any thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether work that now holds `bytes` may go on.
    ///
    /// It reads the clock, so long loops call it about once in a thousand steps.
    pub fn check(&self, bytes: usize) -> Result<(), Stopped> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Stopped::Cancelled)
        } else if self.memory_limit.is_some_and(|limit| bytes > limit) {
            Err(Stopped::Memory)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stopped::Time)
        } else {
            Ok(())
        }
    }
}
