//! `tobs plot`

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use clap::ValueHint;
use tobs::replay::Replay;
use tobs::{ArrivalMap, Budget, Error, Query, Stats};
use tobs_front::{ReachOrigin, picture_of_answer, picture_of_map};
use tobs_plot::Picture;

use crate::args::{ItineraryArgs, SceneArgs, Site, SolveArgs};
use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::picture::{Drawing, Kind, LookArgs, Plot};
use crate::saved;
use crate::stats::Stopwatch;

const EXAMPLES: &str = "\
SCENE may also be a map that tobs map wrote. Its arrival times are drawn as colour, and --to adds a path.

Examples:
  tobs plot warehouse.json -o warehouse.html
  tobs plot warehouse.json --at 20 --view 0,0,18,20 -o moment.png
  tobs plot paper.json --wavefront --variant naive -o wavefront.html
  tobs plot warehouse.tobsmap --to 33,4 -o arrivals.svg";

const TRIP_FLAGS: &str = "--via, --arrive-by and a second --to";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The .svg, .png or .html file to write; - is standard output
    #[arg(short, long = "output", id = "picture", value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// The kind of picture [default: from the file's name; svg on standard output]
    #[arg(long, ignore_case = true)]
    format: Option<Kind>,
    /// Draw the scene without solving it
    #[arg(long, conflicts_with = "stay")]
    no_path: bool,
    /// Show the paper's wavefront as it spreads: wavelets, stop points, releases and labelled corners; see --variant
    #[arg(long)]
    wavefront: bool,
    #[command(flatten)]
    trip: ItineraryArgs,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    solve: SolveArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let mut stopwatch = Stopwatch::start();
    let budget = args.limits.enforce()?;
    let kind = args.format.or((args.output == *"-").then_some(Kind::Svg));
    let plot = Plot::new(&args.output, kind, &args.look, &args.scene.file, &budget)?;
    for (flag, is_given) in [("--no-path", args.no_path), ("--wavefront", args.wavefront)] {
        if is_given && !args.trip.is_plain() {
            return Err(Failure::input(format!("{flag} shows no trip; leave it out, or leave out {TRIP_FLAGS}")));
        }
    }
    let destinations = Destinations::default().with("-o", &*args.output)?;
    destinations.spare([&*args.scene.file])?;
    let (drawing, work) = if is_saved_map(&args.scene.file) {
        draw_map(args, &plot, budget)?
    } else {
        draw_scene(args, &plot, &destinations, budget)?
    };
    stopwatch.lap("reading, searching and drawing");

    destinations.end_limits();
    drawing.save()?;
    stopwatch.lap("writing");
    if args.solve.stats {
        stopwatch.report(&work);
    }
    Ok(Exit::Done)
}

/// Looks at the first bytes without using them up. A file that cannot be read is left to the reader of scenes.
fn is_saved_map(file: &Path) -> bool {
    if file == "-" {
        return io::stdin().lock().fill_buf().is_ok_and(ArrivalMap::has_signature);
    }
    let mut first = [0; 8];
    file.is_file()
        && File::open(file).and_then(|mut file| file.read_exact(&mut first)).is_ok()
        && ArrivalMap::has_signature(&first)
}

fn draw_scene<'a>(
    args: &Args,
    plot: &Plot<'a>,
    destinations: &Destinations,
    budget: Budget,
) -> Result<(Drawing<'a>, Stats), Failure> {
    let builder = match args.wavefront {
        true => args.solve.wavefront_builder(budget.clone()),
        false => Some(args.solve.builder(budget.clone())),
    };
    let builder =
        builder.ok_or_else(|| Failure::input("--wavefront shows the solver wave; leave out --solver zone"))?;
    let (scene, mut reader) = args.scene.read_for(args.trip.arrive_by, &budget)?;
    let deadline = args.trip.arrive_by.map(|time| reader.deadline(time)).transpose()?;
    destinations.spare(reader.files())?;
    let site = args.scene.prepare(args.trip.apply(scene), &reader, builder)?;
    let (scene, picture, spelling) = (site.planner.scene(), Picture::of_scene(site.planner), site.style.spelling);
    reader.require_departure(scene.depart().or(deadline))?;
    let replay = args.wavefront.then(|| replay(args, site)).transpose()?;

    let start = scene.start().filter(|_| !args.no_path);
    let drawn = if start.and(scene.goal()).is_some() || !args.trip.is_plain() {
        let trip = args.trip.trip(scene, deadline, &args.scene.name())?;
        let answer = site.planner.fastest_trip(&trip).map_err(|error| args.scene.failure(error))?;
        let drawing = match &replay {
            Some(replay) => {
                plot.draw(picture_of_answer(site.planner, &trip, &answer).with_wavefront(replay), spelling)?
            }
            None => plot.answer(site, &trip, &answer)?,
        };
        (drawing, answer.stats().clone())
    } else if let Some(replay) = &replay {
        (plot.draw(picture.with_wavefront(replay), spelling)?, Stats::default())
    } else {
        let reach = plot.reach(site, start.map(|start| ReachOrigin { start, depart: None }))?;
        (plot.draw(reach.iter().fold(picture, Picture::with_reach), spelling)?, Stats::default())
    };
    site.warn();
    Ok(drawn)
}

fn replay(args: &Args, site: Site) -> Result<Replay, Failure> {
    let refuse = |cause: &str| Failure::input(format!("{}: {cause}", args.scene.name()));
    let start = site.planner.scene().start().ok_or_else(|| refuse("the wavefront needs a start; give --from X,Y"))?;
    site.planner.replay(start).map_err(|error| match error {
        Error::NotCovered(cause) => {
            refuse(&format!("the wavefront does not cover this scene: {cause}; leave out --wavefront"))
        }
        _ => args.scene.failure(error),
    })
}

fn draw_map<'a>(args: &Args, plot: &Plot<'a>, budget: Budget) -> Result<(Drawing<'a>, Stats), Failure> {
    if args.scene.changes_scene() || args.trip.from.is_some() || args.trip.stay {
        let remedy = "give such flags to tobs map, or plot the scene's own file";
        return Err(Failure::input(format!(
            "{}: a saved map's scene and start are fixed; {remedy}",
            args.scene.name()
        )));
    }
    if args.wavefront || !args.trip.is_plain() {
        let lack =
            if args.wavefront { "does not keep its wavefront" } else { &format!("has no answer to {TRIP_FLAGS}") };
        return Err(Failure::input(format!("{}: a saved map {lack}; plot the scene's own file", args.scene.name())));
    }
    let failure = |error| saved::failure(&args.scene.file, error);
    let (map, style) = saved::open(&args.scene.file)?;
    let map = map.with_budget(budget);
    map.as_bytes().map_err(failure)?;
    let mut picture = picture_of_map(&map);
    if let Some(goal) = args.trip.to.first().copied().filter(|_| !args.no_path) {
        picture = match map.path(goal).map_err(failure)? {
            Some(path) => picture.with_path(&path),
            None => picture.with_unreachable(Query::new(map.start(), goal), None),
        };
    }
    Ok((plot.draw(picture, style.spelling)?, map.stats()))
}
