//! The scene file, in JSON or YAML.

mod entry;
#[cfg(test)]
mod schema;

use tobs::{Number, Obstacle, RiskPoint, Scene, Sign, Waypoint, Window};

use self::entry::{ObstacleEntry, RepeatEntry, SceneEntry};
use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::syntax::json::{Json, OtherKeys, required};

/// The newest version of the format.
pub(crate) const VERSION: u32 = 1;

/// The JSON Schema of scene files, for editors and validators. A scene may point at a copy with the key `$schema`.
pub const SCENE_SCHEMA: &str = include_str!("../../../scene.schema.json");

const SCENE_KEYS: &[&str] =
    &["version", "speed", "robot", "bounds", "start", "goal", "depart", "stay", "obstacles", "meta", "$schema"];
const OBSTACLE_KEYS: &[&str] =
    &["wall", "box", "during", "id", "cells", "polygon", "holes", "track", "size", "repeat", "risk", "meta"];
const REPEAT_KEYS: &[&str] = &["every", "until"];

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
