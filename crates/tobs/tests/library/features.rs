//! The optional features.

use tobs::{Obstacle, Query};

use crate::support::{fastest, planner};

#[cfg(feature = "serde")]
#[test]
fn a_stored_scene_and_its_path_keep_every_digit() {
    let stored = include_str!("scene-0.1.json");
    let obstacles = [
        Obstacle::wall((-20, 2), (20, 2))
            .with_id("door")
            .during(-f64::INFINITY, crate::support::number("1797811207.000000001")),
        Obstacle::cells((5, 5), (6, 5)).during(0, 0.5).repeating(2, 9).with_meta(r#"{"a": 1}"#),
        Obstacle::polygon(tobs::Polygon::new([(0, 9), (1, 9), (1, 10), (0, 10)])).with_risk([(0, 0.25)]),
        Obstacle::track([(30, 0, 0), (30, 9, 5)], (1, 2)),
    ];
    let scene = tobs::Scene::new().with_speed(1.5).with_robot((0.8, 0.6)).with_obstacles(obstacles.clone());
    assert_eq!(serde_json::from_str::<tobs::Scene>(stored).unwrap(), scene);
    assert_eq!(serde_json::from_str::<tobs::Scene>(&serde_json::to_string(&scene).unwrap()).unwrap(), scene);

    let path =
        fastest(&planner(obstacles.into_iter().take(1)), Query::new((0, 0), (0, 4)).departing(1_797_811_200)).unwrap();
    assert_eq!(serde_json::from_str::<tobs::Path>(&serde_json::to_string(&path).unwrap()).unwrap(), path);
    assert!(serde_json::from_str::<tobs::Number>("1e300").is_err());
}

#[cfg(feature = "geo-types")]
#[test]
fn geo_types_go_in_and_come_out() {
    use geo_types::{Line, LineString, Point, Polygon, Rect};

    let ring = |lo: f64, hi: f64| Rect::new((lo, lo), (hi, hi)).to_polygon().exterior().clone();
    let room = Obstacle::new(Polygon::new(ring(0.0, 9.0), vec![ring(3.0, 6.0)]).into()).during(0, 10);
    let far = [Line::new((20, 0), (20, 9)).into(), Rect::new((30, 0), (31, 9)).into()].map(Obstacle::new);
    let planner = planner(far.into_iter().chain([room]));
    let path = fastest(&planner, Query::new(Point::new(4.5, 4.0), Point::new(12, 4))).unwrap();
    assert_eq!(LineString::from(&path), LineString::from(vec![(4.5, 4.0), (6.0, 4.0), (6.0, 4.0), (12.0, 4.0)]));
}
