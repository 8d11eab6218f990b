//! Finer covers for a trip that begins or ends inside one, though it is clear of the true shape.

use tobs_geom::{self as geom, Axis, Block, BlockId, FOREVER, Span, Stopped, Window};
use tobs_route::Surroundings;
use tobs_timetable::{Folded, Hull, Request, Visitor};

use super::{Planner, Prepared, Settings};
use crate::frame::Frame;
use crate::pieces::{Cutter, Focus};
use crate::{Error, Point};

impl Planner {
    /// Whether a robot at `at` overlaps a cover at some of `time`.
    pub(crate) fn is_in_cover(&self, frame: &Frame, at: geom::Point, time: Span) -> Result<bool, Error> {
        let rect = geom::Rect::new(at, at).grown(frame.setting().half_size());
        let mut search = CoverSearch { frame, robot: Hull { rect, time }, is_found: false };
        if frame.has_cover() {
            frame.timetable.search(&mut search, &self.budget)?;
        }
        Ok(search.is_found)
    }

    /// The indices of those `places` at which a robot overlaps a cover at some of `time`.
    pub(super) fn in_cover(
        &self,
        frame: &Frame,
        places: impl Iterator<Item = geom::Point>,
        time: Span,
    ) -> Result<Vec<usize>, Error> {
        let mut indices = Vec::new();
        for (index, at) in places.enumerate() {
            indices.extend(self.is_in_cover(frame, at, time)?.then_some(index));
        }
        Ok(indices)
    }

    /// The scene of `prepared` with covers that are refined for a trip from `start` to `goal`. Costs O(n).
    ///
    /// A finer cover lies within the coarser one, so every path that was legal still is.
    pub(crate) fn refined(
        &self,
        prepared: &Prepared,
        start: geom::Waypoint,
        goal: geom::Point,
    ) -> Result<Prepared, Error> {
        self.refined_around(prepared, start, [goal].into_iter())
    }

    /// The same for a trip from `start` to any number of `places`.
    pub(super) fn refined_around(
        &self,
        prepared: &Prepared,
        start: geom::Waypoint,
        places: impl Iterator<Item = geom::Point>,
    ) -> Result<Prepared, Error> {
        let (units, half, roster) = (prepared.frame.units, prepared.frame.setting().half_size(), &self.shared.roster);
        let half_size = Point::new(units.length(half.x), units.length(half.y));
        let places = places.map(|at| units.point(at)).collect();
        let focus = Focus { start: units.point(start.at), depart: units.time(start.time), places, half_size };
        let cutter = Cutter { focus: Some(&focus), ..self.settings().cutter };
        let frame = Frame::compile(roster, cutter, units, &self.budget)?;
        Prepared::new(frame, roster, Settings { queries: 1, ..self.settings() }, Some(prepared), &self.budget)
    }
}

struct CoverSearch<'a> {
    frame: &'a Frame,
    robot: Hull,
    is_found: bool,
}

impl CoverSearch<'_> {
    fn overlaps(&self, rect: geom::Rect, window: Window) -> bool {
        let robot = self.robot.rect;
        let is_over = |axis: Axis| rect.lo[axis] < robot.hi[axis] && robot.lo[axis] < rect.hi[axis];
        Axis::BOTH.into_iter().all(is_over) && Hull::during(rect, window).meets(self.robot)
    }
}

impl Visitor for CoverSearch<'_> {
    fn entry(&self, hull: Hull) -> Option<i128> {
        (!self.is_found && hull.meets(self.robot)).then_some(0)
    }

    fn visit(&mut self, block: Block<'_>) {
        self.is_found |= self.entry(Hull::of(block)).is_some()
            && self.frame.is_cover(block.id)
            && block.windows.iter().any(|&window| self.overlaps(block.rect, window));
    }

    fn visit_folded(&mut self, id: BlockId, folded: &dyn Folded) -> Result<(), Stopped> {
        if self.entry(folded.hull()).is_some() && self.frame.is_cover(id) {
            let mut request = Request::all(self.robot);
            request.first_copies = true;
            folded.unfold(request, &mut |rect, window| {
                self.is_found |= self.overlaps(rect, window);
                if self.is_found { -FOREVER } else { FOREVER }
            });
        }
        Ok(())
    }
}
