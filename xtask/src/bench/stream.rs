//! What changes cost in `tobs stream`, and the memory of a stream that runs for long.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use tobs_testkit::Rng;
use tobs_testkit::grid::{Closure, Trip};

use super::Bench;
use super::table::{Table, megabytes, milliseconds, ratio};
use super::workload::{Files, Workload};
use crate::measure::Run;
use crate::shell;

/// How many of the queries are also asked of a fresh `tobs path`.
const FRESH: usize = 10;
const SHORT_STREAM: usize = 10_000;
const LONG_STREAM: usize = 1_000_000;

/// Rounds of a change and a query, beside the queries alone and beside a fresh process for each.
pub(super) fn changes(bench: &Bench) -> Result<()> {
    let header = ["Map", "Queries", "With closures", "Ratio", "A round with a box", "Fresh tobs path", "Ratio"];
    let mut table = Table::new("Changes in a stream: milliseconds", header);
    for workload in bench.args.grids.workloads()? {
        let (files, trips) = (workload.save("timed")?, &workload.trips);
        let closures = new_closures(&workload, trips.len());
        let rounds = |change: &dyn Fn(usize) -> String| {
            trips.iter().enumerate().map(|(round, trip)| change(round) + &ask(trip, 0)).collect::<String>()
        };
        // Two boxes come for each one that goes, so the floor differs in every round.
        let permanent = |round: usize| match round % 3 {
            2 => remove(round - 2),
            _ => add(round, &closures[round], None),
        };
        let mut commands = vec![
            stream(bench, &files, "queries", &rounds(&|_| String::new()))?,
            stream(bench, &files, "closures", &rounds(&|round| add(round, &closures[round], Some(0))))?,
            stream(bench, &files, "boxes", &rounds(&permanent))?,
        ];
        for trip in trips.iter().step_by(trips.len().div_ceil(FRESH)) {
            commands.push(path(bench, &files, trip)?);
        }
        let runs: Vec<Run> = bench.time(&commands)?.into_iter().flatten().collect();
        ensure!(runs.len() == commands.len(), super::OUT_OF_TIME);
        let (streams, fresh) = runs.split_at(3);
        for run in &streams[1..] {
            ensure!(accepted(run) == trips.len(), "on {}, the stream refused a change", workload.name);
        }
        let fresh = fresh.iter().map(|run| run.seconds).sum::<f64>() / fresh.len() as f64;
        let (alone, timed, round) = (streams[0].seconds, streams[1].seconds, streams[2].seconds / trips.len() as f64);
        let [a, b, c, d] = [alone, timed, round, fresh].map(milliseconds);
        table.row([workload.name, a, b, ratio(timed, alone), c, d, ratio(round, fresh)]);
    }
    println!("{table}");
    Ok(())
}

/// Peak memory after few and after many lines of adding, asking and removing, while time moves on.
pub(super) fn endurance(bench: &Bench) -> Result<()> {
    let (short, long) = (format!("{SHORT_STREAM} lines: MB"), format!("{LONG_STREAM} lines: MB"));
    let mut table = Table::new("The memory of a long stream", ["Map", &short, &long, "Ratio", "Lines a second"]);
    for workload in Workload::small() {
        let (files, closures) = (workload.save("timed")?, new_closures(&workload, 1000));
        let round = |round: usize| {
            // One change in ten is permanent.
            let later = (!round.is_multiple_of(10)).then_some(round);
            let trip = &workload.trips[round % workload.trips.len()];
            add(round, &closures[round % closures.len()], later) + &ask(trip, round) + &remove(round)
        };
        let lines = |count: usize| (0..count / 3).map(round).collect::<String>();
        let commands = [
            stream(bench, &files, "short", &lines(SHORT_STREAM))?,
            stream(bench, &files, "long", &lines(LONG_STREAM))?,
        ];
        let [short, long] = bench.finish(&commands)?;
        ensure!(accepted(&long) == LONG_STREAM / 3 * 2, "on {}, the stream refused a change", workload.name);
        let (growth, pace) = (ratio(long.bytes as f64, short.bytes as f64), LONG_STREAM as f64 / long.seconds);
        table.row([workload.name, megabytes(short.bytes), megabytes(long.bytes), growth, format!("{pace:.0}")]);
    }
    println!("{table}");
    Ok(())
}

/// `count` more closures like those of the workload.
fn new_closures(workload: &Workload, count: usize) -> Vec<Closure> {
    let horizon = workload.grid.closures.iter().map(|closure| closure.appear).max().unwrap_or(1);
    workload.without_closures().grid.with_closures(&mut Rng::new(4), count, horizon).closures
}

/// The line that adds `closure` so many steps `later`, or for ever.
fn add(id: usize, closure: &Closure, later: Option<usize>) -> String {
    let Closure { lo, hi, appear, disappear } = *closure;
    let window = later.map(|later| format!(r#", "during": [{:?}]"#, [appear, disappear].map(|t| t as usize + later)));
    let (cells, window) = ([lo.x, lo.y, hi.x, hi.y], window.unwrap_or_default());
    format!("{{\"add\": {{\"id\": \"new {id}\", \"cells\": {cells:?}{window}}}}}\n")
}

fn remove(id: usize) -> String {
    format!("{{\"remove\": \"new {id}\"}}\n")
}

fn ask(Trip { from, to }: &Trip, depart: usize) -> String {
    format!("{{\"from\": {:?}, \"to\": {:?}, \"depart\": {depart}}}\n", [from.x, from.y], [to.x, to.y])
}

/// The number of changes that the stream made.
fn accepted(run: &Run) -> usize {
    run.stdout.lines().filter(|line| *line == r#"{"status": "ok"}"#).count()
}

/// `tobs stream` on one thread, with `lines` as its input.
pub(super) fn stream(bench: &Bench, files: &Files, name: &str, lines: &str) -> Result<Command> {
    let input = shell::scratch("bench")?.join(format!("stream.{name}.jsonl"));
    fs::write(&input, lines)?;
    let mut command = Command::new("sh");
    command.args(["-c", r#"exec "$@" < "$0""#]).arg(input).arg(bench.tobs()?.get_program());
    command.arg("stream").arg(&files.map).arg("--obstacles").arg(&files.closures).args(["--threads", "1"]);
    Ok(command)
}

fn path(bench: &Bench, files: &Files, Trip { from, to }: &Trip) -> Result<Command> {
    let mut command = bench.tobs()?;
    command.arg("path").arg(&files.map).arg("--obstacles").arg(&files.closures).args(["--format", "json"]);
    command.args([format!("--from={},{}", from.x, from.y), format!("--to={},{}", to.x, to.y)]);
    Ok(command)
}
