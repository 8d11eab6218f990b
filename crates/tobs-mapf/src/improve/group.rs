//! Which robots to plan again.

use fastrand::Rng;

use super::board::Board;
use crate::floor::{FOREVER, Step, Steps};
use crate::problem::RobotId;
use crate::route::Stay;

/// The sizes of groups. Small ones pay in a crowd, and large ones where few robots meet.
const SIZES: [usize; 5] = [1, 2, 4, 8, 16];

/// A round counts for this much less with each later round of its size.
const FADING: f64 = 0.995;

/// One round in this many has a size that is chosen blindly.
const BLIND_ODDS: u32 = 8;

/// What the recent rounds of one size have gained and cost.
#[derive(Clone, Copy)]
struct Record {
    gain: f64,
    work: f64,
}

/// Chooses the size of each group, mostly the one that has lately gained the most for its work.
pub(super) struct Sizes {
    records: [Record; SIZES.len()],
    chosen: usize,
}

impl Sizes {
    pub(super) fn new() -> Sizes {
        Sizes { records: [Record { gain: 1.0, work: 1.0 }; SIZES.len()], chosen: 0 }
    }

    pub(super) fn choose(&mut self, rng: &mut Rng) -> usize {
        let rate = |index: usize| self.records[index].gain / self.records[index].work;
        let best = (0..SIZES.len()).max_by(|&a, &b| rate(a).total_cmp(&rate(b))).unwrap_or(0);
        self.chosen = if rng.u32(..BLIND_ODDS) == 0 { rng.u8(..SIZES.len() as u8).into() } else { best };
        SIZES[self.chosen]
    }

    /// Notes the outcome of the round whose size was chosen last.
    pub(super) fn record(&mut self, gain: u64, work: u64) {
        let record = &mut self.records[self.chosen];
        *record = Record { gain: record.gain * FADING + gain as f64, work: record.work * FADING + work as f64 };
    }
}

/// A late robot, and then robots that are in its way or in theirs: `size` in all, or fewer.
pub(super) fn choose(board: &Board<'_>, size: usize, rng: &mut Rng) -> Vec<RobotId> {
    let mut group = vec![late_robot(board, rng)];
    for walk in 0..2 * (size - 1) {
        let walker = if walk == 0 { group[0] } else { group[rng.u32(..group.len() as u32) as usize] };
        let mut met = in_the_way(board, walker, rng);
        met.retain(|robot| !group.contains(robot));
        group.extend(met.into_iter().take(size - group.len()));
        if group.len() == size {
            break;
        }
    }
    group
}

/// A robot, with a chance in proportion to its delay.
fn late_robot(board: &Board<'_>, rng: &mut Rng) -> RobotId {
    let mut left = rng.u64(..board.progress().delay.max(1));
    let is_hit = |id: &RobotId| left.checked_sub(board.delays[id.index()].into()).map(|rest| left = rest).is_none();
    board.problem.ids().find(is_hit).unwrap_or(RobotId(0))
}

/// The robots that `walker` would meet, each once, if it left its route somewhere and drove straight to its goal.
fn in_the_way(board: &Board<'_>, walker: RobotId, rng: &mut Rng) -> Vec<RobotId> {
    let (problem, route) = (board.problem, &board.routes[walker.index()]);
    let robot = problem.robot(walker);
    let (mut cell, mut step, mut distance) = (robot.start, robot.depart, robot.distance);
    // It follows its route for a while, but only as long as it could still gain from leaving it.
    for visit in &route.visits[1..=rng.u32(..route.visits.len() as u32) as usize] {
        let after: Step = robot.compass.distance_after(cell, distance, visit.cell);
        if visit.step + after >= robot.arrival(route) && board.delays[walker.index()] > 0 {
            break;
        }
        (cell, step, distance) = (visit.cell, visit.step, after);
    }
    let mut met = Vec::new();
    while cell != robot.goal {
        let (ways, first) = (problem.grid.ways(cell), rng.u8(..4) as usize);
        let mut onward = (0..4).map(|turn| ways[(first + turn) % 4]);
        let Some(next) = onward.find(|&next| next != cell && robot.compass.is_nearer(cell, next)) else { break };
        let steps = Steps { first: step, last: step };
        met.extend(board.bookings.met_on(Stay { cell, steps, next: Some(next) }));
        (cell, step) = (next, step + 1);
    }
    // The last to cross its goal decide when it can come to rest there, so they come first.
    let crossing = met.len();
    met.extend(board.bookings.holders(robot.goal, Steps { first: step, last: FOREVER }));
    met[crossing..].reverse();
    met.rotate_left(crossing);
    let mut distinct = Vec::new();
    for robot in met {
        if robot != walker && !distinct.contains(&robot) && distinct.len() < SIZES[SIZES.len() - 1] {
            distinct.push(robot);
        }
    }
    distinct
}
