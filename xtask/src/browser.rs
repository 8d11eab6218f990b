//! The checks of the page that `tobs plot` writes. They need Node and Chromium; building tobs does not.

use std::process::Command;

use anyhow::Result;

use crate::shell::{self, cargo};

/// Type-checks and lints the page's script, then uses the page in headless Chromium.
pub(crate) fn run() -> Result<()> {
    shell::run(&mut npm("ci --no-audit --no-fund --ignore-scripts"))?;
    shell::run(&mut npm("run lint"))?;
    // This builds the binary as the tests have it, so after them it costs nothing.
    shell::run(&mut cargo("test --workspace --no-run --test cli"))?;
    shell::run(npm("test").env("TOBS", shell::target()?.join("debug/tobs")))
}

fn npm(words: &str) -> Command {
    let mut command = Command::new("npm");
    command.args(words.split_whitespace()).current_dir(shell::root().join("crates/tobs-plot/page"));
    command
}
