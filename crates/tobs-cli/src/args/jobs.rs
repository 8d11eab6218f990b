//! The jobs of a fleet, and what can be wrong with them.

use std::path::Path;
use std::str::FromStr;

use tobs::Scene;
use tobs_fleet::{Error, Job, JobError};
use tobs_front::Style;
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
    let mut jobs = reader.jobs(Input::file(file), scene)?;
    let (found, wanted) = (jobs.len(), first.map_or(jobs.len(), |RobotCount(count)| count));
    if wanted > found {
        let cause = format!("--robots asks for {wanted} jobs, but the file has {found}");
        return Err(Failure::input(format!("{}: {cause}; lower it, or leave it out", name(file))));
    }
    jobs.truncate(wanted);
    jobs.iter().try_for_each(|job| reader.require_departure(job.depart.or(scene.depart())))?;
    Ok(jobs)
}

/// `error` about the robots of `file`, with the flag that mends it.
pub(crate) fn fleet_failure(error: &Error, file: &Path, style: Style) -> Failure {
    let remedy = match error {
        Error::Stopped(cause) => return Failure::Stopped(*cause),
        Error::Job(fault) => match **fault {
            JobError::Size { size, .. } if size == tobs::Size::default() => " (--robot W,H)",
            JobError::TooMany(_) => " (--robots N)",
            _ => "",
        },
        _ => "",
    };
    let (file, message) = (name(file), error.describe(|time| style.time(time)));
    // A robot that was read from a line of the file names it already.
    let place = if message.contains(&format!("({file}")) { String::new() } else { format!("{file}: ") };
    Failure::input(format!("{place}{message}{remedy}"))
}

fn name(file: &Path) -> String {
    if file == "-" { "standard input".to_owned() } else { file.display().to_string() }
}
