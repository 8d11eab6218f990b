//! May the robot stay where its path ends?

use tobs_geom as geom;
use tobs_route::internal::{Sides, Walker};

use super::{Planner, Scope, Violation, ViolationKind};
use crate::exact::Round;
use crate::frame::Frame;
use crate::{Error, Rect, Waypoint, Window};

impl Planner {
    /// The first collision of a robot that rests for ever from `end` on, which is told as one on `leg`.
    /// This is no part of the stable API.
    #[doc(hidden)]
    pub fn check_rest(&self, end: Waypoint, leg: usize) -> Result<Option<Violation>, Error> {
        let scope = Scope { places: Rect::new(end.at, end.at), times: Window::new(end.time, end.time) };
        self.in_finest_units(scope, |prepared| {
            let frame = &prepared.frame;
            let from = geom::Waypoint::new(frame.place(end.at), frame.units.time_ticks(end.time, Round::Nearest));
            Ok(match self.rest(frame, from, leg)? {
                Some(violation) if violation.rests_on_cover => {
                    Some(self.rest(&self.refined(prepared, from, from.at)?.frame, from, leg)?)
                }
                None if !frame.is_exact_at(from.at) => None,
                violation => Some(violation),
            })
        })
    }

    fn rest(&self, frame: &Frame, from: geom::Waypoint, leg: usize) -> Result<Option<Violation>, Error> {
        let mut walker = Walker::new(frame, &self.budget);
        let collision = walker.rest(Sides::ALL, from).err();
        walker.check()?;
        Ok(collision.map(|collision| {
            let Waypoint { at, time } = frame.units.waypoint(collision.at);
            let block = collision.blocker.map(|blocker| blocker.block);
            let kind =
                block.map_or(ViolationKind::OutOfBounds, |block| ViolationKind::Collision(self.name(frame, block)));
            let rests_on_cover = block.is_some_and(|block| frame.is_cover(block));
            Violation { leg, at, time, kind, rests_on_cover, clearance: self.setting().clearance() }
        }))
    }
}
