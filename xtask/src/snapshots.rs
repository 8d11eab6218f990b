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
    // Naming packages instead would change the dependencies' features, and build them all again.
    shell::run(cargo("test --workspace --test cli --test files --test plot").env("INSTA_UPDATE", mode))
}
