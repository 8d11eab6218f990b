//! A first pass over a scene: validates it, and chooses the units that it can be solved in.

use tobs_geom::{self as geom, Axis, Budget, MAX_COORDINATE, MAX_TIME, Tick};

use crate::exact::{Round, div};
use crate::pieces::{Cutter, repeated_windows};
use crate::units::{FINEST_TICK, Units};
use crate::validate::ensure;
use crate::{Error, Flaw, MAX_WINDOWS, Number, Obstacle, Point, Rect, Scene, SceneError, Shape, Size, Warning};

/// The units in which a scene fits, from the finest to whole ones.
#[derive(Clone, Debug)]
pub(crate) struct Ladder {
    origin: Point,
    epoch: Number,
    speed: Number,
    robot: Size,
    has_cells: bool,
    /// What must fit: the obstacles, the start and the goal, as far as they lie within the bounds.
    extent: Option<Rect>,
}

impl Ladder {
    /// Validates `scene`, refuses it if its pieces would be too many, and finds where it lies.
    pub(crate) fn survey(
        scene: &Scene,
        cutter: Cutter,
        budget: &Budget,
        warnings: &mut Vec<Warning>,
    ) -> Result<Ladder, Error> {
        scene.validate_settings()?;
        let mut extent =
            [scene.start(), scene.goal()].into_iter().flatten().map(|end| Rect::new(end, end)).reduce(Rect::hull);
        let (mut windows, mut has_cells) = (0_u128, false);
        for (index, obstacle) in scene.obstacles().iter().enumerate() {
            if index % 1024 == 0 {
                budget.check(0)?;
            }
            let count = obstacle.validate().and_then(|()| cutter.count(obstacle));
            windows = windows.saturating_add(count.map_err(|flaw| scene.blame(index, flaw))?);
            if windows > MAX_WINDOWS as u128 {
                return Err(scene.blame(index, Flaw::TooManyWindows).into());
            }
            if ends_early(obstacle) {
                warnings.push(Warning::RepeatEndsEarly(scene.name(index)));
            }
            has_cells |= matches!(obstacle.shape(), Shape::Cells(_));
            if let Some(rect) = obstacle.shape().extent() {
                extent = Some(extent.map_or(rect, |extent| extent.hull(rect)));
            }
        }
        if let (Some(bounds), Some(extent)) = (scene.bounds(), &mut extent) {
            *extent = Rect::new(bounds.nearest(extent.min()), bounds.nearest(extent.max()));
        }
        let (epoch, robot) = (scene.depart().unwrap_or_default(), scene.robot().unwrap_or_default());
        let ladder = Ladder { origin: Point::default(), epoch, speed: scene.speed(), robot, has_cells, extent };
        Ok(ladder.centred(scene.bounds())?)
    }

    /// Picks the origin that allows the finest tick; among those, one that leaves room for all of the bounds.
    fn centred(self, bounds: Option<Rect>) -> Result<Ladder, SceneError> {
        let origins = [self.extent.map(middle), bounds.map(middle), Some(Point::default())];
        let ranked = origins.into_iter().flatten().filter_map(|origin| {
            let ladder = Ladder { origin, ..self.clone() };
            let units = ladder.rungs(self.epoch).next()?;
            let holds_bounds = bounds.is_some_and(|bounds| ladder.holds(&units, bounds));
            Some(((units.tick, !holds_bounds), ladder))
        });
        let spanned = self.extent.map(Rect::size).unwrap_or_default();
        let spanned =
            Size::new(spanned.width + self.robot.width * 2.into(), spanned.height + self.robot.height * 2.into());
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, ladder)| ladder).ok_or(SceneError::OutOfRange(spanned))
    }

    /// The units that hold the scene and a departure at `depart`, the finest first.
    pub(crate) fn rungs(&self, depart: Number) -> impl Iterator<Item = Units> {
        let powers = std::iter::successors(Some(FINEST_TICK), |power| (*power < Number::SCALE).then_some(power * 10));
        let rungs = powers.map(move |power| self.rung(power, depart));
        rungs.filter(|units| self.holds(units, self.extent.unwrap_or(Rect::new(self.origin, self.origin))))
    }

    fn rung(&self, power: i128, depart: Number) -> Units {
        // The tick is halved where that keeps half of the robot, or half of a cell, exact.
        let is_odd = |side: Number| div(side.picos(), power, Round::Nearest) % 2 != 0;
        let halve = is_odd(self.robot.width) || is_odd(self.robot.height) || self.has_cells && power == Number::SCALE;
        let tick = Number::from_picos(if halve { power / 2 } else { power });
        let mut units = Units { origin: self.origin, epoch: self.epoch, speed: self.speed, tick };
        if units.time_ticks(depart, Round::Nearest).abs() > MAX_TIME / 2 {
            // Departures near each other get the same round epoch, and so share their preparation.
            let period = 10_i128.pow(units.duration(MAX_TIME / 2).picos().max(1).ilog10());
            units.epoch = Number::from_picos(depart.picos() / period * period);
        }
        units
    }

    /// Whether `rect` is within the legal range, with room for the robot to go round it.
    pub(crate) fn holds(&self, units: &Units, rect: Rect) -> bool {
        let (ticks, half) = (units.rect_ticks(rect, true), self.half_size(units));
        let farthest = |axis: Axis| ticks.lo[axis].abs().max(ticks.hi[axis].abs());
        Axis::BOTH.into_iter().all(|axis| farthest(axis) + 2 * half[axis] + 2 < MAX_COORDINATE)
    }

    /// Half the robot's size in ticks. A robot with a size keeps one, however coarse the tick.
    pub(crate) fn half_size(&self, units: &Units) -> geom::Point {
        let half = |side: Number| {
            let ticks = div(side.picos(), 2 * units.tick.picos(), Round::Nearest);
            ticks.clamp((side > Number::ZERO).into(), MAX_COORDINATE.into()) as Tick
        };
        geom::Point::new(half(self.robot.width), half(self.robot.height))
    }
}

/// Whether a window of `obstacle` is lost because its repeat ends before it.
#[inline]
fn ends_early(obstacle: &Obstacle) -> bool {
    obstacle
        .repeat()
        .is_some_and(|repeat| repeated_windows(obstacle).iter().any(|window| window.appear >= repeat.until))
}

/// A point with whole coordinates at the middle of `rect`, so that round values stay round in ticks.
fn middle(rect: Rect) -> Point {
    let on = |axis: Axis| {
        Number::from_picos((rect.min()[axis].picos() + rect.max()[axis].picos()) / (2 * Number::SCALE) * Number::SCALE)
    };
    Point::new(on(Axis::X), on(Axis::Y))
}

/// Fails unless each given setting is finite, and the cover positive.
pub(crate) fn check_cutter(cutter: Cutter) -> Result<(), SceneError> {
    ensure(cutter.max_risk.is_none_or(Number::is_finite), SceneError::NotFinite("max risk"))?;
    ensure(cutter.cover.is_none_or(Number::is_finite), SceneError::NotFinite("cover"))?;
    cutter.cover.map_or(Ok(()), |cover| ensure(cover > Number::ZERO, SceneError::Cover(cover)))
}
