//! What can go wrong, and what is merely worth saying. Each message gives the place, the cause and the remedy.

use std::fmt;

use tobs_geom::Stopped;

use crate::{MAX_REPEATS, MAX_WINDOWS, Number, ObstacleName, Point, Rect, Segment, Size, Window};

/// Why a planner gave no answer. A goal that cannot be reached is an answer, not an error.
///
/// ```
/// use tobs::{Error, Flaw, Obstacle, Planner, Scene, SceneError};
///
/// let scene = Scene::new().with_obstacles([Obstacle::wall((0, 2), (5, 2)).with_id("door").during(7, 0)]);
/// let Err(Error::Scene(SceneError::Obstacle { name, flaw })) = Planner::new(scene) else { panic!() };
/// assert!(name.id() == Some("door") && matches!(flaw, Flaw::BackwardWindow(_)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scene or a setting is at fault.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// One question is at fault; the planner still answers others.
    #[error(transparent)]
    Query(#[from] QueryError),
    /// The wavefront was asked for, and does not cover the scene.
    #[error("the wavefront does not cover this scene: {0}; use the zone or the auto solver")]
    NotCovered(NotCovered),
    /// The lattice was asked for, and does not cover the scene.
    #[error("the lattice does not cover this scene: {0}; set the lattice to auto or off")]
    OffLattice(OffLattice),
    /// A saved map could not be read or written.
    #[error(transparent)]
    Map(#[from] crate::MapError),
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// What is wrong with a scene, or with the settings for it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SceneError {
    /// One obstacle is at fault.
    #[error("{name:#}: {flaw}")]
    Obstacle {
        /// Which.
        name: ObstacleName,
        /// What is wrong with it.
        flaw: Flaw,
    },
    /// The named setting is infinite or NaN.
    #[error("the {0} is out of range or not a number; give a value between -1e24 and 1e24")]
    NotFinite(&'static str),
    /// The speed is zero or less.
    #[error("the speed is {0}; give a speed above 0")]
    Speed(Number),
    /// A side of the robot is negative, or just one is zero.
    #[error("the robot is {0}; make both sides positive, or both 0 for a point")]
    Robot(Size),
    /// The clearance is negative.
    #[error("the clearance is {0}; make it 0 or more")]
    Clearance(Number),
    /// The robot fits within the bounds, but not with its clearance.
    #[error("a clearance of {0} leaves the robot no room within the bounds; lower it")]
    ClearanceTooLarge(Number),
    /// The robot fits nowhere within the bounds.
    #[error("the robot ({robot}) is larger than the bounds ({bounds}); check that both are in the same unit")]
    RobotTooLarge {
        /// The size of the robot.
        robot: Size,
        /// The size of the bounds.
        bounds: Size,
    },
    /// The cover is zero or less.
    #[error("the cover is {0}; give a size above 0")]
    Cover(Number),
    /// The scene does not fit in 64-bit ticks, even in whole units.
    #[error("the scene is out of range: with its robot it spans {0}, and about 7e16 is the most; use a larger unit")]
    OutOfRange(Size),
    /// An obstacle was to be removed by an id that none has.
    #[error("no obstacle has the id {0:?}; give the id of one that is in the scene")]
    UnknownId(Box<str>),
}

/// What is wrong with one obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// One of its values is infinite or NaN.
    #[error("one of its values is out of range or not a number; give values between -1e24 and 1e24")]
    NotFinite,
    /// A window ends before it begins.
    #[error("the window {0} would disappear before it appears; swap the two times")]
    BackwardWindow(Window),
    /// A wall or a side is slanted, and the planner was given no cover.
    #[error(
        "the line from {} to {} is not parallel to an axis; straighten it, or give a cover size to plan around a \
         staircase", .0.from, .0.to
    )]
    Slanted(Segment),
    /// A ring has fewer than three corners.
    #[error("a ring encloses no area; give it at least three corners, or make it a wall")]
    FlatRing,
    /// A ring crosses or doubles back on itself or another, or a hole is not inside the outline.
    #[error(
        "its rings are not simple near {0}; list the corners in order, so that no sides cross, and keep each hole \
         inside the outline, and apart from the others or within one"
    )]
    TangledRings(Point),
    /// It repeats, and has nothing with two ends to repeat.
    #[error("`repeat` needs windows with both ends; give them in `during`")]
    NothingToRepeat,
    /// It repeats with a period of zero or less.
    #[error("it repeats every {0}; give a period above 0")]
    Period(Number),
    /// It repeats into more than [`MAX_REPEATS`] windows. No planner refuses that, so this is never returned.
    #[error("`repeat` makes {0} windows, past the limit of {MAX_REPEATS}; give an earlier `until` or a longer `every`")]
    TooManyRepeats(u64),
    /// With it, the scene has more than [`MAX_WINDOWS`] windows.
    #[error(
        "it takes the scene past the limit of {MAX_WINDOWS} obstacles, counting each window of each piece; give \
         a larger cover, or fewer windows"
    )]
    TooManyWindows,
    /// A track or a risk curve has no points.
    #[error("its `{0}` has no points; give at least one")]
    NoPoints(&'static str),
    /// The times of a track or a risk curve do not rise.
    #[error("the times of its `{0}` do not rise at {1}; put the points in order of time")]
    TimeNotRising(&'static str, Number),
    /// A side of a moving box is zero or less.
    #[error("its `size` is {0}; make both sides positive")]
    TrackSize(Size),
    /// A track also has windows or a risk curve.
    #[error("a track exists from its first point to its last, and takes no `during` or `risk`; remove that")]
    ScheduledTrack,
    /// It has a risk curve, and the planner was given no greatest risk.
    #[error("it has a `risk`, and no max risk says how much is acceptable; give one")]
    NoMaxRisk,
    /// An agent also has windows, a repeat or a risk curve.
    #[error("an agent's visits are its whole schedule, and it takes no `during`, `repeat` or `risk`; remove that")]
    ScheduledAgent,
}

/// What is wrong with one question.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// The start is inside an obstacle at departure.
    #[error("at the start {start} the robot is inside {obstacle:#} at departure; move the start or the departure")]
    StartInside {
        /// The start.
        start: Point,
        /// The departure.
        depart: Number,
        /// An obstacle that is in the way.
        obstacle: ObstacleName,
    },
    /// The robot would not keep its clearance from an obstacle at departure.
    #[error(
        "at the start {start} the robot is less than its clearance of {clearance} from {obstacle:#} at departure; \
         move the start or the departure, or lower the clearance"
    )]
    StartTooNear {
        /// The start.
        start: Point,
        /// The departure.
        depart: Number,
        /// What is too near.
        obstacle: ObstacleName,
        /// The scene's clearance.
        clearance: Number,
    },
    /// The robot would not keep its clearance from the bounds at the start, a stop or a goal.
    #[error("the {place} {at} leaves no clearance from the bounds; the robot's centre must lie within {allowed}")]
    TooNearBounds {
        /// `"start"`, `"stop"` or `"goal"`.
        place: &'static str,
        /// Where that is.
        at: Point,
        /// Where the robot's centre may be.
        allowed: Rect,
    },
    /// The robot would not be within the bounds at the start, a stop or a goal.
    #[error("the {place} {at} is outside the bounds; the robot's centre must lie within {allowed}")]
    OutOfBounds {
        /// `"start"`, `"stop"` or `"goal"`.
        place: &'static str,
        /// Where that is.
        at: Point,
        /// Where the robot's centre may be.
        allowed: Rect,
    },
    /// A value is infinite or NaN, or the answer does not fit in 64-bit ticks even in whole units.
    #[error(
        "out of range: places must lie within about 3e16 of the scene, and times within 1e17 units of travel from the \
         departure; use a larger unit"
    )]
    OutOfRange,
    /// A stop has a negative dwell.
    #[error("the dwell at stop {} is {dwell}; give 0 or more", stop + 1)]
    #[non_exhaustive]
    Dwell {
        /// The index of the stop. Messages count from 1.
        stop: usize,
        /// Its dwell.
        dwell: Number,
    },
    /// The wavefront was asked for, and the question has stops, several goals or a deadline.
    #[error("the wavefront takes no stops, several goals or deadlines; use the zone or the auto solver")]
    TripByWave,
    /// A ray has a negative width.
    #[error("the width of the ray is {0}; give 0 for a point, or more for a segment")]
    Width(Number),
    /// The lattice was asked for, and does not cover this question.
    #[error("the lattice does not cover this query: {0}; set the lattice to auto or off")]
    OffLattice(OffLattice),
    /// A path to be checked has no waypoint.
    #[error("the path is empty; give at least one waypoint")]
    EmptyPath,
    /// The wavefront was to be replayed, and there is too much of it.
    #[error("the wavefront is too large to show: it has more than {most} {what}; take a part of the scene")]
    #[non_exhaustive]
    TooLargeToReplay {
        /// The limit that it passes.
        most: usize,
        /// What that limit counts.
        what: &'static str,
    },
}

