//! The built-in baselines as programs that speak the protocol of `bench --peer`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tobs_testkit::baseline::{Baseline, Sipp, SpaceTime, VertexGrid};
use tobs_testkit::grid::{self, BadFile, Grid, Plan, Trip};

#[derive(clap::Args)]
pub(crate) struct Args {
    planner: Planner,
    map: PathBuf,
    closures: PathBuf,
    queries: PathBuf,
    /// Read a plan in place of the closures, and avoid its agents under this rule; for sipp
    #[arg(long)]
    rule: Option<Rule>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Rule {
    Safe,
    Classic,
}

impl Rule {
    pub(crate) fn name(self) -> &'static str {
        if self == Rule::Safe { "safe" } else { "classic" }
    }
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
    let mut planner = prepare(args)?;
    let mut out = BufWriter::new(io::stdout().lock());
    for trip in read(&args.queries, Trip::parse_all)? {
        writeln!(out, "{}", planner.arrival(trip).map_or(-1, i64::from))?;
    }
    Ok(out.flush()?)
}

fn prepare(args: &Args) -> Result<Box<dyn Baseline>> {
    let grid = read(&args.map, Grid::parse)?;
    if let Some(rule) = args.rule {
        ensure!(args.planner == Planner::Sipp, "only sipp plans among agents");
        let rule = if rule == Rule::Safe { grid::Rule::Safe } else { grid::Rule::Classic };
        return Ok(Box::new(Sipp::among(&grid, &read(&args.closures, Plan::parse)?, rule)));
    }
    let grid = read(&args.closures, |table| grid.parse_closures(table))?;
    Ok(match args.planner {
        Planner::Sipp => Box::new(Sipp::new(&grid)),
        Planner::SpaceTime => Box::new(SpaceTime::new(&grid)),
        Planner::VertexGrid => Box::new(VertexGrid::new(&grid)),
    })
}

/// Reads one of the protocol's files with `parse`.
pub(crate) fn read<T>(file: &Path, parse: impl FnOnce(&str) -> Result<T, BadFile>) -> Result<T> {
    let context = || format!("cannot read {}", file.display());
    parse(&fs::read_to_string(file).with_context(context)?).with_context(context)
}
