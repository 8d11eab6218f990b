//! The first meeting on a grid: all stays are sorted by cell and step, and each is compared with the one before it.

use rayon::prelude::*;
use tobs::{Budget, Stopped, TrafficRule};

use super::verdict::{Contact, Encounter};
use crate::steps::{Clock, Steps};

/// The steps for which a robot is on one cell.
struct Stay {
    cell: [i64; 2],
    first: i64,
    last: i64,
    robot: usize,
}

/// Costs O(m log m) for m moves.
pub(super) fn first_meeting(
    paths: &[Steps],
    clock: Clock,
    rule: TrafficRule,
    budget: &Budget,
) -> Result<Option<Encounter>, Stopped> {
    let count = paths.iter().fold(0_usize, |count, path| count.saturating_add(path.count()));
    budget.check(count.saturating_mul(size_of::<Stay>()))?;
    let beginning = paths.iter().filter_map(|path| path.entries().next()).map(|entry| entry.step).min().unwrap_or(0);
    let mut stays: Vec<Stay> = Vec::new();
    stays.try_reserve_exact(count).map_err(|_| Stopped::Memory)?;
    for (robot, path) in paths.iter().enumerate() {
        budget.check(0)?;
        for entry in path.entries() {
            let before = stays.last_mut().filter(|stay| stay.robot == robot).map(|stay| stay.last = entry.step - 1);
            stays.push(Stay {
                cell: entry.cell,
                first: before.map_or(beginning, |()| entry.step),
                last: i64::MAX,
                robot,
            });
        }
    }
    stays.par_sort_unstable_by_key(|stay| (stay.cell, stay.first, stay.robot));
    budget.check(0)?;
    let encounter = |[before, after]: &[Stay; 2]| {
        let (step, in_order) = (after.first, [before.robot.min(after.robot), before.robot.max(after.robot)]);
        let (contact, robots) = if before.cell != after.cell || before.last < step - 1 {
            return None;
        } else if step <= before.last {
            (Contact::SameCell, in_order)
        } else if paths[before.robot].cell_at(step) == paths[after.robot].cell_at(step - 1) {
            (Contact::Swap, in_order)
        } else if rule == TrafficRule::Classic {
            return None;
        } else {
            (Contact::Follow, [after.robot, before.robot])
        };
        Some(Encounter { robots, time: clock.time(step), contact })
    };
    Ok(stays.array_windows().filter_map(encounter).min_by_key(|found| (found.time, found.robots)))
}
