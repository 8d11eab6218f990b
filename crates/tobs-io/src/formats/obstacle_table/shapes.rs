//! The shape that a row gives: by two corners, by a corner or a centre and a size, or as one cell.

use tobs::{Number, Obstacle, Point};

use crate::context::Context;
use crate::error::{Error, Result, keyword, quoted};
use crate::syntax::names::Field::{CentreX, CentreY, Height, Kind, Width, X, X1, X2, Y, Y1, Y2};
use crate::syntax::table::{Cells, Column, Table};

const KINDS: &[&str] = &["wall", "box", "cells", "cell"];

/// The columns that give a rectangle.
#[derive(Clone, Copy)]
enum Extent {
    Corners { first: [Column; 2], second: [Column; 2] },
    CornerAndSize { corner: [Column; 2], size: [Column; 2] },
    CentreAndSize { centre: [Column; 2], size: [Column; 2] },
}

pub(super) struct ShapeColumns {
    extent: Option<Extent>,
    /// `x,y`. A table may have these beside an extent, and fill one of the two in each row.
    cell: Option<[Column; 2]>,
    /// A width and a height beside `x,y` alone.
    cell_size: [Option<Column>; 2],
    kind: Option<Column>,
    /// A column such as `type`, which may hold kinds, but more often holds words like "door".
    unread_kind: Option<Column>,
    on_grid: bool,
}

impl ShapeColumns {
    pub(super) fn take(table: &mut Table, on_grid: bool, context: &Context) -> Result<ShapeColumns> {
        let cell = table.take_all([X, Y])?;
        let extent = if let Some([x1, y1, x2, y2]) = table.take_all([X1, Y1, X2, Y2])? {
            Some(Extent::Corners { first: [x1, y1], second: [x2, y2] })
        } else if let Some([x, y, x2, y2]) = table.take_all([X, Y, X2, Y2])? {
            Some(Extent::Corners { first: [x, y], second: [x2, y2] })
        } else if let Some([x1, y1, width, height]) = table.take_all([X1, Y1, Width, Height])? {
            Some(Extent::CornerAndSize { corner: [x1, y1], size: [width, height] })
        } else {
            let columns = table.take_all([CentreX, CentreY, Width, Height])?;
            columns.map(|[x, y, width, height]| Extent::CentreAndSize { centre: [x, y], size: [width, height] })
        };
        let cell_size = if extent.is_none() { [table.take(Width)?, table.take(Height)?] } else { [None; 2] };
        let kind = table.take(Kind)?;
        let unread_kind = table.titled(&["type", "shape"], Kind, &context.choices).filter(|_| kind.is_none());
        Ok(ShapeColumns { extent, cell, cell_size, kind, unread_kind, on_grid })
    }

    pub(super) fn obstacle(&self, row: &mut Cells, context: &mut Context) -> Result<Obstacle> {
        let kind = row.text(self.kind).map(|kind| keyword("kind", kind, KINDS)).transpose()?;
        let obstacle =
            match (self.extent.filter(|extent| self.cell.is_none() || self.is_filled(*extent, row)), self.cell) {
                (Some(extent), _) => self.rectangle(extent, kind, row)?,
                (None, Some(cell)) => self.one_cell(cell, kind, row)?,
                (None, None) => return Err(Error::new("the row has no place", "give its corners as x1,y1,x2,y2")),
            };
        if let Some((column, word)) = self.unread_kind.zip(row.text(self.unread_kind))
            && KINDS.iter().any(|kind| kind.eq_ignore_ascii_case(word) && !obstacle.shape().kind().starts_with(kind))
        {
            let (title, read_as) = (quoted(&row.title(column).written), obstacle.shape().kind());
            let advice = format!("is not read, so the row is read as {read_as}; to read it, give --column kind=NAME");
            context.warn_once("kind", || format!("line {}: {} in the column {title} {advice}", row.line, quoted(word)));
        }
        Ok(obstacle)
    }

    fn is_filled(&self, extent: Extent, row: &Cells) -> bool {
        let (Extent::Corners { first: place, second: rest }
        | Extent::CornerAndSize { corner: place, size: rest }
        | Extent::CentreAndSize { centre: place, size: rest }) = extent;
        place
            .into_iter()
            .filter(|column| ![X, Y].contains(&column.field))
            .chain(rest)
            .any(|column| row.text(Some(column)).is_some())
    }

    fn rectangle(&self, extent: Extent, kind: Option<&str>, row: &mut Cells) -> Result<Obstacle> {
        let is_cells = kind.map_or(self.on_grid, |kind| kind.starts_with("cell"));
        // Cells are given by their centres, which span one less than their number.
        let span = |row: &mut Cells, size: [Column; 2]| {
            let (size, least) = (row.point(size)?, if is_cells { Number::ONE } else { Number::ZERO });
            if size.x.min(size.y) < least {
                return Err(Error::new(
                    format!("the size {} by {} is less than {least}", size.x, size.y),
                    "correct it",
                ));
            }
            Ok(Point::new(size.x - least, size.y - least))
        };
        let (a, b) = match extent {
            Extent::Corners { first, second } => (row.point(first)?, row.point(second)?),
            Extent::CornerAndSize { corner, size } => {
                let (corner, span) = (row.point(corner)?, span(row, size)?);
                (corner, Point::new(corner.x + span.x, corner.y + span.y))
            }
            Extent::CentreAndSize { centre, size } => {
                let (centre, span) = (row.point(centre)?, span(row, size)?);
                let (x, y) = (span.x * Number::HALF, span.y * Number::HALF);
                (Point::new(centre.x - x, centre.y - y), Point::new(centre.x + x, centre.y + y))
            }
        };
        Ok(match kind {
            _ if is_cells => Obstacle::cells(a, b),
            Some("wall") => Obstacle::wall(a, b),
            None if a.x == b.x || a.y == b.y => Obstacle::wall(a, b),
            _ => Obstacle::rect(a, b),
        })
    }

    fn one_cell(&self, cell: [Column; 2], kind: Option<&str>, row: &mut Cells) -> Result<Obstacle> {
        for column in self.cell_size.into_iter().flatten() {
            if row.text(Some(column)).is_some() && row.number(column)? != Number::ONE {
                let cause = "with a width or a height, x,y could be a corner or the centre";
                let remedy = "say which, with --column x1=x --column y1=y or --column centre_x=x --column centre_y=y; \
                              for one cell, give --column ignore=NAME";
                return Err(Error::new(cause, remedy));
            }
        }
        if matches!(kind, Some("wall" | "box")) {
            return Err(Error::new("x,y is one cell, not a wall or a box", "give its corners as x1,y1,x2,y2"));
        }
        row.point(cell).map(|at| Obstacle::cells(at, at))
    }
}
