//! `tobs check`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;
use tobs::{Budget, ObstacleName, Planner, Scene, Violation, ViolationKind, Waypoint};
use tobs_fleet::{FleetChecker, Paths, RobotPath};
use tobs_front::{set, verdict_text, with_rule_of};
use tobs_io::{Input, PathFile, Reader, csv_text, json_string};
use tobs_plot::Picture;

use crate::args::{RobotCount, SceneArgs, Site, ThreadArgs, fleet_failure, read_jobs};
use crate::destinations::Destinations;
use crate::failure::{Exit, Failure};
use crate::limits::LimitArgs;
use crate::picture::{Drawing, PlotArgs};
use crate::terminal::Plain;
use crate::{output, verdict};

const EXAMPLES: &str = "\
Examples:
  tobs path warehouse.json --format json > route.json
  tobs check warehouse.json route.json --obstacles new-closures.csv
  tobs check den520d.map result.txt --rule classic --jobs den520d-random-1.scen --robots 500";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The form of the verdict
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    scene: SceneArgs,
    /// A timed path as `tobs path` writes it in JSON, CSV or GeoJSON; its legs may be slower than the robot. Or the plan of a
    /// fleet, from tobs or a MAPF solver
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    path: PathBuf,
    /// Demand that the plan of a fleet does these jobs
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Fleet")]
    jobs: Option<PathBuf>,
    /// Take only the first N jobs
    #[arg(long, value_name = "N", requires = "jobs", help_heading = "Fleet", allow_negative_numbers = true)]
    robots: Option<RobotCount>,
    #[command(flatten)]
    picture: PlotArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let budget = args.limits.enforce()?;
    let plot = args.picture.plot(&args.scene.file, &budget)?;
    let destinations = Destinations::printing().with("--plot", args.picture.file())?;
    destinations.spare([&*args.scene.file, &args.path])?;
    let (scene, mut reader) = args.scene.load(None, &budget)?;
    let path = match reader.paths(Input::file(&args.path))? {
        PathFile::Single(path) if args.jobs.is_none() => path,
        PathFile::Single(path) => return fleet(args, &Paths::new([RobotPath::new(path)]), scene, reader, budget),
        PathFile::Fleet(paths) => return fleet(args, &paths, scene, reader, budget),
    };
    args.scene.warn_of_idle_rule(&reader);
    destinations.spare(reader.files())?;
    let site = args.scene.prepare(scene, &reader, Planner::builder().budget(budget))?;
    let violation = site.planner.check(&path).map_err(|error| args.scene.failure(error))?;
    let picture = || Picture::of_scene(site.planner).with_checked_path(&path, violation.as_ref());
    let drawing = plot.map(|plot| plot.draw(picture(), site.style.spelling)).transpose()?;

    destinations.end_limits();
    site.warn();
    drawing.iter().try_for_each(Drawing::save)?;
    output::print(|out| match args.format {
        Format::Text => {
            text(out, violation.as_ref(), &path, site)?;
            site.rule_note().map_or(Ok(()), |note| writeln!(out, "{note}"))
        }
        Format::Json => json(out, violation.as_ref()),
        Format::Csv => csv(out, violation.as_ref()),
    })?;
    Ok(if violation.is_some() { Exit::No } else { Exit::Done })
}

fn fleet(args: &Args, paths: &Paths, scene: Scene, mut reader: Reader, budget: Budget) -> Result<Exit, Failure> {
    let plot = args.picture.plot(&args.scene.file, &budget)?;
    let jobs = args.jobs.as_ref().map(|file| read_jobs(file, args.robots, &scene, &mut reader)).transpose()?;
    let destinations = Destinations::printing().with("--plot", args.picture.file())?;
    destinations.spare(reader.files())?;
    let scene = if args.scene.rule().is_none() { with_rule_of(scene, paths) } else { scene };
    let site = args.scene.prepare(scene, &reader, Planner::builder().budget(budget))?;
    ThreadArgs::default().start(paths.robots.len())?;
    let checker = set(FleetChecker::new(site.planner), args.scene.rule(), FleetChecker::rule);
    let verdict = set(checker, jobs.as_deref(), FleetChecker::jobs).check(paths);
    let verdict = verdict.map_err(|error| fleet_failure(&error, &args.path, site.style))?;
    let picture = || Picture::of_scene(site.planner).with_checked_fleet(paths, &verdict);
    let drawing = plot.map(|plot| plot.draw(picture(), site.style.spelling)).transpose()?;

    destinations.end_limits();
    site.warn();
    drawing.iter().try_for_each(Drawing::save)?;
    let assumes_rule = args.scene.rule().or(paths.rule).is_none();
    output::print(|out| match args.format {
        Format::Text => write!(out, "{}", verdict_text(&verdict, paths.robots.len(), assumes_rule, site.style)),
        Format::Json => verdict::json(out, &verdict),
        Format::Csv => verdict::csv(out, &verdict),
    })?;
    Ok(if verdict.fault.is_some() { Exit::No } else { Exit::Done })
}

fn text(out: &mut dyn Write, violation: Option<&Violation>, path: &[Waypoint], site: Site) -> io::Result<()> {
    let Some(violation) = violation else {
        let ends = [path.first(), path.last()].into_iter().flatten();
        let ends: Vec<String> = ends.map(|end| format!("{} at {}", end.at, site.style.time(end.time))).collect();
        return writeln!(out, "legal: from {}", ends.join(" to "));
    };
    writeln!(out, "illegal: {}", Plain(violation.describe(|time| site.style.time(time))))?;
    if violation.rests_on_cover {
        writeln!(out, "A cover is a little larger than its obstacle: a smaller --cover may clear the path.")?;
    }
    Ok(())
}

fn json(out: &mut dyn Write, violation: Option<&Violation>) -> io::Result<()> {
    let Some(violation @ Violation { leg, at, time, .. }) = violation else {
        return writeln!(out, r#"{{"status": "ok"}}"#);
    };
    let name = obstacle(violation).map_or("null".to_owned(), |name| json_string(&name.to_string()).to_string());
    write!(out, r#"{{"status": "illegal", "leg": {}, "x": {}, "y": {}, "t": {time}, "#, leg + 1, at.x, at.y)?;
    writeln!(out, r#""obstacle": {name}, "reason": {}}}"#, json_string(&violation.to_string()))
}

fn csv(out: &mut dyn Write, violation: Option<&Violation>) -> io::Result<()> {
    writeln!(out, "status,leg,x,y,t,obstacle,reason")?;
    let Some(violation @ Violation { leg, at, time, .. }) = violation else { return writeln!(out, "ok,,,,,,") };
    let (name, reason) = (obstacle(violation).map(ToString::to_string).unwrap_or_default(), violation.to_string());
    writeln!(out, "illegal,{},{},{},{time},{},{}", leg + 1, at.x, at.y, csv_text(&name), csv_text(&reason))
}

fn obstacle(violation: &Violation) -> Option<&ObstacleName> {
    match &violation.kind {
        ViolationKind::Collision(name) => Some(name),
        _ => None,
    }
}
