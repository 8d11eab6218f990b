//! Tables of queries and of points.

use tobs::{Point, Query, Scene};

use super::movingai;
use super::row::Row;
use crate::context::Context;
use crate::error::Result;
use crate::syntax::names::Field::{Date, Depart, FromX, FromY, Id, ToX, ToY, X, Y};
use crate::syntax::table::{Content, Header, Layout, Leftovers, TimeColumn, read_tables};

const QUERIES: Layout = Layout {
    fields: &[FromX, FromY, ToX, ToY, Depart, Date, Id],
    required: &[&[FromX, FromY, ToX, ToY]],
    shown: "from_x,from_y,to_x,to_y",
};
const POINTS: Layout = Layout { fields: &[X, Y, Id], required: &[&[X, Y]], shown: "x,y" };

pub(super) fn holds_queries(text: &str, context: &Context) -> bool {
    movingai::is_scenario(text) || Header::find(text, &QUERIES, &context.choices).is_ok()
}

pub(crate) fn queries(content: &Content, scene: &Scene, context: &mut Context) -> Result<Vec<Row<Query>>> {
    if movingai::is_scenario(content.text()) {
        return movingai::read_scenario(content.text(), scene, context);
    }
    read_tables(content, &QUERIES, context, |mut table, context| {
        let [from_x, from_y, to_x, to_y] = table.require([FromX, FromY, ToX, ToY])?;
        let id = table.take(Id)?;
        let depart =
            table.take(Depart)?.map(|time| TimeColumn::with_shared_date(time, &mut table, context)).transpose()?;
        let assumed = match depart {
            Some(_) => "each trip has only its start, its goal and its departure",
            None => "every trip leaves at the scene's departure",
        };
        let leftovers = Leftovers { assumed, candidates: &[Depart, Id], any_number: true };
        let mut rows = Vec::new();
        table.rows(Some(leftovers), context, |row, context| {
            let mut query =
                row.point([from_x, from_y]).and_then(|start| Ok(Query::new(start, row.point([to_x, to_y])?)));
            if let Ok(query) = &mut query {
                query.depart = row.moment(depart, context)?.map(|time| context.robot_moment(time)).transpose()?;
            }
            context.push(&mut rows, Row::new(row.text(id), query, row.line, context))
        })?;
        Ok(rows)
    })
}

pub(crate) fn points(content: &Content, context: &mut Context) -> Result<Vec<Row<Point>>> {
    read_tables(content, &POINTS, context, |mut table, context| {
        let (at, id) = (table.require([X, Y])?, table.take(Id)?);
        let mut rows = Vec::new();
        table.rows(None, context, |row, context| {
            let point = row.point(at);
            context.push(&mut rows, Row::new(row.text(id), point, row.line, context))
        })?;
        Ok(rows)
    })
}
