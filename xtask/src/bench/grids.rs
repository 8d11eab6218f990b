//! tobs beside the grid planners: whole processes, with reading and preparation.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use tobs_testkit::Rng;

use super::rival::{Answers, Rival};
use super::table::{Table, megabytes, milliseconds, ratio};
use super::workload::{Files, Workload};
use super::{Bench, OUT_OF_TIME};
use crate::baseline::Planner;
use crate::measure::Run;

/// How many of the queries are also asked alone.
const SINGLES: usize = 10;
pub(super) const REFINEMENT: u32 = 4;
const LARGE_BATCH: usize = 4000;

#[derive(clap::Args)]
#[group(id = "grids")]
pub(super) struct Args {
    /// Add the Moving AI maps in this folder, with NAME.closures.csv and NAME.queries.csv where they lie beside NAME.map
    #[arg(long, value_name = "DIR")]
    maps: Option<std::path::PathBuf>,
    /// Use only the maps whose names contain this
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// Leave out the generated maps
    #[arg(long, requires = "maps")]
    no_generated: bool,
    /// Add an outside planner, run as `COMMAND MAP CLOSURES QUERIES` (repeatable)
    #[arg(long, value_name = "NAME=COMMAND")]
    peer: Vec<Rival>,
    /// Leave out a built-in baseline (repeatable)
    #[arg(long, value_name = "BASELINE")]
    without: Vec<Planner>,
}

impl Args {
    pub(super) fn workloads(&self) -> Result<Vec<Workload>> {
        let mut all = if self.no_generated { Vec::new() } else { Workload::generated() };
        if let Some(folder) = &self.maps {
            all.extend(Workload::in_folder(folder)?);
        }
        all.retain(|workload| workload.name.contains(&self.only));
        ensure!(!all.is_empty(), "no map's name contains {:?}", self.only);
        Ok(all)
    }

    fn rivals(&self) -> Result<Vec<Rival>> {
        let baselines = Planner::value_variants().iter().filter(|planner| !self.without.contains(planner));
        baselines.map(|&planner| Rival::baseline(planner)).chain(self.peer.iter().cloned().map(Ok)).collect()
    }
}

/// Time and peak memory for all queries, with closures.
pub(super) fn closures(bench: &Bench) -> Result<()> {
    let races = race_all(bench, |workload| Ok(vec![workload.save("timed")?]))?;
    print(bench, "With closures: milliseconds for all queries", &races, Score::time)?;
    print(bench, "With closures: peak megabytes", &races, Score::memory)
}

/// Time for all queries, without closures.
pub(super) fn open(bench: &Bench) -> Result<()> {
    let races = race_all(bench, |workload| Ok(vec![workload.without_closures().save("open")?]))?;
    print(bench, "Without closures: milliseconds for all queries", &races, Score::time)
}

/// Time for a process that answers one query.
pub(super) fn single(bench: &Bench) -> Result<()> {
    let races = race_all(bench, |workload| {
        let trips = workload.trips.iter().step_by(workload.trips.len().div_ceil(SINGLES));
        trips.enumerate().map(|(index, &trip)| workload.with_trips(vec![trip]).save(&format!("one{index}"))).collect()
    })?;
    print(bench, "One query with closures: mean milliseconds", &races, Score::time)
}

/// What a finer drawing of the same floor costs tobs.
pub(super) fn resolution(bench: &Bench) -> Result<()> {
    let title = format!("The same floor at {REFINEMENT} times the resolution: milliseconds");
    let mut table = Table::new(&title, ["Map", "Search", "Search, finer", "Ratio", "Process", "Process, finer"]);
    for workload in bench.args.grids.workloads()? {
        let mut commands =
            [batch(bench, &workload.save("timed")?, 1)?, batch(bench, &workload.refined(REFINEMENT).save("fine")?, 1)?];
        for command in &mut commands {
            command.arg("--stats");
        }
        let [coarse, fine] = bench.finish(&commands)?;
        let (search, finer) = (coarse.solving_seconds()?, fine.solving_seconds()?);
        let [a, b, c, d] = [search, finer, coarse.seconds, fine.seconds].map(milliseconds);
        table.row([workload.name, a, b, ratio(finer, search), c, d]);
    }
    println!("{table}");
    Ok(())
}

