//! The rules of touching and crossing, applied to one leg.
//!
//! At each progress `p` where something changes there are three *moments*: `3p` is that place at that time, `3p + 1` is
//! that place just after, and `3p + 2` is the stretch up to the next change. A block closes some copies of the robot's
//! place during a range of moments. The walker replays those ranges in order and keeps the copies that it can be on.

use std::ops::Range;

use smallvec::SmallVec;
use tobs_geom::{
    Axis, Block, BlockId, FOREVER, Heading, Leg, Point, Rect, SlotBox, Slots, Span, Tick, Waypoint, Window,
};

use super::sweep::ends_towards;
use super::{Hull, Probe, Sides, Surroundings, Sweep};

/// A block during one of its windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Blocker {
    pub(crate) block: BlockId,
    pub(crate) rect: Rect,
    pub(crate) window: Window,
}

/// The moment at which a block goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Release {
    pub(crate) time: Tick,
    pub(crate) block: BlockId,
}

/// Where a leg stops being legal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Collision {
    /// To the nearest tick.
    pub(crate) at: Waypoint,
    /// `None` for the bounds.
    pub(crate) blocker: Option<Blocker>,
    /// Of the blocks that hem the robot in, or did until then, the one whose window ends first.
    pub(crate) first_to_go: Option<Release>,
}

#[derive(Clone, Copy)]
struct Robot {
    half_size: Point,
    centre_bounds: Option<Rect>,
}

impl Robot {
    /// As [`tobs_geom::Scene::forbidden`], but for each axis apart, so that it also holds for a dragged segment.
    #[inline]
    fn forbidden(self, rect: Rect, window: Window) -> SlotBox {
        let slots = |axis| if self.half_size[axis] == 0 { Slots::closed } else { Slots::open };
        let [x, y] = Axis::BOTH.map(|axis| slots(axis)(rect.grown(self.half_size).span(axis)));
        SlotBox { x, y, time: Slots::during(window) }
    }
}

/// Some copies that are closed for a while.
#[derive(Debug)]
struct Contact {
    moments: Range<i128>,
    sides: Sides,
    blocker: Option<Blocker>,
}

impl Contact {
    fn release(&self) -> Option<Release> {
        self.blocker.map(|blocker| Release { time: blocker.window.disappear, block: blocker.block })
    }
}

/// Follows legs through a scene. One leg costs a search of the tree, and O(k log k) for the k windows that it touches.
pub(crate) struct Walker<'a> {
    pub(crate) around: &'a dyn Surroundings,
    robot: Robot,
    contacts: Vec<Contact>,
    /// The steps taken so far: a measure of time that is the same on every run.
    pub(crate) work: usize,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(around: &'a dyn Surroundings) -> Walker<'a> {
        let robot = Robot { half_size: around.setting().half_size(), centre_bounds: around.setting().centre_bounds() };
        Walker { around, robot, contacts: Vec::new(), work: 0 }
    }

    /// Follows another body than the scene's robot, with no bounds. It may be flat on one axis.
    pub(crate) fn with_body(self, half_size: Point) -> Walker<'a> {
        Walker { robot: Robot { half_size, centre_bounds: None }, ..self }
    }

    /// The copies on which a robot can be put down at `at`.
    pub(crate) fn stand(&mut self, at: Waypoint) -> Result<Sides, Collision> {
        self.follow(Sides::ALL, Leg { from: at, to: at })
    }

    /// Of the blocks that the robot touched on `leg`, which was just followed, the last to go while touched or within
    /// `slack` after.
    pub(crate) fn last_to_go(&self, leg: Leg, slack: Tick) -> Option<Release> {
        let sweep = Sweep::new(leg, self.robot.half_size);
        let going = self.contacts.iter().filter_map(|contact| {
            let parted = sweep.waypoint(sweep.end.min(contact.moments.end / 3)).time;
            contact.release().filter(|release| release.time <= parted + slack)
        });
        going.max()
    }

    /// Whether a robot on one of `sides` can rest at `at` for ever.
    pub(crate) fn rest(&mut self, sides: Sides, at: Waypoint) -> Result<Sides, Collision> {
        self.follow(sides, Leg { from: at, to: Waypoint::new(at.at, FOREVER - 1) })
    }

    /// The copies that a robot on one of `sides` can be on after `leg`: a wait, or an axis-parallel move at any speed.
    pub(crate) fn follow(&mut self, sides: Sides, leg: Leg) -> Result<Sides, Collision> {
        let sweep = Sweep::new(leg, self.robot.half_size);
        self.contacts.clear();
        let mut gather = Gather { robot: self.robot, sweep, limit: sweep.end, contacts: &mut self.contacts };
        gather.bounds(Rect::new(leg.from.at, leg.to.at));
        self.work += self.around.search(&mut gather) + self.contacts.len();
        if self.contacts.is_empty() {
            return Ok(Sides::ALL);
        }
        replay(&self.contacts, &sweep, sides).map_err(|end| self.blame(&sweep, end))
    }

    fn blame(&self, sweep: &Sweep, DeadEnd { moment, sides, is_caught }: DeadEnd) -> Collision {
        let ahead = sweep.heading.filter(|_| !is_caught).map_or(sides, |heading| sides.stepped(heading));
        let near = self.contacts.iter().filter(|contact| !(contact.sides & sides.widened()).is_empty());

        // What is met head on comes before what is only brushed, and a block before the bounds.
        let met = near
            .clone()
            .filter(|contact| contact.moments.contains(&moment))
            .min_by_key(|contact| ((ahead & !contact.sides).count(), contact.blocker.is_none(), contact.release()));
        let around = near.filter(|contact| contact.moments.start <= moment && moment <= contact.moments.end);
        Collision {
            at: sweep.waypoint(moment / 3),
            blocker: met.and_then(|contact| contact.blocker),
            first_to_go: around.filter_map(Contact::release).min(),
        }
    }
}

