use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use insta::assert_snapshot;

use crate::limits::runaway;
use crate::shell::{DOOR, Shell};

const ASK: &str = r#"{"from": [0, 0], "to": [0, 4]}"#;

#[test]
fn every_line_gets_one_reply_and_a_bad_one_changes_nothing() {
    let lines = [
        ASK,
        r#"{"add": {"id": "shutter", "wall": [-30, 3, 30, 3], "during": [[0, 12]]}}"#,
        r#"{"id": "after", "from": [0, 0], "to": [0, 4]}"#,
        r#"{"add": {"id": "shutter", "box": [5, 5, 6, 6]}}"#,
        r#"{"add": {"id": "ramp", "wall": [0, 0, 9, 9]}}"#,
        r#"{"add": {"wall": [5, 5, 5, 6], "during": [[9, 10]], "repeat": {"every": 2, "until": 5}}}"#,
        r#"{"remove": "door 4"}"#,
        r#"{"form": [0, 0], "to": [0, 4]}"#,
        "",
        r#"{"add": {"id": "rack", "box": [-1, -3, 1, -1]}}"#,
        r#"{"from": [0, -2], "to": [0, 4]}"#,
        r#"{"from": [0, 0], "to": [0, -2], "depart": 5, "stay": true}"#,
        r#"{"remove": "shutter"}"#,
        r#"{"remove": "door 3"}"#,
        ASK,
    ];
    let shell = Shell::new().with("door.json", DOOR).with("lines.jsonl", lines.join("\r\n"));
    assert_snapshot!(shell.transcript(&[
        "tobs stream door.json < lines.jsonl",
        "head -1 lines.jsonl | tobs stream door.json --path",
        "tobs stream - < door.json",
    ]));
}

#[test]
fn each_reply_comes_before_the_next_line_is_sent() {
    let shell = Shell::new().with("door.json", DOOR);
    let mut child =
        shell.command("exec tobs stream door.json").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut replies) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (line, part) in [(ASK, r#""arrival": 9,"#), (r#"{"remove": "door 3"}"#, "ok"), (ASK, r#""arrival": 4,"#)] {
        writeln!(input, "{line}").unwrap();
        assert!(replies.next().unwrap().unwrap().contains(part), "{line}");
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_line_that_is_too_long_is_invalid_and_is_not_held_whole() {
    let shell = Shell::new().with("door.json", DOOR).with("ask", ASK);
    let replies =
        shell.output("(head -c 200000000 /dev/zero; echo; cat ask) | tobs stream door.json --memory-limit 60M");
    let replies: Vec<&str> = replies.lines().collect();
    assert!(
        matches!(replies[..], [long, answer] if long.contains("line 1: the line is longer than 16 MiB") && answer.contains("9"))
    );
}

#[test]
fn a_line_that_runs_out_of_time_or_memory_is_stopped_and_the_stream_goes_on() {
    let lines = [r#"{"from": [0, 0], "to": [9, 0]}"#, r#"{"from": [0, 0], "to": [1, 1]}"#];
    let shell = runaway().with("lines", [lines, lines].concat().join("\n"));
    for (limit, flag) in [("--time-limit 0.5", "--time-limit"), ("--memory-limit 30M", "--memory-limit")] {
        let replies = shell.output(&format!("tobs stream runaway.json {limit} < lines"));
        let is_stopped: Vec<bool> =
            replies.lines().map(|line| line.contains(r#""status": "stopped""#) && line.contains(flag)).collect();
        assert_eq!(is_stopped, [true, false, true, false], "{replies}");
    }
}

#[test]
fn a_stream_that_runs_all_day_stays_within_a_small_memory_limit() {
    let doors = (1..9).map(|x| {
        format!(r#"{{"wall": [{x}, 0, {x}, 8], "during": [[0, 3]], "repeat": {{"every": 1{x}, "until": 1e8}}}}"#)
    });
    let scene = format!(r#"{{"bounds": [0, 0, 9, 9], "obstacles": [{}]}}"#, doors.collect::<Vec<_>>().join(","));
    let ask = |time: u32| format!(r#"{{"from": [0, 0], "to": [9, 0], "depart": {time}}}"#);
    let change = |at: u32| {
        format!("{{\"add\": {{\"id\": \"{at}\", \"box\": [4, 4, 5, 5]}}}}\n{}\n{{\"remove\": \"{at}\"}}", ask(0))
    };
    let lines: Vec<String> = (0..3000).map(|at| ask(1000 * at)).chain((0..3000).map(change)).collect();
    let shell = Shell::new().with("hall.json", scene).with("lines", lines.join("\n"));
    let replies = shell.output("tobs stream hall.json --memory-limit 15M < lines");
    assert_eq!(replies.lines().filter(|line| line.starts_with(r#"{"status": "ok""#)).count(), 12_000);
}
