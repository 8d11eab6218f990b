//! ROS maps.

use std::fs;

use png::{BitDepth, ColorType};
use tobs::{Obstacle, Planner, Point, Query, Rect, Scene};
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

/// A BMP of one row, whose `palette` and `pixels` are given as they are stored.
fn bmp(width: i32, bits: u16, compression: u32, palette: &[[u8; 4]], pixels: &[u8]) -> Vec<u8> {
    let start = 54 + 4 * palette.len() as u32;
    let file = [start + pixels.len() as u32, 0, start, 40, width as u32, 1, u32::from(bits) << 16 | 1];
    let info = [compression, pixels.len() as u32, 2835, 2835, palette.len() as u32, 0];
    let header = file.into_iter().chain(info).flat_map(u32::to_le_bytes);
    b"BM".iter().copied().chain(header).chain(palette.concat()).chain(pixels.iter().copied()).collect()
}

/// The scene of a map with one change to its YAML file, and its warnings but that about the robot.
fn changed(from: &str, to: &str, image: impl Into<Vec<u8>>) -> (Scene, String) {
    read(Input::ros_map("a.yaml", YAML.replace(from, to), image))
}

fn read(input: Input) -> (Scene, String) {
    let mut reader = Reader::new();
    let scene = reader.scene(input).unwrap();
    let warnings = reader.warnings(&scene.clone().with_robot((1, 1)));
    (scene, warnings.iter().map(ToString::to_string).collect())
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
        b"\xef\xbb\xbfP2\r\n3 1 # a comment\r\n255\r\n0 128\r\n254\r\n".to_vec(),
        b"P3 3 1 9  0 0 0  5 5 5  9 9 9".to_vec(),
        b"P6 3 1 255\n\xff\0\0\x80\x80\x80\xfe\xfe\xfe".to_vec(),
        b"P6 3 1 1000\n\0\0\0\0\0\0\x02\0\x02\0\x02\0\x03\xe8\x03\xe8\x03\xe8".to_vec(),
        bmp(3, 24, 0, &[], &[0, 0, 255, 128, 128, 128, 254, 254, 254, 0, 0, 0]),
        bmp(3, 32, 0, &[], &[0, 0, 0, 0, 128, 128, 128, 0, 254, 254, 254, 0]),
        bmp(3, 8, 0, &[[254; 4], [0; 4], [128; 4]], &[1, 2, 0, 0]),
        bmp(3, 4, 0, &[[254; 4], [0; 4], [128; 4]], &[0x12, 0, 0, 0]),
        bmp(3, 8, 1, &[[254; 4], [0; 4], [128; 4]], &[1, 1, 1, 2, 1, 0, 0, 1]),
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

/// Two rows of ten pixels, of which the first in the top row and the last two in the bottom row are black.
const TWO_ROWS: &[u8] = b"\0\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\xfe\0\0";

#[track_caller]
fn assert_two_rows(scene: &Scene) {
    assert_obstacles(scene, [Obstacle::rect((0, 1), (1, 2)), Obstacle::rect((8, 0), (10, 1))]);
}

#[test]
fn a_bitmap_has_one_for_black_and_whole_bytes_in_each_row() {
    for image in [&b"P1 10 2 1000000000 0 0 0 0 0 0 0 0 1 1\n"[..], b"P4\n10 2\n\x80\x3f\x00\xc0"] {
        let (scene, warnings) = read(map("", image));
        assert_two_rows(&scene);
        assert_eq!(warnings, "");
    }
}

#[test]
fn an_odd_header_shifts_no_pixel() {
    let headers = [
        "P5\r\n10 2\r\n255\r\n",
        "P5\r10 2\r255\r",
        "P5 10 2 255 ",
        "P5\n10\t2\n255 \n",
        "P5\n#\n# 7 7\n\n 010 # width\n2#height\n255# white\n",
        "P5\n10 2\n255\n\n",
        "P5\r\n10 2\r\n255\r\n# a comment\r\n",
    ];
    for header in headers {
        let (scene, warnings) = read(map("", [header.as_bytes(), TWO_ROWS].concat()));
        assert_two_rows(&scene);
        assert_eq!(warnings, "", "{header:?}");
    }
    for (header, tail) in headers[..5].iter().flat_map(|header| [(header, "\n"), (header, "\r\n")]) {
        let (scene, warnings) = read(map("", [header.as_bytes(), TWO_ROWS, tail.as_bytes()].concat()));
        assert_two_rows(&scene);
        assert_eq!(warnings, "", "{header:?}");
    }
}

#[test]
fn a_first_pixel_that_looks_like_a_header_is_a_pixel() {
    for (header, first) in [("P5 10 2 255\n", b'\n'), ("P5 10 2 255\r", b'\n'), ("P5 10 2 255\n", b'#')] {
        assert_two_rows(&read(map("", [header.as_bytes(), &[first], &TWO_ROWS[1..]].concat())).0);
    }
    assert_two_rows(&read(map("", [b"P5 10 2 255\n\n", &TWO_ROWS[1..], b"\n"].concat())).0);
}

#[test]
fn more_pixels_than_the_header_says_are_warned_of() {
    let (scene, warnings) = read(map("", [b"P5\r\n10 2\r\n255\r\n\r\n", &TWO_ROWS[1..]].concat()));
    assert_obstacles(&scene, [Obstacle::rect((0, 1), (1, 2)), Obstacle::rect((8, 0), (10, 1))]);
    assert_mentions(warnings, &["Windows line ends"]);
    assert_mentions(read(map("", [b"P5 9 2 255\n", TWO_ROWS].concat())).1, &["2 bytes more", "9 by 2", "header"]);
    assert_mentions(read(map("", "P2 1 1 255 255 0")).1, &["1 value more"]);
}

#[test]
fn a_turned_map_is_the_plain_one_turned_about_its_origin() {
    let image = [b"P5 10 2 255\n", TWO_ROWS].concat();
    for (yaw, quarters) in [
        ("1e-6", 0),
        ("6.283185307179586", 0),
        ("1.5707963267948966", 1),
        ("1.57", 1),
        ("-4.712389", 1),
        ("3.141593", 2),
        ("-3.14159", 2),
        ("-1.5708", 3),
    ] {
        let place = |point: (i32, i32)| {
            let (x, y) = (0..quarters).fold(point, |(x, y), _| (-y, x));
            (x + 7, y - 3)
        };
        let (scene, warnings) = changed("[0, 0, 0]", &format!("[7, -3, {yaw}]"), &*image);
        assert_eq!((scene.bounds(), &*warnings), (Some(Rect::new(place((0, 0)), place((10, 2)))), ""), "{yaw}");
        let boxes = [((0, 1), (1, 2)), ((8, 0), (10, 1))];
        assert_obstacles(&scene, boxes.map(|(a, b)| Obstacle::rect(place(a), place(b))));
        for obstacle in scene.obstacles() {
            assert_eq!(obstacle.source().unwrap().pixels(), obstacle.shape().extent(), "{yaw}");
        }
    }
}

#[test]
fn a_yaw_is_judged_by_how_far_it_moves_a_pixel() {
    let long = || [&b"P5 2000 1 255\n"[..], &[254; 2000]].concat();
    let turned = |yaw: &str| Input::ros_map("a.yaml", YAML.replace("0, 0]", &format!("0, {yaw}]")), long());
    assert_eq!(read(turned("0.00002")).1, "");
    assert_mentions(read(turned("0.0002")).1, &["read as 0 degrees", "0.40 pixels"]);
    assert_mentions(read(turned("1.57")).1, &["read as 90 degrees", "1.59 pixels", "1.570796"]);
    assert_mentions(read(turned("-3.141")).1, &["read as -180 degrees"]);
    for yaw in ["nan", "-nan", ".nan", ".NaN"] {
        let (scene, warnings) = read(turned(yaw));
        assert_eq!(scene.bounds(), Some(Rect::new((0, 0), (2000, 1))));
        assert_mentions(warnings, &["yaw", "not turned"]);
    }
    for (yaw, remedy) in [("0.0003", "yaw to 0"), ("1.58", "yaw to 0"), ("1e20", "yaw to 0"), ("90", "in radians")] {
        assert_mentions(Reader::new().scene(turned(yaw)).unwrap_err(), &["a.yaml: line 3: origin", remedy]);
    }
}

#[test]
fn the_noise_of_single_precision_is_taken_out() {
    let corner = |from, to: &str| changed(from, to, "P2 1 1 255 255").0.bounds().unwrap().max().to_string();
    for (written, meant) in [
        ("0.699999988079071", "0.7"),
        ("0.05000000074505806", "0.05"),
        ("0.050000001", "0.05"),
        ("0.049999997", "0.05"),
        ("2.5000000372529e-2", "0.025"),
        ("0.050001", "0.050001"),
        ("0.0333333333", "0.0333333333"),
        ("0.0009765625", "0.0009765625"),
    ] {
        assert_eq!(corner("resolution: 1", &format!("resolution: {written}")), format!("({meant}, {meant})"));
    }
    assert_eq!(corner("[0, 0,", "[-12.199999809265137, -51.224998,"), "(-11.2, -50.224998)");
    assert_eq!(corner("[0, 0,", "[389000.01, 5819000.123456789,"), "(389001.01, 5819001.123456789)");
}

#[test]
fn an_image_that_moved_with_its_yaml_file_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let (yaml, inner) = (folder.path().join("a.yaml"), folder.path().join("maps"));
    fs::create_dir(&inner).unwrap();
    fs::write(folder.path().join("a.pgm"), "P2 1 1 255 255").unwrap();
    fs::write(inner.join("a.pgm"), "P2 2 1 255 255 255").unwrap();
    let naming = |image: &str| {
        fs::write(&yaml, YAML.replace("a.pgm", image)).unwrap();
        Input::file(&yaml)
    };
    let width = |scene: Scene| scene.bounds().unwrap().size().width.to_i64();
    for image in ["/no/such/folder/a.pgm", "~/a.pgm", "../gone/a.pgm", r"C:\maps\a.pgm", "package://site/maps/a.pgm"] {
        let (scene, warnings) = read(naming(image));
        assert_eq!(width(scene), Some(1));
        assert_mentions(warnings, &["no image at", "\"a.pgm\" beside this file"]);
    }
    for image in ["maps/a.pgm", r".\maps\a.pgm", inner.join("a.pgm").to_str().unwrap()] {
        let (scene, warnings) = read(naming(image));
        assert_eq!((width(scene), &*warnings), (Some(2), ""));
    }
    assert_mentions(Reader::new().scene(naming("/no/such/b.pgm")).unwrap_err(), &["line 1", "/no/such/b.pgm"]);
}

