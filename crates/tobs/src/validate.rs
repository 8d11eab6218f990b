//! The checks on a scene that need no setting of a planner.

use crate::pieces::{check_rings, repeated_windows};
use crate::{Flaw, Number, Obstacle, Rect, Repeat, RiskPoint, Scene, SceneError, Shape, Size, Track, Window};

impl Scene {
    /// Finds the first fault in its settings or obstacles, in O(n log n). Building a planner does this too.
    pub fn validate(&self) -> Result<(), SceneError> {
        self.validate_settings()?;
        let mut obstacles = self.obstacles().iter().enumerate();
        obstacles.try_for_each(|(index, obstacle)| obstacle.validate().map_err(|flaw| self.blame(index, flaw)))
    }

    pub(crate) fn blame(&self, index: usize, flaw: Flaw) -> SceneError {
        SceneError::Obstacle { name: self.name(index), flaw }
    }

    pub(crate) fn validate_settings(&self) -> Result<(), SceneError> {
        let robot = self.robot().unwrap_or_default();
        let finite = [
            ("speed", self.speed().is_finite()),
            ("robot's size", is_finite(robot)),
            ("clearance", self.clearance().is_finite() && (!is_finite(robot) || is_finite(self.footprint()))),
            ("edge of the bounds", self.bounds().is_none_or(Rect::is_finite)),
            ("start", self.start().is_none_or(|start| start.is_finite())),
            ("goal", self.goal().is_none_or(|goal| goal.is_finite())),
            ("departure", self.depart().is_none_or(Number::is_finite)),
        ];
        if let Some((setting, _)) = finite.into_iter().find(|(_, finite)| !finite) {
            return Err(SceneError::NotFinite(setting));
        }
        ensure(self.speed() > Number::ZERO, SceneError::Speed(self.speed()))?;
        ensure(robot == Size::default() || is_positive(robot), SceneError::Robot(robot))?;
        ensure(self.clearance() >= Number::ZERO, SceneError::Clearance(self.clearance()))?;
        self.bounds().map(Rect::size).map_or(Ok(()), |bounds| {
            let fits = |size: Size| size.width <= bounds.width && size.height <= bounds.height;
            ensure(fits(robot), SceneError::RobotTooLarge { robot, bounds })?;
            ensure(fits(self.footprint()), SceneError::ClearanceTooLarge(self.clearance()))
        })
    }
}

impl Obstacle {
    /// Finds the first fault in its shape or schedule. A slanted line is none, since a planner may be given a cover.
    #[inline]
    pub fn validate(&self) -> Result<(), Flaw> {
        match self.shape() {
            Shape::Wall(wall) => ensure(wall.from.is_finite() && wall.to.is_finite(), Flaw::NotFinite)?,
            Shape::Box(rect) | Shape::Cells(rect) => ensure(rect.is_finite(), Flaw::NotFinite)?,
            Shape::Polygon(polygon) => check_rings(polygon)?,
            Shape::Track(track) => {
                ensure(self.windows().is_none() && self.risk().is_none(), Flaw::ScheduledTrack)?;
                check_track(track)?;
            }
            Shape::Agent(agent) => {
                let is_plain = self.windows().is_none() && self.repeat().is_none() && self.risk().is_none();
                ensure(is_plain, Flaw::ScheduledAgent)?;
                ensure(!agent.visits().is_empty(), Flaw::NoPoints("agent"))?;
                let backward = agent.visits().windows(2).find(|pair| pair[0].step >= pair[1].step);
                backward.map_or(Ok(()), |pair| Err(Flaw::TimeNotRising("agent", pair[1].step.into())))?;
            }
        }
        self.windows().unwrap_or_default().iter().try_for_each(|&window| check_window(window))?;
        self.risk().map_or(Ok(()), check_risk)?;
        self.repeat().map_or(Ok(()), |repeat| check_repeat(self, repeat))
    }
}

fn check_window(window: Window) -> Result<(), Flaw> {
    ensure([window.appear(), window.disappear()].into_iter().flatten().all(Number::is_finite), Flaw::NotFinite)?;
    ensure(window.appear <= window.disappear, Flaw::BackwardWindow(window))
}

fn check_track(track: &Track) -> Result<(), Flaw> {
    let points = track.points();
    ensure(!points.is_empty(), Flaw::NoPoints("track"))?;
    ensure(points.iter().all(|point| point.at.is_finite() && point.time.is_finite()), Flaw::NotFinite)?;
    ensure(is_finite(track.size()), Flaw::NotFinite)?;
    ensure(is_positive(track.size()), Flaw::TrackSize(track.size()))?;
    points
        .windows(2)
        .try_for_each(|pair| ensure(pair[0].time < pair[1].time, Flaw::TimeNotRising("track", pair[1].time)))
}

/// Two points of a curve may share a time: that is a step.
fn check_risk(curve: &[RiskPoint]) -> Result<(), Flaw> {
    ensure(!curve.is_empty(), Flaw::NoPoints("risk"))?;
    ensure(curve.iter().all(|point| point.time.is_finite() && point.risk.is_finite()), Flaw::NotFinite)?;
    curve
        .windows(2)
        .try_for_each(|pair| ensure(pair[0].time <= pair[1].time, Flaw::TimeNotRising("risk", pair[1].time)))
}

fn check_repeat(obstacle: &Obstacle, repeat: Repeat) -> Result<(), Flaw> {
    ensure(repeat.every.is_finite() && repeat.until.is_finite(), Flaw::NotFinite)?;
    ensure(repeat.every > Number::ZERO, Flaw::Period(repeat.every))?;
    let windows = repeated_windows(obstacle);
    ensure(
        windows.iter().all(|window| window.appear.is_finite() && window.disappear.is_finite()),
        Flaw::NothingToRepeat,
    )
}

fn is_finite(size: Size) -> bool {
    size.width.is_finite() && size.height.is_finite()
}

fn is_positive(size: Size) -> bool {
    size.width.min(size.height) > Number::ZERO
}

#[inline]
pub(crate) fn ensure<E>(holds: bool, error: E) -> Result<(), E> {
    if holds { Ok(()) } else { Err(error) }
}
