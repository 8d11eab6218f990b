//! A legal path with a cursor, just ahead of which it can be changed in constant time.

use smallvec::{SmallVec, smallvec};
use tobs_geom::internal::Sides;
use tobs_geom::{Budget, Leg, Path, Tick, Waypoint};
use tobs_map::Error;

use crate::collide::{Collision, Walker};
use crate::surroundings::Surroundings;

/// A change may put the robot on another side of a wall; it has this many legs to get back.
const LEGS_TO_REJOIN: usize = 4;

/// A waypoint, and copies of it that the robot can be on and from which the rest of the path is legal.
#[derive(Clone, Copy)]
struct Step {
    at: Waypoint,
    sides: Sides,
}

/// A change was not made, for want of proof that it is legal, or because of this collision.
pub(crate) type Refusal = Option<Collision>;

pub(crate) struct Draft<'a> {
    pub(crate) walker: Walker<'a>,
    /// The steps before the cursor.
    behind: Vec<Step>,
    /// The other steps, backwards: the last is at the cursor.
    ahead: Vec<Step>,
    stay: bool,
    /// The work of the walker after which nothing more is changed.
    allowance: usize,
}

impl<'a> Draft<'a> {
    pub(crate) fn new(
        around: &'a dyn Surroundings,
        path: &Path,
        stay: bool,
        budget: &'a Budget,
    ) -> Result<Draft<'a>, Error> {
        let (mut walker, waypoints) = (Walker::new(around, budget), path.waypoints());
        let is_point = around.setting().has_point_robot();
        let mut ahead: Vec<Step> = Vec::with_capacity(waypoints.len());
        for &at in waypoints {
            if ahead.len().is_multiple_of(256) {
                walker.check()?;
            }
            let last = ahead.last().copied().unwrap_or(Step { at, sides: Sides::ALL });
            // A robot with a size is never confined to one side of a line.
            let sides =
                if is_point { walker.follow(last.sides, Leg { from: last.at, to: at }) } else { Ok(Sides::CENTRE) };
            // Only a forged map file gives an illegal leg, and that is no reason to panic.
            ahead.push(Step { at, sides: sides.unwrap_or(Sides::ALL) });
        }
        ahead.reverse();
        let allowance = 2_000_000 + 20 * walker.work + 1000 * waypoints.len();
        Ok(Draft { walker, behind: Vec::new(), ahead, stay, allowance })
    }

    /// Tries `change` at each waypoint, and again nearby wherever it reports success.
    pub(crate) fn run(&mut self, change: fn(&mut Draft<'_>) -> bool) -> Result<(), Error> {
        self.scan(|draft| draft.walker.work < draft.allowance && change(draft))
    }

    /// Calls `look` with the cursor at each waypoint but the last.
    pub(crate) fn visit(&mut self, mut look: impl FnMut(&mut Draft<'_>)) -> Result<(), Error> {
        self.scan(|draft| {
            look(draft);
            false
        })
    }

    fn scan(&mut self, mut change: impl FnMut(&mut Draft<'a>) -> bool) -> Result<(), Error> {
        let mut next_check = self.walker.work;
        while self.ahead.len() > 1 {
            if self.walker.work >= next_check {
                self.walker.check()?;
                next_check = self.walker.work + 4096;
            }
            if !change(self) {
                self.behind.extend(self.ahead.pop());
            }
        }
        self.ahead.extend(self.behind.drain(..).rev());
        self.walker.check()
    }

    pub(crate) fn into_path(self) -> Path {
        Path::through(self.ahead.iter().rev().map(|step| step.at))
    }

    /// The waypoints from the cursor on.
    pub(crate) fn waypoints(&self) -> impl Iterator<Item = Waypoint> {
        self.ahead.iter().rev().map(|step| step.at)
    }

    /// The leg that begins `index` waypoints after the cursor.
    pub(crate) fn leg(&self, index: usize) -> Option<Leg> {
        Some(Leg { from: self.step(index)?.at, to: self.step(index + 1)?.at })
    }

    /// The legs from the one that begins `index` waypoints after the cursor.
    pub(crate) fn legs(&self, index: usize) -> impl Iterator<Item = Leg> {
        (index..).map_while(|index| self.leg(index))
    }

    /// The legs before the cursor, the latest first.
    pub(crate) fn earlier_legs(&self) -> impl Iterator<Item = Leg> {
        let froms = self.behind.iter().rev();
        self.ahead.last().into_iter().chain(froms.clone()).zip(froms).map(|(to, from)| Leg { from: from.at, to: to.at })
    }

    /// The number of moves in a row from the leg at `index` on. They count as work, since callers go on to copy them.
    pub(crate) fn run_length(&mut self, index: usize) -> usize {
        let moves = self.legs(index).take_while(|leg| leg.length() > 0).count();
        self.walker.work += moves;
        moves
    }

    /// The waypoints at `indices` after the cursor, each `delay` later.
    pub(crate) fn delayed(&self, indices: std::ops::Range<usize>, delay: Tick) -> impl Iterator<Item = Waypoint> {
        indices.map_while(|index| self.step(index)).map(move |step| Waypoint::new(step.at.at, step.at.time + delay))
    }

    fn step(&self, index: usize) -> Option<Step> {
        self.ahead.len().checked_sub(index + 1).map(|at| self.ahead[at])
    }

    /// The first collision of a robot that leaves the waypoint at `index` by `route`, and rests at its end if that is
    /// the goal and it must stay.
    pub(crate) fn first_collision(
        &mut self,
        index: usize,
        route: impl IntoIterator<Item = Waypoint>,
    ) -> Option<Collision> {
        self.first_collision_watching(index, route, |_, _| {})
    }

    /// The same, calling `watch` after each leg.
    pub(crate) fn first_collision_watching(
        &mut self,
        index: usize,
        route: impl IntoIterator<Item = Waypoint>,
        mut watch: impl FnMut(&Walker<'_>, Leg),
    ) -> Option<Collision> {
        let mut here = self.step(index)?;
        for to in route {
            let next = self.follow(here, to);
            watch(&self.walker, Leg { from: here.at, to });
            match next {
                Ok(next) => here = next,
                Err(collision) => return Some(collision),
            }
        }
        (self.stay && here.at.at == self.ahead[0].at.at).then(|| self.walker.rest(here.sides, here.at).err()).flatten()
    }

    fn follow(&mut self, from: Step, to: Waypoint) -> Result<Step, Collision> {
        Ok(Step { at: to, sides: self.walker.follow(from.sides, Leg { from: from.at, to })? })
    }

    /// Goes from the cursor to the waypoint at `target` by way of `via` instead, if that is legal.
    ///
    /// The cursor then steps back by one, since the change may allow another there.
    pub(crate) fn reroute(&mut self, via: &[Waypoint], target: usize) -> Result<(), Refusal> {
        let mut here = self.step(0).ok_or(None)?;
        let mut steps: SmallVec<[Step; 8]> = smallvec![here];
        for &to in via {
            here = self.follow(here, to)?;
            steps.push(here);
        }
        for index in target..=target + LEGS_TO_REJOIN {
            let old = self.step(index).ok_or(None)?;
            here = self.follow(here, old.at)?;
            steps.push(here);
            let is_last = index + 1 == self.ahead.len();
            if here.sides.includes(old.sides)
                || is_last && (!self.stay || self.walker.rest(here.sides, here.at).is_ok())
            {
                self.ahead.truncate(self.ahead.len() - index - 1);
                let before = self.behind.pop();
                steps.into_iter().rev().chain(before).for_each(|step| self.prepend(step));
                return Ok(());
            }
        }
        Err(None)
    }

    /// Puts `step` at the cursor, and drops the waypoint after it if that becomes redundant.
    fn prepend(&mut self, step: Step) {
        let leg = self.step(0).map(|next| Leg { from: step.at, to: next.at });
        if leg.is_some_and(|leg| leg.duration() == 0 || self.leg(0).is_some_and(|next| next.heading() == leg.heading()))
        {
            self.ahead.pop();
        }
        self.ahead.push(step);
    }
}
