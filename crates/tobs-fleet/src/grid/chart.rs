//! Cells and steps, and what they stand for in the user's units.

use tobs::{Axis, Number, Point, Visit};
use tobs_mapf::{Floor, Job, Place, Step};

use crate::fleet::{Fleet, Task};
use crate::steps::{Clock, ceiling, floor};

/// No departure or arrival of a fleet on a grid is later than this step.
pub(super) const LAST_STEP: Step = 1 << 28;

/// The places and times of a fleet on a grid.
#[derive(Clone, Copy)]
pub(super) struct Chart {
    /// The centre of the cell (0, 0).
    corner: Point,
    pub(super) width: u32,
    pub(super) height: u32,
    /// Its step 0 is the earliest departure.
    pub(super) clock: Clock,
}

impl Chart {
    /// The chart of a fleet of 1 by 1 robots on the centres of a grid's cells, with no clearance; else `None`.
    pub(super) fn of(fleet: &Fleet) -> Option<Chart> {
        let scene = fleet.scene();
        let bounds = scene.bounds().filter(|_| fleet.jobs.iter().all(|job| job.is_on_grid(scene)))?;
        let count = |side: Number| u32::try_from(side.to_i64()?).ok();
        let (width, height) = (count(bounds.size().width)?, count(bounds.size().height)?);
        let corner = Point::new(bounds.min().x + Number::HALF, bounds.min().y + Number::HALF);
        let origin = fleet.tasks.iter().map(|task| task.depart).min().unwrap_or_default();
        let chart = Chart { corner, width, height, clock: Clock { origin, speed: scene.speed() } };
        Floor::fits(width, height).then_some(chart)
    }

    /// The job in cells and steps. An end beyond the bounds gets a place beyond the floor.
    pub(super) fn job(self, task: &Task) -> Job {
        Job::new(self.place(task.start), self.place(task.goal)).departing(self.step_from(task.depart))
    }

    pub(super) fn place(self, centre: Point) -> Place {
        let count = |axis| (centre[axis] - self.corner[axis]).to_i64().and_then(|cells| u32::try_from(cells).ok());
        let [x, y] = Axis::BOTH.map(|axis| count(axis).unwrap_or(u32::MAX));
        Place { x, y }
    }

    pub(super) fn centre(self, place: Place) -> Point {
        Point::new(self.corner.x + place.x.into(), self.corner.y + place.y.into())
    }

    /// How far `value` lies along `axis` from the low side of the first cell.
    pub(super) fn offset(self, axis: Axis, value: Number) -> Number {
        value - self.corner[axis] + Number::HALF
    }

    pub(super) fn time(self, step: Step) -> Number {
        self.clock.time(step.into())
    }

    pub(super) fn duration(self, steps: u64) -> Number {
        self.clock.duration(Number::from_picos(i128::from(steps) * Number::ONE.picos()))
    }

    /// The last step that is not after `time`, or step 0.
    pub(super) fn step_until(self, time: Number) -> Step {
        to_u32(floor(self.clock.steps(time)))
    }

    /// The first step that is not before `time`.
    pub(super) fn step_from(self, time: Number) -> Step {
        to_u32(ceiling(self.clock.steps(time)))
    }
}

pub(super) fn place_of(visit: Visit) -> Place {
    Place::new(visit.x as u32, visit.y as u32)
}

pub(super) fn to_u32(value: i128) -> u32 {
    value.clamp(0, u32::MAX.into()) as u32
}
