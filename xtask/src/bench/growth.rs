//! How the wavefront's time and memory grow with the number of walls.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use tobs_testkit::families::{self, Family};

use super::Bench;
use super::auto::arrival;
use super::table::{Table, megabytes, milliseconds, ratio};
use crate::measure::{self, Run};
use crate::shell;

#[derive(clap::Args)]
#[group(id = "growth")]
pub(crate) struct Args {
    /// In `growth` and `map`, measure only this family of walls (repeatable)
    #[arg(long = "family", value_name = "NAME", value_parser = family_named)]
    families: Vec<Family>,
}

impl Args {
    pub(super) fn chosen(&self) -> &[Family] {
        if self.families.is_empty() { families::ALL } else { &self.families }
    }
}

fn family_named(name: &str) -> Result<Family> {
    let names: Vec<_> = families::ALL.iter().map(|family| family.name).collect();
    families::named(name).with_context(|| format!("the families are {}", names.join(", ")))
}

/// `narrowing` on each family, over two tenfold steps.
pub(super) fn sizes(bench: &Bench) -> Result<()> {
    let header =
        ["Family", "10,000: ms", "MB", "100,000: ms", "MB", "1,000,000: ms", "MB", "Time steps", "Memory steps"];
    let mut table = Table::new("`tobs path --solver wave` by number of walls, whole process", header);
    for family in bench.args.growth.chosen() {
        eprintln!("growing {}", family.name);
        let mut runs = Vec::new();
        for walls in [10_000, 100_000, 1_000_000] {
            let run = with_scene(family, walls, |file| solve(bench, file, "narrowing", 1 + walls as u32 / 200_000))?;
            runs.push(run.with_context(|| format!("{} with {walls} walls is too slow; raise --limit", family.name))?);
        }
        let costs = runs.iter().flat_map(|run| [milliseconds(run.seconds), megabytes(run.bytes)]);
        let steps = |of: fn(&Run) -> f64| {
            runs.windows(2).map(|pair| ratio(of(&pair[1]), of(&pair[0]))).collect::<Vec<_>>().join(", ")
        };
        let steps = [steps(|run| run.seconds), steps(|run| run.bytes as f64)];
        table.row([family.name.to_owned()].into_iter().chain(costs).chain(steps));
    }
    println!("{table}");
    Ok(())
}

/// The paper's three algorithms, at sizes that the slowest can bear.
pub(super) fn variants(bench: &Bench) -> Result<()> {
    const VARIANTS: [&str; 3] = ["naive", "expanding", "narrowing"];
    let header = ["Family", "Walls"].into_iter().chain(VARIANTS).chain(["expanding over narrowing"]);
    let mut table = Table::new("The three variants: milliseconds of preparing and searching", header);
    for (name, smallest) in [("comb", 250), ("staircase", 250), ("dense", 2000)] {
        eprintln!("comparing variants on {name}");
        for walls in [smallest, 2 * smallest, 4 * smallest] {
            let runs = with_scene(&family_named(name)?, walls, |file| {
                VARIANTS.iter().map(|variant| solve(bench, file, variant, 1)).collect::<Result<Vec<_>>>()
            })?;
            let arrivals: Vec<_> = runs.iter().flatten().map(|run| arrival(&run.stdout)).collect();
            ensure!(arrivals.iter().all(|&one| one.is_some() && one == arrivals[0]), "{name}: {arrivals:?}");
            let seconds = runs.iter().map(|run| run.as_ref().map(Run::solving_seconds).transpose());
            let seconds = seconds.collect::<Result<Vec<_>>>()?;
            let saving = seconds[1].zip(seconds[2]).map_or(String::new(), |(wide, narrow)| ratio(wide, narrow));
            let times = seconds.iter().map(|time| time.map_or(bench.too_slow(), milliseconds));
            table.row([name.to_owned(), walls.to_string()].into_iter().chain(times).chain([saving]));
        }
    }
    println!("{table}");
    Ok(())
}

/// Lends `work` a scene file, and removes it again: the largest take 100 MB.
pub(super) fn with_scene<T>(family: &Family, walls: usize, work: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
    let file = shell::scratch("bench")?.join(format!("{}-{walls}.json", family.name));
    fs::write(&file, family.case(walls, 7).to_string())?;
    let result = work(&file);
    fs::remove_file(file)?;
    result
}

/// The best run, which may take `patience` times the limit. It is repeated only if it is short.
fn solve(bench: &Bench, file: &Path, variant: &str, patience: u32) -> Result<Option<Run>> {
    let mut command = bench.tobs()?;
    command.arg("path").arg(file).args(["--solver", "wave", "--variant", variant, "--format", "json", "--stats"]);
    match patience {
        1 => bench.time(&command),
        _ => measure::once(&command, patience * std::time::Duration::from_secs(bench.args.limit)),
    }
}
