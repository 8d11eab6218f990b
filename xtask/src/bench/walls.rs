//! Scenes from the families of walls and of solids, as files.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use tobs_geom::Point;
use tobs_testkit::families::Family;

use super::Bench;
use crate::measure::Run;
use crate::shell;

/// It removes its file and its map again, since the largest take 100 MB.
pub(super) struct SceneFile {
    pub(super) path: PathBuf,
    pub(super) goal: Point,
}

impl SceneFile {
    pub(super) fn write(family: &Family, walls: usize) -> Result<SceneFile> {
        let case = family.case(walls, 7);
        SceneFile::of(&format!("{}-{walls}", family.name), &case.to_string(), case.query.goal)
    }

    pub(super) fn of(name: &str, text: &str, goal: Point) -> Result<SceneFile> {
        let path = shell::scratch("bench")?.join(format!("{name}.json"));
        fs::write(&path, text)?;
        Ok(SceneFile { path, goal })
    }

    /// Where its map is to be saved.
    pub(super) fn map(&self) -> PathBuf {
        self.path.with_extension("tobsmap")
    }

    /// `tobs path` for the scene's own query.
    pub(super) fn solve(&self, bench: &Bench, solver: &str) -> Result<Command> {
        let mut command = bench.tobs()?;
        command.arg("path").arg(&self.path).args(["--solver", solver, "--format", "json", "--stats"]);
        Ok(command)
    }

    /// Fails unless all `runs` printed the same arrival.
    pub(super) fn agree<'a>(&self, runs: impl IntoIterator<Item = &'a Run>) -> Result<()> {
        let arrival = |run: &'a Run| run.stdout.split_once("\"arrival\": ")?.1.split(',').next();
        let arrivals: Vec<_> = runs.into_iter().map(arrival).collect();
        let agree = arrivals.iter().all(|&one| one.is_some() && one == arrivals[0]);
        ensure!(agree, "the arrivals on {} differ: {arrivals:?}", self.path.display());
        Ok(())
    }
}

impl Drop for SceneFile {
    fn drop(&mut self) {
        for file in [&self.path, &self.map()] {
            fs::remove_file(file).ok();
        }
    }
}
