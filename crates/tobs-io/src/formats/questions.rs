//! Tables of queries and of points.

use std::cell::Cell;

use tobs::{Point, Query, Scene, Trip};

use super::movingai;
use super::row::Row;
use super::stops::StopColumns;
use crate::context::Context;
use crate::error::Result;
use crate::syntax::names::Field::{ArriveBy, Date, Depart, Dwell, FromX, FromY, Id, ToX, ToY, ViaX, ViaY, X, Y};
use crate::syntax::table::{Cells, Column, Content, Header, Layout, Leftovers, Table, TimeColumn, read_tables};

const QUERIES: Layout = Layout {
    fields: &[FromX, FromY, ToX, ToY, Depart, Date, Id],
    required: &[&[FromX, FromY, ToX, ToY]],
    shown: "from_x,from_y,to_x,to_y",
};
const TRIPS: Layout =
    Layout { fields: &[FromX, FromY, ToX, ToY, Depart, Date, Id, ViaX, ViaY, Dwell, ArriveBy], ..QUERIES };
const POINTS: Layout = Layout { fields: &[X, Y, Id], required: &[&[X, Y]], shown: "x,y" };

/// The questions of one file. See [`Reader::trips`](crate::Reader::trips).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trips {
    /// One for each row, in order.
    pub rows: Vec<Row<Trip>>,
    /// Whether the file has no column for a stop or a deadline.
    pub is_plain: bool,
}

pub(super) fn holds_queries(text: &str, context: &Context) -> bool {
    movingai::is_scenario(text) || Header::find(text, &QUERIES, &context.choices).is_ok()
}

pub(crate) fn queries(content: &Content, scene: &Scene, context: &mut Context) -> Result<Vec<Row<Query>>> {
    let rows = read(content, &QUERIES, scene, context)?.rows;
    Ok(rows.into_iter().map(|Row { id, value }| Row { id, value: value.map(|trip| trip.query()) }).collect())
}

pub(crate) fn trips(content: &Content, scene: &Scene, context: &mut Context) -> Result<Trips> {
    read(content, &TRIPS, scene, context)
}

fn read(content: &Content, layout: &Layout, scene: &Scene, context: &mut Context) -> Result<Trips> {
    if movingai::is_scenario(content.text()) {
        let rows = movingai::read_scenario(content.text(), scene, context)?.into_iter();
        let rows = rows.map(|Row { id, value }| Row { id, value: value.map(Trip::from) }).collect();
        return Ok(Trips { rows, is_plain: true });
    }
    let is_plain = Cell::new(true);
    let rows = read_tables(content, layout, context, |mut table, context| {
        let columns = Columns::take(&mut table, layout, context)?;
        is_plain.set(is_plain.get() && columns.is_plain());
        let mut rows = Vec::new();
        table.rows(Some(columns.leftovers(layout)), context, |row, context| {
            let trip = columns.read(row, context)?;
            context.push(&mut rows, Row::new(row.text(columns.id), trip, row.line, context))
        })?;
        Ok(rows)
    })?;
    Ok(Trips { rows, is_plain: is_plain.get() })
}

struct Columns {
    from: [Column; 2],
    to: [Column; 2],
    id: Option<Column>,
    depart: Option<TimeColumn>,
    stops: Vec<StopColumns>,
    arrive_by: Option<TimeColumn>,
}

impl Columns {
    fn take(table: &mut Table, layout: &Layout, context: &Context) -> Result<Columns> {
        let [from_x, from_y, to_x, to_y] = table.require([FromX, FromY, ToX, ToY])?;
        let id = table.take(Id)?;
        let mut time =
            |field| table.take(field)?.map(|time| TimeColumn::with_shared_date(time, table, context)).transpose();
        let (depart, arrive_by) = (time(Depart)?, time(ArriveBy)?);
        let stops = if layout.fields.contains(&ViaX) { StopColumns::take_all(table, context)? } else { Vec::new() };
        Ok(Columns { from: [from_x, from_y], to: [to_x, to_y], id, depart, stops, arrive_by })
    }

    fn is_plain(&self) -> bool {
        self.stops.is_empty() && self.arrive_by.is_none()
    }

    fn leftovers(&self, layout: &Layout) -> Leftovers {
        let assumed = match self.depart {
            _ if !self.is_plain() => "it has no effect on any trip",
            Some(_) => "each trip has only its start, its goal and its departure",
            None => "every trip leaves at the scene's departure",
        };
        let has_trips = layout.fields.contains(&ArriveBy);
        let candidates = if has_trips { &[Depart, ArriveBy, ViaX, ViaY, Dwell, Id][..] } else { &[Depart, Id] };
        Leftovers { assumed, candidates, any_number: true }
    }

    /// A bad place or dwell spoils only its own row, which is the inner result. A bad time spoils the file.
    fn read(&self, row: &mut Cells, context: &mut Context) -> Result<Result<Trip>> {
        let mut query = match row.point(self.from).and_then(|start| Ok(Query::new(start, row.point(self.to)?))) {
            Ok(query) => query,
            Err(error) => return Ok(Err(error)),
        };
        let mut time = |column| row.moment(column, context)?.map(|time| context.robot_moment(time)).transpose();
        query.depart = time(self.depart)?;
        let trip = time(self.arrive_by)?.into_iter().fold(Trip::from(query), Trip::arriving_by);
        Ok(self.stops.iter().try_fold(trip, |trip, columns| {
            Ok(columns.read(row, context)?.into_iter().fold(trip, |trip, stop| trip.via(stop.at, stop.dwell)))
        }))
    }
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
