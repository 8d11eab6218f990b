//! `--time-limit` and `--memory-limit`.
//!
//! The solvers stop by themselves when their [`Budget`] ends. Every other phase, such as reading a file, is stopped
//! from outside: by a watchdog thread, or by the allocator.

mod allocator;
mod system;

use std::fmt;
use std::io::{self, Cursor, Write};
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
use std::time::Duration;
use std::{process, thread};

use tobs::{Budget, Stopped};

pub(crate) use system::peak_memory;

use crate::failure::{Exit, Failure};

/// How long after its time limit a search may take to stop by itself.
const GRACE: Duration = Duration::from_millis(150);

/// Who reports the outcome of the run: nobody yet, the command, or a limit.
static OUTCOME: AtomicU8 = AtomicU8::new(OPEN);
const OPEN: u8 = 0;
const DECIDED: u8 = 1;
const HALTING: u8 = 2;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Stop with exit 3 after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop with exit 3 at this much memory, as in 500M or 4G [default: 80% of what is available]
    #[arg(long, value_name = "SIZE", value_parser = bytes, allow_negative_numbers = true)]
    memory_limit: Option<usize>,
}

impl LimitArgs {
    /// Starts the clock and holds the whole process to the limits. Returns the same limits for the solvers.
    pub(crate) fn enforce(&self) -> Result<Budget, Failure> {
        let mut budget = Budget::unlimited();
        if let Some(bytes) = self.memory_limit.or_else(|| Some(system::available_memory()? / 5 * 4)) {
            allocator::limit(bytes);
            budget = budget.with_memory_limit(bytes);
        }
        if let Some(limit) = self.time_limit {
            budget = budget.with_time_limit(limit);
            let watchdog = move || {
                thread::sleep(limit.saturating_add(GRACE));
                halt(Stopped::Time);
            };
            thread::Builder::new().stack_size(1 << 16).spawn(watchdog).map_err(|_| Stopped::Memory)?;
        }
        Ok(budget)
    }
}

/// The outcome is known and only printing is left, which a slow reader must not turn into a failure.
pub(crate) fn decide() {
    if OUTCOME.compare_exchange(OPEN, DECIDED, SeqCst, SeqCst) == Err(HALTING) {
        // Another thread is reporting a limit, and is about to end the process.
        loop {
            thread::park();
        }
    }
}

/// What to tell the user about work that was stopped.
pub(crate) struct Explained(pub(crate) Stopped);

impl fmt::Display for Explained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Stopped::Time => write!(f, "the time limit ran out; raise --time-limit"),
            Stopped::Memory => write!(f, "the memory limit was reached; raise --memory-limit, or free some memory"),
            other => write!(f, "{other}"),
        }
    }
}

/// Ends the process with exit 3, unless its outcome is decided.
fn halt(cause: Stopped) {
    if OUTCOME.compare_exchange(OPEN, HALTING, SeqCst, SeqCst).is_ok() {
        exit(cause);
    }
}

/// Ends the process with exit 3, from any thread and without allocating.
fn exit(cause: Stopped) -> ! {
    let mut line = Cursor::new([0; 128]);
    let _ = writeln!(line, "error: {}", Explained(cause));
    let _ = io::stderr().write_all(&line.get_ref()[..line.position() as usize]);
    process::exit(Exit::Stopped as i32)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let limit = seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    limit.ok_or("expected a positive number of seconds, such as 2.5")
}

/// A size such as `4G`, `512MiB` or `1.5 gb`. A bare number is in megabytes.
fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a positive size, such as 500M or 4G";
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let shift = match unit {
        "k" | "kb" | "kib" => 10,
        "m" | "mb" | "mib" | "" => 20,
        "g" | "gb" | "gib" => 30,
        "t" | "tb" | "tib" => 40,
        _ => return Err(EXPECTED),
    };
    let number = number.trim().parse().ok().filter(|&number: &f64| number > 0.0).ok_or(EXPECTED)?;
    Ok((number * (1u64 << shift) as f64) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_as_people_write_them() {
        assert_eq!(["512", "512M", "0.5 GiB", "524288kb"].map(bytes), [Ok(512 << 20); 4]);
        assert!(["", "0", "-1G", "G", "4 floppies", "nan"].map(bytes).iter().all(Result::is_err));
    }

    #[test]
    fn a_time_limit_is_positive() {
        assert_eq!(["2.5", "2.5s"].map(seconds), [Ok(Duration::from_millis(2500)); 2]);
        assert!(["", "0", "-1", "nan", "soon"].map(seconds).iter().all(Result::is_err));
    }
}
