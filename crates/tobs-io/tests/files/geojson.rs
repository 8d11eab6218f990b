//! GeoJSON scenes.

use tobs::{Obstacle, Polygon};
use tobs_io::Input;

use crate::{assert_mentions, assert_obstacles, assert_refused, scene, warnings};

const LINE: &str = r#"{"type": "LineString", "coordinates": [[0, 0], [9, 0]]}"#;

fn feature(properties: &str, geometry: &str) -> String {
    format!("{{\"geometry\": {geometry},\n\"id\": 7, \"properties\": {properties}, \"type\": \"Feature\"}}")
}

#[test]
fn every_shape_of_a_feature_gets_its_properties() {
    let geometry = r#"{"type": "GeometryCollection", "geometries": [
        {"coordinates": [[[0, 0, 5], [4, 0, 5], [4, 0, 6], [4, 3, 5]]], "type": "MultiLineString"},
        {"type": "MultiPolygon", "coordinates": [[[[0, 0], [9, 0], [9, 9], [0, 0]], [[5, 1], [8, 1], [8, 4], [5, 1]]], []]}]}"#;
    let features = [feature(r#"{"APPEAR": 2, "disappear": null, "floor": 1.0}"#, geometry), feature("null", "null")];
    let text = format!(r#"{{"name": "site", "type": "FeatureCollection", "features": [{}]}}"#, features.join(","));
    let polygon = Polygon::new([(0, 0), (9, 0), (9, 9), (0, 0)]).with_hole([(5, 1), (8, 1), (8, 4), (5, 1)]);
    let shapes = [Obstacle::wall((0, 0), (4, 0)), Obstacle::wall((4, 0), (4, 3)), Obstacle::polygon(polygon)];
    assert_obstacles(
        &scene(text),
        shapes.map(|shape| shape.with_id("7").during(2, f64::INFINITY).with_meta(r#"{"floor": 1.0}"#)),
    );
}

#[test]
fn windows_may_be_a_list_or_its_text() {
    let wall = Obstacle::wall((0, 0), (9, 0));
    assert_obstacles(&scene(LINE), [wall.clone()]);
    for during in ["[[0, 1], [3, 4]]", "\"[[0, 1], [3, 4]]\""] {
        let text = feature(&format!(r#"{{"id": "gate", "during": {during}, "appear": ""}}"#), LINE);
        assert_obstacles(&scene(text), [wall.clone().with_id("gate").during(0, 1).during(3, 4)]);
    }
}

#[test]
fn degrees_points_and_misspellings_are_warned_of() {
    let about = |text: String| warnings(Input::bytes("site", text));
    assert_mentions(about(LINE.replace("[[0, 0], [9, 0]]", "[[13.4, 52.52], [13.41, 52.52]]")), &["degrees"]);
    assert_mentions(about(feature("{}", r#"{"type": "Point", "coordinates": [1, 2]}"#)), &["points", "left out"]);
    assert_mentions(about(feature(r#"{"disapear": 3}"#, LINE)), &["\"disapear\"", "\"disappear\""]);
    assert_eq!(about(feature(r#"{"name": "gate", "area": 3}"#, LINE)), "");
}

#[test]
fn a_mistake_names_the_feature_and_its_line() {
    assert_refused(
        feature(r#"{"id": "gate", "appear": "soon"}"#, LINE),
        &["line 2", "feature \"gate\"", "appear", "soon"],
    );
    assert_refused(
        format!("\n\n{}", feature("{}", &LINE.replace("[9, 0]", "[9]"))),
        &["line 3", "feature \"7\"", "two numbers"],
    );
    assert_refused(LINE.replace("LineString", "Linestrng"), &["did you mean \"LineString\""]);
    assert_refused(r#"{"type": "FeatureCollection"}"#, &["features", "missing"]);
    assert_refused(r#"{"features": []}"#, &["type", "missing"]);
}
