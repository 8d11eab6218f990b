//! A path on a grid, cell by cell.

use std::ops::RangeInclusive;

use tobs::{Number, Waypoint};

use crate::motion::TICK;

/// Cells and steps beyond this are taken for none, so that no sum of them overflows.
const FARTHEST: u64 = 1 << 48;

/// When the steps are. A robot crosses one cell in each.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// The time of step 0.
    pub origin: Number,
    /// The steps in a unit of time.
    pub speed: Number,
}

impl Clock {
    /// The clock on which a time is its step, as in the files of MAPF solvers.
    pub const PLAIN: Clock = Clock { origin: Number::ZERO, speed: Number::ONE };

    pub(crate) fn time(self, step: i64) -> Number {
        self.origin + self.duration(step.into())
    }

    pub(crate) fn duration(self, steps: Number) -> Number {
        if self.speed == Number::ONE { steps } else { steps / self.speed }
    }

    /// The steps from the origin to `time`, with their fraction.
    pub(crate) fn steps(self, time: Number) -> Number {
        (time - self.origin) * self.speed
    }

    /// The last step that is not after `time`, and whether it is at that time.
    fn step_until(self, time: Number) -> Option<(i64, bool)> {
        let steps = Some(self.steps(time)).filter(|steps| steps.abs() < FARTHEST.into())?;
        Some((floor(steps) as i64, floor(steps) == ceiling(steps)))
    }
}

/// Like a planner, this and [`ceiling`] take no note of less than half of the finest tick.
pub(crate) fn floor(value: Number) -> i128 {
    (value.picos() + TICK / 2 - 1).div_euclid(Number::ONE.picos())
}

pub(crate) fn ceiling(value: Number) -> i128 {
    -floor(-value)
}

/// A robot gets to a cell at a step. It is there until the step before its next entry, or else for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The column and the row.
    pub cell: [i64; 2],
    /// The first step at which it is there.
    pub step: i64,
}

/// A path whose waypoints lie on cells and steps, and whose legs are waits or straight moves of one cell a step.
#[derive(Clone, Debug)]
pub struct Steps {
    corners: Vec<Entry>,
}

impl Steps {
    /// `None` unless `waypoints` are such a path. It may begin between two steps, with a wait. Costs a pass over them.
    pub fn of(waypoints: &[Waypoint], clock: Clock) -> Option<Steps> {
        let corner = |(index, &Waypoint { at, time }): (usize, &Waypoint)| {
            let [x, y] = [at.x, at.y].map(|value| value.to_i64().filter(|it| it.unsigned_abs() < FARTHEST));
            let (step, is_exact) = clock.step_until(time)?;
            let begins_wait = index == 0 && waypoints.get(1).is_none_or(|next| next.at == at);
            (is_exact || begins_wait).then_some(Entry { cell: [x?, y?], step })
        };
        let corners: Vec<Entry> = waypoints.iter().enumerate().map(corner).collect::<Option<_>>()?;
        let is_sound = |&[from, to]: &[Entry; 2]| {
            let ([across, down], steps) = (offset(from, to).map(i64::abs), to.step - from.step);
            steps > 0 && across.min(down) == 0 && [0, steps].contains(&(across + down))
        };
        (!corners.is_empty() && corners.array_windows().all(is_sound)).then_some(Steps { corners })
    }

    /// The steps of its first and its last waypoint.
    pub fn span(&self) -> RangeInclusive<i64> {
        self.corners[0].step..=self.corners[self.corners.len() - 1].step
    }

    /// How many entries it has.
    pub fn count(&self) -> usize {
        let moves = self.corners.array_windows().filter(|[from, to]| from.cell != to.cell);
        moves.fold(1, |count, [from, to]| count.saturating_add((to.step - from.step) as usize))
    }

    /// Its first waypoint, and then an entry for each cell that it moves to.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let moves = self.corners.array_windows().filter(|[from, to]| from.cell != to.cell);
        let on_the_way = |&[from, to]: &[Entry; 2]| (from.step + 1..=to.step).map(move |step| between(from, to, step));
        [self.corners[0]].into_iter().chain(moves.flat_map(on_the_way))
    }

    /// Its cell at `step`. It stands on its first before it leaves, and on its last for ever.
    pub fn cell_at(&self, step: i64) -> [i64; 2] {
        let next = self.corners.partition_point(|corner| corner.step <= step);
        let (from, to) = (self.corners[next.saturating_sub(1)], self.corners[next.min(self.corners.len() - 1)]);
        between(from, to, step).cell
    }
}

fn offset(from: Entry, to: Entry) -> [i64; 2] {
    [0, 1].map(|axis| to.cell[axis] - from.cell[axis])
}

fn between(from: Entry, to: Entry, step: i64) -> Entry {
    Entry { cell: [0, 1].map(|axis| from.cell[axis] + offset(from, to)[axis].signum() * (step - from.step)), step }
}
