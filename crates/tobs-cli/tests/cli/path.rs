use insta::assert_snapshot;

use crate::shell::{DOOR, Shell};

#[test]
fn every_format() {
    assert_snapshot!(Shell::new().with("door.json", DOOR).transcript(&[
        "tobs path door.json",
        "tobs path door.json --format json",
        "tobs path door.json --format csv",
        "tobs path door.json --format geojson",
    ]));
}

#[test]
fn flags_override_the_file() {
    assert_snapshot!(Shell::new().with("door.json", DOOR).transcript(&[
        "tobs path door.json --from -30,-1 --to '(-30, 4)' --depart -2.5 --speed 2",
        "tobs path - --robot 1,1 < door.json",
        "tobs path door.json --to 0,0",
    ]));
}

#[test]
fn a_value_with_a_space_needs_no_quotes() {
    let shell = Shell::new().with("door.csv", "x1,y1,x2,y2,disappear\n-99,2,99,2,2026-12-21 08:01\n");
    assert_eq!(
        shell.output("tobs path --from -1, -2 --to 3 4 --depart 2026-12-21 08:00 --robot 1 door.csv"),
        shell.output("tobs path --from -1,-2 --to 3,4 --depart '2026-12-21 08:00' --robot 1,1 door.csv"),
    );
}

#[test]
fn text_speaks_as_the_input_does() {
    let shell = Shell::new()
        .with("clock.csv", "id,x1,y1,x2,y2,appear,disappear\ngate,-99,2,99,2,8:00,8:01:30\n")
        .with("dates.csv", "x1,y1,x2,y2,appear,disappear\n-99,2,99,2,2026-12-21T08:00:00Z,2026-12-21T08:01:00Z\n")
        .with("hall.map", "height 2\nwidth 3\nmap\n.@.\n...\n");
    assert_snapshot!(shell.transcript(&[
        "tobs path clock.csv --from 0,0 --to 0,4 --depart 8:00",
        "tobs path dates.csv --from 0,0 --to 0,4 --depart 2026-12-21T08:00:00Z",
        "tobs path dates.csv --from 0,0 --to 0,4",
        "tobs path hall.map --from 0,0 --to 2,0",
    ]));
}

#[test]
fn an_unreachable_goal_is_explained() {
    let shell = Shell::new().with("rack.csv", "id,x1,y1,x2,y2,appear,disappear\nrack,4,-3,9,3,0:01,\n");
    assert_snapshot!(shell.transcript(&[
        "tobs path rack.csv --from 0,0 --to 5,0 --depart 8:00",
        "tobs path rack.csv --from 0,0 --to 5,0 --depart 8:00 --format json",
        "tobs path rack.csv --from 0,0 --to 5,0 --depart 8:00 --format csv",
        "tobs path rack.csv --from 0,0 --to 5,0 --stay",
    ]));
}

#[test]
fn an_answer_says_that_it_rests_on_a_cover() {
    let shell = Shell::new().with("ramp.json", r#"{"obstacles": [{"id": "ramp", "wall": [0, 0, 9, 9]}]}"#);
    assert_snapshot!(
        shell.transcript(&[
            "tobs path ramp.json --from 1,3 --to 3,1",
            "tobs path ramp.json --from 1,3 --to 3,1 --cover 1",
        ])
    );
}

#[test]
fn bad_input_names_the_place_and_the_remedy() {
    let shell = Shell::new()
        .with("door.json", DOOR)
        .with("rack.json", r#"{"bounds": [0, 0, 9, 9], "obstacles": [{"id": "rack", "box": [2, 2, 5, 5]}]}"#)
        .with("spill.json", r#"{"obstacles": [{"box": [2, 2, 5, 5], "risk": [[0, 1]]}]}"#);
    assert_snapshot!(shell.transcript(&[
        "tobs path missing.json",
        "tobs path rack.json",
        "tobs path rack.json --from 0,0",
        "tobs path rack.json --from 3,3 --to 0,0",
        "tobs path rack.json --from 0,0 --to 12,0",
        "tobs path examples/warehouse.json --solver wave",
        "tobs path spill.json --from 0,0 --to 9,9",
        "tobs path door.json --speed 0",
        "tobs path door.json --from 1,2,3",
        "tobs path door.json --robot 1,0",
    ]));
}

#[test]
fn every_solver_and_variant_gives_the_same_arrival() {
    let shell = Shell::new().with("door.json", DOOR);
    for flags in ["zone", "wave", "wave --variant naive", "wave --variant expanding"] {
        let answer = shell.output(&format!("tobs path door.json --format json --solver {flags}"));
        assert!(answer.contains(&format!(r#""solver": "{}", "arrival": 9,"#, &flags[..4])), "{answer}");
    }
}

#[test]
fn stats_go_to_standard_error() {
    let shell = Shell::new().with("door.json", DOOR);
    let ran = shell.run("tobs path door.json --solver wave --stats");
    assert_eq!(ran.stdout, shell.output("tobs path door.json --solver wave"));
    for name in ["wavelets", "events", "time reading", "time preparing", "time searching"] {
        assert!(ran.stderr.contains(name), "no {name} in {}", ran.stderr);
    }
}

#[test]
fn control_characters_in_ids_are_spelt_out() {
    let shell = Shell::new()
        .with("door.json", DOOR.replace("door 3", r"\u001b[2J\n\u009b\u202e"))
        .with("jobs.csv", "id,from_x,from_y,to_x,to_y\n\"\u{1b}[2J\n\u{9b}\u{202e}\",0,0,1,0\n")
        .with("rush.csv", "x,y,t\n0,0,0\n0,4,4\n");
    for command in
        ["path door.json", "batch door.json jobs.csv", "check door.json rush.csv", "path door.json --robot 9"]
    {
        let shown = shell.run(&format!("tobs {command} 2>&1")).stdout;
        assert!(shown.contains(r"\u{1b}[2J\n\u{9b}\u{202e}"), "{shown:?}");
    }
}

/// Two cells close in turn, so the robot must step to and fro until the third opens.
#[test]
fn a_path_with_a_million_turns_is_printed() {
    let scene = r#"{"robot": [1, 1], "bounds": [-0.5, -0.5, 2.5, 0.5], "start": [0, 0], "goal": [2, 0], "obstacles": [
        {"cells": [0, 0, 0, 0], "during": [[1, 1]], "repeat": {"every": 2, "until": 1000000}},
        {"cells": [1, 0, 1, 0], "during": [[2, 2]], "repeat": {"every": 2, "until": 1000001}},
        {"cells": [2, 0, 2, 0], "during": [[0, 1000001]]}]}"#;
    let directions = Shell::new().with("shuttle.json", scene).output("tobs path shuttle.json");
    assert!(directions.starts_with("(0, 0) to (2, 0): arrive at 1000002, distance 1000002, waited 0\n"));
    assert_eq!(directions.matches("go west 1 to (0, 0)").count(), 500_000);
}
