//! `tobs batch`

use std::path::PathBuf;

use clap::ValueHint;
use tobs::Trip;
use tobs_front::Question;
use tobs_io::{Input, Row, Trips};

use crate::args::{SceneArgs, SolveArgs};
use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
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
    /// A Moving AI .scen file, or a table with the columns from_x, from_y, to_x, to_y, and optionally depart, id,
    /// arrive_by, and stops as via_x, via_y, dwell, via2_x, ...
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
    let Trips { rows, is_plain, .. } = reader.trips(Input::file(&args.queries), &scene)?;
    Destinations::printing().spare(reader.files())?;
    for trip in rows.iter().flat_map(|row| &row.value) {
        reader.require_departure(trip.query().depart.or(scene.depart()).or(trip.deadline()))?;
    }
    stopwatch.lap("reading");

    args.rows.threads.start(rows.len())?;
    let site = args.scene.prepare(scene, &reader, args.solve.builder(budget).queries(rows.len()))?;
    stopwatch.lap("preparing");

    let asker = args.solve.asker(args.rows.wants_paths());
    let answer = |row: &Row<Trip>| match &row.value {
        Ok(trip) => {
            args.solve.warn_of_trip(trip);
            asker.ask(site.planner, Question { trip, is_plain }, site.style).map_err(|error| args.scene.failure(error))
        }
        Err(error) => Ok(asker.unread(error.to_string(), is_plain)),
    };
    args.rows.print(&rows, !is_plain, site.style, |row| row.id.as_deref(), answer)?;
    stopwatch.lap("searching");
    site.rule_note().filter(|_| args.rows.is_text()).into_iter().for_each(crate::terminal::note);
    site.warn();
    asker.into_work().iter().for_each(|work| stopwatch.report(work));
    Ok(Exit::Done)
}
