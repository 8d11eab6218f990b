//! The routes of the other robots, and the fastest route of one more among them.
//!
//! There are two forms with the same arrivals. `Layers` has bitmaps for each step, and is by far the faster where they
//! fit in memory. `Bookings` lists who holds each cell when, and so suits a large floor or a long day.

mod bookings;
mod flood;
mod intervals;
mod layers;
#[cfg(test)]
mod properties;

use fastrand::Rng;
use tobs_geom::{Budget, Stopped};

pub(crate) use bookings::Bookings;
use flood::Flood;
use intervals::IntervalSearch;
use layers::Layers;

use crate::floor::Step;
use crate::problem::{Problem, RobotId};
use crate::route::Route;

/// The most memory for the layers of one thread, in all and for each robot. A few robots do not repay many layers.
const MOST_BYTES: usize = 256 << 20;
const MOST_BYTES_A_ROBOT: usize = 4 << 20;

/// What a search is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Wish<'a> {
    pub(crate) robot: RobotId,
    /// A later arrival is of no use.
    pub(crate) latest: Step,
    pub(crate) budget: &'a Budget,
}

enum Form<'a> {
    Dense(Layers<'a>, Flood),
    Sparse(Bookings<'a>, IntervalSearch),
}

/// Routes that keep clear of each other and of the closures.
pub(crate) struct Traffic<'a> {
    problem: &'a Problem,
    form: Form<'a>,
}

impl<'a> Traffic<'a> {
    /// A floor with no robots yet, in the form that suits routes of about `steps` steps.
    pub(crate) fn new(problem: &'a Problem, steps: Step) -> Traffic<'a> {
        let room = MOST_BYTES.min(MOST_BYTES_A_ROBOT * problem.robots.len()) / Layers::bytes_a_step(&problem.grid);
        if room > (2 * steps).max(problem.settled) as usize + 64 {
            Traffic::dense(problem, room as Step)
        } else {
            Traffic::sparse(problem)
        }
    }

    /// Its searches find no arrival after `most_steps`.
    fn dense(problem: &'a Problem, most_steps: Step) -> Traffic<'a> {
        Traffic { problem, form: Form::Dense(Layers::new(problem, most_steps), Flood::new(&problem.grid)) }
    }

    /// A floor with no robots yet, in the form that is cheap to make.
    pub(crate) fn sparse(problem: &'a Problem) -> Traffic<'a> {
        Traffic { problem, form: Form::Sparse(Bookings::new(problem), IntervalSearch::default()) }
    }

    /// Adds a route, which must be clear of all the others.
    pub(crate) fn add(&mut self, robot: RobotId, route: &Route) {
        match &mut self.form {
            Form::Dense(layers, _) => layers.toggle(route),
            Form::Sparse(bookings, _) => bookings.add(robot, route),
        }
    }

    /// Removes a route that was added.
    pub(crate) fn remove(&mut self, route: &Route) {
        match &mut self.form {
            Form::Dense(layers, _) => layers.toggle(route),
            Form::Sparse(bookings, _) => bookings.remove(route),
        }
    }

    /// A route on which the robot comes to rest on its goal the soonest. Chance chooses among equals.
    ///
    /// The robot must have no route here, and its start must be free until it may leave.
    pub(crate) fn fastest(&mut self, wish: Wish<'_>, rng: &mut Rng) -> Result<Option<Route>, Stopped> {
        wish.budget.check(self.bytes())?;
        let wish = Wish { latest: wish.latest.min(self.problem.horizon), ..wish };
        match &mut self.form {
            Form::Dense(layers, flood) => Ok(flood.fastest(layers, wish, rng)),
            Form::Sparse(bookings, search) => search.fastest(bookings, wish, rng),
        }
    }

    /// The work of all searches so far, in units of very roughly a nanosecond.
    pub(crate) fn work(&self) -> u64 {
        match &self.form {
            Form::Dense(_, flood) => flood.work,
            Form::Sparse(_, search) => search.work,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        match &self.form {
            Form::Dense(layers, flood) => layers.bytes() + flood.bytes(),
            Form::Sparse(bookings, search) => bookings.bytes() + search.bytes(),
        }
    }
}
