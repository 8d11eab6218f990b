//! `--time-limit` and `--memory-limit`.
//!
//! The solvers stop by themselves when their [`Budget`] ends. Every other phase, such as reading a file, is stopped
//! from outside: by a watchdog thread, or by the allocator.

mod allocator;
mod outcome;
mod wind_down;

use std::thread;
use std::time::Duration;

use tobs::{Budget, Stopped};
use tobs_front::{default_memory_limit, search_memory};

pub(crate) use outcome::decide;
pub(crate) use wind_down::WindDown;

use crate::failure::Failure;

/// How long after its time limit a search may take to stop by itself.
const GRACE: Duration = Duration::from_millis(150);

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
        let budget = budget(self.time_limit, self.limit_allocator());
        if let Some(limit) = self.time_limit {
            let watchdog = move || {
                thread::sleep(limit.saturating_add(GRACE));
                outcome::halt(Stopped::Time);
            };
            thread::Builder::new().stack_size(1 << 16).spawn(watchdog).map_err(|_| Stopped::Memory)?;
        }
        Ok(budget)
    }

    /// Holds the whole process to the memory limit, and leaves the time limit to each question.
    pub(crate) fn enforce_per_question(&self) -> QuestionLimits {
        QuestionLimits { time: self.time_limit, memory: self.limit_allocator().map(search_memory) }
    }

    /// Gives the allocator its limit, if there is one, and returns it.
    fn limit_allocator(&self) -> Option<usize> {
        let bytes = self.memory_limit.or_else(default_memory_limit)?;
        allocator::limit(bytes);
        Some(bytes)
    }
}

/// The limits of a run that answers many questions, each on a budget of its own.
pub(crate) struct QuestionLimits {
    time: Option<Duration>,
    memory: Option<usize>,
}

impl QuestionLimits {
    /// A fresh budget, whose time counts from this call.
    pub(crate) fn budget(&self) -> Budget {
        budget(self.time, self.memory)
    }
}

fn budget(time: Option<Duration>, memory: Option<usize>) -> Budget {
    let budget = time.into_iter().fold(Budget::unlimited(), Budget::with_time_limit);
    memory.into_iter().fold(budget, Budget::with_memory_limit)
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
    fn each_question_gets_its_own_time_and_a_third_of_the_memory() {
        let limits = LimitArgs { time_limit: Some(Duration::from_secs(3600)), memory_limit: Some(3 << 29) };
        let limits = limits.enforce_per_question();
        limits.budget().cancel();
        assert_eq!(limits.budget().check(1 << 29), Ok(()));
        assert_eq!(limits.budget().check((1 << 29) + 1), Err(Stopped::Memory));
        assert_eq!(QuestionLimits { time: Some(Duration::ZERO), memory: None }.budget().check(0), Err(Stopped::Time));
    }

    #[test]
    fn a_time_limit_is_positive() {
        assert_eq!(["2.5", "2.5s"].map(seconds), [Ok(Duration::from_millis(2500)); 2]);
        assert!(["", "0", "-1", "nan", "soon"].map(seconds).iter().all(Result::is_err));
    }
}
