//! Lines of a stream.

use tobs::{Obstacle, Query, Source};
use tobs_io::{Format, Input, Reader, Record, Request, Row};

use super::assert_mentions;

#[track_caller]
fn question(reader: &mut Reader, line: &str) -> Row<Query> {
    match reader.request(line.as_bytes(), 7) {
        Ok(Request::Ask(row)) => row,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_line_adds_removes_or_asks() {
    let mut reader = Reader::new();
    let added = reader.request(br#"{"add": {"id": 3, "wall": [0, 2, 4, 2], "during": [["0:00", "0:01"]]}}"#, 5);
    let door = Obstacle::wall((0, 2), (4, 2)).during(0, 60).with_id("3");
    let door = door.with_source(Source::new("standard input").at_line(5));
    assert!(matches!(added, Ok(Request::Add(obstacle)) if obstacle == door));
    assert!(matches!(reader.request(b"\xef\xbb\xbf{\"remove\": 3}\r\n", 6), Ok(Request::Remove(id)) if id == "3"));

    let row = question(&mut reader, r#"{"from": [0, 0], "to": [1.5, 4], "depart": "0:02", "stay": true, "id": "a"}"#);
    assert_eq!(row.id.as_deref(), Some("a"));
    assert_eq!(row.value.unwrap(), Query::new((0, 0), (1.5, 4)).departing(120).staying(true));
    assert_eq!(question(&mut reader, r#"{"from": [0, 0], "to": [1, 4]}"#).value.unwrap(), Query::new((0, 0), (1, 4)));
}

#[test]
fn a_bad_line_is_refused_by_its_number() {
    for (line, word) in [
        (&br#"{"form": [0, 0], "to": [1, 1]}"#[..], "did you mean \"from\""),
        (br#"{"from": [0, 0]}"#, "\"to\" is missing"),
        (br#"{"add": {"id": "door", "wal": [0, 0, 1, 0]}}"#, "obstacle \"door\": unknown key"),
        (br#"{"add": {"wall": [0, 0, 1, 0]}, "remove": 1}"#, "a line to themselves"),
        (br#"{"remove": 1} {"remove": 2}"#, "not valid JSON"),
        (br#"{"remove": null}"#, "asks for nothing"),
        (br#"{"remove": [1]}"#, "found a list"),
        (b"{\"remove\": \"\xff\"}", "not UTF-8"),
        (b"[0, 0]", "not a JSON object"),
        (b" \n", "empty"),
    ] {
        assert_mentions(Reader::new().request(line, 41).unwrap_err(), &["standard input: line 41: ", word]);
    }
}

#[test]
fn a_bad_question_keeps_its_id_and_changes_nothing() {
    let mut reader = Reader::new();
    let row = question(&mut reader, r#"{"depart": "8:00", "from": [0, "x"], "to": [1, 1], "id": 12}"#);
    assert_eq!(row.id.as_deref(), Some("12"));
    assert_mentions(row.value.unwrap_err(), &["standard input: line 7: from: ", "not a number"]);
    assert!(reader.spelling().is_number());

    reader.scene(Input::bytes("hall.json", r#"{"depart": "2026-12-21 08:00"}"#)).unwrap();
    let mixed = reader.request(br#"{"from": [0, 0], "to": [1, 1], "depart": "8:00"}"#, 8);
    assert_mentions(mixed.unwrap_err(), &["clock time", "hall.json"]);
    assert_eq!((reader.files().count(), reader.take_request_warnings()), (0, Vec::new()));
}

#[test]
fn a_stopped_question_has_a_status_of_its_own() {
    let row = Record::stopped("zone", "the time limit was reached").to_row(Format::Json, false);
    assert_mentions(row, &[r#""status": "stopped""#, r#""reason": "the time limit was reached""#]);
}

#[test]
fn a_warning_is_raised_once_and_only_by_a_line_that_is_taken() {
    let mut reader = Reader::new();
    reader.scene(Input::bytes("hall.json", r#"{"depart": "2026-12-21 08:00"}"#)).unwrap();
    let line = |goal| format!(r#"{{"depart": "2026-12-21T08:00+01:00", "from": [0, 0], "to": {goal}}}"#);
    let counts = ["[1]", "[1, 1]", "[1, 1]"].map(|goal| {
        drop(reader.request(line(goal).as_bytes(), 1));
        reader.take_request_warnings().len()
    });
    assert_eq!(counts, [0, 1, 0]);
}
