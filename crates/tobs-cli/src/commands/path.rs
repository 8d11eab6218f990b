//! `tobs path`

use std::io::{self, Write};

use tobs_front::{Outcome, Question, Reply};

use crate::args::{Format, ItineraryArgs, SceneArgs, Site, SolveArgs};
use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::picture::{Drawing, PlotArgs};
use crate::stats::Stopwatch;
use crate::{output, terminal};

const EXAMPLES: &str = "\
Examples:
  tobs path warehouse.json
  tobs path depot.yaml --obstacles doors.csv --robot 0.6,0.6 --from 2,12 --to 26,3 --depart 8:00
  tobs path warehouse.json --via 18,14,30 --to 33,4 --arrive-by 120";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The form of the answer
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    trip: ItineraryArgs,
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
    let (scene, mut reader) = args.scene.read_for(args.trip.arrive_by, &budget)?;
    let scene = args.trip.apply(scene);
    let deadline = args.trip.arrive_by.map(|time| reader.deadline(time)).transpose()?;
    stopwatch.lap("reading");

    destinations.spare(reader.files())?;
    let site = args.scene.prepare(scene, &reader, args.solve.builder(budget))?;
    reader.require_departure(site.planner.scene().depart().or(deadline))?;
    let trip = args.trip.trip(site.planner.scene(), deadline, &args.scene.name())?;
    args.solve.warn_of_trip(&trip);
    stopwatch.lap("preparing");

    let answer = site.planner.fastest_trip(&trip).map_err(|error| args.scene.failure(error))?;
    stopwatch.lap("searching");
    let drawing = plot.map(|plot| plot.answer(site, &trip, &answer)).transpose()?;
    let (exit, work) = (if answer.path().is_some() { Exit::Done } else { Exit::No }, answer.stats().clone());
    let reply = Reply::in_full(site.planner, Question { trip: &trip, is_plain: trip.is_plain() }, answer, site.style);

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
