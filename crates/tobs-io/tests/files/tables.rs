//! Tables of obstacles, queries and points.

use tobs::{Obstacle, Point, Query, Scene};
use tobs_io::{Input, Reader};

use crate::{assert_mentions, assert_obstacles, assert_refused, scene, warnings};

const GRID: &str = "height 1\nwidth 9\nmap\n.........\n";

#[test]
fn rows_are_walls_or_boxes_unless_they_say_otherwise() {
    let table = "kind,x1,y1,x2,y2,appear,disappear,id\n,0,1,4,1,,\n,0,1,4,2,3,,a\nCELLS,0,1,4,1,-inf,7\nbox,0,1,4,1\n";
    let expected = [
        Obstacle::wall((0, 1), (4, 1)),
        Obstacle::rect((0, 1), (4, 2)).during(3, f64::INFINITY).with_id("a"),
        Obstacle::cells((0, 1), (4, 1)).during(-f64::INFINITY, 7),
        Obstacle::rect((0, 1), (4, 1)),
    ];
    assert_obstacles(&scene(table), expected);
}

#[test]
fn rows_are_cells_on_a_grid_scene_from_any_file() {
    let added = |mut scene: Scene| {
        Reader::new().add_obstacles(&mut scene, Input::bytes("rows", "x1,y1,x2,y2\n2,0,3,0\n")).unwrap();
        scene
    };
    for grid in [GRID, "robot: [1, 1]\nbounds: [-0.5, -0.5, 8.5, 0.5]", "map: {dimensions: [9, 1], obstacles: []}"] {
        assert_obstacles(&added(scene(grid)), [Obstacle::cells((2, 0), (3, 0))]);
    }
    assert_obstacles(&added(scene("robot: [1, 1]\nbounds: [0, 0, 9, 1]")), [Obstacle::wall((2, 0), (3, 0))]);
}

#[test]
fn another_robot_on_a_grid_map_is_warned_of() {
    let mut reader = Reader::new();
    let mut scene = reader.scene(Input::bytes("map", GRID)).unwrap().with_robot((0.5, 0.5));
    reader.add_obstacles(&mut scene, Input::bytes("rows", "x1,y1,x2,y2\n2,0,3,0\n")).unwrap();
    assert_mentions(&reader.warnings(&scene)[0], &["rows:", "walls or boxes"]);
}

#[test]
fn a_table_may_mix_cells_and_corners() {
    let expected = [Obstacle::cells((5, 6), (5, 6)), Obstacle::rect((1, 2), (3, 4))];
    assert_obstacles(&scene("x,y,x1,y1,x2,y2\n5,6,,,,\n,,1,2,3,4\n"), expected);
}

#[test]
fn comments_are_skipped_and_ids_are_not() {
    let cell = |x| Obstacle::cells((x, 0), (x, 0));
    assert_obstacles(&scene("# x,y\n# 1,0\n#note\n2,0\n"), [cell(2)]);
    assert_obstacles(&scene("id,x,y\n#1,1,0\n# 2,2,0\n# note\n"), [cell(1).with_id("#1"), cell(2).with_id("# 2")]);
    assert_obstacles(
        &scene("x,y,id\n1,0,\"a,\n\"\"b\"\"\"\n2,0,5\" pipe\n"),
        [cell(1).with_id("a,\n\"b\""), cell(2).with_id("5\" pipe")],
    );
}

#[test]
fn decimal_marks_are_read_where_the_table_makes_them_clear() {
    let cases = [
        ("x;y\n1,234;0", 1.234),
        ("x;y\n1.234;0.5", 1.234),
        ("x\ty\n1,234\t0,5", 1.234),
        ("x,y\n\"2,5\",0", 2.5),
        ("x;y\n1.234,5;0", 1234.5),
        ("x,y\n\"1,234.5\",0", 1234.5),
        ("x;y\n1.234.567;0", 1_234_567.0),
        ("x;y\n\u{2212}1,5E+01;0", -15.0),
    ];
    for (text, x) in cases {
        let rows = Reader::new().points(Input::bytes("points", text)).unwrap();
        assert_eq!(rows[0].value.as_ref().unwrap().x, x.into(), "{text}");
    }
    for text in ["x,y\n\"1,234\",0", "x\ty\n1,234\t0", "x;y\n1.234;0,5", "x;y\n1,234;0.5"] {
        assert_refused(text, &["line 2", "234", "ambiguous"]);
    }
}

