//! The rules of touching and crossing, applied to one leg.
//!
//! The walker replays the [contacts](super::contacts) of a leg in order, and keeps the copies of its place that the robot
//! can be on. The leg is legal as long as there is one.

use smallvec::SmallVec;
use tobs_geom::internal::Sides;
use tobs_geom::{BlockId, Budget, FOREVER, Leg, Point, Tick, Waypoint};
use tobs_map::Error;

use super::contacts::{Blocker, Contact, Gather, Release, Repeats, Robot};
use super::stride::Stride;
use crate::surroundings::{Owner, Surroundings};

/// Where a leg stops being legal.
#[derive(Clone, Copy, Debug)]
pub struct Collision {
    /// To the nearest tick.
    pub at: Waypoint,
    /// `None` for the bounds.
    pub blocker: Option<Blocker>,
    /// Of the blocks that hem the robot in, or did until then, the one whose window ends first.
    pub first_to_go: Option<Release>,
}

/// Follows legs through a scene. One leg costs a search of the tree, and O(k log k) for the k windows that it touches.
///
/// If the budget ends or a saved map is damaged, it sees no more obstacles. So its results count only once
/// [`Walker::check`] has passed after them.
pub struct Walker<'a> {
    pub(crate) around: &'a dyn Surroundings,
    budget: &'a Budget,
    failure: Option<Error>,
    robot: Robot,
    contacts: Vec<Contact>,
    /// The steps taken so far: a measure of time that is the same on every run.
    pub work: usize,
}

impl<'a> Walker<'a> {
    /// A walker for the robot of `around`.
    pub fn new(around: &'a dyn Surroundings, budget: &'a Budget) -> Walker<'a> {
        let robot = Robot { half_size: around.setting().half_size(), centre_bounds: around.setting().centre_bounds() };
        Walker { around, budget, failure: None, robot, contacts: Vec::new(), work: 0 }
    }

    /// Fails if the budget has ended, or if any search so far could not be finished.
    pub fn check(&self) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(self.budget.check(0)?), Err)
    }

    /// Whether two blocks are pieces of one obstacle.
    pub(crate) fn have_one_owner(&mut self, blocks: [BlockId; 2]) -> bool {
        let [one, other]: [Option<Owner>; 2] = blocks.map(|block| self.keep_failure(self.around.owner(block)));
        one == other
    }

    fn keep_failure<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.failure.get_or_insert(error)).ok()
    }

    /// Follows another body than the scene's robot, with no bounds. It may be flat on one axis.
    pub fn with_body(self, half_size: Point) -> Walker<'a> {
        Walker { robot: Robot { half_size, centre_bounds: None }, ..self }
    }

    /// The copies on which a robot can be put down at `at`.
    pub fn stand(&mut self, at: Waypoint) -> Result<Sides, Collision> {
        self.follow(Sides::ALL, Leg { from: at, to: at })
    }

    /// Of the blocks that the robot touched on `leg`, which was just followed, the last to go while touched or within
    /// `slack` after.
    pub fn last_to_go(&self, leg: Leg, slack: Tick) -> Option<Release> {
        let stride = Stride::new(leg, self.robot.half_size);
        let going = self.contacts.iter().filter_map(|contact| {
            let parted = stride.waypoint(stride.end.min(contact.moments.end / 3)).time;
            contact.release().filter(|release| release.time <= parted + slack)
        });
        going.max()
    }

    /// Whether a robot on one of `sides` can rest at `at` for ever.
    pub fn rest(&mut self, sides: Sides, at: Waypoint) -> Result<Sides, Collision> {
        self.follow(sides, Leg { from: at, to: Waypoint::new(at.at, FOREVER - 1) })
    }

    /// The copies that a robot on one of `sides` can be on after `leg`: a wait, or an axis-parallel move at any speed.
    pub fn follow(&mut self, sides: Sides, leg: Leg) -> Result<Sides, Collision> {
        let stride = Stride::new(leg, self.robot.half_size);
        if !self.gather(stride, Repeats::Few) {
            return self.wait_long(sides, leg);
        }
        if self.contacts.is_empty() {
            return Ok(Sides::ALL);
        }
        replay(&self.contacts, &stride, sides).map_err(|end| self.blame(&stride, end))
    }

    /// Finds the contacts of `stride`. Returns false if it is a wait beside more copies of a repeat than are wanted.
    #[inline]
    fn gather(&mut self, stride: Stride, repeats: Repeats) -> bool {
        self.contacts.clear();
        let mut gather = Gather::new(self.robot, stride, repeats, &mut self.contacts, self.budget);
        let steps = if self.failure.is_none() { self.around.search(&mut gather, self.budget) } else { Ok(0) };
        let is_complete = gather.is_complete;
        self.work += self.keep_failure(steps).unwrap_or(0) + self.contacts.len();
        is_complete
    }

    /// Follows a wait beside very many repeats in two halves, and skips the first if its repeats cannot matter.
    #[cold]
    fn wait_long(&mut self, sides: Sides, wait: Leg) -> Result<Sides, Collision> {
        let middle = Waypoint::new(wait.from.at, wait.from.time.midpoint(wait.to.time));
        let first_half = Stride::new(Leg { to: middle, ..wait }, self.robot.half_size);
        self.gather(first_half, Repeats::FirstCopies);
        let is_fixed = |contact: &&Contact| contact.moments.start == 0 && contact.moments.end > 3 * first_half.end;
        let free = self.contacts.iter().filter(is_fixed).fold(Sides::ALL, |free, contact| free & !contact.sides);
        let passing = self.contacts.iter().filter(|contact| !is_fixed(contact)).map(|contact| contact.sides);
        let sides =
            sides.kept_through(free, passing).map_or_else(|| self.follow(sides, Leg { to: middle, ..wait }), Ok)?;
        self.keep_failure(self.budget.check(0).map_err(Error::from));
        self.follow(sides, Leg { from: middle, ..wait })
    }

    fn blame(&self, stride: &Stride, DeadEnd { moment, sides, is_caught }: DeadEnd) -> Collision {
        let ahead = stride.heading.filter(|_| !is_caught).map_or(sides, |heading| sides.stepped(heading));
        let near = self.contacts.iter().filter(|contact| !(contact.sides & sides.widened()).is_empty());

        // What is met head on comes before what is only brushed, and a block before the bounds.
        let met = near
            .clone()
            .filter(|contact| contact.moments.contains(&moment))
            .min_by_key(|contact| ((ahead & !contact.sides).count(), contact.blocker.is_none(), contact.release()));
        let around = near.filter(|contact| contact.moments.start <= moment && moment <= contact.moments.end);
        Collision {
            at: stride.waypoint(moment / 3),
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

fn replay(contacts: &[Contact], stride: &Stride, mut sides: Sides) -> Result<Sides, DeadEnd> {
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
            } else if progress == stride.end {
                return Ok(settled);
            }
            sides = match (stride.heading, moment % 3) {
                (Some(heading), 1) => settled & Sides::towards(heading),
                (Some(heading), 2) => (settled & Sides::towards(-heading)).closed(),
                (None, 2) => settled.closed(),
                _ => settled,
            };
            if sides.is_empty() {
                return Err(DeadEnd { moment, sides: settled, is_caught: false });
            }
        }
        progress = changes.peek().map_or(stride.end, |(moment, ..)| stride.end.min(moment / 3));
    }
}