#[test]
fn pixels_and_keys_that_may_be_meant_otherwise_are_warned_of() {
    let grey = "P2 3 1 255 0 205 254";
    assert_eq!(read(map("width: 3\nmodel: depot\nmode: trinary", grey)).1, "");
    assert_eq!(changed("0.196", "0.25", "P2 2 1 255 0 254").1, "");
    for ((_, warnings), words) in [
        (changed("0.196", "0.25", grey), ["205", "free_thresh: 0.196"]),
        (changed("0.196", "0.9", grey), ["free_thresh is above occupied_thresh", "swap"]),
        (read(map("", "P3 1 1 255 255 255 0")), ["coloured", "black and white"]),
        (read(map("negate: 1", "P2 1 1 255 254")), ["no pixel is free", "negate"]),
        (read(map("negated: 1", grey)), ["\"negated\" is ignored", "\"negate\""]),
        (read(map("keepout_zones: [[0, 0, 1, 1]]", grey)), ["\"keepout_zones\"", "--obstacles"]),
    ] {
        assert_mentions(warnings, &words);
    }
    let mut reader = Reader::new().with_unknown(Unknown::Free);
    let scene = reader.scene(Input::ros_map("a.yaml", YAML.replace("0.196", "0.25"), grey)).unwrap();
    assert!(reader.warnings(&scene.with_robot((1, 1))).is_empty());
}

