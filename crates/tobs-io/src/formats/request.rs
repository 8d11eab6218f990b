//! One line of a stream of questions and changes.

use tobs::{Obstacle, Query};

use super::row::Row;
use super::scene;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::syntax::json::{Json, OtherKeys, required};

const KEYS: &[&str] = &["from", "to", "depart", "id", "stay", "add", "remove"];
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
    let (mut start, mut goal, mut depart, mut stay, mut id) = (None, None, None, None, None);
    let (mut change, mut keys) = (None, 0);
    json.fields(KEYS, OtherKeys::Refused, |json, key| {
        keys += 1;
        match key {
            "from" => start = Some(json.point()?),
            "to" => goal = Some(json.point()?),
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
            let mut query = Query::new(required(start, "from")?, required(goal, "to")?);
            (query.depart, query.stay) = (depart, stay);
            Ok(Request::Ask(Row { id, value: Ok(query) }))
        }
    }
}
