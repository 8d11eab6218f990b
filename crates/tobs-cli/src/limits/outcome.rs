//! Who ends the run: the command with its answer, or a limit with exit 3. Only one of them does.

use std::io::{self, Cursor, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
use std::{process, thread};

use tobs::{Budget, Stopped};

use crate::failure::{Exit, Failure};

/// Who reports the outcome of the run: nobody yet, the command, or a limit.
static OUTCOME: AtomicU8 = AtomicU8::new(OPEN);
const OPEN: u8 = 0;
const DECIDED: u8 = 1;
const HALTING: u8 = 2;

static IMPROVING: OnceLock<Budget> = OnceLock::new();
static REACHED: OnceLock<Stopped> = OnceLock::new();

/// The outcome is known and only printing is left, which a slow reader must not turn into a failure.
pub(crate) fn decide() {
    if OUTCOME.compare_exchange(OPEN, DECIDED, SeqCst, SeqCst) == Err(HALTING) {
        // Another thread is reporting a limit, and is about to end the process.
        loop {
            thread::park();
        }
    }
}

/// There is an answer, and the work on `budget` only improves it. From now on a limit ends that work, and not the run.
pub(super) fn decide_but_for(budget: &Budget) {
    IMPROVING.get_or_init(|| budget.clone());
    decide();
}

/// The limit that has ended the work on an answer, if one has.
pub(super) fn limit_reached() -> Option<Stopped> {
    REACHED.get().copied()
}

/// Ends the process with exit 3, unless its outcome is decided.
pub(super) fn halt(cause: Stopped) {
    if let Some(budget) = IMPROVING.get() {
        REACHED.get_or_init(|| cause);
        return budget.cancel();
    }
    if OUTCOME.compare_exchange(OPEN, HALTING, SeqCst, SeqCst).is_ok() {
        exit(cause);
    }
}

/// Ends the process with exit 3, from any thread and without allocating.
pub(super) fn exit(cause: Stopped) -> ! {
    let mut line = Cursor::new([0; 128]);
    let _ = writeln!(line, "error: {}", Failure::Stopped(cause));
    let _ = io::stderr().write_all(&line.get_ref()[..line.position() as usize]);
    process::exit(Exit::Stopped as i32)
}
