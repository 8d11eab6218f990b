//! Scene files in JSON and YAML, and telling formats apart.

use tobs::{Obstacle, Point, Polygon, Rect, Scene, Window};
use tobs_io::{Input, Reader};

use crate::{assert_mentions, assert_obstacles, assert_refused, scene, written};

const VERSION_1: &str = include_str!("version-1.json");

#[test]
fn a_version_1_file_keeps_its_meaning() {
    let hall = Polygon::new([(30, 0), (40, 0), (40, 9), (30, 9)]).with_hole([(33, 3), (36, 3), (36, 6), (33, 6)]);
    let trip = Scene::new().with_start((2, 2)).with_goal((55, 31)).with_depart(3).with_stay(true);
    let expected = trip
        .with_speed(1.5)
        .with_robot((0.8, 0.6))
        .with_bounds(Rect::new((0, 0), (60, 40)))
        .with_meta(r#"{"site": "Süd", "revision": 1.50, "tags": [null, true]}"#)
        .with_obstacles([
            Obstacle::wall((10, 4), (10, 7)).with_id("door 3").during(-f64::INFINITY, 12).during(30, f64::INFINITY),
            Obstacle::rect((20, 5), (24, 30)).with_meta(r#""a \"shelf\"""#),
            Obstacle::polygon(hall),
            Obstacle::cells((45, 10), (47, 10)).during(0, 5).repeating(20, 600),
            Obstacle::track([(50, 2, 0), (50, 30, 28), (44, 36, 40)], (1.2, 2)).with_id("forklift"),
            Obstacle::rect((5, 20), (9, 24)).with_id("spill").with_risk([(0, 0.0), (40, 0.8), (120, 0.0)]),
            Obstacle::wall((1, 30), (4, 30)).with_windows([Window::ALWAYS; 0]),
        ]);
    assert_eq!(written(&scene(VERSION_1)), written(&expected));
    assert_eq!(written(&expected), VERSION_1.replace('\r', ""));
}

#[test]
fn numbers_keep_digits_that_a_float_would_lose() {
    for text in
        [r#"{"depart": 1797811200.000000001}"#, "depart: 1797811200.000000001", "depart: '1797811200.000000001'"]
    {
        assert_eq!(scene(text).depart().unwrap().to_string(), "1797811200.000000001");
    }
}

#[test]
fn obstacles_know_their_lines() {
    let lines =
        |text| scene(text).obstacles().iter().map(|each| each.source().unwrap().line().unwrap()).collect::<Vec<_>>();
    assert_eq!(lines(VERSION_1), [12, 13, 14, 15, 16, 17, 18]);
    assert_eq!(lines("# note\nobstacles:\n  - box: [0, 0, 1, 1]\n\n  - id: b\n    box: [0, 0, 1, 1]\n"), [3, 5]);
}

#[test]
fn yaml_aliases_and_merges_are_expanded() {
    let text = "---\nmeta: &door\n  during: &shifts\n    - [0, 5]\n    - [9, .inf]\n  id: door\nobstacles:\n\
                - {wall: [0, 1, 2, 1], during: *shifts, id: 007}\n- id: own\n  <<: *door\n  box: [+1, .5, 2., 1e1]\n---\n";
    let shifts = |obstacle: Obstacle| obstacle.during(0, 5).during(9, f64::INFINITY);
    let expected = [Obstacle::wall((0, 1), (2, 1)).with_id("007"), Obstacle::rect((1, 0.5), (2, 10)).with_id("own")];
    assert_obstacles(&scene(text), expected.map(shifts));
}

#[test]
fn the_content_decides_the_format() {
    let texts =
        [r#"{"goal": [1, 2]}"#, "goal: [1, 2]", "{goal: [1, 2]}", "# x, y\ngoal:\n- 1\n- 2", "{'goal': [1, 2]}"];
    for (text, name) in
        texts.iter().flat_map(|text| ["a.json", "a.yaml", "a.csv", "a.map", "a"].map(|name| (text, name)))
    {
        let read = Reader::new().scene(Input::bytes(name, *text));
        assert_eq!(read.unwrap().goal(), Some(Point::new(1, 2)), "{text} in {name}");
    }
    for (text, name) in [("Site: Hall 2\nx,y\n1,2\n", "a"), ("x,y\n1,2\n", "a.json"), ("x,y\n1,2\n", "a.yaml")] {
        assert_obstacles(&Reader::new().scene(Input::bytes(name, text)).unwrap(), [Obstacle::cells((1, 2), (1, 2))]);
    }
}

#[test]
fn the_extension_breaks_the_tie_between_broken_json_and_yaml() {
    let read = |name| Reader::new().scene(Input::bytes(name, r#"{"start": [0, 0], goal: [1, 2]}"#));
    assert_eq!(read("a.YML").unwrap().goal(), Some(Point::new(1, 2)));
    assert_mentions(read("a.json").unwrap_err(), &["not valid JSON"]);
}

#[test]
fn a_mistake_in_an_obstacle_names_it_and_its_line() {
    let cases: [(&str, &[&str]); 12] = [
        (r#""box": [0, 0, 1, 1], "durring": []"#, &[r#"unknown key "durring""#, r#"did you mean "during"?"#]),
        (r#""box": [0, 0, 1]"#, &["box", "expected 4 values, found 3", "[x1, y1, x2, y2]"]),
        (r#""box": [0, 0, 1, NaN]"#, &["NaN", "not a number"]),
        (r#""box": [0, 0, 1, 1e300]"#, &["1e300", "out of range"]),
        (r#""box": [0, 0, 1, 1], "during": [0, 12]"#, &["during", "[[0, 12]]"]),
        (r#""box": [0, 0, 1, 1], "during": [[Infinity, 1]]"#, &["Infinity"]),
        (r#""box": [0, 0, 1, 1], "BOX": [0, 0, 1, 1]"#, &["twice"]),
        (r#""box": [0, 0, 1, 1], "wall": [0, 0, 0, 1]"#, &["more than one shape"]),
        (r#""box": [0, 0, 1, 1], "holes": []"#, &["only a polygon"]),
        (r#""box": [0, 0, 1, 1], "repeat": {"every": 5}"#, &["repeat", "until", "missing"]),
        (r#""track": [[0, 0, 0]]"#, &["size", "missing"]),
        (r#""during": []"#, &["no shape"]),
    ];
    for (keys, words) in cases {
        let text = format!("{{\"obstacles\": [\n{{\"box\": [0, 0, 1, 1]}},\n{{{keys}, \"id\": \"Tür\"}}\n]}}");
        assert_refused(text, &[words, &["line 3: obstacle \"Tür\""]].concat());
    }
    assert_refused(
        "obstacles:\n- box: [0, 0, 1, 1]\n- box: [0, 0, 1, 1]\n  colour: red\n",
        &["line 4: obstacle 2", "one of"],
    );
}

#[test]
fn broken_files_are_refused_with_their_cause() {
    let cases: [(&[u8], &[&str]); 20] = [
        (b"", &["empty"]),
        (b"\xef\xbb\xbf \r\n", &["empty"]),
        (b"# nothing\n---\n", &["empty"]),
        (b"{\n\"start\": [0,", &["line 2", "cut short"]),
        (b"{\"start\": [0, 0],\n}", &["line 2", "comma"]),
        (b"{\n// note\n\"start\": [0, 0]}", &["line 2", "comments"]),
        (b"// note\n{\"start\": [0, 0]}", &["line 1", "comments"]),
        (b"{}\n{}", &["line 2", "trailing"]),
        (b"[{\"box\": [0, 0, 1, 1]}]", &["list", "obstacles"]),
        (b"{\"version\": 2, \"new\": 1}", &["version", "newer"]),
        (b"start: [0, 0\ngoal: 3", &["line", "YAML"]),
        (b"speed:\xc2\xa01\nstay: no", &["YAML", "no-break"]),
        (b"speed: 1\n---\nspeed: 2", &["line 3", "second"]),
        (b"meta: &a [*a]", &["line 1", "alias"]),
        (b"stay: perhaps", &["stay", "perhaps"]),
        (b"PK\x03\x04", &["workbook", "CSV"]),
        (b"P5\n1 1\n255\n\0", &["image", "YAML"]),
        (b"version 1\n0\ta.map\t4\t4\t0\t0\t1\t1\t2\n", &["queries", "batch"]),
        (b"from_x,from_y,to_x,to_y\n", &["queries", "batch"]),
        (b"\nDear all", &["line 2", "not recognised"]),
    ];
    for (bytes, words) in cases {
        assert_refused(bytes, words);
    }
}

#[test]
fn messages_hold_no_control_characters() {
    let error = Reader::new().scene(Input::bytes("a\x1b[2J", r#"{"\u001b[2J\n": 1}"#)).unwrap_err();
    assert!(!error.to_string().contains(char::is_control), "{error:?}");
}
