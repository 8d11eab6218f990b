//! The objects of a scene file. The JSON Schema is generated from these types and their comments.

use tobs::{Number, Obstacle, Point, Polygon, Rect, RiskPoint, Scene, Waypoint};

#[cfg(test)]
use super::schema_types as schema;
use crate::error::{Error, Result};
use crate::formats::schedule::{self, Repeat, Windows};
use crate::syntax::json::required;

/// A floor plan with a schedule, and optionally one trip across it.
#[derive(Default)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Scene", deny_unknown_fields))]
pub(super) struct SceneEntry {
    /// The robot's top speed, in units of length per unit of time. The default is 1.
    #[cfg_attr(test, schemars(with = "Option<f64>"))]
    pub(super) speed: Option<Number>,
    /// The robot's width and height. It is placed by its centre. The default is a point.
    #[cfg_attr(test, schemars(with = "Option<[f64; 2]>"))]
    pub(super) robot: Option<[Number; 2]>,
    /// The gap that the robot keeps from obstacles and bounds, along each axis. The default is 0.
    #[cfg_attr(test, schemars(with = "Option<f64>"))]
    pub(super) clearance: Option<Number>,
    /// `[x1, y1, x2, y2]`: the whole robot stays within. The default is the unlimited plane.
    #[cfg_attr(test, schemars(with = "Option<[f64; 4]>"))]
    pub(super) bounds: Option<[Number; 4]>,
    /// Where the robot starts.
    #[cfg_attr(test, schemars(with = "Option<[f64; 2]>"))]
    pub(super) start: Option<Point>,
    /// Where it is to go.
    #[cfg_attr(test, schemars(with = "Option<[f64; 2]>"))]
    pub(super) goal: Option<Point>,
    /// When it may leave. The default is 0, but with dates it must be given.
    #[cfg_attr(test, schemars(with = "Option<schema::Time>"))]
    pub(super) depart: Option<Number>,
    /// Whether it must be able to rest on the goal for ever.
    #[cfg_attr(test, schemars(with = "Option<bool>"))]
    pub(super) stay: bool,
    /// What it must avoid.
    #[cfg_attr(test, schemars(with = "Option<Vec<ObstacleEntry>>"))]
    pub(super) obstacles: Vec<Obstacle>,
    /// Anything. It is kept and never read.
    #[cfg_attr(test, schemars(with = "Option<serde_json::Value>"))]
    pub(super) meta: Option<String>,
}

/// One shape, and when it exists.
#[derive(Default)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Obstacle", deny_unknown_fields))]
pub(super) struct ObstacleEntry {
    /// Its name in waits, collisions and errors.
    #[cfg_attr(test, schemars(with = "Option<schema::Id>"))]
    pub(super) id: Option<String>,
    /// `[x1, y1, x2, y2]`: a line that may be touched but not crossed.
    #[cfg_attr(test, schemars(with = "Option<[f64; 4]>"))]
    pub(super) wall: Option<[Number; 4]>,
    /// `[x1, y1, x2, y2]`: a solid rectangle, by two opposite corners.
    #[cfg_attr(test, schemars(with = "Option<[f64; 4]>"))]
    pub(super) r#box: Option<[Number; 4]>,
    /// `[x1, y1, x2, y2]`: the grid cells from one to the other, both included.
    #[cfg_attr(test, schemars(with = "Option<[f64; 4]>"))]
    pub(super) cells: Option<[Number; 4]>,
    /// The `[x, y]` corners of a solid polygon, either way round, closed or not.
    #[cfg_attr(test, schemars(with = "Option<Vec<[f64; 2]>>"))]
    pub(super) polygon: Option<Vec<Point>>,
    /// Rings that are cut out of the polygon.
    #[cfg_attr(test, schemars(with = "Option<Vec<Vec<[f64; 2]>>>"))]
    pub(super) holes: Option<Vec<Vec<Point>>>,
    /// The `[x, y, t]` points between which the centre of a moving box goes straight.
    #[cfg_attr(test, schemars(with = "Option<Vec<(f64, f64, schema::Time)>>"))]
    pub(super) track: Option<Vec<Waypoint>>,
    /// The width and height of the moving box.
    #[cfg_attr(test, schemars(with = "Option<[f64; 2]>"))]
    pub(super) size: Option<[Number; 2]>,
    /// Windows `[appear, disappear]`, where null is an open end. Without them the obstacle is permanent.
    #[cfg_attr(test, schemars(with = "Option<Vec<[Option<schema::Time>; 2]>>"))]
    pub(super) during: Option<Windows>,
    /// Copies of each window.
    #[cfg_attr(test, schemars(with = "Option<schema::Repeat>"))]
    pub(super) repeat: Option<Repeat>,
    /// The `[t, p]` corners of a curve. The shape is an obstacle while p is above the greatest accepted risk.
    #[cfg_attr(test, schemars(with = "Option<Vec<(schema::Time, f64)>>"))]
    pub(super) risk: Option<Vec<RiskPoint>>,
    /// Anything. It is kept and never read.
    #[cfg_attr(test, schemars(with = "Option<serde_json::Value>"))]
    pub(super) meta: Option<String>,
}

