//! The YAML files of libMultiRobotPlanning: the input of its SIPP, the map of its MAPF input, and its schedules.

use tobs::{Number, Obstacle, Scene, Window};

use super::plan::Agent;
use super::{grid, path, plan};
use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::raster::Raster;
use crate::syntax::json::{Json, OtherKeys, required};
use crate::syntax::number::whole;

/// The largest C `int`, which ends an interval that lasts for ever.
const FOREVER: i32 = i32::MAX;

pub(super) fn read(json: &mut Json, context: &mut Context) -> Result<Scene> {
    let (mut scene, mut start, mut goal, mut routes) = (None, None, None, Vec::new());
    json.fields(&["environment", "map", "roadmap", "schedule", "start", "goal"], OtherKeys::Ignored, |json, key| {
        match key {
            "environment" => scene = Some(floor(json, "size", context)?.with_stay(true)),
            "map" => scene = Some(floor(json, "dimensions", context)?),
            "schedule" => routes = schedule(json, context)?,
            "start" => start = Some(json.point()?),
            "goal" => goal = Some(json.point()?),
            _ => {
                let cause = "this is a roadmap instance of libMultiRobotPlanning: a graph, not a floor";
                return Err(Error::new(cause, "give an instance with a grid \"map\""));
            }
        }
        Ok(())
    })?;
    let mut scene = scene.unwrap_or_else(|| plan::scene(Vec::new())).with_obstacles(routes);
    if let Some(start) = start {
        scene = scene.with_start(start);
    }
    Ok(match goal {
        Some(goal) => scene.with_goal(goal),
        None => scene,
    })
}

/// Reads a grid whose width and height stand under `size_key`.
fn floor(json: &mut Json, size_key: &'static str, context: &mut Context) -> Result<Scene> {
    let (mut size, mut blocked, mut timed) = (None, Vec::new(), Vec::new());
    json.fields(&[size_key, "obstacles", "collisionIntervals"], OtherKeys::Refused, |json, key| match key {
        "obstacles" => json.items(|json| context.push(&mut blocked, pair(json, "[x, y]")?)),
        "collisionIntervals" => json.items(|json| context.push(&mut timed, collision(json, context)?)),
        _ => pair(json, "[width, height]").map(|pair| size = Some(pair)),
    })?;
    let [width, height] = required(size, size_key)?.map(|cells| usize::try_from(cells).unwrap_or(0));
    Raster::check_size(width, height, context)?;
    Ok(grid::empty(width, height).with_obstacles(merged(&blocked, width, height, context)?).with_obstacles(timed))
}

fn pair(json: &mut Json, shape: &str) -> Result<[i64; 2]> {
    let [a, b] = json.numbers(shape)?;
    Ok([whole(a)?, whole(b)?])
}

/// Few boxes that cover the `blocked` cells. Cells off the grid block nothing.
fn merged(blocked: &[[i64; 2]], width: usize, height: usize, context: &Context) -> Result<Vec<Obstacle>> {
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
fn collision(json: &mut Json, context: &Context) -> Result<Obstacle> {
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
fn schedule(json: &mut Json, context: &mut Context) -> Result<Vec<Obstacle>> {
    let mut obstacles = Vec::new();
    json.entries(|json, name| {
        // An agent for which no plan was found has no list.
        if json.peek()? == jiter::Peek::Null {
            return json.skip();
        }
        let mut agent = Agent::new(name.clone());
        let route = json.items(|json| {
            let (line, visit) = (json.line(), path::waypoint(json, context)?);
            agent.visit(visit.at, visit.time, line, &mut obstacles, context)
        });
        route.map_err(|error| error.in_item(format!("agent {}", quoted(&name))))?;
        agent.park(&mut obstacles, context)
    })?;
    Ok(obstacles)
}
