//! ROS maps.

use png::{BitDepth, ColorType};
use tobs::{Obstacle, Point, Rect};
use tobs_io::{Input, Reader, Unknown};

use crate::{assert_mentions, assert_obstacles, examples, warnings};

const YAML: &str = "image: a.pgm\nresolution: 1\norigin: [0, 0, 0]\noccupied_thresh: 0.65\nfree_thresh: 0.196\n";

pub(crate) fn map(more: &str, image: impl Into<Vec<u8>>) -> Input {
    Input::ros_map("a.yaml", format!("{YAML}{more}"), image)
}

/// The one row of a map, with `#` for a blocked pixel.
fn row(input: Input, unknown: Unknown) -> String {
    let scene = Reader::new().with_unknown(unknown).scene(input).unwrap();
    let blocks =
        |x: f64| scene.obstacles().iter().any(|each| each.shape().extent().unwrap().contains(Point::new(x, 0.5)));
    (0..scene.bounds().unwrap().max().x.to_i64().unwrap())
        .map(|x| if blocks(x as f64 + 0.5) { '#' } else { '.' })
        .collect()
}

fn png(width: u32, colour: ColorType, depth: BitDepth, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, 1);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    bytes
}

#[test]
fn the_origin_is_the_lower_left_corner() {
    let yaml = YAML.replace("resolution: 1", "resolution: 0.05").replace("[0, 0, 0]", "[-15.1, 2, -0.0]");
    let scene = Reader::new().scene(Input::ros_map("a.yaml", yaml, "P2 3 2 255 0 0 255 255 255 255")).unwrap();
    assert_eq!(scene.bounds(), Some(Rect::new((-15.1, 2), (-14.95, 2.1))));
    assert_obstacles(&scene, [Obstacle::rect((-15.1, 2.05), (-15, 2.1))]);
}

#[test]
fn shades_are_sorted_by_mode_and_thresholds() {
    let image = "P2 7 1 255 0 89 90 100 205 206 255";
    for (settings, blocked, unknown_free) in [
        ("", "#####..", "##....."),
        ("negate: 1", ".######", "....###"),
        ("negate: true\nmode: Scale", "....###", "....###"),
        ("mode: scale", "##.....", "##....."),
        ("mode: raw", "...####", "...#..."),
    ] {
        assert_eq!(row(map(settings, image), Unknown::Blocked), blocked, "{settings}");
        assert_eq!(row(map(settings, image), Unknown::Free), unknown_free, "{settings}");
    }
    let at_the_ends = YAML.replace("0.65", "1.0").replace("0.196", "0.0");
    assert_eq!(row(Input::ros_map("a.yaml", at_the_ends.clone(), image), Unknown::Free), "#......");
    assert_eq!(row(Input::ros_map("a.yaml", at_the_ends, image), Unknown::Blocked), "######.");
}

#[test]
fn every_kind_of_image_gives_the_same_map() {
    let images = [
        b"P5\n# a comment\n3 1\n255\n\x0a\x80\xfe".to_vec(),
        b"P5 3 1 15\n\x00\x08\x0f".to_vec(),
        b"P5 3 1 65535\n\x00\xff\x80\x00\xff\x00".to_vec(),
        png(3, ColorType::Grayscale, BitDepth::Eight, &[0, 128, 254]),
        png(3, ColorType::Grayscale, BitDepth::Two, &[0b0010_1100]),
        png(3, ColorType::Grayscale, BitDepth::Sixteen, &[0, 255, 128, 0, 255, 0]),
        png(3, ColorType::Rgb, BitDepth::Eight, &[0, 0, 255, 0, 255, 0, 255, 255, 0]),
        png(3, ColorType::GrayscaleAlpha, BitDepth::Eight, &[0, 255, 255, 254, 255, 255]),
        png(3, ColorType::Rgba, BitDepth::Eight, &[0, 0, 0, 255, 0, 0, 0, 0, 255, 255, 255, 255]),
    ];
    for image in images {
        assert_eq!(row(map("", image.clone()), Unknown::Blocked), "##.", "{image:?}");
        assert_eq!(row(map("", image.clone()), Unknown::Free), "#..", "{image:?}");
    }
}

#[test]
fn a_map_without_a_robot_or_with_costs_is_warned_of() {
    let mut reader = Reader::new();
    let scene = reader.scene(Input::file(examples().join("lab.yaml"))).unwrap();
    assert_mentions(&reader.warnings(&scene)[0], &["lab.yaml", "point", "--robot"]);
    assert!(reader.warnings(&scene.with_robot((0.5, 0.5))).is_empty());
    assert_mentions(warnings(map("mode: scale", "P2 1 1 255 128")), &["count as free"]);
}

#[test]
fn the_image_counts_among_the_files_that_were_read() {
    let mut reader = Reader::new();
    reader.scene(Input::file(examples().join("lab.yaml"))).unwrap();
    assert!(reader.files().eq(&["lab.yaml", "lab.pgm"].map(|name| examples().join(name))));
}

#[test]
fn bad_maps_are_refused() {
    let changed = |from, to| Input::ros_map("a.yaml", YAML.replace(from, to), "P2 1 1 255 0");
    let whole = png(3, ColorType::Grayscale, BitDepth::Eight, &[0; 3]);
    for (input, words) in [
        (changed("[0, 0, 0]", "[0, 0, 1.57]"), ["a.yaml: line 3: origin", "turned"]),
        (changed("resolution: 1", "resolution: 0"), ["line 2: resolution", "above zero"]),
        (changed("free_thresh", "free"), ["free_thresh", "missing"]),
        (map("mode: binary", ""), ["line 6", "trinary"]),
        (map("", "P5 2 2 255\nabc"), ["a.pgm", "3 of 4 pixels"]),
        (map("", &whole[..45]), ["a.pgm", "damaged"]),
        (map("", "BM"), ["a.pgm", "neither PGM nor PNG"]),
        (Input::bytes("a.yaml", YAML), ["a.yaml: line 1", "missing"]),
    ] {
        assert_mentions(Reader::new().scene(input).unwrap_err(), &words);
    }
}
