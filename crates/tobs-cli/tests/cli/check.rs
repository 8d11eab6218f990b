use insta::assert_snapshot;

use crate::shell::{DOOR, Shell};

#[test]
fn a_path_that_tobs_wrote_is_legal_in_any_format() {
    let shell = Shell::new();
    for format in ["json", "csv", "geojson"] {
        let scene = "examples/warehouse.json";
        let verdict = shell.output(&format!("tobs path {scene} --format {format} | tobs check {scene} -"));
        assert!(verdict.starts_with("legal"), "{verdict}");
    }
}

#[test]
fn verdicts() {
    let shell = Shell::new()
        .with("door.json", DOOR)
        .with("ramp.json", r#"{"obstacles": [{"id": "ramp", "wall": [-2, 0, 2, 4]}]}"#)
        .with("slow.csv", "x,y,t\n0,0,0\n0,4,14\n")
        .with("rush.csv", "x,y,t\n0,0,0\n0,1,1\n0,4,4\n");
    assert_snapshot!(shell.transcript(&[
        "tobs check door.json slow.csv",
        "tobs check door.json slow.csv --format json",
        "tobs check door.json slow.csv --format csv",
        "tobs check door.json rush.csv",
        "tobs check door.json rush.csv --format json",
        "tobs check door.json rush.csv --format csv",
        "tobs check door.json slow.csv --speed 0.1",
        "tobs check ramp.json rush.csv --cover 1",
    ]));
}
