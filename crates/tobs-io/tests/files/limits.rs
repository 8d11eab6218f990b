//! Each limit admits an input that reaches it, and names itself to one just past it.

use std::fs::File;

use tobs::{Budget, Stopped};
use tobs_io::{ErrorKind, Input, Limits, Reader};

use crate::{assert_mentions, ros};

#[track_caller]
fn assert_past(limits: Limits, input: Input, words: &str) {
    let error = Reader::new().with_limits(limits).scene(input).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert_mentions(error, &["limit", words]);
}

/// `input` needs exactly `size` of the limit that `field` picks.
#[track_caller]
fn assert_needs(field: fn(&mut Limits) -> &mut usize, size: usize, input: Input) {
    let mut limits = Limits::default();
    *field(&mut limits) = size;
    Reader::new().with_limits(limits).scene(input.clone()).unwrap();
    *field(&mut limits) = size - 1;
    assert_past(limits, input, &(size - 1).to_string());
}

fn text(text: impl Into<String>) -> Input {
    Input::bytes("file", text.into())
}

#[test]
fn file_size() {
    assert_needs(|limits| &mut limits.file_bytes, 8, text("speed: 2"));
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("sparse.json");
    File::create(&path).unwrap().set_len((1 << 30) + 1).unwrap();
    assert_past(Limits::default(), Input::file(&path), "1073741824 bytes");
    std::fs::remove_file(path).unwrap();
}

#[test]
fn nesting() {
    for (open, close) in [("{\"meta\": ", "}"), ("meta: ", "")] {
        let nested = |depth: usize| text(format!("{open}{}{}{close}", "[".repeat(depth - 1), "]".repeat(depth - 1)));
        Reader::new().scene(nested(100)).unwrap();
        assert_past(Limits::default(), nested(101), "100 levels");
        assert!(Reader::new().scene(nested(100_000)).is_err());
    }
}

#[test]
fn image_size() {
    assert_needs(|limits| &mut limits.pixels, 6, ros::map("", "P5 3 2 255\nabcdef"));
    assert_past(Limits::default(), ros::map("", "P5 268435457 1 255\n"), "268435456 pixels");
    assert_past(Limits::default(), text("height 16384\nwidth 16385\nmap\n"), "268435456 pixels");
    let mut header = Vec::new();
    drop(png::Encoder::new(&mut header, 16_385, 16_384).write_header().unwrap());
    assert_past(Limits::default(), ros::map("", header), "268435456 pixels");
}

#[test]
fn obstacles_in_a_file() {
    for three in [
        "obstacles: [&a {box: [0, 0, 1, 1]}, *a, *a]",
        "x,y\n0,0\n1,1\n2,2",
        "height 1\nwidth 5\nmap\n@.@.@",
        "0:(0,0)\n1:(0,1)\n2:(0,2)",
        r#"{"type": "LineString", "coordinates": [[0, 0], [0, 1], [1, 1], [1, 2]]}"#,
    ] {
        assert_needs(|limits| &mut limits.items, 3, text(three));
    }
}

#[test]
fn yaml_nodes_and_aliases() {
    assert_needs(|limits| &mut limits.yaml_nodes, 5, text("start: [0, 0]"));
    assert_needs(|limits| &mut limits.yaml_alias_bytes, 10, text("meta: [&a [1,2], *a, *a]"));
    let doubled: String = (0..64).map(|level| format!("  - &a{} [*a{level}, *a{level}]\n", level + 1)).collect();
    assert_past(Limits::default(), text(format!("meta:\n  - &a0 laugh\n{doubled}")), "YAML aliases");
}

#[test]
fn properties_copied_to_many_shapes() {
    let line: Vec<_> = (0..11).map(|x| [x, 0]).collect();
    let geometry = format!(r#"{{"type": "LineString", "coordinates": {line:?}}}"#);
    let feature = format!(r#"{{"type": "Feature", "id": "{}", "geometry": {geometry}}}"#, "a".repeat(100));
    assert_needs(|limits| &mut limits.file_bytes, 1000, text(feature));
}

#[test]
fn the_budget_stops_reading() {
    let stopped = |budget, input| Reader::new().with_budget(budget).scene(input).unwrap_err().kind();
    let cancelled = Budget::unlimited();
    cancelled.cancel();
    assert_eq!(stopped(cancelled, text("speed: 2")), ErrorKind::Stopped(Stopped::Cancelled));
    // The text fits in the budget, and its obstacles do not.
    for many in [format!("x,y\n{}", "0,0\n".repeat(5000)), format!("height 1\nwidth 10000\nmap\n{}", "@.".repeat(5000))]
    {
        assert_eq!(
            stopped(Budget::unlimited().with_memory_limit(100_000), text(many)),
            ErrorKind::Stopped(Stopped::Memory)
        );
    }
}
