//! A *crowd*: all movers of one kind. A few are drawn one by one, and many as a whole.

use tobs::{Number, Point, Rect};

use super::mover::{Activity, Mover};
use super::text::count;
use crate::palette::{OWN_COLOURS, TIMED_DARK};

/// Up to this many movers each get a route and a name, and robots also a colour and a row of the timeline.
const FEW: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Robots that were planned together. Each stands on its start until it leaves.
    Robots,
    /// Obstacles. Each appears when its plan begins.
    Agents,
}

#[derive(Clone, Debug)]
pub(crate) struct Crowd {
    pub(crate) role: Role,
    pub(crate) members: Vec<Mover>,
}

/// The robots of a picture, and what is known about their plan.
#[derive(Clone, Debug)]
pub(crate) struct Fleet {
    pub(crate) robots: Crowd,
    pub(crate) verdict: FleetVerdict,
    pub(crate) trouble: Option<Trouble>,
}

#[derive(Clone, Debug)]
pub(crate) enum FleetVerdict {
    Planned { sum_of_costs: Number, lower_bound: Number },
    Legal { sum_of_costs: Number },
    Illegal(tobs_fleet::Fault),
    NoPlan(tobs_fleet::Error),
}

/// Where a plan is illegal, or where the search for one got no further.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trouble {
    pub(crate) at: Point,
    pub(crate) time: Option<Number>,
}

impl Crowd {
    /// The most members that are picked out because the answer names them.
    pub(crate) const MOST_SINGLED_OUT: usize = 6;

    pub(crate) fn is_few(&self) -> bool {
        self.members.len() <= FEW
    }

    pub(crate) fn noun(&self) -> &'static str {
        if self.role == Role::Robots { "robot" } else { "agent" }
    }

    /// The colour of a member's route and name.
    pub(crate) fn colour(&self, index: usize) -> &'static str {
        if self.role == Role::Robots { OWN_COLOURS[index % OWN_COLOURS.len()] } else { TIMED_DARK }
    }

    pub(crate) fn extent(&self) -> Option<Rect> {
        self.members.iter().map(Mover::extent).reduce(Rect::hull)
    }

    pub(crate) fn first_time(&self) -> Option<Number> {
        self.members.iter().map(|mover| mover.first().time).min()
    }

    /// The last arrival of those that move at all.
    pub(crate) fn last_time(&self) -> Option<Number> {
        self.members.iter().filter(|mover| mover.course.len() > 1).map(|mover| mover.last().time).max()
    }

    pub(crate) fn how_many(&self, activity: Activity, time: Number) -> usize {
        self.members.iter().filter(|mover| mover.activity(time) == activity).count()
    }

    /// The places of the members whose `cost` fits in `room`, with a note if that is not all of them. Those that are
    /// singled out get their room first.
    pub(crate) fn fitting(&self, mut room: usize, cost: impl Fn(&Mover) -> usize) -> (Vec<usize>, Option<String>) {
        let mut kept: Vec<usize> = (0..self.members.len()).collect();
        kept.sort_by_key(|&index| !self.members[index].is_singled_out);
        kept.retain(|&index| room.checked_sub(cost(&self.members[index])).map(|left| room = left).is_some());
        kept.sort_unstable();
        let (lost, all) = (self.members.len() - kept.len(), count(self.members.len()));
        let note = format!("Left out: {} of the {all} {}s, whose routes have no room.", count(lost), self.noun());
        (kept, (lost > 0).then_some(note))
    }
}
