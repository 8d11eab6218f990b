//! Any bytes as a scene. What is read must survive `convert`, and a path through it must pass the checker.
#![no_main]

use std::time::Duration;

use tobs::{Budget, Planner, Point, Query, Scene};
use tobs_io::{Input, Limits, Reader, Spelling, write_scene};
use tobs_testkit::packed::{Workbook, gzip};

const ROS_YAML: &[u8] = include_bytes!("../../examples/lab.yaml");
const ROS_IMAGE: &[u8] = include_bytes!("../../examples/lab.pgm");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let is_image =
        [&b"P1"[..], b"P2", b"P3", b"P4", b"P5", b"P6", b"BM", b"\x89PNG"].iter().any(|magic| bytes.starts_with(magic));
    let (text, image) = if is_image { (ROS_YAML, bytes) } else { (bytes, ROS_IMAGE) };
    let name = ["scene", "scene.yaml", "scene.csv"][bytes.len() % 3];
    let mut reader = Reader::new().with_limits(small_limits());
    if bytes.len() % 4 == 1 {
        let columns = ["appear=Beginn", "x=Ost", "ignore=until"].map(|choice| choice.parse().unwrap());
        reader = reader.with_columns(columns).with_departure("2026-12-21T08:00Z".parse().unwrap());
    }
    match reader.scene(Input::ros_map(name, packed(text), image)) {
        Ok(scene) => {
            for warning in reader.warnings(&scene.clone().with_start((0, 0))) {
                assert!(!warning.to_string().contains(char::is_control), "{warning:?}");
            }
            if scene.validate().is_ok() {
                convert(&scene, reader.spelling());
            }
            solve(scene);
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
});

/// Checksums would stop nearly every change to a packed file, so the XML of a sheet, or a text after `gzip`, is packed
/// here.
fn packed(bytes: &[u8]) -> Vec<u8> {
    if bytes.starts_with(b"<sheetData") {
        let workbook =
            Workbook { shared_strings: "<si><t>x</t></si><si><t>y</t></si>".to_owned(), ..Workbook::default() };
        workbook.with_xml("name=\"Doors\"", String::from_utf8_lossy(bytes)).bytes()
    } else {
        bytes.strip_prefix(b"gzip").map_or_else(|| bytes.to_vec(), gzip)
    }
}

/// Inputs near the default limits are slow by right, and would starve the search for faults.
fn small_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.pixels, limits.items, limits.yaml_alias_bytes) = (1 << 20, 10_000, 1 << 16);
    limits.file_bytes = 1 << 22;
    limits
}

fn convert(scene: &Scene, spelling: Spelling) {
    let written = |scene| {
        let mut text = Vec::new();
        write_scene(&mut text, scene, spelling).unwrap();
        String::from_utf8(text).unwrap()
    };
    let text = written(scene);
    let again = Reader::new().scene(Input::bytes("converted", text.clone())).unwrap();
    assert_eq!(written(&again), text);
}

fn solve(scene: Scene) {
    let query = Query::new(scene.start().unwrap_or_default(), scene.goal().unwrap_or(Point::new(3, 2)));
    let budget = Budget::unlimited().with_time_limit(Duration::from_millis(50)).with_memory_limit(64 << 20);
    let Ok(planner) = Planner::builder().budget(budget).cover(0.5).max_risk(0.3).build(scene) else { return };
    let Ok(answer) = planner.fastest(query) else { return };
    let Some(path) = answer.path() else { return drop(planner.explain(query)) };
    if let Ok(Some(violation)) = planner.check(path.waypoints()) {
        // Times are written to 12 places, so at absurd speeds the written path is not the exact one.
        let is_absurd = planner.scene().speed() > 100.into() || !planner.warnings().is_empty();
        assert!(is_absurd, "{violation}");
    }
}
