//! The scene file, in JSON or YAML.

use tobs::{Number, Obstacle, Point, Polygon, Rect, RiskPoint, Scene, Sign, Waypoint, Window};

use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::json::{Json, OtherKeys, required};

/// The newest version of the format.
pub(crate) const VERSION: u32 = 1;

const SCENE_KEYS: &[&str] =
    &["version", "speed", "robot", "bounds", "start", "goal", "depart", "stay", "obstacles", "meta", "$schema"];
const OBSTACLE_KEYS: &[&str] =
    &["wall", "box", "during", "id", "cells", "polygon", "holes", "track", "size", "repeat", "risk", "meta"];
const REPEAT_KEYS: &[&str] = &["every", "until"];

/// A floor plan with a schedule, and optionally one trip across it.
#[derive(Default)]
struct SceneEntry {
    /// The robot's top speed, in units of length per unit of time. The default is 1.
    speed: Option<Number>,
    /// The robot's width and height. It is placed by its centre. The default is a point.
    robot: Option<[Number; 2]>,
    /// `[x1, y1, x2, y2]`: the whole robot stays within. The default is the unlimited plane.
    bounds: Option<[Number; 4]>,
    /// Where the robot starts.
    start: Option<Point>,
    /// Where it is to go.
    goal: Option<Point>,
    /// When it may leave. The default is 0, but with dates it must be given.
    depart: Option<Number>,
    /// Whether it must be able to rest on the goal for ever.
    stay: bool,
    /// What it must avoid.
    obstacles: Vec<Obstacle>,
    /// Anything. It is kept and never read.
    meta: Option<String>,
}

/// One shape, and when it exists.
#[derive(Default)]
struct ObstacleEntry {
    /// Its name in waits, collisions and errors.
    id: Option<String>,
    /// `[x1, y1, x2, y2]`: a line that may be touched but not crossed.
    wall: Option<[Number; 4]>,
    /// `[x1, y1, x2, y2]`: a solid rectangle, by two opposite corners.
    r#box: Option<[Number; 4]>,
    /// `[x1, y1, x2, y2]`: the grid cells from one to the other, both included.
    cells: Option<[Number; 4]>,
    /// The `[x, y]` corners of a solid polygon, either way round, closed or not.
    polygon: Option<Vec<Point>>,
    /// Rings that are cut out of the polygon.
    holes: Option<Vec<Vec<Point>>>,
    /// The `[x, y, t]` points between which the centre of a moving box goes straight.
    track: Option<Vec<Waypoint>>,
    /// The width and height of the moving box.
    size: Option<[Number; 2]>,
    /// Windows `[appear, disappear]`, where null is an open end. Without them the obstacle is permanent.
    during: Option<Vec<Window>>,
    /// Copies of each window.
    repeat: Option<RepeatEntry>,
    /// The `[t, p]` corners of a curve. The shape is an obstacle while p is above the greatest accepted risk.
    risk: Option<Vec<RiskPoint>>,
    /// Anything. It is kept and never read.
    meta: Option<String>,
}

struct RepeatEntry {
    /// The time from one copy to the next.
    every: Number,
    /// No copy appears at this time or later.
    until: Number,
}

const CORNERS: &str = "[x1, y1, x2, y2]";
const SIZE: &str = "[width, height]";

pub(super) fn read(json: &mut Json, context: &mut Context) -> Result<Scene> {
    if json.peek()? == jiter::Peek::Array {
        return Err(Error::new(
            "the file is a list, not a scene",
            "if these are obstacles, put them under \"obstacles\"",
        ));
    }
    let mut entry = SceneEntry::default();
    json.fields(SCENE_KEYS, OtherKeys::Refused, |json, key| {
        match key {
            "version" => check_version(json.number()?)?,
            "speed" => entry.speed = Some(json.number()?),
            "robot" => entry.robot = Some(json.numbers(SIZE)?),
            "bounds" => entry.bounds = Some(json.numbers(CORNERS)?),
            "start" => entry.start = Some(json.point()?),
            "goal" => entry.goal = Some(json.point()?),
            "depart" => entry.depart = Some(context.moment(json.time()?)?),
            "stay" => entry.stay = json.boolean()?,
            "obstacles" => entry.obstacles = obstacles(json, context)?,
            "meta" => entry.meta = Some(json.compact()?),
            _ => json.skip()?,
        }
        Ok(())
    })?;
    Ok(entry.into_scene())
}

fn check_version(version: Number) -> Result<()> {
    if version == VERSION.into() {
        return Ok(());
    }
    Err(Error::new(format!("this tobs reads version {VERSION} of the format, not {version}"), "use a newer tobs"))
}

/// Applies a builder's method if there is a value for it.
fn with<T, V>(target: T, value: Option<V>, set: impl FnOnce(T, V) -> T) -> T {
    match value {
        Some(value) => set(target, value),
        None => target,
    }
}

