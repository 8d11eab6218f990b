//! Traffic as a list for each cell of who holds it when.

use crate::floor::{Step, Steps};
use crate::grid::{Cell, PerCell};
use crate::problem::{Problem, RobotId};
use crate::route::{Route, Stay};

/// Stands for a closure where a robot is expected. An `Option` would make a booking a quarter larger.
const CLOSURE: RobotId = RobotId(u32::MAX);

/// The steps for which a robot or a closure holds a cell.
#[derive(Clone, Copy)]
pub(super) struct Booking {
    pub(super) steps: Steps,
    robot: RobotId,
    /// Where the robot goes from here; the cell itself if nowhere.
    pub(super) next: Cell,
}

/// The bookings of each cell, in order and apart.
pub(crate) struct Bookings<'a> {
    pub(super) problem: &'a Problem,
    cells: PerCell<Vec<Booking>>,
    count: usize,
}

impl<'a> Bookings<'a> {
    /// The closures alone.
    pub(crate) fn new(problem: &'a Problem) -> Bookings<'a> {
        let mut bookings = Bookings { problem, cells: PerCell::new(&problem.grid, Vec::new()), count: 0 };
        for (&cell, closures) in &problem.closed_cells {
            bookings.cells[cell].extend(closures.iter().map(|&steps| Booking { steps, robot: CLOSURE, next: cell }));
            bookings.count += closures.len();
        }
        bookings
    }

    pub(crate) fn bytes(&self) -> usize {
        self.problem.grid.cells() * size_of::<Vec<Booking>>() + self.count * size_of::<Booking>()
    }

    /// Adds a route, which must be clear of all the others.
    pub(crate) fn add(&mut self, robot: RobotId, route: &Route) {
        for Stay { cell, steps, next } in route.stays() {
            let booking = Booking { steps: self.problem.held(steps), robot, next: next.unwrap_or(cell) };
            let index = self.over_before(cell, steps.first);
            self.cells[cell].insert(index, booking);
        }
        self.count += route.visits.len();
    }

    /// Removes a route that was added.
    pub(crate) fn remove(&mut self, route: &Route) {
        for visit in &route.visits {
            let index = self.over_before(visit.cell, visit.step);
            self.cells[visit.cell].remove(index);
        }
        self.count -= route.visits.len();
    }

    /// The robots that hold `cell` at any of `steps`, in the order of time.
    pub(crate) fn holders(&self, cell: Cell, steps: Steps) -> impl Iterator<Item = RobotId> {
        let later = self.cells[cell][self.over_before(cell, steps.first)..].iter();
        let during = later.take_while(move |booking| booking.steps.first <= steps.last);
        during.map(|booking| booking.robot).filter(|&robot| robot != CLOSURE)
    }

    /// The robots that a robot would meet during a stay, or on leaving it.
    pub(crate) fn met_on(&self, stay: Stay) -> impl Iterator<Item = RobotId> {
        let oncoming = stay.next.and_then(|next| {
            let booking = self.cells[next].get(self.over_before(next, stay.steps.last))?;
            (booking.steps.last == stay.steps.last && booking.next == stay.cell).then_some(booking.robot)
        });
        self.holders(stay.cell, self.problem.held(stay.steps)).chain(oncoming)
    }

    pub(super) fn of(&self, cell: Cell) -> &[Booking] {
        &self.cells[cell]
    }

    /// How many bookings of `cell` end before `step`.
    pub(super) fn over_before(&self, cell: Cell, step: Step) -> usize {
        self.cells[cell].partition_point(|booking| booking.steps.last < step)
    }
}
