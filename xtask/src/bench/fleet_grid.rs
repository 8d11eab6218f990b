//! Fleets on a grid: the first plan, and the sum of costs after one second and after ten, beside lacam3.

use std::collections::HashSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, Error, Result};
use tobs_testkit::Rng;
use tobs_testkit::grid::{Grid, Trip, maps};

use super::table::{Table, figure, megabytes};
use super::workload::save_file;
use super::{Bench, OUT_OF_TIME};
use crate::measure::{self, Run};
use crate::shell;

/// With these flags lacam3 stops at the plan that it finds the soonest.
const LACAM_FIRST: &str = "--no-star --no-scatter --no-refiner --no-multi-thread --pibt-num 1";

#[derive(clap::Args)]
#[group(id = "fleet-grid")]
pub(super) struct Args {
    /// Plan the first ROBOTS jobs of this .scen file on this .map, and no generated fleets (repeatable)
    #[arg(long = "fleet", value_name = "MAP,SCEN,ROBOTS")]
    fleets: Vec<Fleet>,
    /// Race fleets against this build of lacam3
    #[arg(long, value_name = "PROGRAM")]
    lacam3: Option<PathBuf>,
}

#[derive(Clone)]
struct Fleet {
    map: PathBuf,
    scen: PathBuf,
    robots: usize,
}

impl FromStr for Fleet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Fleet> {
        let [map, scen, robots] =
            text.split(',').collect::<Vec<_>>().try_into().ok().context("expected MAP,SCEN,ROBOTS")?;
        Ok(Fleet { map: map.into(), scen: scen.into(), robots: robots.parse()? })
    }
}

impl Fleet {
    /// Random jobs on `grid`, no two with one start or one goal.
    fn generated(name: &str, grid: &Grid, robots: usize) -> Result<Fleet> {
        let (mut starts, mut goals, mut scen) = (HashSet::new(), HashSet::new(), String::from("version 1\n"));
        let is_apart = |trip: &Trip| starts.insert((trip.from.x, trip.from.y)) && goals.insert((trip.to.x, trip.to.y));
        for Trip { from, to } in grid.trips(&mut Rng::new(1), 4 * robots).into_iter().filter(is_apart).take(robots) {
            let (width, height) = (grid.width, grid.height);
            writeln!(scen, "0\t{name}.fleet.map\t{width}\t{height}\t{}\t{}\t{}\t{}\t0", from.x, from.y, to.x, to.y)?;
        }
        let scen = save_file(name, &format!("fleet-{robots}"), "scen", scen)?;
        Ok(Fleet { map: save_file(name, "fleet", "map", grid.map_text())?, scen, robots })
    }

    fn name(&self) -> String {
        format!("{}, {}", self.map.file_stem().unwrap_or_default().display(), self.robots)
    }

    fn tobs(&self, bench: &Bench, improve: f64) -> Result<Command> {
        let mut command = bench.tobs()?;
        command.arg("fleet").args([&self.map, &self.scen]).args(["--robots", &self.robots.to_string()]);
        command.args(["--format", "json", "--improve", &format!("{improve:.3}")]);
        Ok(command)
    }

    fn lacam(&self, program: &Path, flags: &str) -> Result<Command> {
        let mut command = Command::new(program);
        command.arg("-m").arg(&self.map).arg("-i").arg(&self.scen).args(["-N", &self.robots.to_string()]);
        command.arg("-o").arg(shell::scratch("bench")?.join("lacam3.txt")).args(["-v", "1", "-l", "-t", "10"]);
        command.args(flags.split_whitespace());
        Ok(command)
    }
}

/// The number that a run printed after `key`. lacam3 prints a cost of 0 when it has no plan.
fn printed(run: &Run, key: &str) -> String {
    let after = run.stdout.rsplit_once(key).map_or("", |(_, after)| after.trim_start_matches(['"', ':', ' ']));
    let digits: String = after.chars().take_while(char::is_ascii_digit).collect();
    if digits.is_empty() || digits == "0" { "none".to_owned() } else { digits }
}

fn cost(run: &Run) -> String {
    printed(run, "sum_of_costs")
}

/// A run whose time is set need not be repeated.
fn once(bench: &Bench, command: &Command) -> Result<Run> {
    measure::medians(1, &[command], Duration::from_secs(bench.args.limit))?.pop().flatten().context(OUT_OF_TIME)
}

pub(super) fn run(bench: &Bench) -> Result<()> {
    let Args { fleets, lacam3 } = &bench.args.fleet_grid;
    let fleets = if fleets.is_empty() { generated()? } else { fleets.clone() };
    let ours = ["Map, robots", "Lower bound", "tobs: first plan", "MB", "after 1 s", "after 10 s"];
    let theirs = lacam3.iter().flat_map(|_| ["lacam3: first plan", "after 10 s"]);
    let mut table = Table::new("Fleets on a grid: sums of costs", ours.into_iter().chain(theirs));
    for fleet in fleets {
        let mut commands = vec![fleet.tobs(bench, 0.0)?];
        commands.extend(lacam3.as_ref().map(|program| fleet.lacam(program, LACAM_FIRST)).transpose()?);
        let firsts: Vec<Run> = bench.time(&commands)?.into_iter().collect::<Option<_>>().context(OUT_OF_TIME)?;
        let timed = |run: &Run| format!("{} in {} s", cost(run), figure(run.seconds));
        let mut row =
            vec![fleet.name(), printed(&firsts[0], "lower_bound"), timed(&firsts[0]), megabytes(firsts[0].bytes)];
        for seconds in [1.0, 10.0] {
            // The time of the first plan counts too.
            let left = seconds - firsts[0].seconds;
            row.push(if left < 0.0 { "none".to_owned() } else { cost(&once(bench, &fleet.tobs(bench, left)?)?) });
        }
        if let Some(program) = lacam3 {
            row.extend([timed(&firsts[1]), cost(&once(bench, &fleet.lacam(program, "")?)?)]);
        }
        table.row(row);
    }
    println!("{table}");
    Ok(())
}

fn generated() -> Result<Vec<Fleet>> {
    let (rng, warehouse) = (&mut Rng::new(1), maps::warehouse(340));
    Ok(vec![
        Fleet::generated("warehouse", &warehouse, 1000)?,
        Fleet::generated("warehouse", &warehouse, 5000)?,
        Fleet::generated("city", &maps::city(rng, 256), 1000)?,
        Fleet::generated("noise", &maps::noise(rng, 48), 800)?,
    ])
}
