//! What the choice of route costs.

use std::process::Command;

use anyhow::{Context, Result};
use tobs_testkit::grid::Trip;

use super::Bench;
use super::table::{Table, milliseconds};
use super::walls::SceneFile;
use super::workload::Workload;
use crate::measure::Run;

const WALLS: usize = 100_000;

pub(super) fn run(bench: &Bench) -> Result<()> {
    let header = ["Map", "batch", "of it routes", "batch --path", "of it routes", "query", "query --path"];
    let mut table = Table::new("The queries of a grid map with closures: milliseconds", header);
    for workload in bench.args.grids.workloads()? {
        eprintln!("routing on {}", workload.name);
        let [summaries, paths, looked_up, traced] = on_grid(bench, &workload)?;
        let seconds = [
            summaries.seconds,
            routing(&summaries)?,
            paths.seconds,
            routing(&paths)?,
            looked_up.seconds,
            traced.seconds,
        ];
        table.row([workload.name].into_iter().chain(seconds.map(milliseconds)));
    }
    println!("{table}");

    let mut table =
        Table::new("`tobs path` among 100,000 walls: milliseconds", ["Family", "Process", "of it the route"]);
    for family in bench.args.growth.chosen() {
        let scene = SceneFile::write(family, WALLS)?;
        let [run] = bench.finish(&[scene.solve(bench, "auto")?])?;
        table.row([family.name.to_owned(), milliseconds(run.seconds), milliseconds(routing(&run)?)]);
    }
    println!("{table}");
    Ok(())
}

fn routing(run: &Run) -> Result<f64> {
    run.phase("solver time route")
}

/// All queries as a batch, and all their goals from a saved map of the first start: each without paths, and with.
fn on_grid(bench: &Bench, workload: &Workload) -> Result<[Run; 4]> {
    let (files, Trip { from, .. }) = (workload.save("timed")?, workload.trips.first().context("there are no queries")?);
    let map = files.map.with_extension("tobsmap");
    let mut build = bench.tobs()?;
    build.arg("map").arg(&files.map).arg("--obstacles").arg(&files.closures);
    build.args(["--from", &format!("{},{}", from.x, from.y), "-o"]).arg(&map);
    crate::shell::run(&mut build)?;

    let finish = |mut command: Command, with_paths: bool| {
        command.args(["--format", "json", "--threads", "1"]).args(with_paths.then_some("--path"));
        command
    };
    let batch = |with_paths: bool| -> Result<Command> {
        let mut command = bench.tobs()?;
        command.arg("batch").args([&files.map, &files.queries]).arg("--obstacles").arg(&files.closures).arg("--stats");
        Ok(finish(command, with_paths))
    };
    let query = |with_paths: bool| -> Result<Command> {
        let mut command = bench.tobs()?;
        command.arg("query").arg(&map).args(workload.trips.iter().map(|Trip { to, .. }| format!("{},{}", to.x, to.y)));
        Ok(finish(command, with_paths))
    };
    bench.finish(&[batch(false)?, batch(true)?, query(false)?, query(true)?])
}
