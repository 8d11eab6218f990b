//! The YAML files of libMultiRobotPlanning: the input of its SIPP, the map of its MAPF input, and its schedules.
//!
//! Its port to Python, multi_agent_path_planning, adds `dynamic_obstacles`, which are routes as in a schedule.

use tobs::{Number, Obstacle, Scene, Window};

use super::agent::{self, Contents, Mark, Route};
use super::{grid, waypoint};
use crate::context::Context;
use crate::error::{Error, Result, quoted, quoted_list};
use crate::raster::Raster;
use crate::syntax::json::{Json, Member, OtherKeys, required};
use crate::syntax::names::{Concern, Title, Value};
use crate::syntax::number::whole;

/// The largest C `int`, which ends an interval that lasts for ever.
const FOREVER: i32 = i32::MAX;

const KEYS: &[&str] = &[
    "environment",
    "map",
    "roadmap",
    "schedule",
    "dynamic_obstacles",
    "collisionIntervals",
    "start",
    "goal",
    "agents",
    "statistics",
];

pub(super) fn read(json: &mut Json, context: &mut Context) -> Result<Contents> {
    let (mut scene, mut start, mut goal) = (None, None, None);
    let (mut timed, mut routes, mut unread) = (Vec::new(), Vec::new(), Vec::new());
    json.members(KEYS, |json, key| {
        match key {
            Member::Known("environment") => scene = Some(read_grid(json, "size", context)?.with_stay(true)),
            Member::Known("map") => scene = Some(read_grid(json, "dimensions", context)?),
            Member::Known("schedule" | "dynamic_obstacles") => schedule(json, &mut routes, context)?,
            Member::Known("collisionIntervals") => {
                let advice = "is read here, but libMultiRobotPlanning reads it only under \"environment\"; indent it";
                context.warn(&format!("line {}: \"collisionIntervals\" {advice}", json.line()));
                json.items(|json| context.push(&mut timed, timed_cell(json, context)?))?;
            }
            Member::Known("start") => start = Some(json.point()?),
            Member::Known("goal") => goal = Some(json.point()?),
            Member::Known("roadmap") => {
                let cause = "this is a roadmap instance of libMultiRobotPlanning: a graph, not a floor";
                return Err(Error::new(cause, "give an instance with a grid \"map\""));
            }
            Member::Known(_) => json.skip()?,
            Member::Other(name) => unread.extend(could_matter(&name, json.raw()?).then_some(name)),
        }
        Ok(())
    })?;
    if !unread.is_empty() {
        let remedy =
            "put routes under \"dynamic_obstacles\" and cells under the \"obstacles\" of the map, or give flags";
        let keys = quoted_list(unread.iter().map(String::as_str));
        context.warn(&format!(
            "nothing under {keys} is read, so the scene is without it; {remedy}; tobs convert shows what was understood"
        ));
    }
    let mut scene = scene.unwrap_or_else(agent::empty_scene).with_obstacles(timed);
    if let Some(start) = start {
        scene = scene.with_start(start);
    }
    Ok(Contents { scene: goal.into_iter().fold(scene, Scene::with_goal), routes })
}

/// Whether the `value` of an unknown key could be an obstacle, a time or a size.
fn could_matter(key: &str, value: &str) -> bool {
    let is_collection = value.starts_with(['[', '{']) && Value::of(value) != Value::Words;
    let is_setting =
        ["speed", "robot", "clearance", "depart", "stay"].iter().any(|setting| setting.eq_ignore_ascii_case(key));
    let is_about_the_run = ["meta", "metadata", "runtime"].iter().any(|name| name.eq_ignore_ascii_case(key));
    let is_measure = || Concern::about(&Title::new(key), false).is_raised_by(value.trim_matches('"'));
    !is_about_the_run && (is_collection || is_setting || is_measure())
}

