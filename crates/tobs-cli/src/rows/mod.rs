//! Many questions, answered on many threads and printed in the order in which they were asked.

mod printer;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use tobs_front::{Reply, Style, bundles, for_each_in_order};

use crate::args::{Format, ThreadArgs};
use crate::failure::Failure;
use crate::{output, terminal};
use printer::{Columns, Printer};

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

impl RowArgs {
    /// Whether replies need their paths. A GeoJSON feature is nothing without one.
    pub(crate) fn wants_paths(&self) -> bool {
        self.path || self.format == Format::Geojson
    }

    pub(crate) fn is_text(&self) -> bool {
        self.format == Format::Text
    }

    /// Prints the reply to each of `questions`, under its id. After a failure, the rows before it stay printed.
    ///
    /// `with_trips` says that the replies have the entries of a trip.
    pub(crate) fn print<Q: Sync>(
        &self,
        questions: &[Q],
        with_trips: bool,
        style: Style,
        id: impl Fn(&Q) -> Option<&str> + Sync,
        answer: impl Fn(&Q) -> Result<Reply, Failure> + Sync,
    ) -> Result<(), Failure> {
        let rests_on_cover = AtomicBool::new(false);
        let row = |question: &Q| -> Result<String, Failure> {
            let reply = answer(question)?;
            if reply.rests_on_cover {
                rests_on_cover.store(true, Relaxed);
            }
            Ok(match self.format.for_programs() {
                Some(format) => reply.with_record(id(question), |record| record.to_row(format, self.wants_paths())),
                None => reply.text(id(question), style).to_string(),
            })
        };
        output::print(|out| {
            let columns = Columns { with_paths: self.wants_paths(), with_trips };
            let mut printer = Printer::new(out, self.format.for_programs(), columns, questions.len())?;
            let rows = |bundle: &Range<usize>| questions[bundle.clone()].iter().map(row).collect();
            for_each_in_order(&bundles(questions.len()), rows, |rows| printer.add(rows))?;
            printer.finish()
        })?;
        if self.is_text() && rests_on_cover.into_inner() {
            terminal::note(
                "note: these answers rest on covers: they are safe, but a smaller --cover may arrive earlier",
            );
        }
        Ok(())
    }
}
