//! `tobs path`

use std::io::{self, Write};

use tobs::{Query, Scene};

use crate::args::{Format, SceneArgs, Site, SolveArgs, TripArgs};
use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::picture::{Drawing, PlotArgs};
use crate::reply::{Outcome, Reply};
use crate::stats::Stopwatch;
use crate::{output, terminal};

const EXAMPLES: &str = "\
Examples:
  tobs path warehouse.json
  tobs path depot.yaml --obstacles doors.csv --robot 0.6,0.6 --from 2,12 --to 26,3 --depart 8:00";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The form of the answer
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    trip: TripArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    solve: SolveArgs,
    #[command(flatten)]
    picture: PlotArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let mut stopwatch = Stopwatch::start();
    let budget = args.limits.enforce()?;
    let plot = args.picture.plot(&args.scene.file, &budget)?;
    let destinations = Destinations::printing().with("--plot", args.picture.file())?;
    destinations.spare([&*args.scene.file])?;
    let (scene, reader) = args.scene.read(&budget)?;
    let scene = args.trip.apply(scene);
    stopwatch.lap("reading");

    destinations.spare(reader.files())?;
    let site = args.scene.prepare(scene, &reader, args.solve.builder(budget))?;
    reader.require_departure(site.planner.scene().depart())?;
    let query = query(args, site.planner.scene())?;
    stopwatch.lap("preparing");

    let answer = site.planner.fastest(query).map_err(|error| args.scene.failure(error))?;
    stopwatch.lap("searching");
    let drawing = plot.map(|plot| plot.answer(site, query, answer.path())).transpose()?;
    let (solver, rests_on_cover, work) = (answer.solver(), answer.rests_on_cover(), answer.stats().clone());
    let (outcome, exit) = match answer.into_path() {
        Some(path) => (Outcome::Path(path), Exit::Done),
        None => (explain(site, query), Exit::No),
    };
    let reply = Reply { query: Some(query), solver, rests_on_cover, outcome };

    destinations.end_limits();
    site.warn();
    drawing.iter().try_for_each(Drawing::save)?;
    output::print(|out| write(out, &reply, args.format, site))?;
    stopwatch.lap("writing");
    if args.solve.stats {
        stopwatch.report(&work);
    }
    Ok(exit)
}

fn query(args: &Args, scene: &Scene) -> Result<Query, Failure> {
    let missing = match (scene.start(), scene.goal()) {
        (Some(start), Some(goal)) => return Ok(Query::new(start, goal)),
        (Some(_), None) => "no goal; give --to X,Y",
        (None, Some(_)) => "no start; give --from X,Y",
        (None, None) => "no start and no goal; give --from X,Y and --to X,Y",
    };
    Err(Failure::input(format!("{}: the scene has {missing}", args.scene.name())))
}

/// The goal is unreachable even if the budget does not last to find out why.
fn explain(site: Site, query: Query) -> Outcome {
    site.planner.explain(query).ok().flatten().map_or_else(Outcome::unreachable, |why| Outcome::Unreachable {
        reason: why.describe(|time| site.style.time(time)),
        nearest: Some(why.nearest),
    })
}

fn write(out: &mut dyn Write, reply: &Reply, format: Format, site: Site) -> io::Result<()> {
    if format == Format::Csv {
        // A table of waypoints has no place for these.
        if let Outcome::Unreachable { reason, .. } = &reply.outcome {
            terminal::note(format_args!("unreachable: {reason}"));
        }
        reply.cover_note().into_iter().for_each(terminal::note);
    }
    if let Some(format) = format.for_programs() {
        return reply.with_record(None, |record| tobs_io::write_answer(out, format, record));
    }
    write!(out, "{}", reply.text(None, site.style))?;
    site.rule_note().map_or(Ok(()), |note| writeln!(out, "{note}"))?;
    reply.cover_note().map_or(Ok(()), |note| writeln!(out, "{note}"))
}
