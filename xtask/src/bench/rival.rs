//! The planners that tobs is raced against, and the answers of both sides.

use std::env;
use std::ffi::OsString;
use std::process::Command;
use std::str::FromStr;

use anyhow::{Context, Error, Result};
use clap::ValueEnum;

use super::workload::Files;
use crate::baseline::Planner;

/// tobs asks for huge pages for its heap. With this, glibc does so for a rival.
const HUGE_PAGES: &str = "glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=0x1000000:glibc.malloc.top_pad=0x1000000";

/// A program that speaks the protocol: a built-in baseline or a peer.
#[derive(Clone)]
pub(super) struct Rival {
    pub(super) name: String,
    program: OsString,
    arguments: Vec<String>,
}

impl Rival {
    pub(super) fn baseline(planner: Planner) -> Result<Rival> {
        let name = match planner {
            Planner::Sipp => "SIPP",
            Planner::SpaceTime => "Space-time A*",
            Planner::VertexGrid => "Vertex Dijkstra",
        };
        let value = planner.to_possible_value().context("every baseline has a name")?;
        let arguments = vec!["baseline".to_owned(), value.get_name().to_owned()];
        Ok(Rival { name: name.to_owned(), program: env::current_exe()?.into(), arguments })
    }

    pub(super) fn command(&self, files: &Files) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).args([&files.map, &files.closures, &files.queries]);
        command.env("GLIBC_TUNABLES", HUGE_PAGES);
        command
    }
}

impl FromStr for Rival {
    type Err = Error;

    /// `NAME=COMMAND`, or a command that is its own name. No shell runs it, since that would be timed too.
    fn from_str(text: &str) -> Result<Rival> {
        let (name, command) = text.split_once('=').unwrap_or((text, text));
        let mut words = command.split_whitespace().map(str::to_owned);
        let program = words.next().context("expected NAME=COMMAND")?.into();
        Ok(Rival { name: name.to_owned(), program, arguments: words.collect() })
    }
}

/// The arrival for each query; `None` where there is none.
#[derive(PartialEq, Eq)]
pub(super) struct Answers(Vec<Option<u64>>);

impl Answers {
    /// From a rival: one number a line.
    pub(super) fn from_lines(text: &str) -> Result<Answers> {
        let arrival = |line: &str| line.trim().parse::<i64>().with_context(|| format!("{line:?} is not an arrival"));
        text.lines().map(|line| Ok(arrival(line)?.try_into().ok())).collect::<Result<_>>().map(Answers)
    }

    /// From `tobs batch --format csv`.
    pub(super) fn from_csv(text: &str) -> Result<Answers> {
        let mut rows = text.lines().map(|row| row.split(','));
        let column = rows.next().and_then(|mut header| header.position(|name| name == "arrival"));
        let column = column.context("tobs printed no arrival column")?;
        Ok(Answers(rows.map(|mut row| row.nth(column)?.parse().ok()).collect()))
    }

    /// How many answers differ or are missing.
    pub(super) fn differences(&self, other: &Answers) -> usize {
        self.0.iter().zip(&other.0).filter(|(a, b)| a != b).count() + self.0.len().abs_diff(other.0.len())
    }
}
