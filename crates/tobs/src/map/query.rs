//! Arrivals and paths from a map.

use tobs_geom::{self as geom, Axis, MAX_COORDINATE, Tick};

use super::ArrivalMap;
use super::stored::StoredScene;
use crate::exact::Round;
use crate::present::{present, summarize};
use crate::roster::Key;
use crate::units::is_visible;
use crate::{Error, Number, Path, Point, QueryError, Summary, Warning, Waypoint};

/// A goal in ticks.
struct Goal {
    /// The goal, or a point on the way to it at the edge of the tick range.
    at: geom::Point,
    /// The way on from there. No obstacle is so far out, so it only adds its length.
    beyond: Point,
}

impl Goal {
    fn extra_length(&self) -> Number {
        self.beyond.x.abs() + self.beyond.y.abs()
    }
}

impl ArrivalMap {
    /// The earliest time at which the robot can be at `goal`; `None` if it never can. Costs O(log n).
    ///
    /// A goal outside the bounds is an [`Error::Query`].
    pub fn arrival(&self, goal: impl Into<Point>) -> Result<Option<Number>, Error> {
        let goal = self.goal(goal.into())?;
        self.map.arrival(goal.at)?.map(|time| self.time_after(time, goal.extra_length())).transpose()
    }

    /// A path that makes that arrival, with what each wait is for. It is traced at a cost that follows its length, and then
    /// the route is chosen as for [`Planner::fastest`](crate::Planner::fastest), by a search of bounded cost.
    pub fn path(&self, goal: impl Into<Point>) -> Result<Option<Path>, Error> {
        self.route(goal.into(), true)
    }

    /// As [`ArrivalMap::path`], but with no search. It is as fast a path, and may be longer or have more turns.
    pub fn rough_path(&self, goal: impl Into<Point>) -> Result<Option<Path>, Error> {
        self.route(goal.into(), false)
    }

    fn route(&self, goal: Point, allows_search: bool) -> Result<Option<Path>, Error> {
        let goal = self.goal(goal)?;
        let Some(ticks) = self.map.path(goal.at)? else { return Ok(None) };
        let name = |key: Key| self.name(key.0 as usize);
        let scene = StoredScene { allows_search, ..self.scene_along(&ticks)? };
        let mut path = present(&ticks, false, &self.legend.units, &scene, name, &self.budget)?;
        path.summary = self.lengthened(path.summary, &ticks, &goal)?;
        let mut length = Number::ZERO;
        for axis in Axis::BOTH.into_iter().filter(|&axis| goal.beyond[axis] != Number::ZERO) {
            length = length + goal.beyond[axis].abs();
            go_on(&mut path.waypoints, axis, goal.beyond[axis], self.time_after(ticks.arrival(), length)?);
        }
        Ok(Some(path))
    }

    /// The figures of [`ArrivalMap::path`], without the cost of choosing its turns and naming its waits.
    pub fn summary(&self, goal: impl Into<Point>) -> Result<Option<Summary>, Error> {
        let goal = self.goal(goal.into())?;
        let Some(ticks) = self.map.path(goal.at)? else { return Ok(None) };
        let summary = summarize(&ticks, false, &self.legend.units, &self.scene_along(&ticks)?, &self.budget)?;
        self.lengthened(summary, &ticks, &goal).map(Some)
    }

    /// Whether the answer for `goal` [rests on a cover](crate::Answer::rests_on_cover).
    pub fn rests_on_cover(&self, goal: impl Into<Point>) -> Result<bool, Error> {
        let at = self.goal(goal.into())?.at;
        Ok(self.legend.has_cover && self.map.arrival(at)? != Some(self.map.depart() + self.map.start().distance(at)))
    }

    /// The warning that `goal` is rounded, if the scene was too large for the finest tick and the map's moves it.
    pub fn rounding(&self, goal: impl Into<Point>) -> Option<Warning> {
        let (goal, units) = (goal.into(), &self.legend.units);
        let is_moved = units.is_coarse() && goal.is_finite() && units.moves(crate::Rect::new(goal, goal), &[]);
        is_moved.then_some(Warning::Rounded { tick: units.tick() })
    }

    fn scene_along(&self, path: &geom::Path) -> Result<StoredScene<'_>, Error> {
        Ok(StoredScene {
            map: &self.map,
            rules: self.rules()?,
            during: geom::Span::new(self.map.depart(), path.arrival()),
            distance: path.distance(),
            allows_search: true,
        })
    }

    fn goal(&self, point: Point) -> Result<Goal, QueryError> {
        if !point.is_finite() {
            return Err(QueryError::OutOfRange);
        }
        let units = &self.legend.units;
        let mut goal = Goal { at: units.point_ticks(point, Round::Nearest), beyond: Point::default() };
        if let Some(allowed) = self.map.setting().centre_bounds() {
            let nearest = allowed.nearest(goal.at);
            if nearest != goal.at && Axis::BOTH.iter().any(|&axis| is_visible(units.point(nearest)[axis] - point[axis]))
            {
                return Err(QueryError::beyond(units.rect(allowed), self.clearance(), "goal", point));
            }
            goal.at = nearest;
        } else if goal.at.x.abs().max(goal.at.y.abs()) == MAX_COORDINATE {
            let scene = self.map.extent().grown(self.map.setting().half_size());
            (goal.at, goal.beyond) = units.edge_towards(point, scene);
        }
        Ok(goal)
    }

    /// The time at which a robot that is somewhere at the tick `time` has gone `length` further.
    fn time_after(&self, time: Tick, length: Number) -> Result<Number, Error> {
        let time = self.legend.units.time_after(time, length);
        if time.is_finite() { Ok(time) } else { Err(QueryError::OutOfRange.into()) }
    }

    fn lengthened(&self, summary: Summary, ticks: &geom::Path, goal: &Goal) -> Result<Summary, Error> {
        let arrival = self.time_after(ticks.arrival(), goal.extra_length())?;
        Ok(Summary { arrival, distance: summary.distance + goal.extra_length(), ..summary })
    }
}

/// Adds a move of `step` along `axis` that ends at `time`. A last leg on that axis leads the same way, and is extended.
fn go_on(waypoints: &mut Vec<Waypoint>, axis: Axis, step: Number, time: Number) {
    let Some(&Waypoint { at, .. }) = waypoints.last() else { return };
    if matches!(waypoints.as_slice(), [.., before, _] if before.at[axis] != at[axis]) {
        waypoints.pop();
    }
    let to = if axis == Axis::X { Point::new(at.x + step, at.y) } else { Point::new(at.x, at.y + step) };
    waypoints.push(Waypoint::new(to, time));
}
