//! One line of a stream of questions and changes.

use jiter::Peek;
use tobs::{Obstacle, Point, Query, Trip};

use super::row::Row;
use super::{scene, stops};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::syntax::json::{Json, OtherKeys, required};

const KEYS: &[&str] = &["from", "to", "depart", "id", "stay", "via", "arrive_by", "add", "remove"];
const FORMS: &str = r#"write {"from": [x, y], "to": [x, y]}, {"add": OBSTACLE} or {"remove": ID}"#;

/// What a line of a stream asks for. See [`Reader::request`](crate::Reader::request).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Request {
    /// `{"add": OBSTACLE}`, with the obstacle as in a scene file.
    Add(Obstacle),
    /// `{"remove": ID}`, for all obstacles with that id.
    Remove(String),
    /// `{"from": [x, y], "to": [x, y]}`, with optional `depart`, `stay` and `id`.
    Ask(Row<Query>),
    /// The same with `via`, with `arrive_by`, or with a list of points as its `to`.
    Trip(Row<Trip>),
}

pub(crate) fn read(line: &[u8], number: usize, context: &mut Context) -> Result<Request> {
    let text = str::from_utf8(line).map_err(|_| Error::new("the line is not UTF-8", "send JSON in UTF-8"))?;
    let text = text.trim_start_matches('\u{feff}').trim_ascii();
    if !text.starts_with('{') {
        return Err(Error::new(
            if text.is_empty() { "the line is empty" } else { "the line is not a JSON object" },
            FORMS,
        ));
    }
    Json::document_at(text, number, |json| request(json, context)).or_else(|error| {
        // The id may stand after the fault, so it is looked up afresh.
        let id = Json::new(text).find("id").and_then(|mut id| id.text().ok());
        match id {
            Some(id) => Ok(Request::Ask(Row::new(Some(&id), Err(error), number, context))),
            None => Err(error),
        }
    })
}

fn request(json: &mut Json, context: &mut Context) -> Result<Request> {
    let (mut start, mut goals, mut depart, mut stay, mut id) = (None, None, None, None, None);
    let (mut via, mut arrive_by, mut lists_goals) = (None, None, false);
    let (mut change, mut keys) = (None, 0);
    json.fields(KEYS, OtherKeys::Refused, |json, key| {
        keys += 1;
        match key {
            "from" => start = Some(json.point()?),
            "to" => {
                lists_goals = is_nested(json);
                goals = Some(if lists_goals { json.list(Json::point)? } else { vec![json.point()?] });
            }
            "via" => via = Some(json.list(|json| stops::from_json(json, context))?),
            "arrive_by" => arrive_by = Some(context.robot_moment(json.time(context)?)?),
            "depart" => depart = Some(context.robot_moment(json.time(context)?)?),
            "stay" => stay = Some(json.boolean()?),
            "id" => id = Some(json.text()?),
            "add" => change = Some(Request::Add(scene::obstacle(json, None, context)?)),
            _ => change = Some(Request::Remove(json.text()?)),
        }
        Ok(())
    })?;
    match (change, keys) {
        (Some(change), 1) => Ok(change),
        (Some(_), _) => Err(Error::new("\"add\" and \"remove\" each need a line to themselves", FORMS)),
        (None, 0) => Err(Error::new("the line asks for nothing", FORMS)),
        (None, _) => {
            let (start, goals): (Point, Vec<Point>) = (required(start, "from")?, required(goals, "to")?);
            let mut query = Query::new(start, goals[0]);
            (query.depart, query.stay) = (depart, stay);
            if !lists_goals && via.is_none() && arrive_by.is_none() {
                return Ok(Request::Ask(Row { id, value: Ok(query) }));
            }
            let trip = goals[1..].iter().copied().fold(Trip::from(query), Trip::or_to);
            let trip = via.into_iter().flatten().fold(trip, |trip, stop| trip.via(stop.at, stop.dwell));
            Ok(Request::Trip(Row { id, value: Ok(arrive_by.into_iter().fold(trip, Trip::arriving_by)) }))
        }
    }
}

/// Whether the next value is a list whose first item is a list. The cursor stays where it is.
fn is_nested(json: &mut Json) -> bool {
    let mut first = None;
    // Whatever is wrong with the value is reported when it is read.
    let _ = json.fork().items(|item| {
        first.get_or_insert(item.peek()?);
        item.skip()
    });
    first == Some(Peek::Array)
}
