//! The property tests at length.

use anyhow::Result;

use crate::shell::{self, cargo};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only the tests whose names contain this
    filter: Option<String>,
    /// The number of scenes for each property test
    #[arg(long, default_value_t = 100_000)]
    cases: u64,
    /// A crate to test (repeatable)
    #[arg(short, long = "package", default_values = ["tobs-index", "tobs-timetable", "tobs-wave", "tobs-zone", "tobs-lattice", "tobs-map", "tobs-route", "tobs-mapf", "tobs", "tobs-fleet"])]
    packages: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut test = cargo("test --release --tests --no-fail-fast");
    test.args(args.packages.iter().flat_map(|name| ["--package", name])).args(&args.filter);
    shell::run(test.env("TOBS_CASES", args.cases.to_string()))
}