impl QueryError {
    /// The error for the named `place`, which is not where the robot's centre is `allowed`.
    pub(crate) fn beyond(allowed: Rect, clearance: Number, place: &'static str, at: Point) -> QueryError {
        if clearance > Number::ZERO && allowed.grown(Point::new(clearance, clearance)).nearest(at) == at {
            QueryError::TooNearBounds { place, at, allowed }
        } else {
            QueryError::OutOfBounds { place, at, allowed }
        }
    }
}

/// What keeps a scene out of the paper's model: obstacles that stand still, and do not touch once they have grown by half
/// the robot.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotCovered {
    /// The robot has a size. This is no longer given as a reason.
    #[error("the robot has a size")]
    Robot,
    /// The scene has bounds. This is no longer given as a reason.
    #[error("it has bounds")]
    Bounds,
    /// This obstacle is not a wall. This is no longer given as a reason.
    #[error("{0:#} is not a wall")]
    Solid(ObstacleName),
    /// These two obstacles touch or overlap in the plane, for a point robot.
    #[error("{0:#} touches {1:#}")]
    Touching(ObstacleName, ObstacleName),
    /// A robot with a size has no room to spare between these two obstacles.
    #[error("{0:#} touches {1:#} once both have grown by half the robot")]
    TooClose(ObstacleName, ObstacleName),
    /// This polygon has a spike, or two corners that meet.
    #[error("{0:#} touches itself")]
    TouchesItself(ObstacleName),
    /// This obstacle is a track or an agent.
    #[error("{0:#} moves")]
    Moves(ObstacleName),
}

