//! The scene file, in JSON or YAML.

mod entry;
#[cfg(test)]
mod schema;
#[cfg(test)]
mod schema_types;

use tobs::{Number, Obstacle, RiskPoint, Scene, Waypoint};

use self::entry::{ObstacleEntry, SceneEntry};
use super::schedule::{Repeat, Windows};
use super::waypoint;
use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::json::{Json, OtherKeys};

/// The newest version of the format.
pub(crate) const VERSION: u32 = 1;

/// The JSON Schema of scene files, for editors and validators. A scene may point at a copy with the key `$schema`.
pub const SCENE_SCHEMA: &str = include_str!("../../../scene.schema.json");

const SCENE_KEYS: &[&str] = &[
    "version",
    "speed",
    "robot",
    "clearance",
    "bounds",
    "start",
    "goal",
    "depart",
    "stay",
    "obstacles",
    "meta",
    "$schema",
];
const OBSTACLE_KEYS: &[&str] =
    &["wall", "box", "during", "id", "cells", "polygon", "holes", "track", "size", "repeat", "risk", "meta"];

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
            "clearance" => entry.clearance = Some(json.number()?),
            "bounds" => entry.bounds = Some(json.numbers(CORNERS)?),
            "start" => entry.start = Some(json.point()?),
            "goal" => entry.goal = Some(json.point()?),
            "depart" => entry.depart = Some(context.robot_moment(json.time(context)?)?),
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

fn obstacles(json: &mut Json, context: &mut Context) -> Result<Vec<Obstacle>> {
    let mut obstacles = Vec::new();
    json.items(|json| {
        let obstacle = obstacle(json, Some(obstacles.len() + 1), context)?;
        context.push(&mut obstacles, obstacle)
    })?;
    Ok(obstacles)
}

/// Reads one obstacle. An error names it by its id, or else by its `number` in a list.
pub(super) fn obstacle(json: &mut Json, number: Option<usize>, context: &mut Context) -> Result<Obstacle> {
    let (line, mut start) = (json.line(), json.fork());
    let entry = obstacle_entry(json, context);
    let obstacle = entry.and_then(|entry| entry.into_obstacle().map_err(|error| error.at_line(line)));
    obstacle.map(|obstacle| obstacle.with_source(context.source.at_line(line))).map_err(|error| {
        let id = start.find("id").and_then(|mut id| id.text().ok()).map(|id| quoted(&id));
        match id.or(number.map(|number| number.to_string())) {
            Some(name) => error.in_item(format!("obstacle {name}")),
            None => error.in_item("the obstacle".to_owned()),
        }
    })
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
            "track" => entry.track = Some(track(json, context)?),
            "size" => entry.size = Some(json.numbers(SIZE)?),
            "during" => entry.during.insert(Windows::default()).read(json, context)?,
            "repeat" => entry.repeat = Some(Repeat::read(json, context)?),
            "risk" => entry.risk = Some(json.list(|json| risk_point(json, context))?),
            _ => entry.meta = Some(json.compact()?),
        }
        Ok(())
    })?;
    Ok(entry)
}

/// A point that is logged twice counts once.
fn track(json: &mut Json, context: &mut Context) -> Result<Vec<Waypoint>> {
    let from_numbers = |[x, y, time]: [Number; 3]| Waypoint::new((x, y), time);
    let mut points = json.rows(from_numbers, |json| waypoint::from_list(json, context, Context::moment))?;
    points.dedup();
    points.shrink_to_fit();
    Ok(points)
}

fn risk_point(json: &mut Json, context: &mut Context) -> Result<RiskPoint> {
    let mut point = RiskPoint { time: Number::ZERO, risk: Number::ZERO };
    json.tuple(2, "[t, p]", |json, index| {
        match index {
            0 => point.time = context.moment(json.time(context)?)?,
            _ => point.risk = json.number()?,
        }
        Ok(())
    })?;
    Ok(point)
}
