//! Rows on standard output, under a progress bar.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use tobs_io::{Format, RowWriter};

use crate::failure::Failure;
use crate::terminal;

/// Rows are held until they have this many bytes, or for this long: each printing redraws the bar.
const HELD_BYTES: usize = 1 << 18;
const HELD_TIME: Duration = Duration::from_millis(100);

/// Prints whole rows at a time, so that whatever ends the process leaves no row cut short.
pub(super) struct Printer<W> {
    sink: Sink<W>,
    progress: ProgressBar,
    held: Vec<String>,
    held_bytes: usize,
    printed_at: Instant,
}

/// What rows hold beside their figures.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) with_paths: bool,
    pub(super) with_trips: bool,
}

enum Sink<W> {
    Text(W),
    Records(RowWriter<W>),
}

impl<W: Write> Printer<W> {
    /// A printer of `total` rows in `format`, or as text.
    pub(super) fn new(out: W, format: Option<Format>, columns: Columns, total: usize) -> io::Result<Printer<W>> {
        let Columns { with_paths, with_trips } = columns;
        let sink = match format {
            Some(format) if with_trips => Sink::Records(RowWriter::for_trips(out, format, with_paths)?),
            Some(format) => Sink::Records(RowWriter::new(out, format, with_paths)?),
            None => Sink::Text(out),
        };
        let progress = terminal::progress(total, "queries");
        Ok(Printer { sink, progress, held: Vec::new(), held_bytes: 0, printed_at: Instant::now() })
    }

    /// Takes the next rows. At a failure it prints those before it, and passes the failure on.
    pub(super) fn add(&mut self, rows: Vec<Result<String, Failure>>) -> io::Result<()> {
        self.progress.inc(rows.len() as u64);
        for row in rows {
            let row = row.or_else(|failure| self.print().and(Err(io::Error::other(failure))))?;
            self.held_bytes += row.len();
            self.held.push(row);
        }
        if self.held_bytes >= HELD_BYTES || self.printed_at.elapsed() >= HELD_TIME { self.print() } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.progress.finish_and_clear();
        self.print()?;
        match self.sink {
            Sink::Text(_) => Ok(()),
            Sink::Records(out) => out.finish().map(drop),
        }
    }

    fn print(&mut self) -> io::Result<()> {
        (self.held_bytes, self.printed_at) = (0, Instant::now());
        let mut rows = self.held.drain(..);
        self.progress.suspend(|| match &mut self.sink {
            Sink::Text(out) => rows.try_for_each(|row| out.write_all(row.as_bytes())).and_then(|()| out.flush()),
            Sink::Records(out) => rows.try_for_each(|row| out.write_row(&row)).and_then(|()| out.flush()),
        })
    }
}
