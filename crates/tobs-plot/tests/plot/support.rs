//! Scenes to draw, and ways to read an SVG back.

use std::path::{Path, PathBuf};

use roxmltree::Document;
use tobs::{Obstacle, Planner, Query, Scene, Trip};
use tobs_io::{Input, Reader};
use tobs_plot::Picture;

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn example(name: &str) -> Planner {
    Planner::new(Reader::new().scene(Input::file(repository().join("examples").join(name))).unwrap()).unwrap()
}

pub(crate) fn warehouse() -> Planner {
    example("warehouse.json")
}

pub(crate) fn paper() -> Planner {
    example("paper.json")
}

/// A door with this name that opens at 7, between a start and a goal.
pub(crate) fn door(name: &str) -> Planner {
    let door = Obstacle::wall((-6, 2), (6, 2)).with_id(name).during(0, 7);
    Planner::new(Scene::new().with_obstacles([door]).with_start((0, 0)).with_goal((0, 4))).unwrap()
}

/// The picture of the scene's own trip.
pub(crate) fn solved(planner: &Planner) -> Picture<'_> {
    let query = Query::new(planner.scene().start().unwrap(), planner.scene().goal().unwrap());
    match planner.fastest(query).unwrap().path() {
        Some(path) => Picture::of_scene(planner).with_path(path),
        None => Picture::of_scene(planner).with_unreachable(query, planner.explain(query).unwrap().as_ref()),
    }
}

/// The picture of the answer to `trip`.
pub(crate) fn planned<'a>(planner: &'a Planner, trip: &Trip) -> Picture<'a> {
    let answer = planner.fastest_trip(trip).unwrap();
    let why = answer.setback().and_then(|setback| planner.explain(setback.leg).unwrap());
    Picture::of_scene(planner).with_trip(trip, &answer, why.as_ref())
}

/// Each piece of text that `svg` shows, with its height on the sheet.
pub(crate) fn texts(svg: &str) -> Vec<(String, f64)> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| (node.text().unwrap().trim().to_owned(), node.attribute("y").unwrap().parse().unwrap())).collect()
}

/// The height at which `svg` shows exactly `text`.
#[track_caller]
pub(crate) fn height_of(svg: &str, text: &str) -> f64 {
    let texts = texts(svg);
    texts.iter().find(|(shown, _)| shown == text).unwrap_or_else(|| panic!("{text:?} is not among {texts:?}")).1
}