#[test]
fn the_unknown_pixels_of_a_mask_do_not_restrict() {
    let masked = |floor: Input, mask: &str| {
        let mut reader = Reader::new();
        let mut scene = reader.scene(floor).unwrap().with_robot((0.5, 0.5));
        reader.add_obstacles(&mut scene, map("", mask)).unwrap();
        let warnings: String = reader.warnings(&scene).iter().map(ToString::to_string).collect();
        (scene, warnings)
    };
    let pixel = |x: i32| Obstacle::rect((x, 0), (x + 1, 1));
    let (scene, warnings) = masked(map("", "P2 4 1 255 205 254 254 254"), "P2 4 1 255 205 205 0 254");
    assert_obstacles(&scene, [pixel(0), pixel(2)]);
    assert_eq!(warnings, "");

    let hall = || Input::bytes("hall.json", "{}");
    let (scene, warnings) = masked(hall(), "P2 4 1 255 205 205 0 254");
    assert_obstacles(&scene, [pixel(2)]);
    assert_mentions(warnings, &["keep-out mask", "give it as the scene"]);
    assert_eq!(masked(hall(), "P2 2 1 255 0 254").1, "");
}

#[test]
fn pixels_are_named_by_their_place() {
    let (scene, _) = changed("resolution: 1", "resolution: 0.5", [b"P5 10 2 255\n", TWO_ROWS].concat());
    assert_eq!(scene.name(0).to_string(), "the pixels from (0, 0.5) to (0.5, 1)");
    let planner = Planner::new(scene).unwrap();
    let inside = planner.fastest(Query::new((4.2, 0.2), (1, 0.2))).unwrap_err();
    assert_mentions(inside, &["the pixels from (4, 0) to (5, 0.5) (a.yaml)"]);
    let collision = planner.check(&[(3.0, 0.2, 0), (4.5, 0.2, 9)].map(Into::into)).unwrap().unwrap();
    assert_mentions(collision, &["the pixels from (4, 0) to (5, 0.5)"]);
}