/// What keeps a scene or a query off the [lattice](crate::Lattice).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OffLattice {
    /// The robot is not as large as a cell.
    #[error("the robot, with its clearance, is not 1 by 1")]
    Robot,
    /// The scene has no bounds, or they cut through cells.
    #[error("it has no bounds on the edges of cells")]
    Bounds,
    /// The grid is too large.
    #[error("it has more cells than a square of 4,096 by 4,096")]
    Size,
    /// A side of this obstacle cuts through cells.
    #[error("{0:#} does not lie on the edges of cells")]
    Place(ObstacleName),
    /// This obstacle appears or disappears at a time that is no whole step.
    #[error("{0:#} comes or goes between two steps")]
    Time(ObstacleName),
    /// This obstacle is a moving box.
    #[error("{0:#} is a track")]
    Track(ObstacleName),
    /// The wavefront was asked for too.
    #[error("the solver is the wavefront")]
    Wavefront,
    /// The start or the goal is not the centre of a cell.
    #[error("its start or its goal is not the centre of a cell")]
    Ends,
    /// The departure is no whole step.
    #[error("its departure lies between two steps")]
    Departure,
}

/// Something that did not stop the planner, and that its user should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// A scene or a query was too large for the finest tick, and the coarser one moved a value.
    Rounded {
        /// The length that values were rounded to.
        tick: Number,
    },
    /// A window of this obstacle appears only after its `repeat` has ended, and so never.
    RepeatEndsEarly(ObstacleName),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Warning::Rounded { tick } => write!(
                f,
                "the places and times span too wide a range to keep all their digits, so lengths were rounded to \
                 multiples of {tick}, and times to match"
            ),
            Warning::RepeatEndsEarly(name) => {
                write!(f, "{name:#}: a window begins at or after the `until` of its `repeat`, and so never appears")
            }
        }
    }
}
