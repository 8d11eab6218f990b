//! What the solver is given: a floor with its closures, and jobs.

use tobs_geom::Axis;

/// A time, counted in the moves that a robot could have made since step 0.
pub type Step = u32;

/// The last step of what never ends. It leaves room for the sums that a search forms.
pub(crate) const FOREVER: Step = Step::MAX / 4;

/// The horizon of a floor whose closures are all known. It leaves a robot the steps for its margin.
pub(crate) const NO_HORIZON: Step = FOREVER - 2;

/// A cell of the floor, by its column and its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    /// The column, from 0.
    pub x: u32,
    /// The row, from 0.
    pub y: u32,
}

impl Place {
    /// The cell in column `x` and row `y`.
    pub const fn new(x: u32, y: u32) -> Place {
        Place { x, y }
    }
}

/// The steps from one to another, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Steps {
    pub(crate) first: Step,
    pub(crate) last: Step,
}

impl Steps {
    /// All steps.
    pub const ALWAYS: Steps = Steps { first: 0, last: FOREVER };

    /// The steps from `first` to `last`. Steps from about a billion on stand for "for ever".
    pub fn new(first: Step, last: Step) -> Steps {
        Steps { first: first.min(NO_HORIZON), last: last.min(FOREVER) }
    }

    /// The last step at which these steps begin or end.
    pub(crate) fn last_change(self) -> Step {
        if self.last == FOREVER { self.first } else { self.last + 1 }
    }
}

/// A robot stands on its start from step 0 until it leaves, and on its goal for ever after it arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Job {
    pub(crate) start: Place,
    pub(crate) goal: Place,
    pub(crate) depart: Step,
}

impl Job {
    /// The job of a robot that may leave at step 0.
    pub const fn new(start: Place, goal: Place) -> Job {
        Job { start, goal, depart: 0 }
    }

    /// The same job for a robot that is still on its start at the step `depart`.
    pub fn departing(self, depart: Step) -> Job {
        Job { depart: depart.min(FOREVER / 2), ..self }
    }
}

/// A cell, or the edge between it and the next cell along an axis, that is closed for some steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Closure {
    pub(crate) place: Place,
    pub(crate) edge: Option<Axis>,
    pub(crate) steps: Steps,
}

/// A rectangle of cells, and when its cells and edges are closed.
#[derive(Clone, Debug)]
pub struct Floor {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// Whether each cell is never open, row by row.
    pub(crate) is_wall: Vec<bool>,
    pub(crate) closures: Vec<Closure>,
    pub(crate) horizon: Step,
}

impl Floor {
    /// The most cells that a floor may have, with its width rounded up to a multiple of 64.
    pub const MAX_CELLS: u64 = 1 << 26;

    /// Whether a floor of this size is within [`Floor::MAX_CELLS`].
    pub fn fits(width: u32, height: u32) -> bool {
        u64::from(width).next_multiple_of(64) * u64::from(height) <= Floor::MAX_CELLS
    }

    /// An open floor.
    ///
    /// # Panics
    ///
    /// If it does not [fit](Floor::fits).
    pub fn new(width: u32, height: u32) -> Floor {
        assert!(Floor::fits(width, height), "the floor has too many cells");
        let is_wall = vec![false; width as usize * height as usize];
        Floor { width, height, is_wall, closures: Vec::new(), horizon: NO_HORIZON }
    }

    /// No robot may be on `place` at these steps. A place beyond the floor is ignored.
    ///
    /// Under the safe rule, a closure of one step lasts for two.
    pub fn close(&mut self, place: Place, steps: Steps) {
        if steps == Steps::ALWAYS && self.contains(place) {
            self.is_wall[(place.y * self.width + place.x) as usize] = true;
        } else {
            self.add(Closure { place, edge: None, steps });
        }
    }

    /// No robot may set out at these steps to cross, either way, from `place` to the next higher cell along `axis`.
    pub fn close_edge(&mut self, place: Place, axis: Axis, steps: Steps) {
        self.add(Closure { place, edge: Some(axis), steps });
    }

    /// Says that closures are known only up to `horizon`, so that every robot must have arrived by then.
    pub fn set_horizon(&mut self, horizon: Step) {
        self.horizon = horizon.min(NO_HORIZON);
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.is_wall.len() + size_of_val(&self.closures[..])
    }

    pub(crate) fn contains(&self, place: Place) -> bool {
        place.x < self.width && place.y < self.height
    }

    fn add(&mut self, closure: Closure) {
        if self.contains(closure.place) && closure.steps.first <= closure.steps.last {
            self.closures.push(closure);
        }
    }
}
