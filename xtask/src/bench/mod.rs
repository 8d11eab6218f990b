//! Benchmarks of whole processes, side by side, printed as Markdown tables. One file a section.

mod against;
mod auto;
mod fleet_grid;
mod fleet_plane;
mod grids;
mod growth;
mod map;
mod readers;
mod rival;
mod routes;
mod shifts;
mod solids;
mod stream;
mod table;
mod traffic;
mod trips;
mod walls;
mod workload;

use std::cell::RefCell;
use std::env;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::measure::{self, Run};
use crate::shell::{self, cargo};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The sections to run [default: all]
    sections: Vec<Section>,
    /// Keep the median of this many runs
    #[arg(long, default_value_t = 3)]
    runs: u32,
    /// Give up on a run after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    limit: u64,
    /// Time this other build of tobs too, and print the ratios after each section
    #[arg(long, value_name = "TOBS")]
    against: Option<PathBuf>,
    #[command(flatten)]
    grids: grids::Args,
    #[command(flatten)]
    traffic: traffic::Args,
    #[command(flatten)]
    fleet_grid: fleet_grid::Args,
    #[command(flatten)]
    shifts: shifts::Args,
    #[command(flatten)]
    growth: growth::Args,
    #[command(flatten)]
    fleet_plane: fleet_plane::Args,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Grid maps with closures: time and peak memory
    Closures,
    /// Grid maps without closures
    Open,
    /// Grid maps, one query a process
    Single,
    /// Grid maps at four times the resolution
    Resolution,
    /// A large batch on two threads and on one
    Threads,
    /// One robot among the plans of 1,000 agents, under both rules: time and peak memory
    Traffic,
    /// A large batch among those plans, on two threads and on one
    TrafficThreads,
    /// Fleets on a grid: the first plan, and the cost after 1 s and 10 s
    FleetGrid,
    /// `--lattice auto` against `on` and `off`, on grid maps and among plans
    Lattice,
    /// Fleets in the plane among doors, beside their jobs as single queries
    FleetPlane,
    /// One trip in a schedule that runs all day, and in that schedule cut to ten minutes
    Shifts,
    /// Grid maps in `tobs stream`: a change before each query
    Changes,
    /// `tobs stream` on small maps: peak memory after 10,000 lines and after 1,000,000
    Endurance,
    /// Grid maps: trips with stops, ten goals or a deadline, beside their legs alone
    Trips,
    /// The wavefront on each family of walls, from 10,000 to 1,000,000
    Growth,
    /// The wavefront on each family of boxes and polygons, from 10,000 vertices to 1,000,000
    Solids,
    /// `--solver auto` against both solvers on each family of boxes and polygons, for a path and for a map
    SolidsAuto,
    /// The naive, expanding and narrowing algorithms
    Variants,
    /// `--solver auto` against both solvers on each family of walls
    Auto,
    /// Saved maps of each family of walls: build time, file size and one query, from 10,000 to 100,000
    Map,
    /// The choice of route: on grid maps, from saved maps, and among 100,000 walls
    Routes,
    /// Each reader on a file and on one ten times as large
    Readers,
}

const OUT_OF_TIME: &str = "tobs ran out of time; raise --limit";

/// What every section is given.
struct Bench {
    args: Args,
    tobs: OnceLock<PathBuf>,
    /// What `--against` has measured in this section.
    pairs: RefCell<Vec<against::Pair>>,
}

impl Bench {
    /// The release `tobs`, built on first use, with no arguments yet.
    fn tobs(&self) -> Result<Command> {
        let path = self.tobs.get().cloned().map_or_else(shell::release_tobs, Ok)?;
        Ok(Command::new(self.tobs.get_or_init(|| path)))
    }

    /// The median run of each command, side by side; `None` for one that takes longer than `--limit`.
    fn time<'a>(&self, commands: impl IntoIterator<Item = &'a Command>) -> Result<Vec<Option<Run>>> {
        let commands: Vec<_> = commands.into_iter().collect();
        let twin = |command| against::twin(command, self.tobs.get()?, self.args.against.as_ref()?);
        let twins: Vec<Option<Command>> = commands.iter().map(|command| twin(command)).collect();
        let all: Vec<&Command> = commands.iter().copied().chain(twins.iter().flatten()).collect();
        let mut runs = measure::medians(self.args.runs, &all, Duration::from_secs(self.args.limit))?;
        let others = runs.split_off(commands.len());
        let twinned = twins.iter().zip(&runs).filter_map(|(twin, run)| Some((twin.as_ref()?, run)));
        for ((twin, ours), other) in twinned.zip(others) {
            let seconds = |run: Option<&Run>| run.map_or(self.args.limit as f64, |run| run.seconds);
            let (ours, other) = (seconds(ours.as_ref()), seconds(other.as_ref()));
            self.pairs.borrow_mut().push(against::Pair { command: against::short_name(twin), ours, other });
        }
        Ok(runs)
    }

    /// [`Bench::time`] for commands without which there is no table.
    fn finish<const N: usize>(&self, commands: &[Command; N]) -> Result<[Run; N]> {
        let runs: Vec<Run> = self.time(commands)?.into_iter().flatten().collect();
        runs.try_into().ok().context(OUT_OF_TIME)
    }

    /// What a table shows for a run that was given up.
    fn too_slow(&self) -> String {
        format!("over {} s", self.args.limit)
    }
}

pub(crate) fn run(args: Args) -> Result<()> {
    if cfg!(debug_assertions) {
        // The baselines are part of this program, so it must be optimised as well as tobs is.
        let mut release = cargo("run --release --package xtask --");
        return shell::run(release.args(env::args_os().skip(1)).current_dir(env::current_dir()?));
    }
    let bench = Bench { args, tobs: OnceLock::new(), pairs: RefCell::default() };
    let sections = if bench.args.sections.is_empty() { Section::value_variants() } else { &bench.args.sections };
    for &section in sections {
        run_section(&bench, section)?;
        let pairs = bench.pairs.take();
        if !pairs.is_empty() {
            against::print(&pairs);
        }
    }
    Ok(())
}

fn run_section(bench: &Bench, section: Section) -> Result<()> {
    match section {
        Section::FleetPlane => fleet_plane::run(bench),
        Section::Shifts => shifts::run(bench),
        Section::Changes => stream::changes(bench),
        Section::Endurance => stream::endurance(bench),
        Section::Trips => trips::run(bench),
        Section::Closures => grids::closures(bench),
        Section::Open => grids::open(bench),
        Section::Single => grids::single(bench),
        Section::Resolution => grids::resolution(bench),
        Section::Threads => grids::threads(bench),
        Section::Traffic => traffic::race(bench),
        Section::TrafficThreads => traffic::threads(bench),
        Section::FleetGrid => fleet_grid::run(bench),
        Section::Lattice => traffic::choice(bench),
        Section::Growth => growth::sizes(bench),
        Section::Solids => solids::growth(bench),
        Section::SolidsAuto => solids::auto(bench),
        Section::Variants => growth::variants(bench),
        Section::Auto => auto::run(bench),
        Section::Map => map::run(bench),
        Section::Routes => routes::run(bench),
        Section::Readers => readers::run(bench),
    }
}
