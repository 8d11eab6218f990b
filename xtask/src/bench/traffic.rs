//! One robot among the plans of a thousand agents, and the choice between the lattice and the zone search.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use tobs_testkit::Rng;
use tobs_testkit::grid::{Grid, Plan, Trip, maps};

use super::rival::{Answers, Rival};
use super::table::{Table, megabytes, milliseconds, ratio};
use super::workload::{Files, maps_in, save_file};
use super::{Bench, grids};
use crate::baseline::{Planner, Rule, read};

const AGENTS: usize = 1000;
const QUERIES: usize = 200;
const LARGE_BATCH: usize = 4000;

#[derive(clap::Args)]
#[group(id = "traffic")]
pub(super) struct Args {
    /// Use the plans in this folder, and no generated ones: each NAME.map with NAME.plan.txt, and NAME.queries.csv if
    /// that lies beside it
    #[arg(long, value_name = "DIR")]
    plans: Option<PathBuf>,
    /// Use only this rule among plans
    #[arg(long)]
    rule: Option<Rule>,
}

/// A map with a plan and queries.
struct Crowd {
    name: String,
    grid: Grid,
    plan: Plan,
    trips: Vec<Trip>,
}

impl Args {
    fn crowds(&self) -> Result<Vec<Crowd>> {
        if let Some(folder) = &self.plans {
            return maps_in(folder)?.iter().map(|map| Crowd::beside(map)).collect();
        }
        let rng = &mut Rng::new(1);
        let floors =
            [("warehouse", maps::warehouse(340)), ("city", maps::city(rng, 256)), ("noise", maps::noise(rng, 256))];
        Ok(floors.map(|(name, grid)| Crowd::new(name.to_owned(), Plan::driving(rng, &grid, AGENTS), grid)).into())
    }

    fn rules(&self) -> &[Rule] {
        if self.rule.is_some() { self.rule.as_slice() } else { Rule::value_variants() }
    }
}

impl Crowd {
    fn new(name: String, plan: Plan, grid: Grid) -> Crowd {
        Crowd { name, grid, plan, trips: Vec::new() }.with_random_trips(QUERIES)
    }

    /// `map` with the plan that lies beside it, and with the queries there or else generated ones.
    fn beside(map: &Path) -> Result<Crowd> {
        let (grid, file) = (read(map, Grid::parse)?, map.with_extension("plan.txt"));
        let plan = read(&file, Plan::parse)?;
        ensure!(plan.steps > 0, "{} has no lines t:(x,y),(x,y),", file.display());
        let is_on_floor = plan.entries.iter().all(|entry| grid.is_free(entry.cell));
        ensure!(is_on_floor, "an agent of {} leaves the free cells of its map", file.display());
        let mut crowd = Crowd::new(map.file_stem().unwrap_or_default().to_string_lossy().into_owned(), plan, grid);
        if let Some(queries) = Some(map.with_extension("queries.csv")).filter(|file| file.exists()) {
            crowd.trips = read(&queries, Trip::parse_all)?;
        }
        Ok(crowd)
    }

    /// With `count` random trips whose starts are free under both rules. An agent may park on a goal.
    fn with_random_trips(self, count: usize) -> Crowd {
        let early: Vec<_> = self.plan.entries.iter().take_while(|entry| entry.step <= 1).map(|at| at.cell).collect();
        let trips = self.grid.trips(&mut Rng::new(1), 2 * count).into_iter().filter(|trip| !early.contains(&trip.from));
        Crowd { trips: trips.take(count).collect(), ..self }
    }

    /// Writes its files as `NAME.VARIANT.*`. The plan takes the place of the closures.
    fn save(&self, variant: &str) -> Result<Files> {
        let write = |extension, text| save_file(&self.name, variant, extension, text);
        Ok(Files {
            map: write("map", self.grid.map_text())?,
            closures: write("plan.txt", self.plan.text())?,
            queries: write("queries.csv", Trip::text(&self.trips))?,
        })
    }
}

/// `tobs batch` under `rule`. The default is not spelt out, so that `--against` can run builds that lack the flag.
fn batch(bench: &Bench, files: &Files, rule: Rule, threads: usize) -> Result<Command> {
    let mut command = grids::batch(bench, files, threads)?;
    if rule != Rule::Safe {
        command.args(["--rule", rule.name()]);
    }
    Ok(command)
}

