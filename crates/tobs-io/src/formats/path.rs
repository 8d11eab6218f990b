//! A timed path, in any form in which tobs writes one.

use jiter::Peek;
use tobs::{Point, Waypoint};

use super::detect::is_json;
use super::{geojson, scene};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::syntax::json::{Json, OtherKeys, required};
use crate::syntax::table::Table;

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Vec<Waypoint>> {
    let path = if is_json(text) { Json::document(text, |json| answer(json, context))? } else { table(text, context)? };
    if path.is_empty() {
        let remedy =
            "give a path as tobs path writes it with --format json, csv or geojson; an unreachable goal has none";
        return Err(Error::new("the file holds no path", remedy));
    }
    Ok(path)
}

fn table(text: &str, context: &mut Context) -> Result<Vec<Waypoint>> {
    let table = Table::find(text, &[&["x", "y", "t"]])?;
    let [x, y, t] = table.columns(["x", "y", "t"])?;
    let mut path = Vec::new();
    table.rows(context, |row, context| {
        let at = row.point([x, y])?;
        let time = row.time(Some(t))?.ok_or_else(|| Error::new("the time is missing", "fill it in").in_field("t"))?;
        let waypoint = Waypoint::new(at, context.moment(time)?);
        context.push(&mut path, waypoint)
    })?;
    Ok(path)
}

/// Reads a list of waypoints, an object with such a `path`, or GeoJSON whose feature has `times`.
fn answer(json: &mut Json, context: &mut Context) -> Result<Vec<Waypoint>> {
    let mut path = Vec::new();
    if json.peek()? == Peek::Array {
        json.items(|json| waypoint(json, context).and_then(|waypoint| context.push(&mut path, waypoint)))?;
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
            json.list(|json| context.moment(json.time()?)).map(|found| times = Some(found))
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

/// Reads `{"x": 0, "y": 2, "t": 7}` or `[0, 2, 7]`.
pub(super) fn waypoint(json: &mut Json, context: &mut Context) -> Result<Waypoint> {
    if json.peek()? == Peek::Array {
        return scene::waypoint(json, context);
    }
    let (mut x, mut y, mut time) = (None, None, None);
    json.fields(&["x", "y", "t"], OtherKeys::Ignored, |json, key| {
        match key {
            "x" => x = Some(json.number()?),
            "y" => y = Some(json.number()?),
            _ => time = Some(context.moment(json.time()?)?),
        }
        Ok(())
    })?;
    Ok(Waypoint::new((required(x, "x")?, required(y, "y")?), required(time, "t")?))
}
