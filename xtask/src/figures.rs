//! Draws `docs/figures` again. A test of tobs-plot holds the figures, and fails when a stored one is stale.

use anyhow::Result;

use crate::shell::{self, cargo};

pub(crate) fn run() -> Result<()> {
    shell::run(cargo("test --workspace --test plot figures_are_up_to_date").env("INSTA_UPDATE", "always"))
}
