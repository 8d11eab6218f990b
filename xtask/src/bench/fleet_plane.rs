//! A fleet in the plane, among doors, beside the same jobs as single queries.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use tobs_testkit::Rng;

use super::Bench;
use super::table::{Table, megabytes, milliseconds, ratio};
use crate::shell;

const FLEETS: [usize; 2] = [50, 100];
const DOORS: usize = 40;
/// Starts and goals are at least this far apart, in metres.
const GAP: f64 = 1.0;
const ROBOT: [&str; 4] = ["--robot", "0.6,0.6", "--speed", "1"];

#[derive(clap::Args)]
#[group(id = "fleet-plane")]
pub(super) struct Args {
    /// Add this floor plan in metres, such as a ROS map, to `fleet-plane` (repeatable)
    #[arg(long = "floor", value_name = "FILE")]
    floors: Vec<PathBuf>,
}

pub(super) fn run(bench: &Bench) -> Result<()> {
    let header =
        ["Floor", "Robots", "Batch: ms", "First plan: ms", "over the bound", "Fleet: ms", "MB", "over the bound"];
    let header = header.into_iter().chain(["Time over batch", "Searching alone"]);
    let mut table = Table::new("A fleet in the plane, on one thread", header);
    let folder = shell::scratch("bench")?;
    let racks = folder.join("racks.json");
    fs::write(&racks, racks_scene().to_string())?;
    for floor in [&racks].into_iter().chain(&bench.args.fleet_plane.floors) {
        let site = Site::furnish(bench, floor, &folder)?;
        for robots in FLEETS {
            table.row([site.name.clone(), robots.to_string()].into_iter().chain(site.race(robots)?));
        }
    }
    println!("{table}");
    Ok(())
}

/// 30 by 50 metres, with aisles in which two robots can just pass.
fn racks_scene() -> Value {
    let rack = |x: f64, y: f64| json!({"box": [x, y, x + 10.0, y + 1.5]});
    let racks: Vec<Value> = (0..14).flat_map(|row| [3.5, 16.5].map(|x| rack(x, 4.0 + 3.0 * f64::from(row)))).collect();
    json!({"bounds": [0, 0, 30, 50], "obstacles": racks})
}

/// A floor with doors, and trips that a robot can make there.
struct Site<'a> {
    bench: &'a Bench,
    name: String,
    floor: &'a Path,
    /// Where the files that are made for it go, but for their endings.
    stem: PathBuf,
    trips: Vec<[f64; 4]>,
}

impl<'a> Site<'a> {
    fn furnish(bench: &'a Bench, floor: &'a Path, folder: &Path) -> Result<Site<'a>> {
        let name = floor.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut site = Site { bench, stem: folder.join(format!("fleet-{name}")), name, floor, trips: Vec::new() };
        let scene: Value = serde_json::from_slice(&output(bench.tobs()?.arg("convert").arg(floor))?)?;
        let bounds: [f64; 4] = serde_json::from_value(scene["bounds"].clone()).context("the floor has no bounds")?;
        let rng = &mut Rng::new(16);
        let place = |rng: &mut Rng| {
            [0, 1].map(|axis| rng.range((10.0 * bounds[axis]) as i64, (10.0 * bounds[axis + 2]) as i64) as f64 / 10.0)
        };
        // Each is 3 m wide, and shut for 10 to 20 s of each minute.
        let door = |_| {
            let ([x, y], [across, up], shuts) = (place(rng), rng.pick(&[[3.0, 0.0], [0.0, 3.0]]), rng.range(1, 60));
            let (during, repeat) = ([[shuts, shuts + rng.range(10, 20)]], json!({"every": 60, "until": 3600}));
            json!({"wall": [x, y, x + across, y + up], "during": during, "repeat": repeat})
        };
        let doors: Vec<Value> = (0..DOORS).map(door).collect();
        fs::write(site.stem.with_extension("doors.json"), json!({"obstacles": doors}).to_string())?;

        let trip = |_| [place(rng), place(rng)];
        let drawn: Vec<[f64; 4]> = (0..1000).map(trip).map(|[from, to]| [from[0], from[1], to[0], to[1]]).collect();
        let rows = output(site.command("batch", &site.save(&drawn)?)?.args(["--stay", "--format", "json"]))?;
        for (trip, row) in drawn.into_iter().zip(serde_json::Deserializer::from_slice(&rows).into_iter::<Value>()) {
            let is_near = |other: &[f64; 4], end: usize| (end..end + 2).all(|at| (trip[at] - other[at]).abs() < GAP);
            // A goal that a door sweeps can be rested on only after the last shift.
            let is_usable = row?["arrival"].as_f64().is_some_and(|arrival| arrival < 600.0);
            if is_usable && !site.trips.iter().any(|other| is_near(other, 0) || is_near(other, 2)) {
                site.trips.push(trip);
            }
        }
        Ok(site)
    }

    fn save(&self, trips: &[[f64; 4]]) -> Result<PathBuf> {
        let rows: String = trips.iter().map(|[x, y, to_x, to_y]| format!("{x},{y},{to_x},{to_y}\n")).collect();
        let file = self.stem.with_extension(format!("{}.csv", trips.len()));
        fs::write(&file, format!("from_x,from_y,to_x,to_y\n{rows}"))?;
        Ok(file)
    }

    fn command(&self, verb: &str, file: &Path) -> Result<Command> {
        let mut command = self.bench.tobs()?;
        command.arg(verb).arg(self.floor).arg(file).args(ROBOT);
        command.arg("--obstacles").arg(self.stem.with_extension("doors.json"));
        Ok(command)
    }

    /// The figures of one row. The plan must pass `tobs check`.
    fn race(&self, robots: usize) -> Result<[String; 8]> {
        let trips = self.trips.get(..robots).with_context(|| format!("{} has no room for {robots}", self.name))?;
        let jobs = self.save(trips)?;
        let mut commands = [self.command("batch", &jobs)?, self.command("fleet", &jobs)?];
        commands[0].args(["--stay", "--path"]);
        commands.iter_mut().for_each(|command| _ = command.args(["--format", "json", "--threads", "1", "--stats"]));
        let [batch, fleet] = self.bench.finish(&commands)?;
        let plan = self.stem.with_extension("plan.json");
        fs::write(&plan, &fleet.stdout)?;
        output(self.command("check", &plan)?.arg("--jobs").arg(jobs))?;
        let stat = |name: &str| -> Result<f64> {
            let line = fleet.stderr.lines().find_map(|line| line.strip_prefix(name));
            Ok(line.with_context(|| format!("--stats printed no {name}"))?.trim().parse()?)
        };
        let over_bound = |name| anyhow::Ok(format!("{:.3}×", stat(name)? / stat("lower bound")?));
        Ok([
            milliseconds(batch.seconds),
            milliseconds(fleet.phase("time to first plan")?),
            over_bound("first sum of costs")?,
            milliseconds(fleet.seconds),
            megabytes(fleet.bytes),
            over_bound("sum of costs")?,
            ratio(fleet.seconds, batch.seconds),
            ratio(fleet.solving_seconds()?, batch.solving_seconds()?),
        ])
    }
}

fn output(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().context("cannot run tobs")?;
    let said = [&output.stderr, &output.stdout].map(|bytes| String::from_utf8_lossy(bytes)).concat();
    ensure!(output.status.success(), "`{}` failed: {}", shell::spelled(command), said.trim());
    Ok(output.stdout)
}
