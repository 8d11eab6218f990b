//! The jobs of a fleet, and what can be wrong with them.

use std::path::Path;
use std::str::FromStr;

use tobs::Scene;
use tobs_fleet::{Error, Job};
use tobs_front::{Style, first_jobs, fleet_flag};
use tobs_io::{Input, Reader};

use super::threads::count;
use crate::failure::Failure;

/// The value of `--robots`.
#[derive(Clone, Copy)]
pub(crate) struct RobotCount(usize);

impl FromStr for RobotCount {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<RobotCount, &'static str> {
        count(text).map(RobotCount)
    }
}

/// The jobs in `file`, or only so many of the first.
pub(crate) fn read_jobs(
    file: &Path,
    first: Option<RobotCount>,
    scene: &Scene,
    reader: &mut Reader,
) -> Result<Vec<Job>, Failure> {
    let jobs = first_jobs(reader.jobs(Input::file(file), scene)?, first.map(|RobotCount(count)| count));
    let jobs = jobs.map_err(|refusal| Failure::input(format!("{}: {refusal}", name(file))))?;
    jobs.iter().try_for_each(|job| reader.require_departure(job.depart.or(scene.depart())))?;
    Ok(jobs)
}

/// `error` about the robots of `file`, with the flag that mends it.
pub(crate) fn fleet_failure(error: &Error, file: &Path, style: Style) -> Failure {
    if let Error::Stopped(cause) = error {
        return Failure::Stopped(*cause);
    }
    let (file, message) = (name(file), error.describe(|time| style.time(time)));
    // A robot that was read from a line of the file names it already.
    let place = if message.contains(&format!("({file}")) { String::new() } else { format!("{file}: ") };
    Failure::input(format!("{place}{message}{}", fleet_flag(error)))
}

fn name(file: &Path) -> String {
    if file == "-" { "standard input".to_owned() } else { file.display().to_string() }
}
