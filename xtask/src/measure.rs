//! The time and peak memory of a whole process.
//!
//! Linux starts a child's peak memory at its parent's, so each command is run by a fresh, small copy of xtask.

use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{self, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use crate::shell;

/// What a process cost and wrote.
pub(crate) struct Run {
    /// Wall time from its start to its end.
    pub(crate) seconds: f64,
    /// Its peak resident memory.
    pub(crate) bytes: u64,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    /// The seconds that `tobs --stats` spent on preparing and searching: all but reading and writing files.
    pub(crate) fn solving_seconds(&self) -> Result<f64> {
        Ok(self.phase("time preparing")? + self.phase("time searching")?)
    }

    /// The sum of the counts that `tobs --stats` printed under names with this ending.
    pub(crate) fn count(&self, ending: &str) -> u64 {
        let counts =
            self.stderr.lines().filter_map(|line| line.split_once(' ')).filter(|(name, _)| name.ends_with(ending));
        counts.filter_map(|(_, count)| count.trim().parse::<u64>().ok()).sum()
    }

    /// The seconds that `tobs --stats` printed under this name.
    pub(crate) fn phase(&self, name: &str) -> Result<f64> {
        let line = self.stderr.lines().find_map(|line| line.strip_prefix(name));
        let seconds = line.and_then(|line| line.strip_suffix(" s")?.trim().parse::<f64>().ok());
        seconds.with_context(|| format!("--stats printed no {name}"))
    }
}

/// Runs `command` once, with its environment. `None` if it was stopped at `limit`; an error if it fails.
///
/// Exit 1 with output is no failure, since that is how `tobs path` answers "unreachable"; exit 3 counts as stopped.
fn once(command: &Command, limit: Duration) -> Result<Option<Run>> {
    // Files, not pipes, so that the process never waits for its reader.
    let folder = shell::scratch(&format!("measure-{}", process::id()))?;
    let [report, stdout, stderr] = ["report", "stdout", "stderr"].map(|name| folder.join(name));
    let mut runner = Command::new(env::current_exe()?);
    runner.arg("measure").arg(limit.as_secs_f64().to_string()).arg(&report).arg("--");
    runner.arg(command.get_program()).args(command.get_args());
    runner.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    runner.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?).status()?;
    let [report, stdout, stderr] = [report, stdout, stderr].map(|file| fs::read_to_string(file).unwrap_or_default());
    fs::remove_dir_all(folder)?;
    let figures: Vec<f64> = report.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    match figures[..] {
        [seconds, _, exit] if seconds >= limit.as_secs_f64() || exit == 3.0 => Ok(None),
        [seconds, bytes, exit] if exit == 0.0 || exit == 1.0 && !stdout.is_empty() => {
            Ok(Some(Run { seconds, bytes: bytes as u64, stdout, stderr }))
        }
        _ => bail!("`{}` failed: {}", shell::spelled(command), stderr.trim()),
    }
}

/// The median run of each command; `None` for one that was stopped at `limit`.
///
/// They take turns, so that a slow spell of the machine falls on all alike. The best run would favour short commands.
pub(crate) fn medians(rounds: u32, commands: &[&Command], limit: Duration) -> Result<Vec<Option<Run>>> {
    ensure!(rounds > 0, "at least one run is needed");
    let mut all: Vec<Option<Vec<Run>>> = commands.iter().map(|_| Some(Vec::new())).collect();
    for _ in 0..rounds {
        for (command, entry) in commands.iter().zip(&mut all) {
            let Some(runs) = entry else { continue };
            match once(command, limit)? {
                Some(run) => runs.push(run),
                None => *entry = None,
            }
        }
    }
    let median = |mut runs: Vec<Run>| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.swap_remove(runs.len() / 2)
    };
    Ok(all.into_iter().map(|runs| runs.map(median)).collect())
}

#[derive(clap::Args)]
pub(crate) struct Args {
    limit: f64,
    report: PathBuf,
    #[arg(required = true)]
    command: Vec<OsString>,
}

/// The small copy's part: runs the command, and reports its seconds, bytes and exit.
#[cfg(unix)]
pub(crate) fn run(args: &Args) -> Result<()> {
    use std::thread;
    use std::time::Instant;

    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    let started = Instant::now();
    let mut child = Command::new(&args.command[0]).args(&args.command[1..]).spawn().context("cannot start it")?;
    let (id, limit) = (Pid::from_raw(child.id() as i32), Duration::from_secs_f64(args.limit));
    thread::spawn(move || {
        thread::sleep(limit);
        kill(id, Signal::SIGKILL)
    });
    let exit = child.wait()?.code().unwrap_or(-1);
    let seconds = started.elapsed().as_secs_f64();
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    let bytes = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() * unit;
    Ok(fs::write(&args.report, format!("{seconds} {bytes} {exit}"))?)
}

#[cfg(not(unix))]
pub(crate) fn run(_: &Args) -> Result<()> {
    bail!("measuring a process needs a Unix system")
}
