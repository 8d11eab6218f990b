//! Other agents on a grid, and what they keep a robot out of.
//!
//! Unlike all else in this crate, these types count in cells and steps.

use crate::{FOREVER, Point, Rect, Window};

/// How near the robot may come to an agent on a grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TrafficRule {
    /// An agent on a cell at step t blocks it from step t - 1 to step t + 1, so the two never overlap.
    #[default]
    Safe,
    /// As in the MAPF benchmarks: the two may not be on one cell at one step, nor swap cells.
    Classic,
}

/// An agent gets to a cell at a step. It is there until the step before its next visit, or else for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Visit {
    /// The column of the cell.
    pub x: i32,
    /// The row of the cell.
    pub y: i32,
    /// The first step at which it is there.
    pub step: u32,
}

impl Visit {
    /// Whether the cells of the two share an edge.
    #[inline]
    pub const fn is_beside(self, other: Visit) -> bool {
        (self.x as i64 - other.x as i64).abs() + (self.y as i64 - other.y as i64).abs() == 1
    }
}

/// One visit of an agent, and the one after it.
#[derive(Clone, Copy, Debug)]
pub struct Stay {
    /// Where and when it begins.
    pub visit: Visit,
    /// `None` if it never ends.
    pub next: Option<Visit>,
}

/// A piece of an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claim {
    /// A cell or the edge between two, in half cells.
    pub rect: Rect,
    /// In steps.
    pub window: Window,
}

impl Stay {
    /// The stay that begins with the visit at `index`.
    #[inline]
    pub fn at(visits: &[Visit], index: usize) -> Stay {
        Stay { visit: visits[index], next: visits.get(index + 1).copied() }
    }

    /// The first and the last step at which the robot may not be on the cell.
    #[inline]
    pub fn blocked(self, rule: TrafficRule) -> Window {
        let margin = i64::from(rule == TrafficRule::Safe);
        let last = self.next.map_or(FOREVER, |next| i64::from(next.step) - 1 + margin);
        Window { appear: i64::from(self.visit.step) - margin, disappear: last }
    }

    /// The next visit, if the edge that the agent crosses to make it has to be shut in that step, to prevent a swap.
    #[inline]
    pub fn crossing(self, rule: TrafficRule) -> Option<Visit> {
        self.next.filter(|&next| rule == TrafficRule::Classic && next.is_beside(self.visit))
    }

    /// The boxes and walls that keep a 1 by 1 robot to `rule`, in the order in which they appear.
    #[inline]
    pub fn claims(self, rule: TrafficRule) -> impl Iterator<Item = Claim> {
        let square = |visit: Visit| {
            let centre = Point::new(2 * i64::from(visit.x), 2 * i64::from(visit.y));
            Rect { lo: centre, hi: centre }.grown(Point::new(1, 1))
        };
        let (rect, window) = (square(self.visit), self.blocked(rule));
        // A window does not hold its end, so without this a robot could set out from the agent's cell at that step.
        let last = (rule == TrafficRule::Classic && self.next.is_some() && !window.is_instant())
            .then_some(Claim { rect, window: Window { appear: window.disappear, ..window } });
        let edge = self.crossing(rule).and_then(|next| {
            let window = Window { appear: window.disappear, disappear: next.step.into() };
            Some(Claim { rect: rect.intersection(square(next))?, window })
        });
        [Some(Claim { rect, window }), last, edge].into_iter().flatten()
    }
}
