//! A table with one obstacle a row.

use tobs::{Obstacle, Scene, Sign, Window};

use crate::context::Context;
use crate::error::{Error, Result, keyword, quoted};
use crate::syntax::table::{Cells, Column, Table};

pub(super) const LAYOUTS: &[&[&str]] = &[&["x1", "y1", "x2", "y2"], &["x", "y"]];
const TIMES: &[&str] = &["appear", "disappear"];

struct Columns {
    corners: Option<[Column; 4]>,
    cell: Option<[Column; 2]>,
    appear: Option<Column>,
    disappear: Option<Column>,
    id: Option<Column>,
    kind: Option<Column>,
}

/// With `on_grid`, rows that do not give their kind are cells.
pub(super) fn read(text: &str, on_grid: bool, context: &mut Context) -> Result<Scene> {
    let table = Table::find(text, LAYOUTS)?;
    let early = ["start", "starttime", "begin", "from", "since", "time", "t", "t0", "t1", "tstart", "during"];
    table.warn_of_near_miss("appear", TIMES, &early, context);
    table.warn_of_near_miss("disappear", TIMES, &["end", "endtime", "stop", "to", "until", "t2", "tend"], context);
    let columns = Columns {
        corners: table.optional_columns(["x1", "y1", "x2", "y2"])?,
        cell: table.optional_columns(["x", "y"])?,
        appear: table.column("appear")?,
        disappear: table.column("disappear")?,
        id: table.column("id")?,
        kind: table.column("kind")?,
    };
    let mut obstacles = Vec::new();
    table.rows(context, |row, context| {
        let obstacle = columns.obstacle(row, on_grid, context).map_err(|error| match row.text(columns.id) {
            Some(id) => error.in_item(format!("obstacle {}", quoted(id))),
            None => error,
        })?;
        context.push(&mut obstacles, obstacle.with_source(context.source.at_line(row.line)))
    })?;
    Ok(Scene::new().with_obstacles(obstacles))
}

impl Columns {
    fn obstacle(&self, row: &mut Cells, on_grid: bool, context: &mut Context) -> Result<Obstacle> {
        let mut obstacle = self.shape(row, on_grid)?;
        let window =
            context.window(row.window_end(self.appear, Sign::Minus)?, row.window_end(self.disappear, Sign::Plus)?)?;
        if window != Window::ALWAYS {
            obstacle = obstacle.with_windows([window]);
        }
        Ok(match row.text(self.id) {
            Some(id) => obstacle.with_id(id),
            None => obstacle,
        })
    }

    fn shape(&self, row: &mut Cells, on_grid: bool) -> Result<Obstacle> {
        let kind =
            row.text(self.kind).map(|kind| keyword("kind", kind, &["wall", "box", "cells", "cell"])).transpose()?;
        // A table may have both sets of columns, and fill one of them in each row.
        let is_filled = |corners: &[Column; 4]| corners.iter().any(|&column| row.text(Some(column)).is_some());
        match (self.corners.filter(|corners| self.cell.is_none() || is_filled(corners)), self.cell) {
            (Some([x1, y1, x2, y2]), _) => {
                let (a, b) = (row.point([x1, y1])?, row.point([x2, y2])?);
                Ok(match kind {
                    Some("wall") => Obstacle::wall(a, b),
                    Some("box") => Obstacle::rect(a, b),
                    Some(_) => Obstacle::cells(a, b),
                    None if on_grid => Obstacle::cells(a, b),
                    None if a.x == b.x || a.y == b.y => Obstacle::wall(a, b),
                    None => Obstacle::rect(a, b),
                })
            }
            (None, Some(cell)) if !matches!(kind, Some("wall" | "box")) => {
                row.point(cell).map(|at| Obstacle::cells(at, at))
            }
            _ => Err(Error::new("x,y is one cell, not a wall or a box", "give its corners as x1,y1,x2,y2")),
        }
    }
}