/// Time and peak memory for all queries, beside SIPP.
pub(super) fn race(bench: &Bench) -> Result<()> {
    let title = format!("Among the plans of other agents: {QUERIES} queries");
    let mut table = Table::new(&title, ["Map", "Rule", "tobs: ms", "MB", "SIPP: ms", "MB", "SIPP takes"]);
    for crowd in bench.args.traffic.crowds()? {
        let files = crowd.save("traffic")?;
        for &rule in bench.args.traffic.rules() {
            let mut sipp = Rival::baseline(Planner::Sipp)?.command(&files);
            sipp.args(["--rule", rule.name()]);
            let [tobs, sipp] = bench.finish(&[batch(bench, &files, rule, 1)?, sipp])?;
            let agree = Answers::from_csv(&tobs.stdout)? == Answers::from_lines(&sipp.stdout)?;
            ensure!(agree, "tobs and SIPP differ on {} under the {} rule", files.map.display(), rule.name());
            let costs = [&tobs, &sipp].into_iter().flat_map(|run| [milliseconds(run.seconds), megabytes(run.bytes)]);
            let names = [crowd.name.clone(), rule.name().to_owned()];
            table.row(names.into_iter().chain(costs).chain([ratio(sipp.seconds, tobs.seconds)]));
        }
    }
    println!("{table}");
    Ok(())
}

/// Two threads against one.
pub(super) fn threads(bench: &Bench) -> Result<()> {
    let title = format!("{LARGE_BATCH} queries among plans: milliseconds");
    let mut table = Table::new(&title, ["Map", "Rule", "One thread", "Two threads", "Speed-up"]);
    for crowd in bench.args.traffic.crowds()? {
        let crowd = crowd.with_random_trips(LARGE_BATCH);
        let files = crowd.save("crowded")?;
        for &rule in bench.args.traffic.rules() {
            let [one, two] = bench.finish(&[batch(bench, &files, rule, 1)?, batch(bench, &files, rule, 2)?])?;
            ensure!(one.stdout == two.stdout, "on {}, two threads and one print different things", crowd.name);
            let times = [milliseconds(one.seconds), milliseconds(two.seconds), ratio(one.seconds, two.seconds)];
            table.row([crowd.name.clone(), rule.name().to_owned()].into_iter().chain(times));
        }
    }
    println!("{table}");
    Ok(())
}

/// `--lattice auto` against `on` and `off`, on every kind of grid workload.
pub(super) fn choice(bench: &Bench) -> Result<()> {
    let header = ["Map", "Workload", "on", "off", "auto", "auto over the better"];
    let mut table = Table::new("The choice of --lattice: milliseconds", header);
    let mut compare = |map: &str, workload: &str, files: &Files| -> Result<()> {
        let with = |choice: &str| {
            let mut command = grids::batch(bench, files, 1)?;
            command.args(["--lattice", choice]);
            anyhow::Ok(command)
        };
        let runs = bench.finish(&[with("on")?, with("off")?, with("auto")?])?;
        let [on, off, auto] = runs.each_ref().map(|run| Answers::from_csv(&run.stdout).ok());
        ensure!(on.is_some() && on == off && on == auto, "the engines differ on {}", files.map.display());
        let [on, off, auto] = runs.map(|run| run.seconds);
        let figures = [milliseconds(on), milliseconds(off), milliseconds(auto), ratio(auto, on.min(off))];
        table.row([map.to_owned(), workload.to_owned()].into_iter().chain(figures));
        Ok(())
    };
    for workload in bench.args.grids.workloads()? {
        let one = workload.with_trips(workload.trips[..1].to_vec());
        compare(&workload.name, "closures", &workload.save("timed")?)?;
        compare(&workload.name, "open", &workload.without_closures().save("open")?)?;
        compare(&workload.name, "one query", &one.save("one0")?)?;
        compare(&workload.name, "finer cells", &workload.refined(grids::REFINEMENT).save("fine")?)?;
    }
    for crowd in bench.args.traffic.crowds()? {
        compare(&crowd.name, "traffic", &crowd.save("traffic")?)?;
    }
    println!("{table}");
    Ok(())
}
