//! `tobs map`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;
use tobs::{ArrivalMap, Budget, Error, Point, Rect};
use tobs_front::Faces;
use tobs_io::{Time, parse_point};

use crate::args::{SceneArgs, Site, SolveArgs, ThreadArgs, rectangle};
use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::stats::Stopwatch;
use crate::{output, terminal};

const EXAMPLES: &str = "\
Examples:
  tobs map warehouse.json -o warehouse.tobsmap
  tobs map site.geojson --from 2,2 -o site.tobsmap --faces faces.geojson --isochrones 10,20,30";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The start [default: the scene's]
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    from: Option<Point>,
    /// The map to write; - is standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// Also write the faces, on each of which the arrival time is linear, as GeoJSON
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    faces: Option<PathBuf>,
    /// The rectangle that the faces cover [default: the bounds, or all obstacles with a margin]
    #[arg(long, value_name = "X1,Y1,X2,Y2", value_parser = rectangle, allow_hyphen_values = true, requires = "faces")]
    view: Option<Rect>,
    /// Add the contours of these arrival times to the faces
    #[arg(long, value_name = "TIME,...", value_delimiter = ',', allow_hyphen_values = true, requires = "faces")]
    isochrones: Vec<Time>,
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
    let destinations = destinations(args)?;
    let budget = args.limits.enforce()?;
    let (scene, reader) = args.scene.read(&budget)?;
    destinations.spare(reader.files())?;
    let no_start = || Failure::input(format!("{}: the scene has no start; give --from X,Y", args.scene.name()));
    let start = args.from.or(scene.start()).ok_or_else(no_start)?;
    reader.require_departure(scene.depart())?;
    if scene.stay() {
        terminal::warn("the scene asks to stay on the goal, but a map holds first arrivals; use tobs batch for that");
    }
    stopwatch.lap("reading");

    args.threads.start(usize::MAX)?;
    let site = args.scene.prepare(scene, &reader, args.solve.builder(budget.clone()))?;
    args.solve.warn_without_lattice("maps");
    stopwatch.lap("preparing");
    let failure = |error| args.scene.failure(error);
    let map = build(site, start).map_err(failure)?;
    stopwatch.lap("mapping");
    let faces = args.faces.as_ref().map(|_| draw(args, &map, &budget)).transpose().map_err(failure)?;

    destinations.end_limits();
    site.warn();
    write(args, map.as_bytes().map_err(failure)?, |out| faces.map_or(Ok(()), |faces| faces.write(out)))?;
    stopwatch.lap("writing");
    if args.solve.stats {
        stopwatch.report(&map.stats());
    }
    Ok(Exit::Done)
}

fn destinations(args: &Args) -> Result<Destinations, Failure> {
    if output::is_terminal(&args.output) {
        return Err(Failure::input("a map is not text, and standard output is a terminal; give -o FILE"));
    }
    let destinations = Destinations::default().with("-o", &*args.output)?.with("--faces", args.faces.as_deref())?;
    destinations.spare([&*args.scene.file])?;
    Ok(destinations)
}

/// The steps of the progress bar.
const PERCENT: usize = 100;

fn build(site: Site, start: Point) -> Result<ArrivalMap, Error> {
    let bar = terminal::stages(PERCENT, "searching");
    let show = |done: f64| {
        bar.set_message("subdividing");
        bar.set_position((done * PERCENT as f64) as u64);
    };
    let meta = tobs_front::map_meta(site.style, site.planner.scene());
    ArrivalMap::builder().meta(&meta).progress(&show).build(site.planner, start)
}

fn draw(args: &Args, map: &ArrivalMap, budget: &Budget) -> Result<Faces, Error> {
    let _bar = terminal::stages(PERCENT, "finding the faces");
    Faces::of(map, args.view, &args.isochrones, budget)
}

/// Writes both files before either replaces what was there, and the map last.
fn write(args: &Args, map: &[u8], faces: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut faces_saved = Ok(());
    let map_saved = output::save(&args.output, |out| {
        out.write_all(map)?;
        out.flush()?;
        faces_saved = args.faces.as_ref().map_or(Ok(()), |file| output::save(file, faces));
        if faces_saved.is_ok() { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
    });
    faces_saved.and(map_saved)
}