/// Reads a grid whose width and height stand under `size_key`.
fn read_grid(json: &mut Json, size_key: &'static str, context: &mut Context) -> Result<Scene> {
    let (mut size, mut blocked, mut timed) = (None, Vec::new(), Vec::new());
    json.fields(&[size_key, "obstacles", "collisionIntervals"], OtherKeys::Refused, |json, key| match key {
        "obstacles" => json.items(|json| context.push(&mut blocked, whole_pair(json, "[x, y]")?)),
        "collisionIntervals" => json.items(|json| context.push(&mut timed, timed_cell(json, context)?)),
        _ => whole_pair(json, "[width, height]").map(|pair| size = Some(pair)),
    })?;
    let [width, height] = required(size, size_key)?.map(|cells| usize::try_from(cells).unwrap_or(0));
    Raster::check_size(width, height, context)?;
    Ok(grid::empty(width, height)
        .with_obstacles(covering_boxes(&blocked, width, height, context)?)
        .with_obstacles(timed))
}

fn whole_pair(json: &mut Json, shape: &str) -> Result<[i64; 2]> {
    let [a, b] = json.numbers(shape)?;
    Ok([whole(a)?, whole(b)?])
}

/// Few boxes that cover the `blocked` cells. Cells off the grid block nothing.
fn covering_boxes(blocked: &[[i64; 2]], width: usize, height: usize, context: &Context) -> Result<Vec<Obstacle>> {
    let on_grid = |value: i64, size: usize| u32::try_from(value).ok().filter(|&value| (value as usize) < size);
    let mut cells: Vec<_> = blocked.iter().filter_map(|&[x, y]| on_grid(y, height).zip(on_grid(x, width))).collect();
    cells.sort_unstable();
    cells.dedup();
    let mut raster = Raster::default();
    for row in cells.chunk_by(|a, b| a.0 == b.0) {
        let runs = row.chunk_by(|a, b| a.1 + 1 == b.1).map(|run| run[0].1..run[0].1 + run.len() as u32);
        raster.push_runs(row[0].0, runs, context)?;
    }
    Ok(raster.into_tiles(context)?.into_iter().map(grid::cells).collect())
}

/// Reads a cell and the steps, both ends included, in which it is taken.
fn timed_cell(json: &mut Json, context: &Context) -> Result<Obstacle> {
    let line = json.line();
    let (mut cell, mut windows) = (None, Vec::new());
    json.fields(&["location", "intervals"], OtherKeys::Refused, |json, key| match key {
        "location" => json.point().map(|point| cell = Some(point)),
        _ => json.items(|json| {
            let [first, last] = json.numbers("[first, last]")?;
            context.push(
                &mut windows,
                Window::with_ends(Some(first), Some(last).filter(|&last| last < Number::from(FOREVER))),
            )
        }),
    })?;
    let cell = required(cell, "location")?;
    Ok(Obstacle::cells(cell, cell).with_windows(windows).with_source(context.source.at_line(line)))
}

/// Reads each agent's name and its list of `x`, `y`, `t`.
fn schedule(json: &mut Json, routes: &mut Vec<Route>, context: &mut Context) -> Result<()> {
    // An empty list is a common way to say that there are none.
    if json.peek()? == jiter::Peek::Array && json.fork().raw()?.trim_matches(['[', ']', '\n', ' ']).is_empty() {
        return json.skip();
    }
    let mut stays = 0;
    json.entries(|json, name| {
        let (mut route, mut marks) = (Route::new(name.clone()), Vec::new());
        // An agent for which no plan was found has no list.
        let read = if json.peek()? == jiter::Peek::Null {
            json.skip()
        } else {
            json.items(|json| {
                let (line, to) = (json.line(), waypoint::read(json, context, Context::moment)?);
                agent::check_order(marks.last().map(|mark: &Mark| mark.step), to.time)?;
                route.pass(to, line, context);
                context.push(&mut marks, Mark { step: to.time, line })
            })
        };
        read.map_err(|error| error.in_item(format!("agent {}", quoted(&name))))?;
        stays += route.len();
        context.check_count(stays)?;
        let route = route.park(marks.into(), context);
        context.push(routes, route)
    })
}
