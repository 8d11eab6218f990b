//! Any bytes as queries, trips, jobs, points, a path, a plan, lines of a stream, a point, a stop and a time.
//! What is read is put to a planner.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use tobs::{Budget, Planner, Query, Trip};
use tobs_fleet::{FleetChecker, FleetPlanner, Job, Paths};
use tobs_io::{
    ColumnChoice, Format, Input, PathFile, PlanFormat, Reader, Record, Request, Time, parse_point, parse_stop,
    write_answer, write_plan,
};

static WAREHOUSE: LazyLock<Planner> = LazyLock::new(|| {
    let file = Input::bytes("warehouse", include_str!("../../examples/warehouse.json"));
    Planner::new(Reader::new().scene(file).unwrap()).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = || Input::bytes("file", bytes);
    let queries = Reader::new().queries(input(), WAREHOUSE.scene()).unwrap_or_default();
    queries.into_iter().filter_map(|row| row.value.ok()).take(2).for_each(ask);
    let trips = Reader::new().trips(input(), WAREHOUSE.scene()).map(|trips| trips.rows).unwrap_or_default();
    trips.into_iter().filter_map(|row| row.value.ok()).filter(|trip| !trip.is_plain()).take(2).for_each(drive);
    let points = Reader::new().points(input()).unwrap_or_default();
    points.into_iter().filter_map(|row| row.value.ok()).take(1).for_each(|goal| ask(Query::new((3, 3), goal)));
    if let Ok(path) = Reader::new().path(input()) {
        drop(WAREHOUSE.check(&path));
    }
    if let Ok(jobs) = Reader::new().jobs(input(), WAREHOUSE.scene()) {
        plan(&jobs[..jobs.len().min(3)]);
    }
    if let Ok(PathFile::Fleet(paths)) = Reader::new().paths(input()) {
        drop(FleetChecker::new(&hurried()).check(&paths));
    }
    let mut reader = Reader::new();
    for (line, number) in bytes.split(|&byte| byte == b'\n').zip(1..).take(3) {
        match reader.request(line, number) {
            Ok(Request::Ask(row)) => row.value.into_iter().for_each(ask),
            Ok(Request::Trip(row)) => row.value.into_iter().for_each(drive),
            Ok(Request::Add(obstacle)) => {
                let changed = hurried().with_obstacle(obstacle);
                drop(changed.and_then(|planner| planner.fastest(Query::new((3, 3), (33, 4)))));
            }
            Ok(_) => {}
            Err(error) => assert_eq!(error.line(), Some(number)),
        }
    }
    let text = String::from_utf8_lossy(bytes);
    drop((parse_point(&text), text.parse::<ColumnChoice>()));
    parse_stop(&text).into_iter().for_each(|stop| drive(Trip::new((3, 3), (33, 4)).via(stop.at, stop.dwell)));
    if let Ok(time) = text.parse::<Time>() {
        assert_eq!(time.to_string().parse::<Time>().unwrap().seconds(), time.seconds());
    }
});

fn hurried() -> Planner {
    WAREHOUSE.with_budget(Budget::unlimited().with_time_limit(Duration::from_millis(50)).with_memory_limit(64 << 20))
}

/// A plan, once written, must read back as a fleet.
fn plan(jobs: &[Job]) {
    let Ok(plan) = FleetPlanner::new(&hurried()).plan(jobs) else { return };
    let mut text = Vec::new();
    write_plan(&mut text, PlanFormat::Json, &plan).unwrap();
    let read = Reader::new().paths(Input::bytes("plan", text));
    assert!(matches!(read, Ok(PathFile::Fleet(paths)) if paths == Paths::from(&plan)), "{jobs:?}");
}

/// A trip must make its stops, and its path must be legal in every format.
fn drive(trip: Trip) {
    let Ok(answer) = WAREHOUSE.fastest_trip(&trip) else { return };
    let Some(path) = answer.path() else { return };
    let itinerary = path.itinerary();
    assert_eq!(itinerary.stops.len(), trip.stops().len());
    assert!(trip.deadline().is_none_or(|deadline| path.arrival() <= deadline));
    for format in [Format::Json, Format::Csv, Format::GeoJson] {
        let mut text = Vec::new();
        write_answer(&mut text, format, &Record::path("zone", path).with_itinerary(Some(&itinerary))).unwrap();
        let waypoints = Reader::new().path(Input::bytes("answer", text)).unwrap();
        assert!(!matches!(WAREHOUSE.check(&waypoints), Ok(Some(_))), "{trip:?}");
    }
}

/// The answer, once written, must read back as the same path.
fn ask(query: Query) {
    let Ok(answer) = WAREHOUSE.fastest(query) else { return };
    let Some(path) = answer.path() else { return };
    for format in [Format::Json, Format::Csv, Format::GeoJson] {
        let mut text = Vec::new();
        write_answer(&mut text, format, &Record::path("zone", path)).unwrap();
        assert_eq!(Reader::new().path(Input::bytes("answer", text)).unwrap(), path.waypoints());
    }
}
