//! How far the work on a fleet has come.

use std::time::Duration;

use tobs::Number;

/// How far the work on a fleet has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The time since planning began.
    pub elapsed: Duration,
    /// How many robots have a path. It may fall while there is no plan yet.
    pub placed: usize,
    /// The sum of costs of the best plan; `None` while there is none.
    pub sum_of_costs: Option<Number>,
    /// The sum of costs with each robot alone.
    pub lower_bound: Number,
    /// How many rounds of improvement have been tried.
    pub rounds: u64,
}

/// What is told of the progress, from any thread.
pub(crate) type Listener<'a> = &'a (dyn Fn(Progress) + Sync);
