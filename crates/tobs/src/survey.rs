//! A first pass over a scene: validates it, and finds where it lies.

use tobs_geom::Budget;

use crate::pieces::{Cutter, repeated_windows};
use crate::validate::ensure;
use crate::{Error, Flaw, MAX_WINDOWS, Number, Obstacle, Rect, Scene, SceneError, Shape};

/// What the choice of units has to know about a scene's obstacles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Survey {
    /// What must fit: the obstacles, the start and the goal, as far as they lie within the bounds.
    pub(crate) extent: Option<Rect>,
    pub(crate) has_cells: bool,
    /// About how many windows their pieces list.
    windows: u128,
}

impl Survey {
    /// Validates `scene`, and refuses it if its pieces would be too many.
    pub(crate) fn of(scene: &Scene, cutter: Cutter, budget: &Budget) -> Result<Survey, Error> {
        ensure(cutter.max_risk.is_none_or(Number::is_finite), SceneError::NotFinite("max risk"))?;
        ensure(cutter.cover.is_none_or(Number::is_finite), SceneError::NotFinite("cover"))?;
        cutter.cover.map_or(Ok(()), |cover| ensure(cover > Number::ZERO, SceneError::Cover(cover)))?;
        scene.validate_settings()?;
        let ends = [scene.start(), scene.goal()].into_iter().flatten().map(|end| Rect::new(end, end));
        let mut survey = Survey { extent: ends.reduce(Rect::hull), ..Survey::default() };
        for (index, obstacle) in scene.obstacles().iter().enumerate() {
            if index % 1024 == 0 {
                budget.check(0)?;
            }
            survey.add(obstacle, cutter).map_err(|flaw| scene.blame(index, flaw))?;
        }
        Ok(survey.within(scene.bounds()))
    }

    /// This survey of a scene within `bounds`, with one more obstacle. Only that one's windows count against the limit.
    pub(crate) fn with(self, obstacle: &Obstacle, cutter: Cutter, bounds: Option<Rect>) -> Result<Survey, Flaw> {
        let mut survey = Survey { windows: 0, ..self };
        survey.add(obstacle, cutter)?;
        Ok(survey.within(bounds))
    }

    #[inline]
    fn add(&mut self, obstacle: &Obstacle, cutter: Cutter) -> Result<(), Flaw> {
        obstacle.validate()?;
        self.windows = self.windows.saturating_add(cutter.count(obstacle)?);
        self.has_cells |= matches!(obstacle.shape(), Shape::Cells(_) | Shape::Agent(_));
        if let Some(rect) = obstacle.shape().extent() {
            match &mut self.extent {
                // Nearly all lie within it, which is quicker to test than to make the hull.
                Some(extent) if extent.contains(rect.min()) && extent.contains(rect.max()) => {}
                extent => *extent = Some(extent.map_or(rect, |extent| extent.hull(rect))),
            }
        }
        ensure(self.windows <= MAX_WINDOWS as u128, Flaw::TooManyWindows)
    }

    fn within(self, bounds: Option<Rect>) -> Survey {
        let cut = |extent: Rect| {
            bounds.map_or(extent, |bounds| Rect::new(bounds.nearest(extent.min()), bounds.nearest(extent.max())))
        };
        Survey { extent: self.extent.map(cut), ..self }
    }
}

/// Whether a window of `obstacle` is lost because its repeat ends before it.
#[inline]
pub(crate) fn ends_early(obstacle: &Obstacle) -> bool {
    obstacle
        .repeat()
        .is_some_and(|repeat| repeated_windows(obstacle).iter().any(|window| window.appear >= repeat.until))
}
