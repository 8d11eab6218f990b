//! Stops, several goals and deadlines, in `path`, `batch` and `stream`.

use insta::assert_snapshot;

use crate::shell::{DOOR, Shell};

/// A press over (10, 0) that a robot can just get under before 11, but not out of again.
const YARD: &str = r#"{"start": [0, 0], "goal": [0, 6], "bounds": [-9, -9, 20, 9], "obstacles": [
    {"id": "gate", "wall": [-9, 2, 20, 2], "during": [[0, 7]]},
    {"id": "press", "box": [8, -2, 12, 1.5], "during": [[11, 30], [60, null]]},
    {"id": "rack", "box": [4, 4, 8, 8]}]}"#;

const JOBS: &str = "\
id,from_x,from_y,via_x,via_y,dwell,via2_x,via2_y,to_x,to_y,arrive_by
plain,0,0,,,,,,0,6,
one stop,0,0,3,0,2,,,0,6,
two stops,0,0,3,0,2,3,3,0,6,100
in the rack,0,0,3,0,,5,5,0,6,
too late,0,0,,,,,,0,6,9
half a stop,0,0,3,,2,,,0,6,
";

fn shell() -> Shell {
    Shell::new().with("yard.json", YARD).with("door.json", DOOR).with("jobs.csv", JOBS)
}

#[test]
fn every_format_has_the_stops_and_the_departure() {
    let trip = "tobs path door.json --via 0,1 --via 0,2,3 --via 0,3,1.5 --to 9,9 --to 0,4 --arrive-by 20";
    let lines = ["text", "json", "csv", "geojson"].map(|format| format!("{trip} --format {format}"));
    assert_snapshot!(shell().transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn the_checker_accepts_a_trip_in_every_format() {
    for format in ["json", "csv", "geojson"] {
        let trip = format!("tobs path yard.json --via 1,0 --via 10,0,4 --via 3,2 --format {format}");
        assert_eq!(
            shell().output(&format!("{trip} > trip && tobs check yard.json trip")),
            "legal: from (0, 0) at 0 to (0, 6) at 51.5\n"
        );
    }
}

#[test]
fn directions_name_stops_dwells_and_waits() {
    assert_snapshot!(shell().transcript(&[
        "tobs path door.json --via 0,2,3",
        "tobs path door.json --via 0, 1, 2min --via '(0, 1)' --depart 8:00",
        "tobs path yard.json --to 10,0 --arrive-by 20",
        "tobs path door.json --via 0,3,60 --arrive-by 2026-12-21 8:00",
    ]));
}

#[test]
fn a_trip_that_fails_names_the_stop() {
    assert_snapshot!(shell().transcript(&[
        "tobs path yard.json --via 3,0 --via 5,5",
        "tobs path yard.json --via 10,0,40",
        "tobs path yard.json --via 10,0,1 --depart 48.5 --format json",
        "tobs path yard.json --via 3,0 --to 5,5 --to 6,6",
        "tobs path yard.json --via 3,0,10 --arrive-by 15",
        "tobs path yard.json --from 5,5 --arrive-by 15",
    ]));
}

#[test]
fn bad_trips_are_refused() {
    assert_snapshot!(shell().transcript(&[
        "tobs path yard.json --via 3",
        "tobs path yard.json --via 3,0,-1",
        "tobs path yard.json --via 3,0,2026-12-21T08:00",
        "tobs path yard.json --via 30,0",
        "tobs path yard.json --from 5,5 --via 3,0",
        "tobs path yard.json --depart 8:00 --arrive-by 2026-12-21T09:00",
        "tobs path door.json --via 3,0 --solver wave",
    ]));
}

#[test]
fn a_table_has_stops_and_deadlines() {
    assert_snapshot!(shell().transcript(&[
        "tobs batch yard.json jobs.csv",
        "tobs batch yard.json jobs.csv --format json",
        "head -3 jobs.csv | tobs batch yard.json - --format csv --path",
    ]));
}

#[test]
fn columns_that_are_not_understood_are_reported() {
    let table = |header: &str, row: &str| {
        format!("printf 'from_x,from_y,to_x,to_y,{header}\\n0,0,0,6,{row}\\n' | tobs batch yard.json -")
    };
    let lines = [
        table("Stop 2 X,Stop 2 Y,Stop 1 X,Stop 1 Y,dwell_2 (min),depart", "1,1,3,0,2,8:00"),
        table("deadline", "50"),
        table("deadline", "50") + " --column arrive_by=deadline",
        table("arrive_by", "46377.3541666665"),
        table("dwell", "5"),
        table("via1_x,via1_y,via2_x", "1,1,2"),
        table("via1_x,via1_y,stop1_x,stop1_y", "1,1,2,2"),
        table("via_x,via_y,dwell", ",,5"),
    ];
    assert_snapshot!(shell().transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn a_stream_answers_trips_in_the_scene_as_it_now_is() {
    let lines = r#"{"from": [0, 0], "via": [[3, 0, 2], {"x": 3, "y": 3}], "to": [[0, 6], [3, 9]], "arrive_by": 50}
{"add": {"id": "cart", "box": [2, -1, 4, 1], "during": [[30, 60]]}}
{"from": [0, 0], "via": [[3, 0, 2], {"x": 3, "y": 3}], "to": [[0, 6], [3, 9]], "arrive_by": 50}
{"from": [0, 0], "via": [[5, 5]], "to": [0, 6], "id": "rack"}
{"from": [0, 0], "via": [3, 0], "to": [0, 6]}
{"from": [0, 0], "via": [[3, 0, 1, 1]], "to": [0, 6]}
{"from": [0, 0], "via": [[3, 0]], "dwell": 5, "to": [0, 6]}
{"from": [0, 0], "to": [[0, 6], 7]}
{"from": [0, 0], "to": []}
{"from": [0, 0], "to": [0, 6], "deadline": 50}
"#;
    assert_snapshot!(shell().with("lines", lines).transcript(&["tobs stream yard.json < lines"]));
}
