//! What is to be checked: the path of one robot, or the plan of a fleet in any format.

use tobs::{Number, Waypoint};
use tobs_fleet::{Paths, RobotPath};

use super::agent::Route;
use super::{fleet, libmrp, path, plan};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::syntax::json::{Json, is_json};
use crate::syntax::table::{Content, Header};
use crate::syntax::text::content_lines;
use crate::syntax::yaml;

/// What a file of timed paths holds. See [`Reader::paths`](crate::Reader::paths).
#[derive(Clone, Debug)]
pub enum PathFile {
    /// The path of one robot. It has at least one point.
    Single(Vec<Waypoint>),
    /// The plan of a fleet.
    Fleet(Paths),
}

pub(crate) fn read(content: &Content, context: &mut Context) -> Result<PathFile> {
    match fleet(content, context)? {
        Some(paths) => Ok(PathFile::Fleet(paths)),
        None => path::read(content, context).map(PathFile::Single),
    }
}

/// `None` if `content` is no plan of a fleet.
fn fleet(content: &Content, context: &mut Context) -> Result<Option<Paths>> {
    let text = content.text();
    let is_schedule = |line: &str| line.trim_start_matches(['"', '\'']).starts_with("schedule") && line.contains(':');
    if is_json(text) {
        structured(text, context)
    } else if plan::is_plan(text) {
        Ok(Some(on_grid(&plan::read(text, context)?.routes)))
    } else if fleet::is_table(content, context) {
        Ok(Some(fleet::from_table(content, context)?.paths))
    } else if Header::find(text, &fleet::LAYOUT, &context.choices).is_ok() {
        table_of_several(content, context)
    } else if content_lines(text).any(|line| is_schedule(line.text)) {
        structured(&yaml::to_json(text, context)?, context)
    } else {
        Ok(None)
    }
}

fn structured(text: &str, context: &mut Context) -> Result<Option<Paths>> {
    let has = |key| Json::new(text).find(key).is_some();
    if has("path") {
        Ok(None)
    } else if has("robots") {
        let read = |context: &mut Context| Json::document(text, |json| fleet::from_json(json, context));
        match context.settling_day_order(text, read)?.paths {
            paths if paths.robots.is_empty() && has("reason") => {
                Err(Error::new("the file says that there is no plan", "give one that tobs fleet has found"))
            }
            paths => Ok(Some(paths)),
        }
    } else if has("schedule") {
        Ok(Some(on_grid(&Json::document(text, |json| libmrp::read(json, context))?.routes)))
    } else {
        Ok(None)
    }
}

/// The plan in a table with ids, unless its rows are one path: a column `name` may name the waypoints.
fn table_of_several(content: &Content, context: &mut Context) -> Result<Option<Paths>> {
    let checkpoint = context.checkpoint();
    let rows = path::read(content, context)?;
    context.restore(checkpoint);
    if rows.is_sorted_by(|before, after| before.time < after.time) {
        return Ok(None);
    }
    let (checkpoint, paths) = (context.checkpoint(), fleet::from_table(content, context)?.paths);
    let are_several = (2..rows.len()).contains(&paths.robots.len());
    if !are_several {
        context.restore(checkpoint);
    }
    Ok(are_several.then_some(paths))
}

fn on_grid(routes: &[Route]) -> Paths {
    let mut paths = Paths::new(routes.iter().map(|route| RobotPath::new(corners(route)).with_id(route.name())));
    paths.is_on_grid = Some(true);
    paths
}

/// The waypoints of an agent that waits on each cell until the step before it is on the next. None is redundant.
fn corners(route: &Route) -> Vec<Waypoint> {
    let mut corners: Vec<Waypoint> = Vec::new();
    // The offset of the last step, if that ended the last leg.
    let mut heading = None;
    for to in (0..route.len()).map(|index| route.stay(index)) {
        if let Some(&from) = corners.last() {
            let (leaves, offset) = (to.time - Number::ONE, [to.at.x - from.at.x, to.at.y - from.at.y]);
            if leaves > from.time {
                corners.push(Waypoint { time: leaves, ..from });
            } else if leaves == from.time && heading == Some(offset) {
                corners.pop();
            }
            heading = (leaves >= from.time).then_some(offset);
        }
        corners.push(to);
    }
    corners
}
