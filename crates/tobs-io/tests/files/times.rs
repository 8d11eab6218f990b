//! Clock times and dates.

use tobs::{Number, Obstacle, Scene};
use tobs_io::{Input, Reader, Time};
use tobs_testkit::{Rng, cases};

use crate::{assert_clean, assert_mentions, assert_obstacles, assert_refused, read_with, scene, warned};

#[test]
fn times_are_read_and_written_back_in_their_spelling() {
    let cases = [
        ("7.5", 7.5, "7.5"),
        ("1e-3", 0.001, "0.001"),
        ("8:00", 28_800.0, "08:00:00"),
        (" 08:01:30,25 ", 28_890.25, "08:01:30.25"),
        ("12:05 AM", 300.0, "00:05:00"),
        ("1:00pm", 46_800.0, "13:00:00"),
        ("25:30", 91_800.0, "25:30:00"),
        ("2026-12-21T08:00:00Z", 1_797_840_000.0, "2026-12-21T08:00:00Z"),
        ("2026-12-21 08:00", 1_797_840_000.0, "2026-12-21 08:00:00"),
        ("2026-12-21t13:30:00.5+0530", 1_797_840_000.5, "2026-12-21T13:30:00.5+05:30"),
        ("2026/12/20 23:00 -09", 1_797_840_000.0, "2026-12-20 23:00:00-09:00"),
        ("21.12.2026 8:00 UTC", 1_797_840_000.0, "2026-12-21 08:00:00Z"),
        ("12/21/2026 8:00 AM", 1_797_840_000.0, "2026-12-21 08:00:00"),
        ("21 Dec 2026 08:00", 1_797_840_000.0, "2026-12-21 08:00:00"),
        ("March 4, 1970, 00:00", 5_356_800.0, "1970-03-04 00:00:00"),
        ("01/01/1970 00:01", 60.0, "1970-01-01 00:01:00"),
        ("1969-12-31T23:59:59.5", -0.5, "1969-12-31T23:59:59.5"),
    ];
    for (text, seconds, shown) in cases {
        let time: Time = text.parse().unwrap();
        assert_eq!((time.seconds(), time.to_string().as_str()), (seconds.into(), shown), "{text}");
    }
}

#[test]
fn any_time_survives_any_spelling() {
    let mut rng = Rng::new(1);
    for _ in 0..cases(2000) {
        let sample: Time = rng.pick(&["8:00", "2026-12-21T08:00Z", "2026-12-21 08:00-03:30"]).parse().unwrap();
        let seconds = Number::from_picos(i128::from(rng.bits() as i64) << rng.range(0, 45) >> 25);
        assert_eq!(sample.spelling().show(seconds).parse::<Time>().unwrap().seconds(), seconds);
    }
}

#[test]
fn doubtful_times_are_refused_and_quoted() {
    let cases = [
        ("03/04/2026 08:00", "swapped"),
        ("03.04.2026", "swapped"),
        ("21/12/26 08:00", "four digits"),
        ("2026-02-29 08:00", "calendar"),
        ("2026-12-21", "without a time"),
        ("2026-12-21 25:00", "not a time"),
        ("2026-12-21 08:00 IST", "offset"),
        ("2026-12-21 08:00 Europe/Berlin", "offset"),
        ("8:60", "not a time"),
        ("8:5", "not a time"),
        ("13:00 PM", "not a time"),
        ("08:00+01:00", "not a time"),
    ];
    for (text, cause) in cases {
        assert_refused(format!("x,y,appear\n0,0,{text}"), &["line 2", "appear", text, cause]);
    }
    assert_refused("x,y,appear,disappear\n0,0,25:00,6:00", &["line 2", "disappear at 06:00:00", "swap"]);
    assert_refused("x,y,appear\n0,0,8:00\n0,0,2026-12-21 08:00", &["line 3", "is a date", "clock times"]);
}

