//! A place and a time in JSON or YAML.

use jiter::Peek;
use tobs::{Number, Point, Waypoint};

use crate::context::Context;
use crate::error::Result;
use crate::syntax::json::{Json, OtherKeys, required};
use crate::syntax::names::Field;
use crate::syntax::time::Time;

/// `Context::moment` for an obstacle, or `Context::robot_moment`.
pub(super) type NoteTime = fn(&mut Context, Time) -> Result<Number>;

/// Reads `[0, 2, 7]`.
pub(super) fn from_list(json: &mut Json, context: &mut Context, note: NoteTime) -> Result<Waypoint> {
    let mut values = [Number::ZERO; 3];
    json.tuple(3, "[x, y, t]", |json, index| {
        let value = if index == 2 { json.time(context).and_then(|time| note(context, time)) } else { json.number() };
        value.map(|value| values[index] = value)
    })?;
    Ok(Waypoint::new(Point::new(values[0], values[1]), values[2]))
}

/// Reads `{"x": 0, "y": 2, "t": 7}` or `[0, 2, 7]`.
pub(super) fn read(json: &mut Json, context: &mut Context, note: NoteTime) -> Result<Waypoint> {
    if json.peek()? == Peek::Array {
        return from_list(json, context, note);
    }
    let (mut x, mut y, mut time) = (None, None, None);
    let mut start = json.fork();
    json.fields(&["x", "y", "t"], OtherKeys::Ignored, |json, key| {
        match key {
            "x" => x = Some(json.number()?),
            "y" => y = Some(json.number()?),
            _ => time = Some(json.time(context)?),
        }
        Ok(())
    })?;
    // The other names are looked for only now, since a schedule has millions of points under the usual keys.
    let mut look_up = |field| start.find_field(field, context);
    let mut number = |known: Option<Number>, field: Field| match known {
        Some(number) => Ok(number),
        None => required(look_up(field), field.name())?.number(),
    };
    let at = Point::new(number(x, Field::X)?, number(y, Field::Y)?);
    let time = match time {
        Some(time) => time,
        None => required(look_up(Field::T), "t")?.time(context)?,
    };
    Ok(Waypoint::new(at, note(context, time)?))
}
