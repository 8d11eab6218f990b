//! Clock times and dates.

use tobs::Number;
use tobs_io::{Input, Reader, Time};
use tobs_testkit::{Rng, cases};

use crate::{assert_mentions, assert_refused};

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
        ("2026-12-21 08:00 CET", "not a time"),
        ("8:60", "not a time"),
        ("8:5", "not a time"),
        ("13:00 PM", "not a time"),
        ("08:00+01:00", "not a time"),
    ];
    for (text, cause) in cases {
        assert_refused(format!("x,y,appear\n0,0,{text}"), &["line 2", "appear", text, cause]);
    }
    assert_refused("x,y,appear,disappear\n0,0,22:00,6:00", &["line 2", "disappear at 06:00:00", "past midnight"]);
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