#[test]
fn dates_need_a_departure_that_is_no_clock_time() {
    let mut reader = Reader::new();
    reader.require_departure(None).unwrap();
    reader.scene(Input::bytes("doors.csv", "x,y,appear\n0,0,2026-12-21T08:00Z")).unwrap();
    assert_mentions(reader.require_departure(None).unwrap_err(), &["doors.csv", "--depart"]);
    assert_mentions(reader.departure("8:00".parse().unwrap()).unwrap_err(), &["clock time", "doors.csv"]);
    let depart = reader.departure("2026-12-21T09:00+01:00".parse().unwrap()).unwrap();
    reader.require_departure(Some(depart)).unwrap();
    assert_eq!(reader.spelling().show(depart + 62.into()), "2026-12-21T09:01:02+01:00");
}

#[test]
fn a_dated_departure_after_all_plain_windows_is_warned_of() {
    // A spreadsheet's serial days, and the same window in Unix seconds.
    for (window, warnings) in [("46377.33,46377.34", 1), ("1797840000,1797840060", 0)] {
        let mut reader = Reader::new();
        let scene = reader.scene(Input::bytes("doors.csv", format!("x,y,appear,disappear\n0,0,{window}"))).unwrap();
        let scene = scene.with_depart(reader.departure("2026-12-21T08:00Z".parse().unwrap()).unwrap());
        assert_eq!(reader.warnings(&scene).len(), warnings);
    }
}

#[test]
fn times_are_read_as_people_and_programs_write_them() {
    let seconds = |text: &str| text.parse::<Time>().unwrap_or_else(|error| panic!("{error}")).seconds();
    let cases: [(f64, &[&str]); 6] = [
        (28_800.0, &["8am", "8 A.M.", "8h", "8 Uhr", "8:00h", "8:00\u{202f}AM", "PT8H", "480 min"]),
        (73_800.0, &["8.30pm", "20h30", "20.30 Uhr", "20h 30min", "20.5 h", "20,5 hours"]),
        (43_200.0, &["noon", "12pm"]),
        (0.25, &["250ms", "0.25 s", "PT0.25S"]),
        (90_000.0, &["P1DT1H", "1d 1h"]),
        (
            1_797_854_400.0,
            &[
                "20261221T120000Z",
                "20261221T1300+0100",
                "20261221_120000",
                "20261221 12:00",
                "2026-12-21T130000+01:00",
                "21.12.2026 12.00",
                "2026-12-21 1pm CET",
                "2026-12-21 07:00 EST",
                "2026-12-21 13:00 UTC+1",
                "2026-12-21T13:00:00+01:00[Europe/Berlin]",
                "2026-12-21 13:00:00 +0100 CET",
                "Mon, 21 Dec 2026 12:00:00 GMT",
                "Mon Dec 21 12:00:00 2026",
                "Mon Dec 21 13:00:00 CET 2026",
                "Mon Dec 21 2026 13:00:00 GMT+0100 (Central European Standard Time)",
                "Monday, December 21st, 2026 at noon",
            ],
        ),
    ];
    for (expected, texts) in cases {
        texts.iter().for_each(|text| assert_eq!(seconds(text), expected.into(), "{text}"));
    }
    for text in [
        "13pm",
        "0am",
        "8.3am",
        "P1M",
        "PT",
        "1,500 ms",
        "5 apples",
        "8:00-9:00",
        "2026-12-21 8",
        "2026-12-21 8:00-9am",
    ] {
        assert!(text.parse::<Time>().is_err(), "{text}");
    }
}

fn cell() -> Obstacle {
    Obstacle::cells((0, 0), (0, 0))
}