#[test]
fn a_size_that_the_file_cannot_hold_is_refused_before_any_memory_is_taken() {
    let mut header = Vec::new();
    let mut writer = png::Encoder::new(&mut header, 16_000, 16_000).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0x78, 0x9c]).unwrap();
    drop(writer);
    let mut wide = bmp(16_000, 24, 0, &[], &[0; 8]);
    wide[22..26].copy_from_slice(&16_000_u32.to_le_bytes());
    let netpbm = ["P1", "P4"].map(|magic| format!("{magic} 16000 16000\n0")).into_iter();
    let netpbm = netpbm.chain(["P2", "P3", "P5", "P6"].map(|magic| format!("{magic} 16000 16000 255\n0")));
    for image in netpbm.map(String::into_bytes).chain([header, wide]) {
        let mut reader = Reader::new().with_budget(tobs::Budget::unlimited().with_memory_limit(1 << 16));
        assert_mentions(reader.scene(map("", image)).unwrap_err(), &["a.pgm", "damaged"]);
    }
}

#[test]
fn no_damage_to_an_image_panics() {
    let images = [
        [b"P5\r\n10 2\r\n255\r\n#\n", TWO_ROWS].concat(),
        b"P4 10 2\n\x80\x3f\x00\xc0".to_vec(),
        b"P3 1 1 9 1 2 3".to_vec(),
        bmp(3, 8, 1, &[[254; 4], [0; 4], [128; 4]], &[1, 1, 1, 2, 1, 0, 0, 1]),
        png(3, ColorType::Grayscale, BitDepth::Sixteen, &[0, 255, 128, 0, 255, 0]),
    ];
    for (image, at) in images.iter().flat_map(|image| (0..image.len()).map(move |at| (image, at))) {
        let replaced = b"\0\n #19\xff".map(|byte| [&image[..at], &[byte], &image[at + 1..]].concat());
        for damaged in replaced.into_iter().chain([image[..at].to_vec()]) {
            match Reader::new().scene(map("", damaged)) {
                Ok(scene) => scene.validate().unwrap(),
                Err(error) => assert_eq!(error.file(), Some("a.pgm")),
            }
        }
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
        (changed("[0, 0, 0]", "[0, 0, 0.785]"), ["a.yaml: line 3: origin", "turned"]),
        (changed("0.65", "65"), ["line 4: occupied_thresh", "not a percentage"]),
        (changed("0.196", "-1"), ["line 5: free_thresh", "between 0 and 1"]),
        (changed("resolution: 1", "resolution: 0"), ["line 2: resolution", "above zero"]),
        (changed("free_thresh", "free"), ["free_thresh", "missing"]),
        (map("mode: binary", ""), ["line 6", "trinary"]),
        (map("", "P5 2 2 255\nabc"), ["a.pgm", "3 of 4 pixels"]),
        (map("", &whole[..45]), ["a.pgm", "damaged"]),
        (map("", "BM"), ["a.pgm", "damaged"]),
        (map("", ""), ["a.pgm", "empty"]),
        (map("", b"\xff\xd8\xff\xe0"), ["a.pgm: the image is a .jpg file", "PNG or BMP"]),
        (map("", "version https://git-lfs.github.com/spec/v1"), ["a.pgm", "git lfs pull"]),
        (Input::bytes("a.yaml", YAML), ["a.yaml: line 1", "missing"]),
    ] {
        assert_mentions(Reader::new().scene(input).unwrap_err(), &words);
    }
}
