//! How a saved map grows with the number of walls.

use std::fs;
use std::process::Command;

use anyhow::Result;

use super::Bench;
use super::table::{Table, megabytes, milliseconds, ratio};
use super::walls::SceneFile;

pub(super) fn run(bench: &Bench) -> Result<()> {
    let header = ["Family", "10,000: build ms", "file MB", "ask ms", "100,000: build ms", "file MB", "ask ms", "Steps"];
    let mut table = Table::new("`tobs map --solver wave` on one thread, and `tobs query` of one point", header);
    for family in bench.args.growth.chosen() {
        eprintln!("mapping {}", family.name);
        let scenes = [SceneFile::write(family, 10_000)?, SceneFile::write(family, 100_000)?];
        let built = bench.finish(&[build(bench, &scenes[0])?, build(bench, &scenes[1])?])?;
        let asked = bench.finish(&[ask(bench, &scenes[0])?, ask(bench, &scenes[1])?])?;
        let (mut row, mut bytes) = (vec![family.name.to_owned()], [0; 2]);
        for (size, scene) in scenes.iter().enumerate() {
            let [searched] = bench.finish(&[scene.solve(bench, "auto")?])?;
            scene.agree([&asked[size], &searched])?;
            bytes[size] = fs::metadata(scene.map())?.len();
            row.extend([milliseconds(built[size].seconds), megabytes(bytes[size]), milliseconds(asked[size].seconds)]);
        }
        let [building, asking] = [built, asked].map(|[small, large]| ratio(large.seconds, small.seconds));
        row.push(format!("{building}, {}, {asking}", ratio(bytes[1] as f64, bytes[0] as f64)));
        table.row(row);
    }
    println!("{table}");
    Ok(())
}

fn build(bench: &Bench, scene: &SceneFile) -> Result<Command> {
    let mut command = bench.tobs()?;
    command.arg("map").arg(&scene.path).args(["--solver", "wave", "--threads", "1", "-o"]).arg(scene.map());
    Ok(command)
}

/// Opens the map, and asks about the scene's goal.
fn ask(bench: &Bench, scene: &SceneFile) -> Result<Command> {
    let (mut command, goal) = (bench.tobs()?, format!("{},{}", scene.goal.x, scene.goal.y));
    command.arg("query").arg(scene.map()).args([&goal, "--arrival-only", "--format", "json"]);
    Ok(command)
}