/// The moment at which a robot on `sides` had no way on.
struct DeadEnd {
    moment: i128,
    sides: Sides,
    /// Whether those copies themselves were closed, and not just the way ahead.
    is_caught: bool,
}

fn replay(contacts: &[Contact], sweep: &Sweep, mut sides: Sides) -> Result<Sides, DeadEnd> {
    let changes = contacts.iter().flat_map(|c| [(c.moments.start, c.sides, 1), (c.moments.end, c.sides, -1)]);
    let mut changes: SmallVec<[(i128, Sides, i32); 16]> = changes.collect();
    changes.sort_unstable_by_key(|(moment, ..)| *moment);
    let (mut changes, mut closed) = (changes.iter().copied().peekable(), [0; 9]);

    let mut progress = 0;
    loop {
        for moment in 3 * progress..3 * progress + 3 {
            while let Some((_, changed, step)) = changes.next_if(|(at, ..)| *at <= moment) {
                (0..9).filter(|&copy| changed.has(copy)).for_each(|copy| closed[copy] += step);
            }
            let settled = sides.settled(Sides::from_fn(|copy| closed[copy] == 0));
            if settled.is_empty() {
                return Err(DeadEnd { moment, sides, is_caught: true });
            } else if progress == sweep.end {
                return Ok(settled);
            }
            sides = match (sweep.heading, moment % 3) {
                (Some(heading), 1) => settled & Sides::towards(heading),
                (Some(heading), 2) => (settled & Sides::towards(-heading)).closed(),
                (None, 2) => settled.closed(),
                _ => settled,
            };
            if sides.is_empty() {
                return Err(DeadEnd { moment, sides: settled, is_caught: false });
            }
        }
        progress = changes.peek().map_or(sweep.end, |(moment, ..)| sweep.end.min(moment / 3));
    }
}

/// Collects the contacts of a leg, as far as the first that is certain to end it.
struct Gather<'a> {
    robot: Robot,
    sweep: Sweep,
    limit: i128,
    contacts: &'a mut Vec<Contact>,
}

impl Probe for Gather<'_> {
    #[inline]
    fn entry(&self, hull: Hull) -> Option<i128> {
        self.sweep.touch(hull, self.limit).map(|progress| *progress.start())
    }

    #[inline]
    fn visit(&mut self, block: Block<'_>) {
        let Some(progress) = self.sweep.touch(Hull::of(block), self.limit) else { return };
        for &window in self.sweep.windows_during(block.windows, progress) {
            if self.sweep.at_time(window.appear) > self.limit {
                break;
            }
            self.add(
                self.robot.forbidden(block.rect, window),
                Some(Blocker { block: block.id, rect: block.rect, window }),
            );
        }
    }
}

impl Gather<'_> {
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
        let sweep = self.sweep;
        let level = |axis| Sides::within(forbidden.on(axis), axis, sweep.from.at[axis]);
        let life = forbidden.time.closure();
        let first = 3 * sweep.at_time(life.lo).max(0);
        let last = 3 * sweep.at_time(life.hi) + i128::from(forbidden.time.contains(2 * life.hi));

        let Some(heading) = sweep.heading else {
            let sides = level(Axis::X) & level(Axis::Y);
            return self.push(Contact { moments: first..last, sides, blocker }, sides == Sides::ALL);
        };
        let (along, across) = (forbidden.on(heading.axis), level(heading.axis.other()));
        let [near, far] = ends_towards(along.closure(), heading.sign);
        for offset in -1..=1 {
            let start = 3 * sweep.at_place(heading, near) + if along.contains(2 * near + offset) { 0 } else { 2 };
            let end = 3 * sweep.at_place(heading, far) + if along.contains(2 * far + offset) { 2 } else { 0 };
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
