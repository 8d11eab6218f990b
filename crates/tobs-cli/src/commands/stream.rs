//! `tobs stream`

use std::io::{self, Write};

use tobs::{Budget, Error, Obstacle, Planner, SceneError, Stopped, Trip, Warning};
use tobs_front::{Asker, Outcome, Question, Style};
use tobs_io::{Format, Reader, Request, json_string};

use crate::args::{SceneArgs, SolveArgs, ThreadArgs};
use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::{LimitArgs, QuestionLimits};
use crate::lines::{Line, Lines};
use crate::stats::Stopwatch;
use crate::{output, terminal};

/// The most mebibytes in a line. That is room for a track of half a million points.
const LONGEST_LINE: usize = 16;

const EXAMPLES: &str = r#"Each line of standard input gets one line in reply, at once:
  {"from": [3, 3], "to": [33, 4]}            a row as from tobs batch; it may have "depart", "stay" and "id"
  {"from": ..., "via": [[20, 10, 30]], ...}  a trip: stops as [x, y, dwell], "to" as a list of goals, "arrive_by"
  {"add": {"id": "cart", "box": [...]}}      adds an obstacle, written as in a scene file
  {"remove": "cart"}                         removes all obstacles with that id

A bad line, or one over 16 MiB, gets the status "invalid" and changes nothing. --time-limit counts for each line, and
one that runs out gets "stopped". The stream goes on after either, until its input ends.

Example:
  echo '{"from": [3, 3], "to": [33, 4]}' | tobs stream warehouse.json"#;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Print each path and its waits too
    #[arg(long)]
    path: bool,
    /// Count only an arrival from which the robot can rest on the goal for ever, unless a line says otherwise
    #[arg(long)]
    stay: bool,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    solve: SolveArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let mut stopwatch = Stopwatch::start();
    let limits = args.limits.enforce_per_question();
    if args.scene.reads_standard_input() {
        return Err(Failure::input("standard input carries the lines of the stream; give the scene's files by name"));
    }
    let (scene, reader) = args.scene.read(&Budget::unlimited())?;
    Destinations::printing().spare(reader.files())?;
    let (has_departure, scene) = (scene.depart().is_some(), if args.stay { scene.with_stay(true) } else { scene });
    args.threads.start(usize::MAX)?;
    let site = args.scene.prepare(scene, &reader, args.solve.builder(Budget::unlimited()).queries(usize::MAX))?;
    site.warn();
    stopwatch.lap("reading and preparing");

    let (planner, asker) = (site.planner.clone(), args.solve.asker(args.path));
    let mut stream = Stream { args, planner, reader, asker, limits, style: site.style, has_departure };
    output::print(|out| stream.serve(out))?;
    stopwatch.lap("answering");
    let rounding = stream.planner.warnings().into_iter().filter(|warning| matches!(warning, Warning::Rounded { .. }));
    rounding.filter(|warning| !site.planner.warnings().contains(warning)).for_each(terminal::warn);
    stream.asker.into_work().iter().for_each(|work| stopwatch.report(work));
    Ok(Exit::Done)
}

struct Stream<'a> {
    args: &'a Args,
    /// The scene as it now is.
    planner: Planner,
    reader: Reader,
    asker: Asker,
    limits: QuestionLimits,
    style: Style,
    /// Whether the scene gives a departure for the questions that give none.
    has_departure: bool,
}

