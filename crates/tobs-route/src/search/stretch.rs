//! The question that a search is asked: a part of a path whose ends are fixed in place and time.

use tobs_geom::internal::Sides;
use tobs_geom::{Axis, Heading, Leg, Path, Point, Rect, SlotBox, Span, Tick, Waypoint};
use tobs_timetable::Hull;

/// A wait is long if it lasts more than this many times the driving on its stretch.
const LONG_WAIT: Tick = 4;

/// One end of a stretch.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    pub(crate) waypoint: Waypoint,
    /// The copies of that point which the robot may be on.
    pub(crate) sides: Sides,
    /// The move on the far side of the joint, if the path goes on there.
    pub(crate) heading: Option<Heading>,
}

impl Joint {
    /// Whether a robot that is in `cell` can be at this joint.
    #[inline]
    pub(crate) fn is_in(&self, cell: &SlotBox) -> bool {
        let Waypoint { at, time } = self.waypoint;
        (cell.time.start >> 1..=(cell.time.end - 1) >> 1).contains(&time)
            && footprint(cell).contains(at)
            && !(Sides::inside(*cell, at) & self.sides).is_empty()
    }
}

/// Two joints, and the legal path between them that is to be bettered.
pub(crate) struct Stretch<'a> {
    pub(crate) from: Joint,
    pub(crate) to: Joint,
    pub(crate) known: &'a Path,
    /// A saving of this much distance, or less, is not searched for.
    pub(crate) negligible: Tick,
}

impl Stretch<'_> {
    /// The quarter turns of a route between the joints, with those at the joints. Turning back counts as two.
    pub(crate) fn turns(&self, route: &Path) -> usize {
        let mut headings =
            self.from.heading.into_iter().chain(route.legs().filter_map(Leg::heading)).chain(self.to.heading);
        let Some(mut last) = headings.next() else { return 0 };
        headings.map(|next| quarter_turns(std::mem::replace(&mut last, next), next)).sum()
    }

    /// How much longer the known path is than one with nothing in its way.
    pub(crate) fn detour(&self) -> Tick {
        self.known.distance() - self.from.waypoint.at.distance(self.to.waypoint.at)
    }

    /// A box around all that the robot can touch on a route that is no longer than the known one.
    pub(crate) fn reach(&self, half_size: Point) -> Hull {
        let (from, to, aside) = (self.from.waypoint, self.to.waypoint, self.detour() / 2 + 1);
        let rect = Rect::new(from.at, to.at).grown(Point::new(aside, aside)).grown(half_size);
        Hull { rect, time: Span::new(from.time - 1, to.time + 1) }
    }
}

/// The middle of the longest wait of `path`, if that is long. It leaves time on either side to drive the whole path.
pub(crate) fn lull(path: &Path) -> Option<Leg> {
    let (wait, margin) =
        (path.legs().filter(|leg| leg.length() == 0).max_by_key(|leg| leg.duration())?, path.distance());
    let at = |time: Tick| Waypoint::new(wait.from.at, time);
    (margin > 0 && wait.duration() / LONG_WAIT > margin)
        .then(|| Leg { from: at(wait.from.time + margin), to: at(wait.to.time - margin) })
}

fn quarter_turns(one: Heading, next: Heading) -> usize {
    usize::from(one != next) + usize::from(one == -next)
}

/// The points that `cell` holds or touches.
#[inline]
pub(crate) fn footprint(cell: &SlotBox) -> Rect {
    Rect::on(Axis::X, cell.x.closure(), cell.y.closure())
}
