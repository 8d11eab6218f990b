//! How a saved map grows with the number of walls.

use std::fs;

use anyhow::{Result, ensure};
use tobs_testkit::families::Family;

use super::Bench;
use super::auto::arrival;
use super::growth::with_scene;
use super::table::{Table, megabytes, milliseconds, ratio};

/// What one map costs.
struct Costs {
    building: f64,
    bytes: u64,
    /// Opening it and asking about one point.
    asking: f64,
}

pub(super) fn run(bench: &Bench) -> Result<()> {
    let header = ["Family", "10,000: build ms", "file MB", "ask ms", "100,000: build ms", "file MB", "ask ms", "Steps"];
    let mut table = Table::new("`tobs map --solver wave` on one thread, and `tobs query` of one point", header);
    for family in bench.args.growth.chosen() {
        eprintln!("mapping {}", family.name);
        let small = measure(bench, family, 10_000)?;
        let large = if small.is_some() { measure(bench, family, 100_000)? } else { None };
        let cells = |costs: &Option<Costs>| match costs {
            Some(costs) => [milliseconds(costs.building), megabytes(costs.bytes), milliseconds(costs.asking)],
            None => [bench.too_slow(), String::new(), String::new()],
        };
        let steps = small.as_ref().zip(large.as_ref()).map_or(String::new(), |(small, large)| {
            let size = ratio(large.bytes as f64, small.bytes as f64);
            format!("{}, {size}, {}", ratio(large.building, small.building), ratio(large.asking, small.asking))
        });
        table.row([family.name.to_owned()].into_iter().chain(cells(&small)).chain(cells(&large)).chain([steps]));
    }
    println!("{table}");
    Ok(())
}

/// The costs of a map whose answer at the scene's goal is that of `tobs path`; `None` if it is too slow to build.
fn measure(bench: &Bench, family: &Family, walls: usize) -> Result<Option<Costs>> {
    let goal = family.case(walls, 7).query.goal;
    with_scene(family, walls, |scene| {
        let (file, mut build, mut ask, mut search) =
            (scene.with_extension("tobsmap"), bench.tobs()?, bench.tobs()?, bench.tobs()?);
        build.arg("map").arg(scene).args(["--solver", "wave", "--threads", "1", "-o"]).arg(&file);
        ask.arg("query").arg(&file).arg(format!("{},{}", goal.x, goal.y)).args(["--arrival-only", "--format", "json"]);
        search.arg("path").arg(scene).args(["--solver", "wave", "--format", "json"]);
        let Some(built) = bench.time(&build)? else { return Ok(None) };
        let (asked, bytes) = (bench.time(&ask)?, fs::metadata(&file)?.len());
        fs::remove_file(&file)?;
        let Some((asked, searched)) = asked.zip(bench.time(&search)?) else { return Ok(None) };
        let answers = [arrival(&asked.stdout), arrival(&searched.stdout)];
        ensure!(answers[0].is_some() && answers[0] == answers[1], "{} with {walls} walls: {answers:?}", family.name);
        Ok(Some(Costs { building: built.seconds, bytes, asking: asked.seconds }))
    })
}
