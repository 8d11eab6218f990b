//! The wavefront among boxes and polygons: its growth, and its part in `--solver auto`.

use std::process::Command;

use anyhow::Result;
use tobs_testkit::families::solids::{ALL, SolidFamily};

use super::Bench;
use super::table::{Table, megabytes, milliseconds, ratio};
use super::walls::SceneFile;
use crate::measure::Run;

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];

fn chosen(bench: &Bench) -> impl Iterator<Item = &'static SolidFamily> {
    ALL.iter().filter(|family| bench.args.growth.wants(family.name)).inspect(|family| eprintln!("{}", family.name))
}

fn write(family: &SolidFamily, vertices: usize) -> Result<SceneFile> {
    let plan = family.plan(vertices, 7);
    SceneFile::of(&format!("{}-{vertices}", family.name), &plan.to_string(), plan.query.goal)
}

pub(super) fn growth(bench: &Bench) -> Result<()> {
    let header = ["Family", "10,000: ms", "100,000: ms", "1,000,000: ms", "MB", "Time steps", "Queries a vertex"];
    let mut table = Table::new("`tobs path --solver wave` by number of vertices, whole process", header);
    for family in chosen(bench) {
        let [small, medium, large] = SIZES.map(|vertices| write(family, vertices));
        let (small, medium, large) = (small?, medium?, large?);
        let solve = |scene: &SceneFile| scene.solve(bench, "wave");
        let runs = bench.finish(&[solve(&small)?, solve(&medium)?, solve(&large)?])?;
        let steps: Vec<_> = runs.windows(2).map(|pair| ratio(pair[1].seconds, pair[0].seconds)).collect();
        let level = |(run, vertices): (&Run, usize)| format!("{:.1}", run.count("_queries") as f64 / vertices as f64);
        let queries: Vec<_> = runs.iter().zip(SIZES).map(level).collect();
        let times = runs.iter().map(|run| milliseconds(run.seconds));
        let summary = [megabytes(runs[2].bytes), steps.join(", "), queries.join(", ")];
        table.row([family.name.to_owned()].into_iter().chain(times).chain(summary));
    }
    println!("{table}");
    Ok(())
}

pub(super) fn auto(bench: &Bench) -> Result<()> {
    const SOLVERS: [&str; 3] = ["wave", "zone", "auto"];
    let header = ["Family", "Path: wave", "zone", "auto", "Map: wave", "zone", "auto"];
    let mut table = Table::new("Milliseconds for a path among 100,000 vertices, and a map among 10,000", header);
    for family in chosen(bench) {
        let (small, large) = (write(family, SIZES[0])?, write(family, SIZES[1])?);
        let map = |solver: &str| -> Result<Command> {
            let mut command = bench.tobs()?;
            command.arg("map").arg(&small.path).args(["--solver", solver, "--threads", "1", "-o"]).arg(small.map());
            Ok(command)
        };
        let paths =
            bench.time(&SOLVERS.into_iter().map(|solver| large.solve(bench, solver)).collect::<Result<Vec<_>>>()?)?;
        large.agree(paths.iter().flatten())?;
        let maps = bench.time(&SOLVERS.into_iter().map(map).collect::<Result<Vec<_>>>()?)?;
        let time = |run: &Option<Run>| run.as_ref().map_or(bench.too_slow(), |run| milliseconds(run.seconds));
        table.row([family.name.to_owned()].into_iter().chain(paths.iter().chain(&maps).map(time)));
    }
    println!("{table}");
    Ok(())
}
