//! A timed path, in any form in which tobs writes one.

use jiter::Peek;
use tobs::{Point, Waypoint};

use super::{geojson, waypoint};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::syntax::json::{Json, OtherKeys, is_json};
use crate::syntax::names::Field::{Date, T, X, Y};
use crate::syntax::table::{Content, Layout, Table, TimeColumn, read_tables};

const LAYOUT: Layout = Layout { fields: &[X, Y, T, Date], required: &[&[X, Y, T]], shown: "x,y,t" };

pub(crate) fn read(content: &Content, context: &mut Context) -> Result<Vec<Waypoint>> {
    let text = content.text();
    let path = if is_json(text) {
        context.settling_day_order(text, |context| Json::document(text, |json| answer(json, context)))?
    } else {
        read_tables(content, &LAYOUT, context, table)?
    };
    if path.is_empty() {
        let remedy =
            "give a path as tobs path writes it with --format json, csv or geojson; an unreachable goal has none";
        return Err(Error::new("the file holds no path", remedy));
    }
    Ok(path)
}

fn table(mut table: Table, context: &mut Context) -> Result<Vec<Waypoint>> {
    let [x, y, t] = table.require([X, Y, T])?;
    let t = TimeColumn::with_shared_date(t, &mut table, context)?;
    let mut path = Vec::new();
    table.rows(None, context, |row, context| {
        let at = row.point([x, y])?;
        let missing = || Error::new("the time is missing", "fill it in").in_field("t");
        let time = row.moment(Some(t), context)?.ok_or_else(missing)?;
        let waypoint = Waypoint::new(at, context.robot_moment(time)?);
        context.push(&mut path, waypoint)
    })?;
    Ok(path)
}

/// Reads a list of waypoints, an object with such a `path`, or GeoJSON whose feature has `times`.
fn answer(json: &mut Json, context: &mut Context) -> Result<Vec<Waypoint>> {
    let mut path = Vec::new();
    if json.peek()? == Peek::Array {
        json.items(|json| {
            waypoint::read(json, context, Context::robot_moment).and_then(|waypoint| context.push(&mut path, waypoint))
        })?;
        return Ok(path);
    }
    let (mut points, mut times) = (Vec::new(), None);
    json.fields(&["path", "features", "geometry", "properties"], OtherKeys::Ignored, |json, key| match key {
        "path" => answer(json, context).map(|found| path = found),
        "features" => json.items(|json| match answer(json, context)? {
            found if found.is_empty() => Ok(()),
            found if path.is_empty() => {
                path = found;
                Ok(())
            }
            _ => Err(Error::new("the file holds more than one path", "check one at a time")),
        }),
        "geometry" => positions(json).map(|found| points = found),
        _ => json.fields(&["times"], OtherKeys::Ignored, |json, _| {
            json.list(|json| context.robot_moment(json.time(context)?)).map(|found| times = Some(found))
        }),
    })?;
    match times {
        None => Ok(path),
        Some(times) if times.len() == points.len() => {
            Ok(points.into_iter().zip(times).map(|(at, time)| Waypoint { at, time }).collect())
        }
        Some(times) => {
            let cause = format!("the line has {} positions, but {} times", points.len(), times.len());
            Err(Error::new(cause, "give one time for each position"))
        }
    }
}

/// The positions of a `LineString`, or of the `Point` that stands for a path without legs.
fn positions(json: &mut Json) -> Result<Vec<Point>> {
    let is_point = json.find("type").and_then(|mut name| name.text().ok()).is_some_and(|name| name == "Point");
    let mut points = Vec::new();
    json.fields(&["coordinates"], OtherKeys::Ignored, |json, _| {
        points = if is_point { vec![geojson::position(json)?] } else { json.list(geojson::position)? };
        Ok(())
    })?;
    Ok(points)
}
