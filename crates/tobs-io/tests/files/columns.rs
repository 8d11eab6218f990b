//! The names of columns and properties: usual ones, chosen ones, units, and those that go unread.

use tobs::{Obstacle, Query, Scene};
use tobs_io::{ColumnChoice, Input, Reader};

use crate::{assert_clean, assert_mentions, assert_obstacles, assert_refused, read_with, scene, warned, warnings};

fn door() -> Obstacle {
    Obstacle::wall((5, 0), (5, 2))
}

fn choosing(choices: &[&str]) -> Reader {
    Reader::new().with_columns(choices.iter().map(|choice| choice.parse().unwrap()))
}

fn feature(properties: &str) -> String {
    let line = r#"{"type": "LineString", "coordinates": [[5, 0], [5, 2]]}"#;
    format!(r#"{{"type": "Feature", "geometry": {line}, "properties": {{{properties}}}}}"#)
}

#[test]
fn corners_go_by_their_usual_names() {
    for header in [
        "x_min,y_min,x_max,y_max",
        "MinX,MinY,MaxX,MaxY",
        "x,y,x2,y2",
        "x0,y0,x1,y1",
        "left,bottom,right,top",
        "Start X [m],Start Y [m],End X [m],End Y [m]",
        "x (start),y (start),x (end),y (end)",
        "x1_m,y1_m,x2_m,y2_m",
    ] {
        assert_clean(format!("{header}\n5,0,6,2\n"), [Obstacle::rect((5, 0), (6, 2))]);
    }
    assert_clean("row,col\n1,2\n", [Obstacle::cells((2, 1), (2, 1))]);
}

#[test]
fn a_size_needs_a_corner_or_a_centre() {
    let expected = || [Obstacle::rect((5, 0), (6, 2))];
    assert_clean("x1,y1,width,height\n5,0,1,2\n", expected());
    assert_clean("cx,cy,w,h\n5.5,1,1,2\n", expected());
    assert_clean("x1,y1,w,h,kind\n5,0,1,2,cells\n", [Obstacle::cells((5, 0), (5, 1))]);
    assert_clean("x,y,width,height\n5,0,1,1\n", [Obstacle::cells((5, 0), (5, 0))]);
    assert_refused("x,y,width,height\n5,0,1,2\n", &["line 2", "width", "corner or the centre", "--column x1=x"]);
    assert_refused("x1,y1,w,h\n5,0,-1,2\n", &["line 2", "less than 0"]);
    let (read, warnings) = read_with(choosing(&["x1=x", "y1=y"]), "x,y,width,height\n5,0,1,2\n");
    assert_obstacles(&read, expected());
    assert_eq!(warnings, "");
}

#[test]
fn times_go_by_the_same_names_in_tables_and_geojson() {
    for [first, second, value] in [
        ["Closed from", "Closed until", "30"],
        ["start", "end", "30"],
        ["startTime", "endTime", "30"],
        ["t_start", "t_end", "30"],
        ["valid_from", "valid_to", "30"],
        ["appears at", "disappears at", "30"],
        ["since", "until", "30"],
        ["t1", "t2", "30"],
        ["appear (s)", "Duration in s", "28"],
        ["start", "duration", "28"],
    ] {
        assert_clean(format!("x1,y1,x2,y2,{first},{second}\n5,0,5,2,2,{value}\n"), [door().during(2, 30)]);
        assert_clean(feature(&format!(r#""{second}": {value}, "{first}": 2"#)), [door().during(2, 30)]);
    }
    assert_clean("x1,y1,x2,y2,t0,t1\n5,0,5,2,2,30\n", [door().during(2, 30)]);
    assert_clean("x,y,t,duration\n1,1,2,28\n", [Obstacle::cells((1, 1), (1, 1)).during(2, 30)]);
    assert_clean("x1,y1,x2,y2,disappear,duration\n5,0,5,2,30,28\n", [door().during(2, 30)]);
    assert_clean("x1,y1,x2,y2,during\n5,0,5,2,\"[[2, 30]]\"\n", [door().during(2, 30)]);
}

#[test]
fn repeats_are_read_and_not_expanded() {
    let expected = || [door().during(0, 14).repeating(20, 1e15)];
    assert_clean("x1,y1,x2,y2,appear,disappear,every,until\n5,0,5,2,0,14,20,1e15\n", expected());
    assert_clean("x1,y1,x2,y2,start,duration,period,repeat until\n5,0,5,2,0,14,20,1e15\n", expected());
    assert_clean(feature(r#""during": [[0, 14]], "repeat": {"every": 20, "until": 1e15}"#), expected());
    assert_clean(feature(r#""during": "[[0, 14]]", "repeat": "{\"every\": 20, \"until\": 1e15}""#), expected());
    assert_clean(feature(r#""start": 0, "end": 14, "every": 20, "until": 1e15"#), expected());
    let once = || door().during(0, 14);
    assert_clean("x1,y1,x2,y2,appear,disappear,every,until\n5,0,5,2,0,14,,\n5,0,5,2,0,14,0,0\n", [once(), once()]);
    assert_refused("x,y,appear,disappear,every\n5,0,0,14,20\n", &["line 2", "until"]);
}

#[test]
fn a_duration_needs_a_beginning_and_must_agree_with_an_end() {
    assert_refused("x,y,duration\n1,1,5\n", &["line 2", "duration", "no beginning"]);
    assert_refused("x,y,appear,duration\n1,1,0,-5\n", &["line 2", "negative"]);
    assert_mentions(warned("x,y,appear,disappear,duration\n1,1,0,10,30\n"), &["duration 30", "not read"]);
    assert_eq!(warned("x,y,appear,disappear,duration\n1,1,8:00,8:20,0.33\n"), "");
}

#[test]
fn a_name_counts_only_if_the_values_bear_it_out() {
    assert_clean("x1,y1,x2,y2,from,to\n5,0,5,2,Hall,Lab\n", [door()]);
    assert_clean(feature(r#""from": "Hall""#), [door().with_meta(r#"{"from": "Hall"}"#)]);
    let (read, warnings) = read_with(Reader::new(), "x1,y1,x2,y2,from,to\n5,0,5,2,0,30\n");
    assert_obstacles(&read, [door().during(0, 30)]);
    assert_mentions(
        warnings,
        &["\"from\" is read as appear", "\"to\" is read as disappear", "--column \"appear=from\""],
    );
}

#[test]
fn the_own_name_wins_and_its_rival_is_named() {
    for file in ["x1,y1,x2,y2,start,appear\n5,0,5,2,9,2\n".to_owned(), feature(r#""start": 9, "appear": 2"#)] {
        let (read, warnings) = read_with(Reader::new(), file);
        assert_eq!(read.obstacles()[0].windows().unwrap()[0].appear(), Some(2.into()));
        assert_mentions(warnings, &["\"start\" is not read"]);
    }
}

#[test]
fn what_could_have_been_a_time_or_a_size_is_named_once() {
    let about = |header: &str, cells: &str| warned(format!("x1,y1,x2,y2,{header}\n5,0,5,2,{cells}\n6,0,6,2,{cells}\n"));
    let warning = about("Beginn,Schluss", "0,30");
    assert_mentions(&warning, &["line 1", "\"Beginn\" and \"Schluss\"", "permanent", "--column", "tobs convert"]);
    assert_eq!(warning.lines().count(), 1);
    assert_mentions(about("open,close", "30,60"), &["\"open\" and \"close\"", "permanent"]);
    assert_mentions(about("appear,Ende", "8:00,9:00"), &["\"Ende\"", "never disappear"]);
    assert_mentions(about("appear,disappear,appear2,disappear2", "0,1,2,3"), &["\"appear2\" and \"disappear2\""]);
    assert_mentions(about("Apear,dissapear", ","), &["\"Apear\"", "did you mean \"appear\" and \"disappear\""]);
    assert_mentions(about("gesperrt", "von 8:00 bis 9:00"), &["\"gesperrt\""]);
    assert_mentions(about("days,thickness", "Mon-Fri,0.2"), &["\"days\" and \"thickness\""]);
    assert_mentions(about("appear,disappear,period", "0,1,5"), &["\"period\""]);
    assert_mentions(about("Time zone,time index,vx", "CET,3,1"), &["\"Time zone\", \"time index\" and \"vx\""]);
    assert_mentions(about("note,", "a,30"), &["column 6 has no title"]);
    assert_mentions(about("type", "cells"), &["line 2", "read as wall", "--column kind="]);
    assert_eq!(
        about("remarks,floor,area (m2),Door no.,created_at,owner,spare,type", "since 8:00,2,9,3,2026-01-01,Ann,,wall"),
        ""
    );
    assert_eq!(warned(",x,y\n0,1,1\n"), "");
}

#[test]
fn unread_properties_are_named_once() {
    let features = [feature(r#""Beginn": 0, "fid": 1"#), feature(r#""Beginn": 5, "Schluss": "8:00", "height": 3"#)];
    let warning = warned(format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(",")));
    assert_mentions(&warning, &["properties \"Beginn\" and \"Schluss\" are", "--column"]);
    assert_eq!(warning.lines().count(), 1);
    assert_mentions(warned(feature(r#""Zeit": {"von": 0, "bis": 30}"#)), &["\"Zeit\""]);
    assert_mentions(warned(feature(r#""appear": 0, "width": 2"#)), &["\"width\""]);
    assert_mentions(warned(feature("").replacen('{', r#"{"when": {"start": 3}, "#, 1)), &["\"when\""]);
    assert_eq!(warned(feature(r#""appear": 0, "lanes": 2"#)), "");
}

#[test]
fn the_user_may_say_what_a_column_holds() {
    let choices = ["appear=beginn", "disappear=Schluss", "ignore=Takt", "appear=Beginn"];
    let table = "x1,y1,x2,y2,Beginn (s),Schluss,Takt,appear\n5,0,5,2,2,30,7,\n";
    for file in [table.to_owned(), feature(r#""Beginn": 2, "Schluss": 30, "Takt": null"#)] {
        let (read, warnings) = read_with(choosing(&choices), file);
        assert_obstacles(&read, [door().during(2, 30)]);
        assert_eq!(warnings, "");
    }
    assert_obstacles(
        &read_with(choosing(&["x=Ost", "y=Nord"]), "Ost;Nord\n1;2\n").0,
        [Obstacle::cells((1, 2), (1, 2))],
    );
    let swapped = read_with(choosing(&["appear=end", "disappear=start"]), "x1,y1,x2,y2,start,end\n5,0,5,2,30,2\n");
    assert_obstacles(&swapped.0, [door().during(2, 30)]);
    assert_mentions(read_with(choosing(&["appear=Begin"]), "x,y\n").1, &["--column", "\"Begin\"", "spelling"]);
    for (choice, words) in
        [("apear=a", "did you mean \"appear\""), ("Beginn=appear", "appear=Beginn"), ("appear", "FIELD=NAME")]
    {
        assert_mentions(choice.parse::<ColumnChoice>().unwrap_err(), &[words]);
    }
}

#[test]
fn units_are_converted_among_clock_times_and_else_named() {
    let (read, warnings) = read_with(Reader::new(), "x1,y1,x2,y2,appear (min),disappear_min\n5,0,5,2,0,0.5\n");
    assert_obstacles(&read, [door().during(0, 0.5)]);
    assert_mentions(warnings, &["\"appear (min)\"", "not converted"]);
    assert_refused("x,y,appear (s),disappear (min)\n1,1,0,0.5\n", &["\"appear (s)\" and \"disappear (min)\"", "units"]);
    assert_refused("x (m),y (mm)\n1,1\n", &["line 1", "units"]);
    assert_refused("x,y,appear,disappear\nm,m,s,min\n1,1,0,0.5\n", &["line 3", "\"disappear (min)\""]);
    assert_mentions(warned("x_mm,y_mm\n1,1\n"), &["\"x_mm\"", "in mm too"]);

    for duration in ["duration (min)\n5,0,5,2,8:00,30", "duration\n5,0,5,2,8:00,0:30", "duration\n5,0,5,2,8:00,30 min"]
    {
        assert_clean(format!("x1,y1,x2,y2,appear,{duration}\n"), [door().during(28_800, 30_600)]);
    }
    assert_clean(feature(r#""duration_min": 30, "start": "8:00""#), [door().during(28_800, 30_600)]);
    assert_mentions(warned("x,y,appear,duration\n1,1,8:00,30\n"), &["\"duration\" is read as seconds"]);
    let dated = Reader::new().with_departure("2026-12-21T12:00Z".parse().unwrap());
    let (read, warnings) = read_with(dated, "x1,y1,x2,y2,start_ms,end_ms\n5,0,5,2,1797854400000,1797854430500\n");
    assert_obstacles(&read, [door().during(1_797_854_400, 1_797_854_430.5)]);
    assert_mentions(warnings, &["\"start_ms\"", "converted to seconds"]);
}

#[test]
fn a_header_may_take_two_lines_or_come_again() {
    for text in [
        "x1,y1,x2,y2,\"appear\n(s)\",\"disappear\n(s)\"\n5,0,5,2,0,30\n",
        "\"x1\n(m)\",y1,x2,y2,appear,disappear\n5,0,5,2,0,30\n",
        "x1,y1,x2,y2,appear,disappear\n-,-,-,-,,\n5,0,5,2,0,30\n",
        "x1,y1,x2,y2,appear,disappear\n[m],[m],[m],[m],[s],[s]\n5,0,5,2,0,30\n",
    ] {
        assert_clean(text, [door().during(0, 30)]);
        assert_eq!(scene(text).obstacles()[0].source().unwrap().line(), Some(text.lines().count()));
    }
    assert_clean("x1,y1,x2,y2\n5,0,5,2\nx1,y1,x2,y2\n5,0,5,2\n", [door(), door()]);
}

#[test]
fn a_line_with_a_hash_that_could_be_a_row_is_named() {
    assert_clean("id,x1,y1,x2,y2\n# doors, as of May\n#note,,,,\n#3,5,0,5,2\n", [door().with_id("#3")]);
    assert_mentions(warned("id,x,y\n# 3 door,5,0\n"), &["line 2", "read as a row"]);
    assert_mentions(warned("note,x,y\n# 3 door,5,0\n"), &["line 2", "skipped"]);
    assert_refused("x,y,appear\n#REF!,#REF!\n", &["line 2", "#REF!"]);
}

#[test]
fn a_point_that_could_group_thousands_is_named() {
    assert_mentions(warned("x;y;disappear\n5;0;1.200\n"), &["line 2", "\"1.200\"", "thousands"]);
    assert_eq!(warned("x;y;disappear\n5.5;0;1.200\n") + &warned("x,y,disappear\n5,0,1.200\n"), "");
    assert_clean("x;y\n1 200,5;1'200\n", [Obstacle::cells((1200.5, 1200), (1200.5, 1200))]);
}

#[test]
fn trips_go_by_their_usual_names() {
    let read = |header: &str| {
        let mut reader = Reader::new();
        let rows = reader.queries(Input::bytes("jobs", format!("{header}\n1,2,3,4,30\n")), &Scene::new()).unwrap();
        let warnings: Vec<_> = reader.warnings(&Scene::new()).iter().map(ToString::to_string).collect();
        (rows[0].value.clone().unwrap(), warnings.join("\n"))
    };
    let trip = Query::new((1, 2), (3, 4));
    for header in [
        "start_x,start_y,goal_x,goal_y,departure",
        "Pickup X,Pickup Y,Dropoff X,Dropoff Y,Start time",
        "sx,sy,gx,gy,leave_at",
    ] {
        assert_eq!(read(header), (trip.departing(30), String::new()), "{header}");
    }
    let (query, warning) = read("from_x,from_y,to_x,to_y,release_time");
    assert_eq!(query, trip.departing(30));
    assert_mentions(warning, &["\"release_time\" is read as depart"]);
    let (query, warning) = read("from_x,from_y,to_x,to_y,Abfahrt");
    assert_eq!(query, trip);
    assert_mentions(warning, &["\"Abfahrt\"", "scene's departure", "--column"]);
}

#[test]
fn a_key_of_a_scene_file_under_another_name_is_refused_with_its_own() {
    assert_refused("obstacles: [{box: [0, 0, 1, 1], start_time: 3}]", &["\"start_time\"", "\"during\""]);
    assert_refused("obstacles: [{box: [0, 0, 1, 1], name: a}]", &["did you mean \"id\""]);
    assert_refused("leave_at: 3", &["did you mean \"depart\""]);
}

#[test]
fn obstacles_that_all_lie_outside_the_bounds_are_warned_of() {
    let (mut reader, mut hall) = (Reader::new(), scene("bounds: [0, 0, 10, 2]"));
    reader.add_obstacles(&mut hall, Input::bytes("near", "x1,y1,x2,y2\n50,0,50,2\n10,0,10,2\n")).unwrap();
    reader.add_obstacles(&mut hall, Input::bytes("far", "x1,y1,x2,y2\n5000,0,5000,2000\n")).unwrap();
    let [warning] = &reader.warnings(&hall)[..] else { panic!("one file lies outside") };
    assert_mentions(warning, &["far: ", "outside", "unit"]);
    assert_eq!(warnings(Input::bytes("alone", "x1,y1,x2,y2\n5000,0,5000,2000\n")), "");
}
