//! `--solver auto` beside the two solvers that it chooses from.

use anyhow::Result;
use tobs_testkit::families;

use super::Bench;
use super::table::{Table, milliseconds, ratio};
use super::walls::SceneFile;
use crate::measure::Run;

const WALLS: usize = 100_000;

pub(super) fn run(bench: &Bench) -> Result<()> {
    let title = format!("One query among {WALLS} walls: milliseconds of preparing and searching");
    let mut table = Table::new(&title, ["Family", "wave", "zone", "auto", "auto over the better"]);
    for family in families::ALL {
        eprintln!("solving {}", family.name);
        let scene = SceneFile::write(family, WALLS)?;
        let solve = |solver| scene.solve(bench, solver);
        let runs = bench.time(&[solve("wave")?, solve("zone")?, solve("auto")?])?;
        scene.agree(runs.iter().flatten())?;
        let seconds = |index: usize| runs[index].as_ref().map(Run::solving_seconds).transpose();
        let [wave, zone, auto] = [seconds(0)?, seconds(1)?, seconds(2)?];
        let better = wave.into_iter().chain(zone).reduce(f64::min);
        let times = [wave, zone, auto].map(|time| time.map_or(bench.too_slow(), milliseconds));
        let cost = auto.zip(better).map_or(String::new(), |(auto, better)| ratio(auto, better));
        table.row([family.name.to_owned()].into_iter().chain(times).chain([cost]));
    }
    println!("{table}");
    Ok(())
}
