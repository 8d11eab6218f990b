//! Standard error, and keeping users' text from acting on a terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
pub(crate) use tobs_front::Plain;

/// Passes text on with its line ends, and all else as [`Plain`] shows it.
pub(crate) struct PlainLines<W>(pub(crate) W);

impl<W: Write> Write for PlainLines<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let lines: Vec<String> =
            String::from_utf8_lossy(bytes).split('\n').map(|line| Plain(line).to_string()).collect();
        self.0.write_all(lines.join("\n").as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub(crate) fn note(message: impl Display) {
    let _ = PlainLines(io::stderr()).write_all(format!("{message}\n").as_bytes());
}

pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// A bar that counts `total` of `what` on standard error, if that is a terminal. It is cleared when it is dropped.
pub(crate) fn progress(total: usize, what: &'static str) -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} {msg}, {eta} left");
    ProgressBar::new(total as u64)
        .with_style(style.expect("the template is valid"))
        .with_message(what)
        .with_finish(ProgressFinish::AndClear)
}

/// A bar of `total` steps for work in named stages, which shows that it is alive even while it does not move.
pub(crate) fn stages(total: usize, first: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {msg}, {elapsed}").expect("the template is valid");
    let bar = progress(total, first).with_style(style);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}
