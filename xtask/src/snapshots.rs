//! The tests that compare output with a stored copy: insta snapshots, and the commands that the docs show.

use anyhow::Result;

use crate::shell::{self, cargo};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Write today's output over the stored copies; review the change with `git diff`
    #[arg(long)]
    update: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mode = if args.update { "always" } else { "no" };
    shell::run(cargo("test --tests --package tobs-cli --package tobs-io --package tobs-plot").env("INSTA_UPDATE", mode))
}
