//! How the wavefront's time and memory grow with the number of walls.

use anyhow::{Context, Result};
use tobs_testkit::families::{self, Family};

use super::Bench;
use super::table::{Table, megabytes, milliseconds, ratio};
use super::walls::SceneFile;
use crate::measure::Run;

#[derive(clap::Args)]
#[group(id = "growth")]
pub(crate) struct Args {
    /// In `growth`, `map`, `solids` and `solids-auto`, measure only this family (repeatable)
    #[arg(long = "family", value_name = "NAME", value_parser = known_name)]
    families: Vec<String>,
}

impl Args {
    pub(super) fn wants(&self, name: &str) -> bool {
        self.families.is_empty() || self.families.iter().any(|wanted| wanted == name)
    }

    pub(super) fn chosen(&self) -> impl Iterator<Item = &'static Family> {
        families::ALL.iter().filter(|family| self.wants(family.name))
    }
}

fn known_name(name: &str) -> Result<String> {
    let of_solids = families::solids::ALL.iter().map(|family| family.name);
    let names: Vec<_> = families::ALL.iter().map(|family| family.name).chain(of_solids).collect();
    names.contains(&name).then(|| name.to_owned()).with_context(|| format!("the families are {}", names.join(", ")))
}

/// `narrowing` on each family, over two tenfold steps.
pub(super) fn sizes(bench: &Bench) -> Result<()> {
    let header =
        ["Family", "10,000: ms", "MB", "100,000: ms", "MB", "1,000,000: ms", "MB", "Time steps", "Memory steps"];
    let mut table = Table::new("`tobs path --solver wave` by number of walls, whole process", header);
    for family in bench.args.growth.chosen() {
        eprintln!("growing {}", family.name);
        let [small, medium, large] = [10_000, 100_000, 1_000_000].map(|walls| SceneFile::write(family, walls));
        let (small, medium, large) = (small?, medium?, large?);
        let solve = |scene: &SceneFile| scene.solve(bench, "wave");
        let runs = bench.finish(&[solve(&small)?, solve(&medium)?, solve(&large)?])?;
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
            let scene = SceneFile::write(&families::named(name).context("no such family")?, walls)?;
            let mut commands = VARIANTS.iter().map(|_| scene.solve(bench, "wave")).collect::<Result<Vec<_>>>()?;
            for (command, variant) in commands.iter_mut().zip(VARIANTS) {
                command.args(["--variant", variant]);
            }
            let runs = bench.time(&commands)?;
            scene.agree(runs.iter().flatten())?;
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