/// Two threads against one.
pub(super) fn threads(bench: &Bench) -> Result<()> {
    let title = format!("{LARGE_BATCH} queries with closures: milliseconds");
    let mut table = Table::new(&title, ["Map", "One thread", "Two threads", "Speed-up"]);
    for workload in bench.args.grids.workloads()? {
        let files = workload.with_trips(workload.grid.trips(&mut Rng::new(2), LARGE_BATCH)).save("large")?;
        let [one, two] = bench.finish(&[batch(bench, &files, 1)?, batch(bench, &files, 2)?])?;
        ensure!(one.stdout == two.stdout, "on {}, two threads and one print different things", workload.name);
        table.row([
            workload.name,
            milliseconds(one.seconds),
            milliseconds(two.seconds),
            ratio(one.seconds, two.seconds),
        ]);
    }
    println!("{table}");
    Ok(())
}

/// What one planner did on one map.
#[derive(Clone, Copy, Default)]
struct Score {
    /// The mean over its processes.
    seconds: f64,
    bytes: u64,
    /// The answers that are not those of tobs.
    differences: usize,
}

impl Score {
    fn add(&mut self, run: &Run, runs: usize) {
        self.seconds += run.seconds / runs as f64;
        self.bytes = self.bytes.max(run.bytes);
    }

    fn time(self, tobs: Option<Score>) -> String {
        let Some(tobs) = tobs else { return milliseconds(self.seconds) };
        let differences = if self.differences > 0 { format!(", {} differ", self.differences) } else { String::new() };
        format!("{} ({}{differences})", milliseconds(self.seconds), ratio(self.seconds, tobs.seconds))
    }

    fn memory(self, tobs: Option<Score>) -> String {
        let times = tobs.map(|tobs| format!(" ({})", ratio(self.bytes as f64, tobs.bytes as f64)));
        megabytes(self.bytes) + &times.unwrap_or_default()
    }
}

/// All planners on one map.
struct Race {
    map: String,
    tobs: Score,
    /// `None` for a rival that ran out of time.
    rivals: Vec<Option<Score>>,
}

/// Races on each map, with one process for each set of files that `save` makes of it.
fn race_all(bench: &Bench, save: impl Fn(&Workload) -> Result<Vec<Files>>) -> Result<Vec<Race>> {
    let rivals = bench.args.grids.rivals()?;
    let workloads = bench.args.grids.workloads()?;
    workloads.iter().map(|workload| race(bench, &workload.name, &save(workload)?, &rivals)).collect()
}

fn race(bench: &Bench, map: &str, heats: &[Files], rivals: &[Rival]) -> Result<Race> {
    eprintln!("racing on {map}");
    let mut race =
        Race { map: map.to_owned(), tobs: Score::default(), rivals: vec![Some(Score::default()); rivals.len()] };
    let exact = Rival::baseline(Planner::Sipp)?.name;
    for files in heats {
        let mut commands = vec![batch(bench, files, 1)?];
        let running: Vec<_> = rivals.iter().zip(&mut race.rivals).filter(|(_, score)| score.is_some()).collect();
        commands.extend(running.iter().map(|(rival, _)| rival.command(files)));
        let mut runs = bench.time(&commands)?.into_iter();
        let run = runs.next().flatten().context(OUT_OF_TIME)?;
        let ours = Answers::from_csv(&run.stdout)?;
        race.tobs.add(&run, heats.len());
        for ((rival, entry), run) in running.into_iter().zip(runs) {
            let Some((score, run)) = entry.as_mut().zip(run) else {
                *entry = None;
                continue;
            };
            score.add(&run, heats.len());
            score.differences += Answers::from_lines(&run.stdout).context(rival.name.clone())?.differences(&ours);
            ensure!(
                rival.name != exact || score.differences == 0,
                "tobs and {exact} differ on {}",
                files.map.display()
            );
        }
    }
    Ok(race)
}

/// Prints `cell` of each score; those of rivals are given the score of tobs to compare with.
fn print(bench: &Bench, title: &str, races: &[Race], cell: fn(Score, Option<Score>) -> String) -> Result<()> {
    let rivals = bench.args.grids.rivals()?;
    let mut table = Table::new(title, ["Map", "tobs"].into_iter().chain(rivals.iter().map(|rival| &*rival.name)));
    for race in races {
        let rival =
            |score: &Option<Score>| score.map_or_else(|| bench.too_slow(), |score| cell(score, Some(race.tobs)));
        table.row([race.map.clone(), cell(race.tobs, None)].into_iter().chain(race.rivals.iter().map(rival)));
    }
    println!("{table}");
    Ok(())
}

pub(super) fn batch(bench: &Bench, files: &Files, threads: usize) -> Result<Command> {
    let mut command = bench.tobs()?;
    command.arg("batch").args([&files.map, &files.queries]).arg("--obstacles").arg(&files.closures);
    command.args(["--format", "csv", "--threads", &threads.to_string()]);
    Ok(command)
}