#[test]
fn a_window_over_midnight_holds_on_both_nights() {
    const HOUR: i32 = 3600;
    let night = || cell().during(22 * HOUR, 30 * HOUR);
    let both = || cell().during(-2 * HOUR, 6 * HOUR).during(22 * HOUR, 30 * HOUR);
    assert_clean("x,y,appear,disappear\n0,0,22:00,6am", [both()]);
    assert_clean("obstacles: [{cells: [0, 0, 0, 0], during: [['22:00', '06:00']]}]", [both()]);
    assert_clean("x,y,appear,disappear\n0,0,22:00,0:00", [cell().during(22 * HOUR, 24 * HOUR)]);
    assert_clean("x,y,appear,disappear\n0,0,22:00,30:00", [night()]);
    let repeated = |cells: &str| format!("x,y,appear,disappear,every,until\n0,0,{cells}");
    assert_clean(repeated("22:00,6:00,24:00,72:00"), [both().repeating(24 * HOUR, 72 * HOUR)]);
    assert_clean(repeated("22:00,6:00,48:00,72:00"), [night().repeating(48 * HOUR, 72 * HOUR)]);
    assert_clean(
        repeated("22:00,23:00,2:00,6:00"),
        [cell().during(22 * HOUR, 23 * HOUR).repeating(2 * HOUR, 30 * HOUR)],
    );
}

#[test]
fn the_other_dates_of_a_file_tell_day_from_month() {
    const DAY: i32 = 86_400;
    assert_clean("x,y,appear,disappear\n0,0,02.01.1970 0:00,21.01.1970 0:00", [cell().during(DAY, 20 * DAY)]);
    assert_clean("x,y,appear,disappear\n0,0,1/2/1970 0:00,1/21/1970 0:00", [cell().during(DAY, 20 * DAY)]);
    let yaml = "depart: 02/01/1970 0:00\nobstacles: [{cells: [0, 0, 0, 0], during: [[null, 21/01/1970 0:00]]}]";
    assert_eq!(scene(yaml).depart(), Some(DAY.into()));
    for others in ["13/01/1970 0:00\n0,0,01/13/1970 0:00", "13.01.1970 0:00"] {
        assert_refused(format!("x,y,appear\n0,0,02/01/1970 0:00\n0,0,{others}"), &["line 2", "02/01/1970", "swapped"]);
    }
    let mut reader = Reader::new();
    reader.scene(Input::bytes("first", yaml)).unwrap();
    assert!(reader.scene(Input::bytes("second", "depart: 02/01/1970 0:00")).is_err());
}

#[test]
fn a_date_may_stand_in_a_column_of_its_own() {
    const DAY: i32 = 86_400;
    let apart =
        "x,y,Start date,Start time,End date,End time\n0,0,1970-01-02,0:01,03.01.1970,0:02\n0,0,13.01.1970,0:00,,";
    assert_clean(apart, [cell().during(DAY + 60, 2 * DAY + 120), cell().during(12 * DAY, f64::INFINITY)]);
    assert_clean("x,y,start_date,end_date\n0,0,1970-01-01 0:01,1970-01-02 0:00", [cell().during(60, DAY)]);
    let one_day = "x,y,date,appear,disappear\n0,0,1970-01-02,23:00,23:59\n";
    let late = |day: i32, until: i32| cell().during(day * DAY + 82_800, day * DAY + until);
    assert_clean(format!("{one_day}0,0,19700103,23:00,0:01"), [late(1, 86_340), late(2, 86_460)]);
    assert_clean(one_day, [late(0, 86_340)]);
    let dated = Reader::new().with_departure("1970-01-02 22:00".parse().unwrap());
    assert_obstacles(&read_with(dated, one_day).0, [late(1, 86_340)]);
    assert_refused("x,y,start date,start\n0,0,1970-01-02,8:00\n0,0,1970-01-02,8", &["line 3", "no clock time"]);
    assert_mentions(warned("x,y,date,appear\n0,0,1970-01-02,8\n0,0,1970-01-03,8"), &["\"date\" is not read"]);
    assert_mentions(warned("x,y,day,appear\n0,0,Monday,8:00"), &["\"day\""]);
}

#[test]
fn words_for_no_value_leave_an_end_open() {
    assert_clean("x,y,appear,disappear\n0,0,NA,never\n0,0,-,None\n0,0,always,∞", [cell(), cell(), cell()]);
    assert_refused("x,y,appear\n0,0,never", &["line 2", "never"]);
}

