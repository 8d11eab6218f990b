//! `--stats`.

use std::time::{Duration, Instant};

use crate::terminal;

/// The wall time of each phase of a command.
pub(crate) struct Stopwatch {
    last: Instant,
    laps: Vec<(&'static str, Duration)>,
}

impl Stopwatch {
    pub(crate) fn start() -> Stopwatch {
        Stopwatch { last: Instant::now(), laps: Vec::new() }
    }

    /// Ends `phase`, which began when the one before it ended.
    pub(crate) fn lap(&mut self, phase: &'static str) {
        let now = Instant::now();
        self.laps.push((phase, now - self.last));
        self.last = now;
    }

    /// Prints the solver's counts, the phases with the solver's own, and the peak memory.
    pub(crate) fn report(&self, work: &tobs::Stats) {
        self.report_after([], work);
    }

    /// The same, under the names and values `first`.
    pub(crate) fn report_after(&self, first: impl IntoIterator<Item = (&'static str, String)>, work: &tobs::Stats) {
        let first = first.into_iter().map(|(name, value)| (name.to_owned(), value));
        let counts = work.counts().map(|(name, count)| (name.to_owned(), count.to_string()));
        let laps = self.laps.iter().map(|&(phase, time)| (format!("time {phase}"), seconds(time)));
        let phases = work.phases().map(|(phase, time)| (format!("solver time {phase}"), seconds(time)));
        let memory =
            tobs_front::peak_memory().map(|bytes| ("peak memory".to_owned(), format!("{:.1} MB", bytes as f64 / 1e6)));
        let lines: Vec<(String, String)> = first.chain(counts).chain(laps).chain(phases).chain(memory).collect();
        let width = lines.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        lines.iter().for_each(|(name, value)| terminal::note(format_args!("{name:width$}  {value}")));
    }
}

pub(crate) fn seconds(time: Duration) -> String {
    format!("{:.6} s", time.as_secs_f64())
}
