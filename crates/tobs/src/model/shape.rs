//! Where an obstacle is.

use std::num::NonZeroU8;

use super::{Agent, Number, Point, Rect, Segment, Size, Waypoint};

/// The shape of an obstacle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Shape {
    /// A line that may be touched but not crossed. A slanted one needs a cover.
    Wall(Segment),
    /// A solid rectangle.
    Box(Rect),
    /// The grid cells whose centres span this rectangle: the rectangle grown by one half.
    Cells(Rect),
    /// A solid polygon. One with a slanted side needs a cover.
    Polygon(Polygon),
    /// A moving box.
    Track(Track),
    /// Another robot on a grid.
    Agent(Agent),
}

impl Shape {
    /// Its key in a scene file: `wall`, `box`, `cells`, `polygon` or `track`. An `agent` is written as its pieces.
    pub const fn kind(&self) -> &'static str {
        match self {
            Shape::Wall(_) => "wall",
            Shape::Box(_) => "box",
            Shape::Cells(_) => "cells",
            Shape::Polygon(_) => "polygon",
            Shape::Track(_) => "track",
            Shape::Agent(_) => "agent",
        }
    }

    /// The smallest rectangle around all that it ever covers, unless it has no points.
    #[inline]
    pub fn extent(&self) -> Option<Rect> {
        let dot = |point: &Point| Rect::new(*point, *point);
        match self {
            Shape::Wall(wall) => Some(Rect::new(wall.from, wall.to)),
            Shape::Box(rect) => Some(*rect),
            Shape::Cells(rect) => Some(rect.grown(Point::new(Number::HALF, Number::HALF))),
            Shape::Polygon(polygon) => polygon.rings().flatten().map(dot).reduce(Rect::hull),
            Shape::Track(track) => {
                let centres = track.points.iter().map(|point| dot(&point.at)).reduce(Rect::hull)?;
                Some(centres.grown(Point::new(track.size.width * Number::HALF, track.size.height * Number::HALF)))
            }
            Shape::Agent(agent) => agent.extent(),
        }
    }
}

/// An outline and the holes in it. Each ring runs either way round, and may repeat points. No sides cross.
///
/// A hole within a hole is a solid island. Where a ring runs out and back along one line, that line is a wall.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Polygon {
    outline: Vec<Point>,
    holes: Vec<Vec<Point>>,
}

impl Polygon {
    /// The polygon with this outline and no holes.
    pub fn new(outline: impl IntoIterator<Item = impl Into<Point>>) -> Polygon {
        Polygon { outline: outline.into_iter().map(Into::into).collect(), holes: Vec::new() }
    }

    /// The same polygon with one more hole.
    pub fn with_hole(mut self, hole: impl IntoIterator<Item = impl Into<Point>>) -> Polygon {
        self.holes.push(hole.into_iter().map(Into::into).collect());
        self
    }

    /// Its outer ring, as given.
    pub fn outline(&self) -> &[Point] {
        &self.outline
    }

    /// Its inner rings, as given.
    pub fn holes(&self) -> &[Vec<Point>] {
        &self.holes
    }

    /// The outline, then the holes.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> + Clone {
        std::iter::once(&self.outline).chain(&self.holes).map(Vec::as_slice)
    }
}

/// A box whose centre moves straight from each point to the next. It exists from the first point to the last.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Track {
    points: Vec<Waypoint>,
    size: Size,
    /// Into how many parts its shorter side is divided for its cover, whatever the planner's setting. Only a fleet sets it.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) cover_parts: Option<NonZeroU8>,
}

impl Track {
    /// A box of this size whose centre passes through `points`, each an `(x, y, time)`.
    pub fn new(points: impl IntoIterator<Item = impl Into<Waypoint>>, size: impl Into<Size>) -> Track {
        Track { points: points.into_iter().map(Into::into).collect(), size: size.into(), cover_parts: None }
    }

    /// Where its centre is, and when.
    pub fn points(&self) -> &[Waypoint] {
        &self.points
    }

    /// The size of the box.
    pub fn size(&self) -> Size {
        self.size
    }
}
