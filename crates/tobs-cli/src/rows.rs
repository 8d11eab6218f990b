//! Many questions, answered on many threads and printed in the order in which they were asked.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use rayon::prelude::*;
use tobs_io::RowWriter;

use crate::args::Format;
use crate::directions::Style;
use crate::failure::Failure;
use crate::reply::Reply;
use crate::{output, terminal};

/// How many rows each thread answers before they are printed: enough to keep threads busy, and few enough to hold.
const ROWS_PER_THREAD: usize = 1024;

/// More threads than this for each core only cost memory.
const THREADS_PER_CORE: usize = 16;

#[derive(clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct RowArgs {
    /// Print each path and its waits too
    #[arg(long)]
    path: bool,
    /// The form of the answers
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    pub(crate) threads: ThreadArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct ThreadArgs {
    /// The number of threads; the output is the same on any number [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), allow_negative_numbers = true)]
    threads: Option<u32>,
}

impl ThreadArgs {
    /// Starts the threads for `questions` questions. This thread is one of them, so one question starts none.
    pub(crate) fn start(&self, questions: usize) -> Result<(), Failure> {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = match self.threads {
            _ if questions <= 1 => 1,
            Some(threads) => (threads as usize).min(THREADS_PER_CORE * cores()),
            None => cores(),
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.min(questions.max(1))).use_current_thread();
        pool.build_global().map_err(|error| Failure::input(format!("cannot start threads: {error}; lower --threads")))
    }
}

impl RowArgs {
    /// Whether replies need their paths. A GeoJSON feature is nothing without one.
    pub(crate) fn wants_paths(&self) -> bool {
        self.path || self.format == Format::Geojson
    }

    pub(crate) fn is_text(&self) -> bool {
        self.format == Format::Text
    }

    /// Prints the reply to each of `questions`, under its id. After a failure, the rows before it stay printed.
    pub(crate) fn print<Q: Sync>(
        &self,
        questions: &[Q],
        style: Style,
        id: impl Fn(&Q) -> Option<&str> + Sync,
        answer: impl Fn(&Q) -> Result<Reply, Failure> + Sync,
    ) -> Result<(), Failure> {
        let progress = terminal::progress(questions.len(), "queries");
        let rests_on_cover = AtomicBool::new(false);
        let row = |question: &Q| -> Result<String, Failure> {
            let reply = answer(question)?;
            progress.inc(1);
            if reply.rests_on_cover {
                rests_on_cover.store(true, Relaxed);
            }
            Ok(match self.format.for_programs() {
                Some(format) => reply.with_record(id(question), |record| record.to_row(format, self.wants_paths())),
                None => reply.text(id(question), style).to_string(),
            })
        };
        output::print(|out| {
            let mut sink = match self.format.for_programs() {
                Some(format) => Sink::Records(RowWriter::new(out, format, self.wants_paths())?),
                None => Sink::Text(out),
            };
            for chunk in questions.chunks(ROWS_PER_THREAD * rayon::current_num_threads()) {
                // Some queries cost a thousand times more than others, so threads take few at a time.
                let rows: Vec<_> = chunk.par_iter().with_max_len(4).map(row).collect();
                progress.suspend(|| sink.write(rows))?;
            }
            sink.finish()
        })?;
        if self.format == Format::Text && rests_on_cover.into_inner() {
            terminal::note(
                "note: these answers rest on covers: they are safe, but a smaller --cover may arrive earlier",
            );
        }
        Ok(())
    }
}

enum Sink<'a> {
    Text(&'a mut dyn Write),
    Records(RowWriter<&'a mut dyn Write>),
}

impl Sink<'_> {
    /// Writes whole rows and flushes them, so that whatever ends the process leaves no row cut short.
    fn write(&mut self, rows: Vec<Result<String, Failure>>) -> io::Result<()> {
        for row in rows {
            let row = row.map_err(io::Error::other)?;
            match self {
                Sink::Text(out) => out.write_all(row.as_bytes())?,
                Sink::Records(out) => out.write_row(&row)?,
            }
        }
        match self {
            Sink::Text(out) => out.flush(),
            Sink::Records(out) => out.flush(),
        }
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Sink::Text(_) => Ok(()),
            Sink::Records(out) => out.finish().map(drop),
        }
    }
}
