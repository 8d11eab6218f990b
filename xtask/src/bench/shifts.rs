//! One short trip in a schedule that runs all day, beside the same trip in that schedule cut to ten minutes.

use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tobs_testkit::Rng;
use tobs_testkit::grid::{Cell, Grid, Trip};

use super::Bench;
use super::table::{Table, megabytes, milliseconds, ratio};
use crate::shell;

const DAY: i64 = 86_400;
const NOON: i64 = DAY / 2;
const DEPARTURE: i64 = 30_000;
/// The departure and the ten minutes after it.
const CUT: RangeInclusive<i64> = DEPARTURE - 5..=DEPARTURE + 600;
const TRIP: Trip = Trip { from: Cell { x: 12, y: 22 }, to: Cell { x: 146, y: 37 } };

#[derive(clap::Args)]
#[group(id = "shifts")]
pub(super) struct Args {
    /// Add the trips in this file: lines `tobs ARGS` in pairs, first with the whole schedule and then with the cut one
    #[arg(long, value_name = "FILE")]
    trips: Option<PathBuf>,
}

/// The obstacles of a schedule as in a scene file, for the times given.
type Schedule = fn(&RangeInclusive<i64>) -> Vec<String>;

const SCHEDULES: [(&str, Schedule); 6] = [
    ("forklifts", forklifts),
    ("doors", doors),
    ("shuttles", shuttles),
    ("dock opens at noon", |times| [doors(times), fence(&format!(r#", "during": [[0, {NOON}]]"#))].concat()),
    ("gate opens at noon", |times| [doors(times), vec![gate()]].concat()),
    ("goal walled in", |times| [doors(times), fence("")].concat()),
];

pub(super) fn run(bench: &Bench) -> Result<()> {
    generated(bench)?;
    bench.args.shifts.trips.as_ref().map_or(Ok(()), |file| listed(bench, file))
}

fn generated(bench: &Bench) -> Result<()> {
    let header =
        ["Schedule", "Cut: ms", "MB", "A day: ms", "MB", "Time", "Memory", "Searching a day: ms", "ten days: ms"];
    let mut table = Table::new("One trip in a long schedule", header);
    let folder = shell::scratch("bench")?;
    let map = folder.join("aisles.map");
    fs::write(&map, aisles().map_text())?;
    for (name, schedule) in SCHEDULES {
        let command = |times: RangeInclusive<i64>| -> Result<Command> {
            let file = folder.join(format!("{}.{}.json", name.replace(' ', "-"), times.end()));
            fs::write(&file, format!(r#"{{"obstacles": [{}]}}"#, schedule(&times).join(",\n")))?;
            let (mut command, Trip { from, to }) = (bench.tobs()?, TRIP);
            command.arg("path").arg(&map).arg("--obstacles").arg(file).args(["--format", "csv", "--stats"]);
            command.args([format!("--from={},{}", from.x, from.y), format!("--to={},{}", to.x, to.y)]);
            command.arg(format!("--depart={DEPARTURE}"));
            Ok(command)
        };
        let [cut, day, days] = bench.finish(&[command(CUT)?, command(0..=DAY)?, command(0..=10 * DAY)?])?;
        ensure!(day.stdout == days.stdout, "among the {name}, a longer schedule changes the answer");
        table.row([
            name.to_owned(),
            milliseconds(cut.seconds),
            megabytes(cut.bytes),
            milliseconds(day.seconds),
            megabytes(day.bytes),
            ratio(day.seconds, cut.seconds),
            ratio(day.bytes as f64, cut.bytes as f64),
            milliseconds(day.phase("time searching")?),
            milliseconds(days.phase("time searching")?),
        ]);
    }
    println!("{table}");
    Ok(())
}

fn listed(bench: &Bench, file: &Path) -> Result<()> {
    let text = fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
    let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split_whitespace().skip(1).collect()).collect();
    ensure!(lines.len().is_multiple_of(2), "{} must hold its lines in pairs", file.display());
    let mut table = Table::new("The listed trips", ["Schedule", "Cut: ms", "MB", "Whole: ms", "MB", "Time", "Memory"]);
    for pair in lines.chunks(2) {
        let mut commands = [bench.tobs()?, bench.tobs()?];
        for (command, words) in commands.iter_mut().zip(pair) {
            command.args(words);
        }
        let [whole, cut] = bench.finish(&commands)?;
        // A trip is named after the file that the cut version replaces.
        let name = pair[0].iter().find(|word| !pair[1].contains(word)).map(PathBuf::from).unwrap_or_default();
        table.row([
            name.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            milliseconds(cut.seconds),
            megabytes(cut.bytes),
            milliseconds(whole.seconds),
            megabytes(whole.bytes),
            ratio(whole.seconds, cut.seconds),
            ratio(whole.bytes as f64, cut.bytes as f64),
        ]);
    }
    println!("{table}");
    Ok(())
}

/// Racks of 10 by 2 cells between aisles one cell wide, with an open area at each end.
fn aisles() -> Grid {
    Grid::from_fn(161, 63, |Cell { x, y }| !(26..135).contains(&x) || y % 3 == 1 || x % 11 == 3)
}

/// The `during` and `repeat` of something that is present in `windows` of each period of `times`.
fn repeating(windows: &[[i64; 2]], period: i64, times: &RangeInclusive<i64>) -> String {
    let skipped = (times.start() / period - 2).max(0) * period;
    let windows: Vec<[i64; 2]> = windows.iter().map(|window| window.map(|time| time + skipped)).collect();
    format!(r#""during": {windows:?}, "repeat": {{"every": {period}, "until": {}}}"#, times.end())
}

/// 200 cells in the aisles, each closed for a part of its own period.
fn doors(times: &RangeInclusive<i64>) -> Vec<String> {
    let rng = &mut Rng::new(1);
    let door = |_| {
        let (x, y, period) = (rng.range(26, 134), 1 + 3 * rng.range(0, 20), rng.range(40, 130));
        let closes = rng.range(0, period / 3);
        let windows = [[closes, closes + rng.range(10, period / 2)]];
        format!(r#"{{"cells": {:?}, {}}}"#, [x, y, x, y], repeating(&windows, period, times))
    };
    (0..200).map(door).collect()
}

/// 250 shuttles that go to and fro along eight cells, written as one repeat for each cell.
fn shuttles(times: &RangeInclusive<i64>) -> Vec<String> {
    let rng = &mut Rng::new(2);
    let shuttle = |_| {
        let (left, y, start) = (rng.range(26, 126), 1 + 3 * rng.range(0, 20), rng.range(0, 9));
        (0..8).map(move |step| {
            let windows = [start + step, start + 18 - step].map(|time| [time, time + 2]);
            format!(r#"{{"cells": {:?}, {}}}"#, [left + step, y, left + step, y], repeating(&windows, 30, times))
        })
    };
    (0..250).flat_map(shuttle).collect()
}

/// 20 tracks that drive round blocks of racks and pause once a lap, with every point written out.
fn forklifts(times: &RangeInclusive<i64>) -> Vec<String> {
    let rng = &mut Rng::new(3);
    let forklift = |_| {
        let (x, y) = (25 + 11 * rng.range(0, 7), 1 + 3 * rng.range(0, 14));
        let (width, depth, pause) = (11 * rng.range(1, 3), 3 * rng.range(1, 6), rng.range(5, 30));
        let period = 2 * (width + depth) + pause;
        let lap = [
            [x, y, 0],
            [x + width, y, width],
            [x + width, y + depth, width + depth],
            [x, y + depth, 2 * width + depth],
            [x, y, period - pause],
        ];
        let laps = times.start() / period..=times.end() / period + 1;
        let points: Vec<[i64; 3]> = laps.flat_map(|k| lap.map(|[x, y, time]| [x, y, time + k * period])).collect();
        format!(r#"{{"size": [1, 1], "track": {points:?}}}"#)
    };
    (0..20).map(forklift).collect()
}

/// The cells round the goal, each with the keys in `when`.
fn fence(when: &str) -> Vec<String> {
    let Cell { x, y } = TRIP.to;
    let sides =
        [[x - 1, y - 1, x + 1, y - 1], [x - 1, y + 1, x + 1, y + 1], [x - 1, y, x - 1, y], [x + 1, y, x + 1, y]];
    sides.map(|side| format!(r#"{{"cells": {side:?}{when}}}"#)).into()
}

/// A wall across the middle of the floor, with doors on both sides of it.
fn gate() -> String {
    format!(r#"{{"cells": [80, 0, 80, 62], "during": [[0, {NOON}]]}}"#)
}
