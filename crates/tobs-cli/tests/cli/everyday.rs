//! Files and flags as people bring them, through the commands.

use tobs_testkit::packed::{Workbook, gzip};

use crate::shell::Shell;

/// A hall that a door across its middle can close. The trip takes 8, of which 4 lie behind the door.
fn hall() -> Shell {
    Shell::new().with("hall.json", r#"{"bounds": [0, 0, 10, 2], "start": [1, 1], "goal": [9, 1]}"#)
}

#[test]
fn columns_can_be_named_wherever_a_table_is_read() {
    let shell = hall()
        .with("doors.csv", "x1,y1,x2,y2,Beginn,Schluss\n5,0,5,2,0,30\n")
        .with("jobs.csv", "sx,sy,gx,gy,Abfahrt\n1,1,9,1,40\n")
        .with("path.csv", "x,y,Zeit\n1,1,26\n9,1,34\n")
        .with("points.csv", "Ost,Nord\n9,1\n");
    let scene = "hall.json --obstacles doors.csv --column appear=Beginn --column disappear=Schluss";
    let points = "--points points.csv --column x=Ost --column y=Nord";
    for (line, words) in [
        (format!("tobs path {scene}"), "arrive at 34"),
        (format!("tobs convert {scene}"), "[[0, 30]]"),
        (format!("tobs batch {scene} jobs.csv --column depart=Abfahrt"), "arrive at 48"),
        (format!("tobs check {scene} path.csv --column t=Zeit"), "legal: from"),
        (format!("tobs map {scene} -o a.map >log 2>&1; tobs query a.map {points}"), "at 34"),
    ] {
        assert!(shell.output(&line).contains(words), "{line}");
    }
    let unnamed = shell.run("tobs path hall.json --obstacles doors.csv");
    assert!(unnamed.exit == Some(1) && unnamed.stderr.contains("\"Beginn\" and \"Schluss\""), "{unnamed:?}");
}

#[test]
fn everyday_files_give_the_right_arrival() {
    let door = |times: &str| format!("x1,y1,x2,y2,appear,disappear\n5,0,5,2,{times}\n");
    let workbook = Workbook::default().with_sheet("Doors", &door("0.3333333333333333@1,0.3336805555555555@1"));
    let log = "id,x,y,t,width,height\nforklift,5,1,30,1,2\nforklift,5,1,0,1,2\n";
    for (file, depart, arrival) in [
        (door("22:00,06:00").into_bytes(), "23:00", "30:00:04"),
        (door("22:00,06:00").into_bytes(), "5:00", "06:00:04"),
        (door("8am,1pm").into_bytes(), "12:30 PM", "13:00:04"),
        (door("8am,1pm").into_bytes(), "2 pm", "14:00:08"),
        (door("20261221T120000Z,20261221T120030Z").into_bytes(), "2026-12-21 13:00 CET", "2026-12-21 13:00:34+01:00"),
        (workbook.bytes(), "8:00", "08:00:34"),
        (gzip(door("0,30")), "0", "34"),
        (log.into(), "0", "34.5"),
    ] {
        let text = hall().with("file", file).output(&format!("tobs path --obstacles file --depart {depart} hall.json"));
        assert!(text.contains(&format!(": arrive at {arrival},")), "{depart}: {text}");
    }
}

#[test]
fn text_rounds_times_and_json_does_not() {
    let shell = hall();
    let first_line = |flags: &str| {
        shell.output(&format!("tobs path hall.json {flags}")).lines().next().unwrap().replace("(1, 1) to (9, 1): ", "")
    };
    assert_eq!(first_line("--speed 3"), "arrive at 2.667, distance 8, waited 0");
    assert_eq!(first_line("--speed 3 --depart -5"), "arrive at -2.333, distance 8, waited 0");
    assert_eq!(first_line("--speed 30000"), "arrive at 0.000267, distance 8, waited 0");
    assert_eq!(first_line("--speed 3 --depart 7:59:57.3333"), "arrive at 08:00:00, distance 8, waited 0 s");
    assert!(first_line("--speed 3 --format json").contains("\"arrival\": 2.666666666667,"));
    let long_wait = hall().with("night.csv", "x1,y1,x2,y2,appear,disappear\n5,0,5,2,22:00,6:00\n");
    assert!(
        long_wait
            .output("tobs path hall.json --obstacles night.csv --depart 23:00")
            .contains("wait 6 h 59 min 56 s for")
    );
    assert!(shell.output("tobs path hall.json --speed 30000 --depart 5").ends_with("5.0003  arrive\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_unpacks_past_the_limit_is_refused_in_little_memory() {
    let ran =
        hall().with("huge.gz", gzip(vec![b' '; 1 << 20]).repeat(1025)).run("ulimit -v 300000; tobs convert huge.gz");
    assert!(ran.exit == Some(2) && ran.stderr.contains("1073741824 bytes"), "{ran:?}");
}