impl Stream<'_> {
    fn serve(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let unreadable = |error| {
            io::Error::other(Failure::input(format!(
                "standard input: cannot be read: {error}; send lines of JSON to it"
            )))
        };
        let (mut lines, mut number) = (Lines::new(io::stdin().lock(), LONGEST_LINE << 20), 0);
        while let Some(line) = lines.next().map_err(unreadable)? {
            number += 1;
            let reply = match line {
                Line::Whole(line) => self.reply(line, number),
                Line::TooLong => refusal(Failure::input(format!(
                    "standard input: line {number}: the line is longer than {LONGEST_LINE} MiB; send a long track in parts"
                ))),
            };
            self.reader.take_request_warnings().iter().for_each(terminal::warn);
            writeln!(out, "{}", reply.trim_end())?;
            out.flush()?;
        }
        Ok(())
    }

    fn reply(&mut self, line: &[u8], number: usize) -> String {
        let planner = self.planner.with_budget(self.limits.budget());
        let changed = match self.reader.request(line, number) {
            Ok(Request::Ask(row)) => return self.answer(&planner, row.id.as_deref(), row.value.map(Trip::from), true),
            Ok(Request::Trip(row)) => return self.answer(&planner, row.id.as_deref(), row.value, false),
            Ok(Request::Add(obstacle)) => self.add(&planner, obstacle, number),
            Ok(Request::Remove(id)) => planner.without_id(&id).map_err(|error| self.failure(error, number)),
            Ok(_) => Err(Failure::input(format!(
                "standard input: line {number}: not a line that tobs stream knows; see its --help"
            ))),
            Err(error) => Err(error.into()),
        };
        changed.map_or_else(refusal, |planner| {
            self.planner = planner;
            r#"{"status": "ok"}"#.to_owned()
        })
    }

    fn add(&self, planner: &Planner, obstacle: Obstacle, number: usize) -> Result<Planner, Failure> {
        if let Some(id) = obstacle.id().filter(|id| planner.has_id(id)) {
            let cause = format!("the id {id:?} is already in use; remove that obstacle first, or choose another id");
            return Err(Failure::input(format!("standard input: line {number}: {cause}")));
        }
        let source = obstacle.repeat().and(obstacle.source().cloned());
        let changed = planner.with_obstacle(obstacle).map_err(|error| self.failure(error, number))?;
        if let Some(source) = source {
            let is_new =
                |warning: &Warning| matches!(warning, Warning::RepeatEndsEarly(name) if name.source() == Some(&source));
            changed.warnings().into_iter().filter(is_new).for_each(terminal::warn);
        }
        Ok(changed)
    }

    /// `is_plain` says that the line has none of the keys of a trip.
    fn answer(
        &self,
        planner: &Planner,
        id: Option<&str>,
        trip: Result<Trip, tobs_io::Error>,
        is_plain: bool,
    ) -> String {
        let trip = trip.and_then(|trip| {
            let given = trip.query().depart.or(trip.deadline()).or(self.has_departure.then_some(tobs::Number::ZERO));
            self.reader.require_departure(given).map(|()| trip)
        });
        trip.iter().for_each(|trip| self.args.solve.warn_of_trip(trip));
        let reply = match trip.as_ref().map(|trip| Question { trip, is_plain }) {
            Ok(question) => self.asker.ask(planner, question, self.style).unwrap_or_else(|error| {
                let outcome = match error {
                    Error::Stopped(cause) => Outcome::Stopped(stop_reason(cause)),
                    error => Outcome::Invalid(error.to_string()),
                };
                self.asker.unanswered(question, outcome)
            }),
            Err(error) => self.asker.unread(error.to_string(), is_plain),
        };
        reply.with_record(id, |record| record.to_row(Format::Json, self.args.path))
    }

    /// A change that was refused, with its line.
    fn failure(&self, error: Error, number: usize) -> Failure {
        match error {
            // These name their place themselves, or have none.
            Error::Stopped(_) | Error::Scene(SceneError::Obstacle { .. }) => self.args.scene.failure(error),
            _ => Failure::input(format!("standard input: line {number}: {error}")),
        }
    }
}

/// The reply to a line that changes nothing.
fn refusal(failure: Failure) -> String {
    let status = if failure.exit() == Exit::Stopped { "stopped" } else { "invalid" };
    format!(r#"{{"status": "{status}", "reason": {}}}"#, json_string(&failure.to_string()))
}

fn stop_reason(cause: Stopped) -> String {
    Failure::Stopped(cause).to_string()
}