/// The warnings about a trip that leaves at `depart`, among one obstacle with these two ends.
fn warnings_for(ends: &str, depart: Option<&str>) -> String {
    let mut reader = Reader::new();
    let mut scene = reader.scene(Input::bytes("doors", format!("x,y,appear,disappear\n0,0,{ends}"))).unwrap();
    if let Some(depart) = depart {
        scene = scene.with_depart(reader.departure(depart.parse().unwrap()).unwrap());
    }
    reader.warnings(&scene.with_start((1, 1))).iter().map(ToString::to_string).collect()
}

#[test]
fn a_departure_that_does_not_fit_the_schedule_is_warned_of() {
    let (date, noon) = ("2026-12-21 12:00,2026-12-21 12:01", Some("2026-12-21T12:00Z"));
    let cases: [(&str, Option<&str>, &[&str]); 14] = [
        ("8:00,9:00", None, &["no departure", "00:00:00", "--depart"]),
        ("22:00,6:00", None, &["no departure"]),
        ("8:00,9:00", Some("8"), &["write 8:00"]),
        ("8:00,9:00", Some("830"), &["00:13:50", "8:30"]),
        ("0:30,1:00", Some("23:00"), &["far after", "25:30"]),
        ("8,9", Some("8:30"), &["look like hours"]),
        ("46377.3333333333,46377.375", None, &["spreadsheet's days"]),
        ("8,9:00", Some("8:30"), &["write 8:00"]),
        ("1797854400,1797854430", None, &["Unix seconds", "--depart"]),
        ("1797854400000,1797854430000", noon, &["far before", "milliseconds"]),
        ("1797854400000,1797854430000", Some("1797854400000"), &["milliseconds", "speed"]),
        (date, Some("2025-12-21 12:00"), &["far before", "2026-12-21 12:00:00"]),
        (date, Some("0"), &["far before"]),
        (date, Some("2026-12-21T12:00+01:00"), &["\"doors\" has no offset", "+01:00"]),
    ];
    for (ends, depart, words) in cases {
        assert_mentions(warnings_for(ends, depart), words);
    }
    for (ends, depart) in [
        ("0,7", Some("5000")),
        ("3000,4000", None),
        ("46377.123456789,46378", None),
        ("0:00,0:30", None),
        ("8:00,9:00", Some("6:00")),
        ("8:00,9:00", Some("17:00")),
        ("22:00,6:00", Some("5:00")),
        (date, noon),
        ("2026-01-01 00:00,", noon),
        ("2026-12-21T13:00+01:00,2026-12-21T12:01Z", noon),
    ] {
        assert_eq!(warnings_for(ends, depart), "", "{ends} {depart:?}");
    }
}

#[test]
fn queries_and_paths_bring_their_own_departures() {
    let count = |read: fn(&mut Reader, &Scene)| {
        let mut reader = Reader::new();
        let scene =
            reader.scene(Input::bytes("doors", "x,y,appear,disappear\n0,0,8:00,9:00")).unwrap().with_start((1, 1));
        read(&mut reader, &scene);
        reader.warnings(&scene).len()
    };
    assert_eq!(
        count(|reader, scene| drop(reader.queries(Input::bytes("a", "sx,sy,gx,gy,depart\n1,1,2,2,8:00"), scene))),
        0
    );
    assert_eq!(count(|reader, scene| drop(reader.queries(Input::bytes("a", "sx,sy,gx,gy\n1,1,2,2"), scene))), 1);
    assert_eq!(count(|reader, _| drop(reader.path(Input::bytes("a", "x,y,t\n1,1,28800")))), 0);
}

#[test]
fn a_file_that_fits_the_departure_does_not_hide_one_that_does_not() {
    let mut reader = Reader::new();
    let mut scene = reader.scene(Input::bytes("doors", "x,y,appear\n0,0,2026-12-21T08:00Z")).unwrap();
    reader.add_obstacles(&mut scene, Input::bytes("log", "x,y,appear\n0,0,1797854400000")).unwrap();
    let scene = scene.with_depart(reader.departure("2026-12-21T12:00Z".parse().unwrap()).unwrap());
    assert_mentions(&reader.warnings(&scene)[0], &["log: ", "milliseconds"]);
}
