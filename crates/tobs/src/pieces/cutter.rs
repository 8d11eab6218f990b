//! Cuts each obstacle into rectangles, each with a list of windows or a rule that makes them.

use std::sync::Arc;

use super::focus::Focus;
use super::recurrence::Recurrence;
use super::rule::Rule;
use super::staircase::{self, Staircase};
use super::track::TrackCover;
use super::{rings, schedule, strips};
use crate::{Flaw, Number, Obstacle, Polygon, Rect, Scene, Segment, Shape, Window};

/// What an obstacle is cut into.
pub(crate) enum Part<'a> {
    /// A rectangle and its windows, which may overlap and come in any order.
    Listed {
        rect: Rect,
        windows: &'a [Window],
        is_cover: bool,
    },
    Folded(Rule),
}

/// The settings on which pieces depend.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cutter<'a> {
    pub(crate) cover: Option<Number>,
    pub(crate) max_risk: Option<Number>,
    pub(crate) focus: Option<&'a Focus>,
    /// Whether a timetable must list the pieces of agents, and not keep their routes as paths.
    pub(crate) lists_agents: bool,
}

impl Cutter<'_> {
    /// About how many windows the parts of a valid obstacle list in all, found without making them.
    ///
    /// Fails if the obstacle needs a setting that is missing.
    #[inline]
    pub(crate) fn count(self, obstacle: &Obstacle) -> Result<u128, Flaw> {
        if obstacle.risk().is_some() && self.max_risk.is_none() {
            return Err(Flaw::NoMaxRisk);
        }
        let rects = match obstacle.shape() {
            Shape::Box(_) | Shape::Cells(_) | Shape::Track(_) | Shape::Agent(_) => 1,
            Shape::Wall(wall) => self.steps(*wall)?.max(1),
            Shape::Polygon(polygon) => self.count_polygon(polygon)?,
        };
        let windows = obstacle.windows().map_or(1, <[_]>::len) + obstacle.risk().map_or(0, |curve| curve.len() / 2);
        Ok(rects.saturating_mul(windows as u128))
    }

    /// Hands each part of the obstacle at `index` to `take`. The obstacle has passed [`Cutter::count`].
    #[inline]
    pub(crate) fn cut<E>(
        self,
        scene: &Arc<Scene>,
        index: usize,
        mut take: impl FnMut(Part<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let obstacle = &scene.obstacles()[index];
        if let Shape::Track(_) = obstacle.shape() {
            return take(Part::Folded(Rule::Track(Arc::new(TrackCover::new(
                scene,
                index,
                self.cover,
                self.focus.cloned(),
            )))));
        }
        if let Shape::Agent(agent) = obstacle.shape() {
            let mut pieces = agent.pieces();
            return pieces
                .try_for_each(|(rect, window)| take(Part::Listed { rect, windows: &[window], is_cover: false }));
        }
        let Some(repeat) = obstacle.repeat() else {
            let windows = schedule::windows(obstacle, self.max_risk);
            if windows.is_empty() {
                return Ok(());
            }
            return self
                .rects(obstacle.shape(), |rect, is_cover| take(Part::Listed { rect, windows: &windows, is_cover }));
        };
        let only = schedule::risky_times(obstacle, self.max_risk).unwrap_or_else(|| vec![Window::ALWAYS]);
        let recurrence = Arc::new(Recurrence::new(obstacle.windows().unwrap_or_default().to_vec(), repeat, only));
        self.rects(obstacle.shape(), |rect, is_cover| {
            take(Part::Folded(Rule::Repeat { rect, is_cover, recurrence: Arc::clone(&recurrence) }))
        })
    }

    /// Hands to `take` each rectangle of a shape that stands still, and whether it is part of a cover.
    #[inline]
    fn rects<E>(self, shape: &Shape, mut take: impl FnMut(Rect, bool) -> Result<(), E>) -> Result<(), E> {
        match (shape, self.cover) {
            (Shape::Wall(wall), Some(cover)) if wall.is_slanted() => {
                Staircase::new(*wall, cover, self.focus).steps().try_for_each(|step| take(step.rect, true))
            }
            (Shape::Polygon(polygon), Some(cover)) if has_cover(shape) => {
                staircase::cover_polygon(polygon, cover, self.focus, |rect| take(rect, true))
            }
            (Shape::Polygon(polygon), _) => strips::fill(rings::sides(polygon), |rect| take(rect, false)),
            (rectangle, _) => rectangle.extent().map_or(Ok(()), |rect| take(rect, false)),
        }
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
        Ok(Staircase::new(line, self.cover.ok_or(Flaw::Slanted(line))?, None).count())
    }
}

/// Whether the pieces of `shape` are larger than it.
pub(crate) fn has_cover(shape: &Shape) -> bool {
    match shape {
        Shape::Wall(wall) => wall.is_slanted(),
        Shape::Box(_) | Shape::Cells(_) | Shape::Agent(_) => false,
        Shape::Polygon(polygon) => rings::sides(polygon).any(Segment::is_slanted),
        Shape::Track(track) => track.points().windows(2).any(|pair| pair[0].at != pair[1].at),
    }
}
