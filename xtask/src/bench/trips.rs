//! What stops, several goals and a deadline cost, beside the plain queries that they are made of.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use tobs_testkit::Rng;

use super::Bench;
use super::stream::stream;
use super::table::{Table, figure, ratio};
use super::workload::{Files, Workload};
use crate::measure::Run;

const STOPS: [usize; 2] = [1, 4];
const DWELL: u32 = 10;
const GOALS: usize = 10;
/// The legs in each measurement. A trip to the nearest of many goals is short, so there are more of those.
const LEGS: usize = 400;
const SHORT_LEGS: usize = 2000;
/// A deadline is this long after the earliest arrival.
const SLACK: f64 = 100.0;

/// The time of `tobs stream` for its lines alone, without reading and preparing the scene.
pub(super) fn run(bench: &Bench) -> Result<()> {
    let stops = STOPS.map(|count| format!("Stops: {count} (at most {}×)", 2 * (count + 1)));
    let others = [format!("Goals: {GOALS} (2×)"), "Deadline (3×)".to_owned()];
    let header = ["Map".to_owned(), "A leg: µs".to_owned()].into_iter().chain(stops).chain(others);
    let mut table = Table::new("A trip, over its average leg alone", header);
    for workload in bench.args.grids.workloads()? {
        let race = Race { bench, files: workload.save("timed")?, workload: &workload };
        let (places, rng) = (race.places(), &mut Rng::new(5));
        let mut place = || places[rng.range(0, places.len() as i64 - 1) as usize].clone();
        let mut costs = Vec::new();
        for count in STOPS {
            let trip = |_| {
                let via: Vec<Value> = (0..count).map(|_| place()).map(|at| json!([at[0], at[1], DWELL])).collect();
                json!({"from": place(), "via": via, "to": place()})
            };
            costs.push(race.compare((0..LEGS / (count + 1)).map(trip).collect())?);
        }
        let trip = |_| json!({"from": place(), "to": Vec::from_iter((0..GOALS).map(|_| place()))});
        costs.push(race.compare((0..SHORT_LEGS).map(trip).collect())?);
        costs.push(race.compare(race.with_deadlines()?)?);
        let ratios = costs.iter().map(|cost| ratio(cost.trip, cost.leg));
        table.row([workload.name.clone(), figure(costs[0].leg * 1e6)].into_iter().chain(ratios));
    }
    println!("{table}");
    Ok(())
}

/// The mean seconds for a trip, and for one of its legs when that is asked by itself.
struct Cost {
    trip: f64,
    leg: f64,
}

/// A trip that can be made, and the row that answers it.
struct Answered {
    trip: Value,
    row: Value,
}

struct Race<'a> {
    bench: &'a Bench,
    workload: &'a Workload,
    files: Files,
}

impl Race<'_> {
    /// The ends of the workload's queries.
    fn places(&self) -> Vec<Value> {
        self.workload.trips.iter().flat_map(|trip| [trip.from, trip.to]).map(|at| json!([at.x, at.y])).collect()
    }

    /// The workload's queries, each with a deadline.
    fn with_deadlines(&self) -> Result<Vec<Value>> {
        let queries = self.places().chunks(2).map(|ends| json!({"from": ends[0], "to": ends[1]})).collect();
        let with_deadline = |Answered { mut trip, row }| {
            trip["arrive_by"] = json!(row["arrival"].as_f64().context("a row has no arrival")? + SLACK);
            Ok(trip)
        };
        self.answer(queries)?.into_iter().map(with_deadline).collect()
    }

    /// Times those of `trips` that can be made, and their legs, each leaving when it does in its trip.
    fn compare(&self, trips: Vec<Value>) -> Result<Cost> {
        let answered = self.answer(trips)?;
        let trips: Vec<Value> = answered.iter().map(|answered| answered.trip.clone()).collect();
        let legs: Vec<Value> = answered.iter().flat_map(Answered::legs).collect();
        let [whole, apart] = self.bench.finish(&[self.command("trips", &trips)?, self.command("legs", &legs)?])?;
        let last_legs = rows(&apart)?.into_iter().skip(legs.len() / trips.len() - 1).step_by(legs.len() / trips.len());
        let agree = last_legs.zip(&answered).all(|(leg, Answered { row, .. })| leg["arrival"] == row["arrival"]);
        ensure!(agree, "on {}, a trip does not end when its last leg does", self.workload.name);
        // Where the lattice answers plain queries, the first trip has the zone search prepared.
        let late_preparation = |run: &Run| run.phase("solver time prepare").unwrap_or(0.0);
        let mean = |run: &Run, count: usize| {
            run.phase("time answering").map(|all| (all - late_preparation(run)) / count as f64)
        };
        Ok(Cost { trip: mean(&whole, trips.len())?, leg: mean(&apart, legs.len())? })
    }

    fn answer(&self, trips: Vec<Value>) -> Result<Vec<Answered>> {
        let output = self.command("trips", &trips)?.output().context("cannot run tobs")?;
        let rows =
            serde_json::Deserializer::from_slice(&output.stdout).into_iter().collect::<Result<Vec<Value>, _>>()?;
        let mut answered: Vec<_> = trips.into_iter().zip(rows).map(|(trip, row)| Answered { trip, row }).collect();
        answered.retain(|answered| answered.row["status"] == "ok");
        ensure!(!answered.is_empty(), "on {}, no trip can be made", self.workload.name);
        Ok(answered)
    }

    fn command(&self, name: &str, lines: &[Value]) -> Result<Command> {
        let lines: String = lines.iter().map(|line| format!("{line}\n")).collect();
        let mut command = stream(self.bench, &self.files, name, &lines)?;
        command.arg("--stats");
        Ok(command)
    }
}

impl Answered {
    fn legs(&self) -> Vec<Value> {
        let (mut from, mut depart, mut legs) = (self.trip["from"].clone(), &self.row["depart"], Vec::new());
        for stop in self.row["stops"].as_array().into_iter().flatten() {
            let at = json!([stop["x"], stop["y"]]);
            legs.push(json!({"from": from, "to": at, "depart": depart}));
            (from, depart) = (at, &stop["until"]);
        }
        legs.push(json!({"from": from, "to": self.row["goal"], "depart": depart}));
        legs
    }
}

fn rows(run: &Run) -> Result<Vec<Value>> {
    Ok(run.stdout.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}
