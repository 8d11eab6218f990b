//! The checks that a change must pass. `.ci/run` installs their tools and then runs them all.

use anyhow::{Result, bail};
use clap::ValueEnum;

use crate::shell::{self, cargo};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The steps to run [default: all]
    steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Step {
    /// rustfmt
    Format,
    /// clippy on all targets and features, with no warnings
    Clippy,
    /// rustdoc, with no warnings
    Docs,
    /// cargo test --workspace
    Test,
    /// The tests of the library again, with its optional features
    Features,
    /// Each criterion benchmark once, for the answers that it asserts
    Benches,
    /// The HTML page: its types and lints, and its tests in Chromium
    Browser,
    /// The Python package: ruff, mypy, stubtest, and pytest with the manual and the notebook
    Python,
    /// The snapshots of the public API
    Api,
    /// An install from the packages, and the README's example in a new crate
    Package,
    /// The conformance cases, where ../shared holds them
    Conformance,
}

/// Runs every step, even after one has failed, so that one run shows all that is wrong.
pub(crate) fn run(args: &Args) -> Result<()> {
    let steps = if args.steps.is_empty() { Step::value_variants() } else { &args.steps };
    let mut failed = Vec::new();
    for &step in steps {
        if let Err(error) = run_step(step) {
            eprintln!("error: {error:#}");
            failed.push(step);
        }
    }
    if !failed.is_empty() {
        bail!("these steps failed: {failed:?}");
    }
    Ok(())
}

fn run_step(step: Step) -> Result<()> {
    match step {
        Step::Format => shell::run(&mut cargo("fmt --all --check")),
        Step::Clippy => shell::run(&mut cargo("clippy --workspace --all-targets --all-features -- -D warnings")),
        Step::Docs => shell::run(cargo("doc --workspace --no-deps --all-features").env("RUSTDOCFLAGS", "-D warnings")),
        Step::Test => shell::run(&mut cargo("test --workspace")),
        Step::Features => shell::run(&mut cargo("test --package tobs --all-features --test library")),
        // With one package alone, its dependencies would have other features than in the tests, and be built again.
        Step::Benches => shell::run(&mut cargo("test --workspace --bench *")),
        Step::Browser => crate::browser::run(),
        Step::Python => crate::python::check(),
        Step::Api => crate::api::run(&Default::default()),
        Step::Package => crate::package::run(&Default::default()),
        Step::Conformance => crate::conformance::run(),
    }
}
