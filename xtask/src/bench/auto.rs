//! `--solver auto` beside the two solvers that it chooses from.

use std::fs;

use anyhow::{Result, ensure};
use tobs_testkit::families;

use super::Bench;
use super::table::{Table, milliseconds, ratio};
use crate::shell;

const WALLS: usize = 100_000;

/// The zone search is quadratic on some families, and losing to the wavefront by this much is enough to know.
const PATIENCE: f64 = 10.0;

pub(super) fn run(bench: &Bench) -> Result<()> {
    let title = format!("One query among {WALLS} walls: milliseconds of preparing and searching");
    let mut table = Table::new(&title, ["Family", "wave", "zone", "auto", "auto over the better"]);
    for family in families::ALL {
        eprintln!("solving {}", family.name);
        let file = shell::scratch("bench")?.join(format!("{}.json", family.name));
        fs::write(&file, family.case(WALLS, 7).to_string())?;
        let solve = |solver: &str, limit: f64| {
            let flags = ["--solver", solver, "--time-limit", &limit.to_string(), "--format", "json", "--stats"];
            bench.time(bench.tobs()?.arg("path").arg(&file).args(flags))
        };
        let most = bench.args.limit as f64;
        let wave = solve("wave", most)?;
        let limit = wave.as_ref().map_or(most, |wave| most.min((PATIENCE * wave.seconds).ceil()));
        let runs = [wave, solve("zone", limit)?, solve("auto", limit)?];

        let arrivals: Vec<_> = runs.iter().flatten().map(|run| arrival(&run.stdout)).collect();
        ensure!(arrivals.iter().all(|&one| one.is_some() && one == arrivals[0]), "{}: {arrivals:?}", family.name);
        let [wave, zone, auto] = runs.map(|run| run.map(|run| run.solving_seconds()).transpose());
        let [wave, zone, auto] = [wave?, zone?, auto?];
        let better = wave.into_iter().chain(zone).reduce(f64::min);
        let times = [wave, zone, auto].map(|time| time.map_or(format!("over {limit} s"), milliseconds));
        let cost = auto.zip(better).map_or(String::new(), |(auto, better)| ratio(auto, better));
        table.row([family.name.to_owned()].into_iter().chain(times).chain([cost]));
    }
    println!("{table}");
    Ok(())
}

pub(super) fn arrival(answer: &str) -> Option<&str> {
    answer.split_once("\"arrival\": ")?.1.split(',').next()
}
