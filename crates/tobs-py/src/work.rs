//! Work that runs with the interpreter's lock released, and that Ctrl-C stops.
//!
//! Python handles a signal only on its main thread, so the caller's thread does no work: it waits, and looks for signals.
//! Each piece of work has its own threads. A pool that outlived it would be missing in a forked process, and hang it.

use std::fmt::Display;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use tobs::Budget;
use tobs_front::{default_memory_limit, search_memory, set};

use crate::failure::{Class, Failure, Result};

/// How often the caller looks for a signal.
const POLL: Duration = Duration::from_millis(25);

/// More threads than this for each core only cost memory.
const THREADS_PER_CORE: usize = 16;

/// What each piece of work may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    time: Option<Duration>,
    memory: Option<usize>,
}

/// The threads of a piece of work.
#[derive(Clone, Copy)]
pub(crate) struct Threads(usize);

/// What the work has at hand.
pub(crate) struct Work {
    pub(crate) budget: Budget,
    warnings: Vec<String>,
}

impl Work {
    /// Keeps `warnings` for the caller, who raises them if the work succeeds.
    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = impl Display>) {
        self.warnings.extend(warnings.into_iter().map(|warning| warning.to_string()));
    }
}

impl Threads {
    pub(crate) const ONE: Threads = Threads(1);

    /// As many as were `asked` for, or else one for each core.
    pub(crate) fn new(asked: Option<usize>) -> Threads {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        Threads(asked.map_or(cores, |asked| asked.clamp(1, THREADS_PER_CORE * cores)))
    }

    /// No more than there are `rows` to work on.
    pub(crate) fn for_rows(self, rows: usize) -> Threads {
        Threads(self.0.min(rows.max(1)))
    }
}

impl Limits {
    /// Without `memory`, the work gets a share of what is available now.
    pub(crate) fn new(seconds: Option<f64>, memory: Option<usize>) -> Limits {
        let time = seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        Limits { time, memory: memory.or_else(|| default_memory_limit().map(search_memory)) }
    }

    /// No limit on time, and the default one on memory.
    pub(crate) fn usual() -> Limits {
        Limits::new(None, None)
    }

    /// Those for preparing a scene, which is of use even if that takes more than one question may.
    pub(crate) fn for_preparing(self) -> Limits {
        Limits { time: None, memory: Limits::usual().memory.map(|usual| usual.max(self.memory.unwrap_or(0))) }
    }

    /// Runs `task` on a rayon pool of its own. After a signal the work is cancelled, and is left to wind up by itself.
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python,
        threads: Threads,
        task: impl FnOnce(&mut Work) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let budget = set(Budget::unlimited(), self.time, Budget::with_time_limit);
        let budget = set(budget, self.memory, Budget::with_memory_limit);
        let mut work = Work { budget: budget.clone(), warnings: Vec::new() };
        let (sender, mut receiver) = mpsc::channel();
        // Without a handler, rayon ends the process at a panic. With one, the sender is just dropped.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.0).panic_handler(drop).build();
        let refused =
            |error| Failure::new(Class::LimitError, format!("cannot start threads: {error}; lower --threads"));
        pool.map_err(refused)?.spawn(move || {
            let outcome = task(&mut work);
            let _ = sender.send(outcome.map(|value| (value, work.warnings)));
        });
        loop {
            let receiver = &mut receiver;
            match py.detach(move || receiver.recv_timeout(POLL)) {
                Ok(outcome) => {
                    let (value, warnings) = outcome?;
                    return warnings.into_iter().try_for_each(|warning| warn(py, warning)).map(|()| value);
                }
                Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| budget.cancel())?,
                Err(RecvTimeoutError::Disconnected) => {
                    let message = "tobs met a fault of its own, and told of it on standard error; please report it";
                    return Err(Failure::new(Class::Error, message).into());
                }
            }
        }
    }
}

/// Raises a `tobs.InputWarning`. It fails if the user has turned warnings into errors.
pub(crate) fn warn(py: Python, warning: impl Display) -> PyResult<()> {
    py.import("tobs._errors")?.call_method1("warn", (warning.to_string(),)).map(drop)
}
