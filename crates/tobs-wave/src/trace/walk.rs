//! The walk from the goal back to the start.

use tobs_geom::{Axis, FOREVER, Heading, Point, Rect, Sign, Span, Tick, Waypoint};

use super::{History, Origin};
use crate::SourceId;
use crate::shadows::{Drag, depth};
use crate::source::{Cause, Front, ReleaseId, nearest_on_stretches};

struct Walk<'a, H> {
    history: &'a H,
    here: Waypoint,
    /// The axis of a Round wavelet that the walk has just left. The walk then stands on the line where that wavelet
    /// began, and a wall on this very line may still be in its way.
    round_axis: Option<Axis>,
    waypoints: Vec<Waypoint>,
    steps: usize,
}

/// The waypoints from `goal`, which a wavelet of `source` holds, back to the start.
pub(super) fn back<H: History>(history: &H, mut source: SourceId, goal: Point) -> Result<Vec<Waypoint>, H::Error> {
    let here = Waypoint::new(goal, time_at(history, source, goal)?);
    let mut walk = Walk { history, here, round_axis: None, waypoints: vec![here], steps: 0 };
    while let Some(earlier) = walk.leave(source)? {
        walk.require(earlier < source)?;
        source = earlier;
    }
    Ok(walk.waypoints)
}

/// When the robots of a source can be at `point`.
fn time_at<H: History>(history: &H, source: SourceId, point: Point) -> Result<Tick, H::Error> {
    let from = match history.origin(source)? {
        Origin::Point(from, _) => from,
        Origin::Front(front) => departure(history, front, point)?.0,
    };
    Ok(from.time + from.at.distance(point))
}

/// Where and when the robot of `front` that reaches `point` first left its wall, and along which axis.
fn departure<H: History>(history: &H, front: Front, point: Point) -> Result<(Waypoint, Axis), H::Error> {
    let release = history.release(front.release)?;
    let across = point[release.heading.axis.other()];
    let nearest = nearest_on_stretches(front.stretches.hull, history.gap(front.stretches, across)?, across);
    Ok((release.leaving(nearest), release.heading.axis))
}

impl<H: History> Walk<'_, H> {
    fn require(&self, holds: bool) -> Result<(), H::Error> {
        if holds { Ok(()) } else { Err(self.history.contradiction()) }
    }

    /// Goes back at full speed, to `coordinate` on `axis`.
    fn go_back(&mut self, axis: Axis, coordinate: Tick) -> Result<(), H::Error> {
        self.steps += 1;
        self.history.check_steps(self.steps)?;
        let length = (self.here.at[axis] - coordinate).abs();
        if length > 0 {
            (self.here.at[axis], self.here.time) = (coordinate, self.here.time - length);
            self.waypoints.push(self.here);
        }
        self.require(self.here.time > -FOREVER)
    }

    /// Goes sideways to the ray that leaves `from` along `axis`, and back along that ray.
    fn follow_ray(&mut self, from: Waypoint, axis: Axis) -> Result<(), H::Error> {
        self.go_back(axis.other(), from.at[axis.other()])?;
        self.go_back(axis, from.at[axis])?;
        self.require(self.here == from)
    }

    /// Walks back out of the wavelets of `source`. Returns the source that comes before, unless this is the start.
    fn leave(&mut self, source: SourceId) -> Result<Option<SourceId>, H::Error> {
        match self.history.origin(source)? {
            Origin::Front(front) => {
                let (from, axis) = departure(self.history, front, self.here.at)?;
                self.follow_ray(from, axis)?;
                self.undo_wait(front.release).map(Some)
            }
            Origin::Point(from, Cause::Round(parent, axis)) => {
                if self.here.at[axis] != from.at[axis] {
                    self.descend(from.at, axis)?;
                    // The strip's corner may lie in a box. The parent then leads round that, from its far side.
                    let around_corner = |hull: &Rect| hull.grown(Point::new(-1, -1)).contains(from.at);
                    let hull = self.box_behind(from.at, axis, Sign::Minus)?.filter(around_corner);
                    let ahead = Sign::of(self.here.at[axis] - from.at[axis]);
                    self.go_back(axis, hull.map_or(from.at[axis], |hull| hull.span(axis).end(ahead)))?;
                    self.round_axis = Some(axis);
                }
                Ok(Some(parent))
            }
            Origin::Point(from, cause) => {
                let axis = self.round_axis.unwrap_or(Axis::Y);
                self.descend(from.at, axis)?;
                self.follow_ray(from, axis.other())?;
                match cause {
                    Cause::Start => Ok(None),
                    Cause::Label(parent) | Cause::Round(parent, _) => Ok(Some(parent)),
                    Cause::Flank(release) => self.undo_wait(release).map(Some),
                }
            }
        }
    }

    /// The nearest box (`Plus`) or the farthest (`Minus`) on the way back along `axis` to the line through `source`.
    fn box_behind(&self, source: Point, axis: Axis, order: Sign) -> Result<Option<Rect>, H::Error> {
        let back = Heading { axis, sign: -Sign::of(self.here.at[axis] - source[axis]) };
        let depths = Span { lo: depth(self.here.at, back), hi: depth(source, back) - 1 };
        self.history.box_in_the_way(&Drag { depths, phase: 0, ..Drag::ray(self.here, back) }, order)
    }

    /// Goes back along `axis` until nothing but the source's own ray, or free ground, lies between the robot and the
    /// line through `source`. It goes round every box, and each wall that existed when the robot passed.
    ///
    /// Nothing touches those, so the robot can slide along one to its end, or to the source's own ray.
    fn descend(&mut self, source: Point, axis: Axis) -> Result<(), H::Error> {
        let across = axis.other();
        let heading = Heading { axis, sign: Sign::of(self.here.at[axis] - source[axis]) };
        let inward = Sign::of(source[across] - self.here.at[across]);
        let mut deepest = depth(self.here.at, heading) - Tick::from(self.round_axis.take().is_none());
        while self.here.at[across] != source[across] {
            let far_side = |hull: Rect| (heading.sign.times(hull.span(axis).end(heading.sign)), hull.span(across));
            let top = self.box_behind(source, axis, Sign::Plus)?.map(far_side);
            let depths = Span { lo: top.map_or(depth(source, heading), |(depth, _)| depth) + 1, hi: deepest };
            let wall = self.history.stop(&Drag { depths, ..Drag::ray(self.here, heading) }, Sign::Minus)?;
            let Some((depth, span)) = wall.map(|wall| (wall.depth, wall.span)).or(top) else { break };
            self.go_back(axis, heading.sign.times(depth))?;
            self.go_back(across, inward.times(inward.times(span.end(inward)).min(inward.times(source[across]))))?;
            deepest = depth - 1;
        }
        Ok(())
    }

    /// Goes back through the wait at a wall, and returns the source from which the robot came to this spot.
    fn undo_wait(&mut self, id: ReleaseId) -> Result<SourceId, H::Error> {
        let release = self.history.release(id)?;
        let across = release.heading.axis.other();
        let mut range = release.supplies;
        while range.len() > 1 {
            let middle = range.start.midpoint(range.end);
            let starts_before = self.history.supply(middle)?.from <= self.here.at[across];
            range = if starts_before { middle..range.end } else { range.start..middle };
        }
        let source = self.history.supply(range.start)?.source;
        let arrival = time_at(self.history, source, self.here.at)?;
        self.require(arrival <= self.here.time)?;
        self.here.time = arrival;
        self.waypoints.push(self.here);
        if let Origin::Point(from, _) = self.history.origin(source)? {
            self.go_back(across, from.at[across])?;
        }
        Ok(source)
    }
}
