//! Runs the release binary over the conformance cases, which lie outside the repository.

use std::process::Command;

use anyhow::Result;

use crate::shell;

/// The groups of cases for what tobs does today.
const GROUPS: [&str; 16] = [
    "path",
    "stay",
    "grids",
    "check",
    "variants",
    "map",
    "files",
    "shifts",
    "calendars",
    "changes",
    "everyday",
    "routes",
    "boxes",
    "polygons",
    "timed-polygons",
    "traffic",
];

pub(crate) fn run() -> Result<()> {
    let cases = shell::root().join("../shared/conformance");
    if !cases.exists() {
        eprintln!("skipped: there are no conformance cases in ../shared");
        return Ok(());
    }
    let tobs = shell::release_tobs()?;
    shell::run(Command::new("python3").arg(cases.join("run")).arg("--tobs").arg(tobs).args(GROUPS))
}
