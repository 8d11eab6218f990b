//! Files in, scenes and answers out.

mod answers;
mod columns;
mod geojson;
mod grids;
mod limits;
mod packed;
mod requests;
mod resaved;
mod ros;
mod scenes;
mod tables;
mod times;
mod tracks;

use std::path::{Path, PathBuf};

use tobs::{Obstacle, Scene};
use tobs_io::{Input, Reader, Spelling, write_scene};

fn examples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples")
}

/// The scene in a file whose name gives nothing away.
#[track_caller]
fn scene(bytes: impl Into<Vec<u8>>) -> Scene {
    Reader::new().scene(Input::bytes("file", bytes)).unwrap_or_else(|error| panic!("{error}"))
}

/// The warnings about a scene, one a line.
#[track_caller]
fn warnings(input: Input) -> String {
    let mut reader = Reader::new();
    let scene = reader.scene(input).unwrap();
    reader.warnings(&scene).iter().map(|warning| format!("{warning}\n")).collect()
}

/// A scene as text, which leaves out the lines that its obstacles came from.
fn written(scene: &Scene) -> String {
    let mut text = Vec::new();
    write_scene(&mut text, scene, Spelling::default()).unwrap();
    String::from_utf8(text).unwrap()
}

#[track_caller]
fn assert_obstacles(scene: &Scene, expected: impl IntoIterator<Item = Obstacle>) {
    let alone = Scene::new().with_obstacles(scene.obstacles().iter().cloned());
    assert_eq!(written(&alone), written(&Scene::new().with_obstacles(expected)));
}

#[track_caller]
fn assert_mentions(message: impl ToString, words: &[&str]) {
    let message = message.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}

#[track_caller]
fn assert_refused(bytes: impl Into<Vec<u8>>, words: &[&str]) {
    let error = Reader::new().scene(Input::bytes("file", bytes)).expect_err("it should be refused");
    assert_eq!(error.file(), Some("file"));
    assert_mentions(error, words);
}

/// The scene in a file, and the warnings about it, one a line.
#[track_caller]
fn read_with(mut reader: Reader, bytes: impl Into<Vec<u8>>) -> (Scene, String) {
    let scene = reader.scene(Input::bytes("file", bytes)).unwrap_or_else(|error| panic!("{error}"));
    let warnings = reader.warnings(&scene).iter().map(|warning| format!("{warning}\n")).collect();
    (scene, warnings)
}

#[track_caller]
fn warned(bytes: impl Into<Vec<u8>>) -> String {
    read_with(Reader::new(), bytes).1
}

/// The file has just these obstacles, and gives no warning.
#[track_caller]
fn assert_clean(bytes: impl Into<Vec<u8>>, expected: impl IntoIterator<Item = Obstacle>) {
    let (scene, warnings) = read_with(Reader::new(), bytes);
    assert_eq!(warnings, "");
    assert_obstacles(&scene, expected);
}
