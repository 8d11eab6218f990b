//! The faces and the contours of a map.

use tobs_geom::{Budget, Tick};
use tobs_map::Vertex;

use super::ArrivalMap;
use crate::exact::Round;
use crate::units::LinearTime;
use crate::{Error, Number, Point, QueryError, Rect};

/// A connected region in which the earliest arrival is one linear function.
///
/// Where the time jumps from one face to the next, as at a wall, [`ArrivalMap::arrival`] tells which holds on the edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Face {
    rings: Vec<Vec<Point>>,
    origins: Vec<Origin>,
    time: LinearTime,
}

/// A point or a segment from which paths run on at full speed, without a wait or a step back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The start, a corner that the robot rounds, or the stretch along which it waited.
    pub place: Rect,
    /// When the robot leaves it.
    pub time: Number,
}

/// The front at one time: where the robot arrives just then.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Isochrone {
    /// The time of arrival all along it.
    pub time: Number,
    /// Its runs of points, with the earlier ground on their left. A closed one ends as it begins.
    pub lines: Vec<Vec<Point>>,
}

impl Face {
    /// Its outline anticlockwise, then its holes clockwise, with y upward. The first corner is not repeated.
    ///
    /// A face without area has one ring: the two ends of a gap of exactly the robot's size, or the start alone.
    /// Corners are exact, but for rounding at 12 places.
    pub fn rings(&self) -> &[Vec<Point>] {
        &self.rings
    }

    /// Whether the time rises (1), stays (0) or falls (−1) with x and with y: the way in which paths are heading.
    pub fn heading(&self) -> [i8; 2] {
        self.time.heading
    }

    /// The value of its function at `point`.
    pub fn time_at(&self, point: impl Into<Point>) -> Number {
        self.time.at(point.into())
    }

    /// Where its paths come from, earliest first: one place, unless paths from several tie.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }
}

impl ArrivalMap {
    /// The faces that cover what the robot's centre can reach of `view`, each point once, cut to that rectangle.
    ///
    /// Only the part in view is read, and the cost follows the number of faces there. That can be quadratic in the size
    /// of the scene, so give `budget` a limit when the view is large.
    ///
    /// ```
    /// use tobs::{ArrivalMap, Budget, Planner, Rect, Scene};
    ///
    /// let map = ArrivalMap::build(&Planner::new(Scene::new())?, (0, 0))?;
    /// let faces = map.faces(Rect::new((-1, 2), (5, 3)), &Budget::unlimited())?;
    /// let north_east = faces.iter().find(|face| face.heading() == [1, 1]).unwrap();
    /// assert_eq!((faces.len(), north_east.time_at((4, 2.5))), (2, 6.5.into()));
    /// # Ok::<(), tobs::Error>(())
    /// ```
    pub fn faces(&self, view: Rect, budget: &Budget) -> Result<Vec<Face>, Error> {
        let units = &self.legend.units;
        let origin = |from: &tobs_map::Origin| Origin { place: units.rect(from.place), time: units.time(from.time) };
        let face = |face: tobs_map::Face| Face {
            rings: self.lines(&face.rings),
            origins: face.origins.iter().map(origin).collect(),
            time: units.linear_time(face.time),
        };
        Ok(self.map.faces(self.view(view)?, budget)?.into_iter().map(face).collect())
    }

    /// The contours within `view` for each of `times`, earliest first. They end where the time jumps, as at a wall.
    ///
    /// It takes about the time of [`ArrivalMap::faces`], and holds only the contours in memory.
    pub fn isochrones(&self, view: Rect, times: &[Number], budget: &Budget) -> Result<Vec<Isochrone>, Error> {
        let tick = |time: Number| self.legend.units.time_ticks(time, Round::Nearest);
        let mut times = times.to_vec();
        times.sort_unstable();
        times.dedup_by_key(|time| tick(*time));
        let ticks: Vec<Tick> = times.iter().map(|&time| tick(time)).collect();
        let contours = self.map.isochrones(self.view(view)?, &ticks, budget)?;
        let isochrone =
            |(time, contour): (_, tobs_map::Isochrone)| Isochrone { time, lines: self.lines(&contour.lines) };
        Ok(times.into_iter().zip(contours).map(isochrone).collect())
    }

    fn view(&self, view: Rect) -> Result<tobs_geom::Rect, QueryError> {
        view.is_finite().then(|| self.legend.units.rect_ticks(view, true)).ok_or(QueryError::OutOfRange)
    }

    fn lines(&self, lines: &[Vec<Vertex>]) -> Vec<Vec<Point>> {
        lines.iter().map(|line| line.iter().map(|&vertex| self.legend.units.vertex(vertex)).collect()).collect()
    }
}
