//! A table with one obstacle a row, or with one point of a track a row.

mod shapes;
mod times;
mod tracks;

use tobs::{Obstacle, Scene};

use self::shapes::ShapeColumns;
use self::times::TimeColumns;
use crate::context::Context;
use crate::error::{Result, quoted};
use crate::syntax::names::Field::*;
use crate::syntax::table::{Content, Layout, Table, read_tables};

#[rustfmt::skip]
pub(super) const LAYOUT: Layout = Layout {
    fields: &[
        X1, Y1, X2, Y2, X, Y, CentreX, CentreY, Width, Height, T, Appear, Disappear, Duration, During, Every, Until,
        Date, AppearDate, DisappearDate, Id, Kind,
    ],
    required: &[&[X1, Y1, X2, Y2], &[X, Y], &[X1, Y1, Width, Height], &[CentreX, CentreY, Width, Height]],
    shown: "x1,y1,x2,y2 or x,y",
};

/// With `on_grid`, rows that do not give their kind are cells, and a track that gives no size is 1 by 1.
pub(super) fn read(content: &Content, on_grid: bool, context: &mut Context) -> Result<Scene> {
    let obstacles = read_tables(content, &LAYOUT, context, |table, context| {
        if tracks::is_log(&table)? { tracks::read(table, on_grid, context) } else { read_rows(table, on_grid, context) }
    })?;
    Ok(Scene::new().with_obstacles(obstacles))
}

fn read_rows(mut table: Table, on_grid: bool, context: &mut Context) -> Result<Vec<Obstacle>> {
    let shapes = ShapeColumns::take(&mut table, on_grid, context)?;
    let mut times = TimeColumns::take(&mut table, context)?;
    let id = table.take(Id)?;
    let mut obstacles = Vec::new();
    table.rows(Some(times.leftovers()), context, |row, context| {
        let obstacle = shapes.obstacle(row, context).and_then(|shape| times.schedule(shape, row, context));
        let obstacle = match row.text(id) {
            Some(id) => obstacle.map_err(|error| error.in_item(format!("obstacle {}", quoted(id))))?.with_id(id),
            None => obstacle?,
        };
        context.push(&mut obstacles, obstacle.with_source(context.source.at_line(row.line)))
    })?;
    Ok(obstacles)
}
