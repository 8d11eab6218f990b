//! What one leg touches, and when.
//!
//! At each progress `p` where something changes there are three *moments*: `3p` is that place at that time, `3p + 1` is
//! that place just after, and `3p + 2` is the stretch up to the next change. A *contact* is a range of moments during
//! which a block closes some copies of the robot's place.

use std::ops::Range;

use tobs_geom::internal::Sides;
use tobs_geom::{
    Axis, Block, BlockId, Budget, FOREVER, Heading, Point, Rect, SlotBox, Slots, Span, Stopped, Tick, Window,
};
use tobs_timetable::{Folded, Hull, Request, Visitor};

use super::stride::{Stride, ends_towards};

/// A wait is not followed in one piece if one repeat or track comes and goes more often than this beside it.
const FEW_PIECES: usize = 256;

/// A block during one of its windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocker {
    /// Its number.
    pub block: BlockId,
    /// Where it is.
    pub rect: Rect,
    /// When it is there.
    pub window: Window,
}

/// The moment at which a block goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Release {
    /// The end of its window.
    pub time: Tick,
    /// Its number.
    pub block: BlockId,
}

#[derive(Clone, Copy)]
pub(super) struct Robot {
    pub(super) half_size: Point,
    pub(super) centre_bounds: Option<Rect>,
}

/// How much of a repeat to unfold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repeats {
    /// All of it; but none, if it has very many copies beside a wait.
    Few,
    /// Enough to tell all the places that it takes.
    FirstCopies,
}

/// Some copies that are closed for a while.
#[derive(Debug)]
pub(super) struct Contact {
    pub(super) moments: Range<i128>,
    pub(super) sides: Sides,
    pub(super) blocker: Option<Blocker>,
}

impl Contact {
    pub(super) fn release(&self) -> Option<Release> {
        self.blocker.map(|blocker| Release { time: blocker.window.disappear, block: blocker.block })
    }
}

/// Collects the contacts of a leg, as far as the first that is certain to end it.
pub(super) struct Gather<'a> {
    robot: Robot,
    stride: Stride,
    repeats: Repeats,
    /// The progress of the first contact that is certain to end the leg.
    limit: i128,
    contacts: &'a mut Vec<Contact>,
    /// False if a repeat was left out.
    pub(super) is_complete: bool,
    budget: &'a Budget,
}

impl Visitor for Gather<'_> {
    #[inline]
    fn entry(&self, hull: Hull) -> Option<i128> {
        self.stride.touch(hull, self.limit).map(|progress| *progress.start())
    }

    #[inline]
    fn visit(&mut self, block: Block<'_>) {
        let Some(progress) = self.stride.touch(Hull::of(block), self.limit) else { return };
        for &window in self.stride.windows_during(block.windows, progress) {
            if self.stride.at_time(window.appear) > self.limit {
                break;
            }
            self.add_blocker(Blocker { block: block.id, rect: block.rect, window });
        }
    }

    fn visit_folded(&mut self, block: BlockId, folded: &dyn Folded) -> Result<(), Stopped> {
        let Some(progress) = self.stride.touch(folded.hull(), self.limit) else { return Ok(()) };
        let mut request = Request::all(self.stride.hull(&progress));
        request.first_copies = self.repeats == Repeats::FirstCopies;
        let is_wait = self.stride.heading.is_none() && self.stride.end > 1;
        if is_wait && !request.first_copies && folded.count(request, FEW_PIECES + 1) > FEW_PIECES {
            self.is_complete = false;
            return Ok(());
        }
        let (mut checked, mut count) = (Ok(()), 0_usize);
        folded.unfold(request, &mut |rect, window| {
            if self.stride.touch(Hull::during(rect, window), self.limit).is_some() {
                self.add_blocker(Blocker { block, rect, window });
            }
            count += 1;
            if count.is_multiple_of(4096) && checked.is_ok() {
                checked = self.budget.check(size_of_val(&self.contacts[..]));
            }
            if checked.is_ok() { self.stride.waypoint(self.limit).time + 1 } else { -FOREVER }
        });
        checked
    }
}

impl<'a> Gather<'a> {
    #[inline]
    pub(super) fn new(
        robot: Robot,
        stride: Stride,
        repeats: Repeats,
        contacts: &'a mut Vec<Contact>,
        budget: &'a Budget,
    ) -> Gather<'a> {
        let mut gather = Gather { robot, stride, repeats, limit: stride.end, contacts, is_complete: true, budget };
        gather.bounds(stride.swept);
        gather
    }

    #[inline]
    fn add_blocker(&mut self, blocker: Blocker) {
        self.add(SlotBox::forbidden(blocker.rect, blocker.window, self.robot.half_size), Some(blocker));
    }

    /// Adds what lies beyond each edge of the bounds that a leg over `swept` reaches.
    fn bounds(&mut self, swept: Rect) {
        let Some(bounds) = self.robot.centre_bounds else { return };
        let all = Slots::closed(Span::new(-FOREVER, FOREVER));
        for Heading { axis, sign } in Heading::ALL {
            let edge = bounds.span(axis).end(sign);
            if sign.times(swept.span(axis).end(sign) - edge) >= 0 {
                let beyond = Slots::open(Span::new(edge, sign.times(FOREVER)));
                let (x, y) = if axis == Axis::X { (beyond, all) } else { (all, beyond) };
                self.add(SlotBox { x, y, time: all }, None);
            }
        }
    }

    fn add(&mut self, forbidden: SlotBox, blocker: Option<Blocker>) {
        let stride = self.stride;
        let level = |axis| Sides::within(forbidden.on(axis), axis, stride.from.at[axis]);
        let life = forbidden.time.closure();
        let first = 3 * stride.at_time(life.lo).max(0);
        let last = 3 * stride.at_time(life.hi) + i128::from(forbidden.time.contains(2 * life.hi));

        let Some(heading) = stride.heading else {
            let sides = level(Axis::X) & level(Axis::Y);
            return self.push(Contact { moments: first..last, sides, blocker }, sides == Sides::ALL);
        };
        let (along, across) = (forbidden.on(heading.axis), level(heading.axis.other()));
        let [near, far] = ends_towards(along.closure(), heading.sign);
        for offset in -1..=1 {
            let start = 3 * stride.at_place(heading, near) + if along.contains(2 * near + offset) { 0 } else { 2 };
            let end = 3 * stride.at_place(heading, far) + if along.contains(2 * far + offset) { 2 } else { 0 };
            let moments = start.max(first)..end.min(last);
            // Only a wall that exists for an instant, or one that the leg begins on, can be passed all the same.
            let is_fatal = offset == 0 && across == Sides::ALL && moments.end > (moments.start + 1).max(2);
            self.push(Contact { moments, sides: across & Sides::line(heading.axis, offset), blocker }, is_fatal);
        }
    }

    fn push(&mut self, contact: Contact, is_fatal: bool) {
        if !contact.moments.is_empty() && !contact.sides.is_empty() {
            if is_fatal {
                self.limit = self.limit.min(contact.moments.start / 3);
            }
            self.contacts.push(contact);
        }
    }
}