#[test]
fn bad_rows_are_refused_with_their_line() {
    let cases: [(&str, &[&str]); 11] = [
        (
            "Title\r\n\r\nid,x,y\r\n\r\n\"a\r\nb\",1,1\r\n\r\n\r\nc,1,NaN\r\n",
            &["line 9", "obstacle \"c\"", "y: \"NaN\""],
        ),
        ("x,y\n#DIV/0!,1\n", &["line 2", "x: \"#DIV/0!\""]),
        ("x,y\n1,\n", &["line 2", "y: the number is missing"]),
        ("x,y\n1,5,2,5\n", &["line 2", "4 cells"]),
        ("x,y,\n1,2,5,\n", &["line 2", "4 cells"]),
        ("x,y,note\n1,1,\"open\n2,2,b\n", &["line 2", "quote"]),
        ("x,y,note\n1,1,\"open\n2,2,\"b\n3,3,c\n", &["line 2", "quote"]),
        ("x,y,X\n", &["line 1", "two columns"]),
        ("\nx1,y1,x2,appear\n", &["line 2", "lacks y2"]),
        ("x,y,kind\n1,1,wal\n", &["line 2", "did you mean \"wall\""]),
        ("x,y,kind\n1,1,wall\n", &["line 2", "one cell"]),
    ];
    for (text, words) in cases {
        assert_refused(text, words);
    }
}

#[test]
fn a_row_of_totals_is_warned_of() {
    assert_mentions(warnings(Input::bytes("doors", "id,x,y\na,1,2\nTotal,1,2\n,,\n")), &["line 3", "totals"]);
}

#[test]
fn padding_and_full_width_digits_are_read() {
    assert_obstacles(&scene("id,x,y\na\0\0,－１．５,２\n"), [Obstacle::cells((-1.5, 2), (-1.5, 2)).with_id("a")]);
}

#[test]
fn a_bad_point_spoils_only_its_own_row() {
    let text = "To Y;ID;from_x;from_y;to_x;depart\n4;a;1;2;3;\n4;b;oops;2;3;\n4;;1;2;3;0:10\n";
    let rows = Reader::new().queries(Input::bytes("jobs", text), &Scene::new()).unwrap();
    let trip = Query::new((1, 2), (3, 4));
    assert_eq!(rows.iter().map(|row| row.id.as_deref()).collect::<Vec<_>>(), [Some("a"), Some("b"), None]);
    assert_eq!(rows[0].value.as_ref().unwrap(), &trip);
    assert_mentions(rows[1].value.as_ref().unwrap_err(), &["jobs: line 3: from_x", "oops"]);
    assert_eq!(rows[2].value.as_ref().unwrap(), &trip.departing(600));
}

#[test]
fn a_header_alone_is_a_table_without_rows() {
    assert!(Reader::new().points(Input::bytes("points", "x,y")).unwrap().is_empty());
    assert!(
        Reader::new().queries(Input::bytes("jobs", "from_x,from_y,to_x,to_y\n"), &Scene::new()).unwrap().is_empty()
    );
}

#[test]
fn points_are_read_as_they_are_typed() {
    for text in ["-3,4.5", " (-3, 4.5) ", "[-3,4.5]", "-3 4.5", "\u{2212}3 , 45e-1"] {
        assert_eq!(tobs_io::parse_point(text).unwrap(), Point::new(-3, 4.5));
    }
    for text in ["3", "3,4,5", "(3,4", "3,", "a,b"] {
        assert!(tobs_io::parse_point(text).is_err(), "{text}");
    }
}
