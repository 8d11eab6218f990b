//! `tobs batch`

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::ValueHint;
use tobs::{Answer, Error, Planner, Query, Solver, Stats};
use tobs_io::{Input, Row};

use crate::args::{SceneArgs, SolveArgs};
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::reply::{Outcome, Reply};
use crate::rows::RowArgs;
use crate::stats::Stopwatch;

const EXAMPLES: &str = "\
Examples:
  tobs batch warehouse.json jobs.csv --format csv
  tobs batch Berlin.map Berlin.map.scen --obstacles closures.csv --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Count only an arrival from which the robot can rest on the goal for ever
    #[arg(long)]
    stay: bool,
    #[command(flatten)]
    rows: RowArgs,
    #[command(flatten)]
    scene: SceneArgs,
    /// A Moving AI .scen file, or a table with the columns from_x, from_y, to_x, to_y, and optionally depart and id
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    queries: PathBuf,
    #[command(flatten)]
    solve: SolveArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let mut stopwatch = Stopwatch::start();
    let budget = args.limits.enforce()?;
    let (scene, mut reader) = args.scene.read(&budget)?;
    let scene = if args.stay { scene.with_stay(true) } else { scene };
    let rows = reader.queries(Input::file(&args.queries), &scene)?;
    for query in rows.iter().flat_map(|row| &row.value) {
        reader.require_departure(query.depart.or(scene.depart()))?;
    }
    stopwatch.lap("reading");

    args.rows.threads.start(rows.len())?;
    let site = args.scene.prepare(scene, &reader, args.solve.builder(budget).queries(rows.len()))?;
    stopwatch.lap("preparing");

    let batch = Batch { args, planner: site.planner, work: Mutex::default() };
    args.rows.print(&rows, site.style, |row| row.id.as_deref(), |row| batch.answer(row))?;
    stopwatch.lap("searching");
    site.warn();
    if args.solve.stats {
        stopwatch.report(&batch.work.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    Ok(Exit::Done)
}

struct Batch<'a> {
    args: &'a Args,
    planner: &'a Planner,
    /// The sum over all answers, with `--stats`.
    work: Mutex<Stats>,
}

impl Batch<'_> {
    fn answer(&self, row: &Row<Query>) -> Result<Reply, Failure> {
        let query = match &row.value {
            Ok(query) => *query,
            Err(error) => return Ok(self.invalid(None, error.to_string())),
        };
        let planner = self.planner;
        let reply = if self.args.rows.wants_paths() {
            planner
                .fastest(query)
                .map(|answer| self.reply(query, answer, |answer| answer.into_path().map(Outcome::Path)))
        } else {
            planner
                .summary(query)
                .map(|answer| self.reply(query, answer, |answer| answer.summary().map(Outcome::Summary)))
        };
        reply.or_else(|error| match error {
            Error::Query(error) => Ok(self.invalid(Some(query), error.to_string())),
            error => Err(self.args.scene.failure(error)),
        })
    }

    fn reply<T>(&self, query: Query, answer: Answer<T>, found: fn(Answer<T>) -> Option<Outcome>) -> Reply {
        if self.args.solve.stats {
            self.work.lock().unwrap_or_else(PoisonError::into_inner).add(answer.stats());
        }
        let (solver, rests_on_cover) = (answer.solver(), answer.rests_on_cover());
        Reply {
            query: Some(query),
            solver,
            rests_on_cover,
            outcome: found(answer).unwrap_or_else(Outcome::unreachable),
        }
    }

    /// No solver ran, so the row names the one that would have begun.
    fn invalid(&self, query: Option<Query>, reason: String) -> Reply {
        let solver = if self.args.solve.solver() == Solver::Wave { Solver::Wave } else { Solver::Zone };
        Reply { query, solver, rests_on_cover: false, outcome: Outcome::Invalid(reason) }
    }
}