/// Applies a builder's method if there is a value for it.
fn set_if_given<T, V>(target: T, value: Option<V>, set: impl FnOnce(T, V) -> T) -> T {
    match value {
        Some(value) => set(target, value),
        None => target,
    }
}

impl SceneEntry {
    pub(super) fn into_scene(self) -> Scene {
        let mut scene = Scene::new().with_obstacles(self.obstacles).with_stay(self.stay);
        scene = set_if_given(scene, self.speed, Scene::with_speed);
        scene = set_if_given(scene, self.robot.map(|[width, height]| (width, height)), Scene::with_robot);
        scene =
            set_if_given(scene, self.bounds.map(|[x1, y1, x2, y2]| Rect::new((x1, y1), (x2, y2))), Scene::with_bounds);
        scene = set_if_given(scene, self.clearance, Scene::with_clearance);
        scene = set_if_given(scene, self.start, Scene::with_start);
        scene = set_if_given(scene, self.goal, Scene::with_goal);
        scene = set_if_given(scene, self.depart, Scene::with_depart);
        set_if_given(scene, self.meta, Scene::with_meta)
    }
}

impl ObstacleEntry {
    pub(super) fn into_obstacle(mut self) -> Result<Obstacle> {
        let mut obstacle = schedule::apply(self.take_shape()?, self.during.as_ref(), self.repeat);
        obstacle = set_if_given(obstacle, self.risk, Obstacle::with_risk);
        obstacle = set_if_given(obstacle, self.id, Obstacle::with_id);
        Ok(set_if_given(obstacle, self.meta, Obstacle::with_meta))
    }

    fn take_shape(&mut self) -> Result<Obstacle> {
        let shape = match (self.wall, self.r#box, self.cells, self.polygon.take(), self.track.take()) {
            (Some([x1, y1, x2, y2]), None, None, None, None) => Obstacle::wall((x1, y1), (x2, y2)),
            (None, Some([x1, y1, x2, y2]), None, None, None) => Obstacle::rect((x1, y1), (x2, y2)),
            (None, None, Some([x1, y1, x2, y2]), None, None) => Obstacle::cells((x1, y1), (x2, y2)),
            (None, None, None, Some(outline), None) => Obstacle::polygon(
                self.holes.take().into_iter().flatten().fold(Polygon::new(outline), Polygon::with_hole),
            ),
            (None, None, None, None, Some(points)) => {
                let [width, height] = required(self.size.take(), "size")?;
                Obstacle::track(points, (width, height))
            }
            (None, None, None, None, None) => {
                return Err(Error::new("it has no shape", "give it a wall, box, cells, polygon or track"));
            }
            _ => return Err(Error::new("it has more than one shape", "make each shape an obstacle of its own")),
        };
        match (&self.holes, self.size) {
            (Some(_), _) => Err(Error::new("only a polygon has \"holes\"", "remove them, or use a polygon")),
            (_, Some(_)) => Err(Error::new("only a track has a \"size\"", "remove it, or use a track")),
            _ => Ok(shape),
        }
    }
}