impl SceneEntry {
    fn into_scene(self) -> Scene {
        let mut scene = Scene::new().with_obstacles(self.obstacles).with_stay(self.stay);
        scene = with(scene, self.speed, Scene::with_speed);
        scene = with(scene, self.robot.map(|[width, height]| (width, height)), Scene::with_robot);
        scene = with(scene, self.bounds.map(|[x1, y1, x2, y2]| Rect::new((x1, y1), (x2, y2))), Scene::with_bounds);
        scene = with(scene, self.start, Scene::with_start);
        scene = with(scene, self.goal, Scene::with_goal);
        scene = with(scene, self.depart, Scene::with_depart);
        with(scene, self.meta, Scene::with_meta)
    }
}

fn obstacles(json: &mut Json, context: &mut Context) -> Result<Vec<Obstacle>> {
    let mut obstacles = Vec::new();
    json.items(|json| {
        let (line, start) = (json.line(), json.clone());
        let entry = obstacle_entry(json, context);
        let obstacle = entry.and_then(|entry| entry.into_obstacle().map_err(|error| error.at_line(line)));
        let obstacle = obstacle.map_err(|error| {
            let id = start.find("id").and_then(|mut id| id.text().ok());
            error.in_item(format!("obstacle {}", id.map_or((obstacles.len() + 1).to_string(), |id| quoted(&id))))
        })?;
        context.push(&mut obstacles, obstacle.with_source(context.source.at_line(line)))
    })?;
    Ok(obstacles)
}

fn obstacle_entry(json: &mut Json, context: &mut Context) -> Result<ObstacleEntry> {
    let mut entry = ObstacleEntry::default();
    json.fields(OBSTACLE_KEYS, OtherKeys::Refused, |json, key| {
        match key {
            "id" => entry.id = Some(json.text()?),
            "wall" => entry.wall = Some(json.numbers(CORNERS)?),
            "box" => entry.r#box = Some(json.numbers(CORNERS)?),
            "cells" => entry.cells = Some(json.numbers(CORNERS)?),
            "polygon" => entry.polygon = Some(json.list(Json::point)?),
            "holes" => entry.holes = Some(json.list(|json| json.list(Json::point))?),
            "track" => entry.track = Some(json.list(|json| waypoint(json, context))?),
            "size" => entry.size = Some(json.numbers(SIZE)?),
            "during" => entry.during = Some(windows(json, context)?),
            "repeat" => entry.repeat = Some(repeat(json, context)?),
            "risk" => entry.risk = Some(json.list(|json| risk_point(json, context))?),
            _ => entry.meta = Some(json.compact()?),
        }
        Ok(())
    })?;
    Ok(entry)
}

impl ObstacleEntry {
    fn into_obstacle(mut self) -> Result<Obstacle> {
        let mut obstacle = self.take_shape()?;
        obstacle = with(obstacle, self.during, Obstacle::with_windows);
        obstacle = with(obstacle, self.repeat, |obstacle, repeat| obstacle.repeating(repeat.every, repeat.until));
        obstacle = with(obstacle, self.risk, Obstacle::with_risk);
        obstacle = with(obstacle, self.id, Obstacle::with_id);
        Ok(with(obstacle, self.meta, Obstacle::with_meta))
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

/// Reads `[[appear, disappear], ...]`.
pub(super) fn windows(json: &mut Json, context: &mut Context) -> Result<Vec<Window>> {
    json.list(|json| {
        let mut ends = [None; 2];
        json.tuple(2, "each window as [appear, disappear], as in [[0, 12]]", |json, index| {
            json.window_end([Sign::Minus, Sign::Plus][index]).map(|end| ends[index] = end)
        })?;
        context.window(ends[0], ends[1])
    })
}

fn repeat(json: &mut Json, context: &mut Context) -> Result<RepeatEntry> {
    let (mut every, mut until) = (None, None);
    json.fields(REPEAT_KEYS, OtherKeys::Refused, |json, key| {
        match (key, json.time()?) {
            ("until", time) => until = Some(context.moment(time)?),
            (_, time) if time.spelling.is_date() => return Err(Error::new("a date is not a period", "give seconds")),
            (_, time) => every = Some(time.seconds),
        }
        Ok(())
    })?;
    Ok(RepeatEntry { every: required(every, "every")?, until: required(until, "until")? })
}

/// Reads a list of numbers, of which the one at `time_index` is a time.
fn timed<const N: usize>(
    json: &mut Json,
    shape: &str,
    time_index: usize,
    context: &mut Context,
) -> Result<[Number; N]> {
    let mut values = [Number::ZERO; N];
    json.tuple(N, shape, |json, index| {
        values[index] = if index == time_index { context.moment(json.time()?)? } else { json.number()? };
        Ok(())
    })?;
    Ok(values)
}

pub(super) fn waypoint(json: &mut Json, context: &mut Context) -> Result<Waypoint> {
    timed(json, "[x, y, t]", 2, context).map(|[x, y, time]| Waypoint::new((x, y), time))
}

fn risk_point(json: &mut Json, context: &mut Context) -> Result<RiskPoint> {
    timed(json, "[t, p]", 0, context).map(|[time, risk]| RiskPoint { time, risk })
}
