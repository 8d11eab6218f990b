//! Tables of queries and of points.

use tobs::{Point, Query, Scene};

use super::movingai;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::syntax::table::Table;

const QUERY_COLUMNS: [&str; 4] = ["from_x", "from_y", "to_x", "to_y"];

/// One question from a file. A row whose point cannot be read does not stop the others.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row<T> {
    /// The user's name for the row.
    pub id: Option<String>,
    /// The question, or why its start or goal cannot be read.
    pub value: std::result::Result<T, Error>,
}

impl<T> Row<T> {
    pub(super) fn new(id: Option<&str>, value: Result<T>, line: usize, context: &Context) -> Row<T> {
        Row {
            id: id.map(str::to_owned),
            value: value.map_err(|error| error.at_line(line).in_file(context.source.file())),
        }
    }
}

pub(super) fn holds_queries(text: &str) -> bool {
    movingai::is_scenario(text) || Table::find(text, &[&QUERY_COLUMNS]).is_ok()
}

pub(crate) fn queries(text: &str, scene: &Scene, context: &mut Context) -> Result<Vec<Row<Query>>> {
    if movingai::is_scenario(text) {
        return movingai::read_scenario(text, scene, context);
    }
    let table = Table::find(text, &[&QUERY_COLUMNS])?;
    table.warn_of_near_miss("depart", &["depart"], &["start", "starttime", "time", "t", "t0", "leave"], context);
    let [from_x, from_y, to_x, to_y] = table.columns(QUERY_COLUMNS)?;
    let (depart, id) = (table.column("depart")?, table.column("id")?);
    let mut rows = Vec::new();
    table.rows(context, |row, context| {
        let mut query = row.point([from_x, from_y]).and_then(|start| Ok(Query::new(start, row.point([to_x, to_y])?)));
        if let Ok(query) = &mut query {
            query.depart = row.time(depart)?.map(|time| context.moment(time)).transpose()?;
        }
        context.push(&mut rows, Row::new(row.text(id), query, row.line, context))
    })?;
    Ok(rows)
}

pub(crate) fn points(text: &str, context: &mut Context) -> Result<Vec<Row<Point>>> {
    let table = Table::find(text, &[&["x", "y"]])?;
    let (at, id) = (table.columns(["x", "y"])?, table.column("id")?);
    let mut rows = Vec::new();
    table.rows(context, |row, context| {
        let point = row.point(at);
        context.push(&mut rows, Row::new(row.text(id), point, row.line, context))
    })?;
    Ok(rows)
}
