//! Cuts each obstacle into rectangles with plain windows, still in the user's units.

mod crossing;
mod rings;
mod schedule;
mod staircase;
mod strips;
mod track;
mod winding;

use std::convert::Infallible;

pub(crate) use rings::check_rings;
pub(crate) use schedule::repeated_windows;

use crate::{Flaw, Number, Obstacle, Polygon, Rect, Segment, Shape, Window};
use staircase::Staircase;

/// The most windows that the `repeat` of one obstacle may make.
pub const MAX_REPEATS: usize = 1_000_000;

/// The most windows in a scene, counting each window of each piece after repeats, tracks and covers.
pub const MAX_WINDOWS: usize = 10_000_000;

/// One of the rectangles that a planner sees in place of an obstacle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// The place of its obstacle in [`Scene::obstacles`](crate::Scene::obstacles).
    pub obstacle: usize,
    /// Where it is. A wall is flat.
    pub rect: Rect,
    /// When it exists, in order and without overlap; [`Window::ALWAYS`] if it is permanent.
    pub windows: Vec<Window>,
    /// Whether it is part of a cover, and so larger than what it stands for.
    pub is_cover: bool,
}

/// A piece as it is cut. Its windows may overlap and come in any order.
#[derive(Clone, Copy)]
pub(crate) struct Cut<'a> {
    pub(crate) rect: Rect,
    pub(crate) windows: &'a [Window],
    pub(crate) is_cover: bool,
}

impl Cut<'_> {
    pub(crate) fn to_piece(self, obstacle: usize) -> Piece {
        Piece { obstacle, rect: self.rect, windows: schedule::joined(self.windows), is_cover: self.is_cover }
    }
}

/// The settings on which pieces depend.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cutter {
    pub(crate) cover: Option<Number>,
    pub(crate) max_risk: Option<Number>,
}

impl Cutter {
    /// About how many windows the pieces of a valid obstacle have in all, found without making them.
    ///
    /// Fails if the obstacle needs a setting that is missing.
    #[inline]
    pub(crate) fn count(self, obstacle: &Obstacle) -> Result<u128, Flaw> {
        if obstacle.risk().is_some() && self.max_risk.is_none() {
            return Err(Flaw::NoMaxRisk);
        }
        let rects = match obstacle.shape() {
            Shape::Box(_) | Shape::Cells(_) => 1,
            Shape::Wall(wall) => self.steps(*wall)?.max(1),
            Shape::Polygon(polygon) => self.count_polygon(polygon)?,
            Shape::Track(track) => track::count(track, self.cover),
        };
        Ok(rects.saturating_mul(schedule::count(obstacle)))
    }

    /// Hands each piece of an obstacle that passed [`Cutter::count`] to `take`.
    #[inline]
    pub(crate) fn cut<E>(self, obstacle: &Obstacle, mut take: impl FnMut(Cut<'_>) -> Result<(), E>) -> Result<(), E> {
        let windows = schedule::windows(obstacle, self.max_risk);
        if windows.is_empty() {
            return Ok(());
        }
        let mut put = |rect, is_cover| take(Cut { rect, windows: &windows, is_cover });
        match (obstacle.shape(), self.cover) {
            (Shape::Wall(wall), Some(cover)) if wall.is_slanted() => {
                Staircase::new(*wall, cover).steps().try_for_each(|step| put(step, true))
            }
            (Shape::Polygon(polygon), Some(cover)) if has_cover(obstacle.shape()) => {
                staircase::cover_polygon(polygon, cover, |rect| put(rect, true))
            }
            (Shape::Polygon(polygon), _) => strips::fill(rings::sides(polygon), |rect| put(rect, false)),
            (Shape::Track(track), cover) => track::cover(track, cover, &windows, take),
            (rectangle, _) => rectangle.extent().map_or(Ok(()), |rect| put(rect, false)),
        }
    }

    /// Hands to `take` obstacles that are the same to a planner as `obstacle` is with these settings, and need none.
    pub(crate) fn make_plain(self, obstacle: Obstacle, take: &mut impl FnMut(Obstacle)) {
        if !has_cover(obstacle.shape()) && obstacle.risk().is_none() {
            return take(obstacle);
        }
        let Ok(()) = self.cut(&obstacle, |cut| {
            let (min, max) = (cut.rect.min(), cut.rect.max());
            let shape = if min.x == max.x || min.y == max.y {
                Shape::Wall(Segment::new(min, max))
            } else {
                Shape::Box(cut.rect)
            };
            let windows = schedule::joined(cut.windows);
            let piece = obstacle.namesake(shape);
            take(if windows == [Window::ALWAYS] { piece } else { piece.with_windows(windows) });
            Ok::<(), Infallible>(())
        });
    }

    /// A simple rectilinear polygon has fewer rectangles than half its corners plus its holes. A step adds two.
    fn count_polygon(self, polygon: &Polygon) -> Result<u128, Flaw> {
        let (sides, steps) = rings::sides(polygon)
            .try_fold((0, 0_u128), |(sides, steps), side| Ok((sides + 1, steps.saturating_add(self.steps(side)?))))?;
        Ok(steps.saturating_mul(2).saturating_add(sides / 2 + polygon.holes().len() as u128 - 1))
    }

    /// The number of steps that cover `line`: none unless it is slanted.
    #[inline]
    fn steps(self, line: Segment) -> Result<u128, Flaw> {
        if !line.is_slanted() {
            return Ok(0);
        }
        Ok(Staircase::new(line, self.cover.ok_or(Flaw::Slanted(line))?).count())
    }
}

/// Whether the pieces of `shape` are larger than it.
pub(crate) fn has_cover(shape: &Shape) -> bool {
    match shape {
        Shape::Wall(wall) => wall.is_slanted(),
        Shape::Box(_) | Shape::Cells(_) => false,
        Shape::Polygon(polygon) => rings::sides(polygon).any(Segment::is_slanted),
        Shape::Track(track) => track.points().windows(2).any(|pair| pair[0].at != pair[1].at),
    }
}

/// The power of ten, in picos, to which the sides of a cover are rounded outward: a hundredth of it at most.
fn grain(cover: i128) -> i128 {
    10_i128.pow(cover.max(1).ilog10().saturating_sub(2))
}
