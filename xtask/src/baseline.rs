//! The built-in baselines as programs that speak the protocol of `bench --peer`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tobs_testkit::baseline::{Baseline, Sipp, SpaceTime, VertexGrid};
use tobs_testkit::grid::{BadFile, Grid, Trip};

#[derive(clap::Args)]
pub(crate) struct Args {
    planner: Planner,
    map: PathBuf,
    closures: PathBuf,
    queries: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Planner {
    /// Safe-interval path planning
    Sipp,
    /// A* over cells and steps
    SpaceTime,
    /// Dijkstra on the grid through all vertices, which is not exact
    VertexGrid,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let grid = read(&args.map, Grid::parse)?;
    let grid = read(&args.closures, |table| grid.parse_closures(table))?;
    let mut planner: Box<dyn Baseline> = match args.planner {
        Planner::Sipp => Box::new(Sipp::new(&grid)),
        Planner::SpaceTime => Box::new(SpaceTime::new(&grid)),
        Planner::VertexGrid => Box::new(VertexGrid::new(&grid)),
    };
    let mut out = BufWriter::new(io::stdout().lock());
    for trip in read(&args.queries, Trip::parse_all)? {
        writeln!(out, "{}", planner.arrival(trip).map_or(-1, i64::from))?;
    }
    Ok(out.flush()?)
}

/// Reads one of the protocol's files with `parse`.
pub(crate) fn read<T>(file: &Path, parse: impl FnOnce(&str) -> Result<T, BadFile>) -> Result<T> {
    let context = || format!("cannot read {}", file.display());
    parse(&fs::read_to_string(file).with_context(context)?).with_context(context)
}
