//! Where one robot is at each step.

use crate::floor::{FOREVER, Step, Steps};
use crate::grid::Cell;

/// A robot gets to a cell at a step, and is there until the step before its next visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Visit {
    pub(crate) cell: Cell,
    pub(crate) step: Step,
}

/// The steps that a robot spends on a cell, and where it goes from there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stay {
    pub(crate) cell: Cell,
    pub(crate) steps: Steps,
    pub(crate) next: Option<Cell>,
}

/// The visits of a robot, the first of them at step 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Route {
    pub(crate) visits: Vec<Visit>,
    /// The last step on the last cell.
    end: Step,
}

impl Route {
    /// The route that makes these visits, and stays on the last cell for ever.
    pub(crate) fn new(visits: Vec<Visit>) -> Route {
        Route { visits, end: FOREVER }
    }

    /// All that is known of a robot with no route yet: it is on its start until it may leave.
    pub(crate) fn standing(start: Cell, depart: Step) -> Route {
        Route { visits: vec![Visit { cell: start, step: 0 }], end: depart }
    }

    /// The step of its last visit.
    pub(crate) fn last_move(&self) -> Step {
        self.visits[self.visits.len() - 1].step
    }

    pub(crate) fn stays(&self) -> impl Iterator<Item = Stay> {
        self.visits.iter().enumerate().map(|(index, visit)| {
            let next = self.visits.get(index + 1);
            let steps = Steps { first: visit.step, last: next.map_or(self.end, |next| next.step - 1) };
            Stay { cell: visit.cell, steps, next: next.map(|next| next.cell) }
        })
    }
}
