//! The choice of units: the origin, and the ticks in which a scene fits.

use tobs_geom::Axis;

use crate::survey::Survey;
use crate::units::Units;
use crate::{Number, Point, Rect, Scene, SceneError, Size};

/// The units in which a scene fits, from the finest to whole ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    origin: Point,
    epoch: Number,
    speed: Number,
    robot: Size,
    pub(crate) survey: Survey,
}

impl Scales {
    /// Picks the origin that allows the finest tick; among those, one that leaves room for all of the bounds.
    pub(crate) fn new(scene: &Scene, survey: Survey) -> Result<Scales, SceneError> {
        let (epoch, robot, bounds) = (scene.depart().unwrap_or_default(), scene.footprint(), scene.bounds());
        let origins = [survey.extent.map(middle), bounds.map(middle), Some(Point::default())];
        let ranked = origins.into_iter().flatten().filter_map(|origin| {
            let scales = Scales { origin, epoch, speed: scene.speed(), robot, survey };
            let units = scales.finest_first(epoch).next()?;
            let holds_bounds = bounds.is_some_and(|bounds| scales.holds(&units, bounds));
            Some(((units.tick(), !holds_bounds), scales))
        });
        let spanned = survey.extent.map(Rect::size).unwrap_or_default();
        let spanned = Size::new(spanned.width + robot.width * 2.into(), spanned.height + robot.height * 2.into());
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, scales)| scales).ok_or(SceneError::OutOfRange(spanned))
    }

    /// The units that hold the scene and a departure at `depart`.
    pub(crate) fn finest_first(&self, depart: Number) -> impl Iterator<Item = Units> {
        let all = Units::finest_first(self.origin, self.epoch, self.speed, self.robot, self.survey.has_cells);
        let extent = self.survey.extent.unwrap_or(Rect::new(self.origin, self.origin));
        all.map(move |units| units.for_departure(depart)).filter(move |units| self.holds(units, extent))
    }

    /// Whether `rect` is within the legal range, with room for the robot to go round it.
    pub(crate) fn holds(&self, units: &Units, rect: Rect) -> bool {
        units.holds_rect(rect, self.robot)
    }

    /// The same units for a scene that has grown to `survey`; `None` if that needs another choice.
    pub(crate) fn grown(&self, survey: Survey, finest: &Units) -> Option<Scales> {
        let fits =
            survey.has_cells == self.survey.has_cells && survey.extent.is_none_or(|extent| self.holds(finest, extent));
        fits.then_some(Scales { survey, ..*self })
    }
}

/// A point with whole coordinates at the middle of `rect`, so that round values stay round in ticks.
fn middle(rect: Rect) -> Point {
    let on = |axis: Axis| {
        Number::from_picos((rect.min()[axis].picos() + rect.max()[axis].picos()) / (2 * Number::SCALE) * Number::SCALE)
    };
    Point::new(on(Axis::X), on(Axis::Y))
}
