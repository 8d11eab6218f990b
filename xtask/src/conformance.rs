//! Runs the release binary and the Python package over the conformance cases, which lie outside the repository.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::{python, shell};

/// The groups of cases for what tobs does today, but for `trips`, which has errata.
const GROUPS: [&str; 17] = [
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
    "fleets",
];

/// A case of `trips`, and the latest departure that it asks for.
struct Erratum {
    case: &'static str,
    depart: u32,
}

/// In these cases a box appears on the goal just as a robot that leaves at `depart` gets there, so the cases' own referee
/// rejects that path. The latest departure is one tick earlier.
const ERRATA: [Erratum; 12] = [
    Erratum { case: "deadline-174", depart: 16 },
    Erratum { case: "deadline-183", depart: 5 },
    Erratum { case: "deadline-185", depart: 3 },
    Erratum { case: "deadline-189", depart: 11 },
    Erratum { case: "deadline-191", depart: 8 },
    Erratum { case: "deadline-192", depart: 19 },
    Erratum { case: "deadline-202", depart: 18 },
    Erratum { case: "deadline-207", depart: 5 },
    Erratum { case: "deadline-222", depart: 10 },
    Erratum { case: "deadline-245", depart: 3 },
    Erratum { case: "deadline-254", depart: 16 },
    Erratum { case: "deadline-257", depart: 8 },
];

pub(crate) fn run() -> Result<()> {
    let cases = shell::root().join("../shared/conformance");
    if !cases.exists() {
        eprintln!("skipped: there are no conformance cases in ../shared");
        return Ok(());
    }
    let tobs = shell::release_tobs()?;
    let runner = || {
        let mut command = Command::new("python3");
        command.arg(cases.join("run")).arg("--tobs").arg(&tobs);
        command
    };
    let as_given = shell::run(runner().args(GROUPS));
    let trips = corrected_trips(&cases)?;
    let corrected = shell::run(runner().arg("trips").arg("--cases").arg(&trips));
    as_given.and(corrected).and(python::conform(&cases, &trips))
}

/// A folder with the trips of `cases`, and the [`ERRATA`] put right.
fn corrected_trips(cases: &Path) -> Result<PathBuf> {
    let correct = |line: &str| {
        let Some(Erratum { depart, .. }) =
            ERRATA.iter().find(|erratum| line.contains(&format!("\"{}\"", erratum.case)))
        else {
            return line.to_owned();
        };
        line.replace(&format!("\"depart\":{depart}}}"), &format!("\"depart\":{}.999999999}}", depart - 1))
    };
    let lines: Vec<String> = fs::read_to_string(cases.join("trips.jsonl"))?.lines().map(correct).collect();
    let folder = shell::scratch("conformance")?;
    fs::write(folder.join("trips.jsonl"), lines.join("\n"))?;
    Ok(folder)
}
