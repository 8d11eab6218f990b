//! The first meeting in the plane. The plane is cut into squares, and only legs that are in one square at one time are
//! compared.
//!
//! Robots that drive the same way at full speed may stay side by side through many squares. So they are compared just
//! once, in squares that move along with them.

use rayon::prelude::*;
use tobs::internal::mul_div;
use tobs::{Axis, Budget, Number, Scene, Stopped};

use super::verdict::{Contact, Encounter};
use crate::motion::{Leg, Motion, Spacing, TICK};

/// The squares that stand still are so large that the legs cross about this many in all, and this many more for each leg.
const CROSSINGS: i128 = 1 << 17;
const CROSSINGS_A_LEG: i128 = 4;

/// How a leg moves: not at all, one of four ways at full speed, or in any other way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gait {
    Still,
    East,
    West,
    North,
    South,
    Other,
}

const GAITS: usize = Gait::Other as usize + 1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Square {
    /// The gait with which it moves along; `None` for those in which legs of different gaits are compared.
    escorts: Option<Gait>,
    /// Squares that are far apart may get the same numbers, which only costs comparisons.
    place: [i32; 2],
}

/// A leg is in a square, at most for this time. Floats keep the order of times, and are smaller.
struct Presence {
    square: Square,
    from: f64,
    until: f64,
    gait: Gait,
    robot: u32,
    leg: u32,
}

/// Costs O(m log m) for m legs, and a step for each time that two robots pass near each other.
pub(super) fn first_meeting(motions: &[Motion], scene: &Scene, budget: &Budget) -> Result<Option<Encounter>, Stopped> {
    let mut presences = presences(motions, scene, budget)?;
    presences.par_sort_unstable_by(|a, b| {
        a.square.cmp(&b.square).then(a.from.total_cmp(&b.from)).then((a.robot, a.leg).cmp(&(b.robot, b.leg)))
    });
    let contact = if scene.clearance() > Number::ZERO { Contact::TooNear } else { Contact::Overlap };
    let leg = |of: &Presence| Some((motions[of.robot as usize].leg(of.leg as usize)?, motions[of.robot as usize].size));
    let (spacing, mut first, mut work) = (Spacing::of(scene), None::<Encounter>, 0_usize);
    let mut present: [Vec<&Presence>; GAITS] = Default::default();
    for square in presences.chunk_by(|a, b| a.square == b.square) {
        present.iter_mut().for_each(Vec::clear);
        for next in square {
            if first.is_some_and(|first| next.from >= first.time.picos() as f64) {
                break;
            }
            let has_escort = next.square.escorts.is_none() && next.gait != Gait::Other;
            for (_, others) in (0..).zip(&mut present).filter(|(gait, _)| !(has_escort && *gait == next.gait as u8)) {
                others.retain(|other| other.until >= next.from);
                for &other in others.iter().filter(|other| other.robot != next.robot) {
                    let time = leg(other).zip(leg(next)).and_then(|(one, other)| spacing.meeting(one, other));
                    let robots = [other.robot.min(next.robot), other.robot.max(next.robot)].map(|robot| robot as usize);
                    let found = time.map(|time| Encounter { robots, time, contact });
                    first = first.into_iter().chain(found).min_by_key(|found| (found.time, found.robots));
                    work += 1;
                    if work.is_multiple_of(1024) {
                        budget.check(size_of_val(&presences[..]))?;
                    }
                }
            }
            present[next.gait as usize].push(next);
        }
    }
    Ok(first)
}

fn legs(motion: Motion) -> impl Iterator<Item = Leg> {
    (0..).map_while(move |index| motion.leg(index))
}

/// In picos, as are the lengths and times below.
fn length(leg: Leg) -> i128 {
    Axis::BOTH.into_iter().map(|axis| (leg.to.at[axis] - leg.from.at[axis]).abs().picos()).sum()
}

impl Gait {
    fn of(leg: Leg, speed: Number) -> Gait {
        let is_full_speed = || (((leg.to.time - leg.from.time) * speed).picos() - length(leg)).abs() <= TICK;
        match Axis::BOTH.map(|axis| (leg.to.at[axis] - leg.from.at[axis]).picos().signum()) {
            [0, 0] => Gait::Still,
            [1, 0] if is_full_speed() => Gait::East,
            [-1, 0] if is_full_speed() => Gait::West,
            [0, 1] if is_full_speed() => Gait::North,
            [0, -1] if is_full_speed() => Gait::South,
            _ => Gait::Other,
        }
    }

    /// Where `leg` is for one who moves along with it, to within a tick.
    fn place(self, leg: Leg, speed: Number) -> Option<[i128; 2]> {
        let (x, y, way) = (leg.from.at.x.picos(), leg.from.at.y.picos(), (leg.from.time * speed).picos());
        match self {
            Gait::Still => Some([x, y]),
            Gait::East => Some([x - way, y]),
            Gait::West => Some([x + way, y]),
            Gait::North => Some([x, y - way]),
            Gait::South => Some([x, y + way]),
            Gait::Other => None,
        }
    }
}

/// The squares with this `side` that a robot of this `half` size touches on its way between two places.
fn squares([one, other]: [[i128; 2]; 2], half: [i128; 2], side: i128) -> impl Iterator<Item = [i32; 2]> {
    let [columns, rows] = [0, 1].map(|axis| {
        let (low, high) = (one[axis].min(other[axis]) - half[axis], one[axis].max(other[axis]) + half[axis]);
        low.div_euclid(side)..=high.div_euclid(side)
    });
    columns.flat_map(move |x| rows.clone().map(move |y| [x as i32, y as i32]))
}

fn presences(motions: &[Motion], scene: &Scene, budget: &Budget) -> Result<Vec<Presence>, Stopped> {
    let all_legs = || motions.iter().flat_map(|&motion| legs(motion));
    let distance = all_legs().fold(0_i128, |sum, leg| sum.saturating_add(length(leg)));
    let padded = |across: Number| (across + scene.clearance()).picos() + 4 * TICK;
    let small = 2 * motions.iter().map(|motion| padded(motion.size.width.max(motion.size.height))).max().unwrap_or(1);
    let large = small.max(distance / (CROSSINGS + CROSSINGS_A_LEG * all_legs().count() as i128));
    let mut presences = Vec::new();
    for (robot, &motion) in (0..).zip(motions) {
        budget.check(size_of_val(&presences[..]))?;
        let half = [motion.size.width, motion.size.height].map(|across| padded(across) / 2);
        for (index, leg) in (0..).zip(legs(motion)) {
            let (gait, begin, end) = (Gait::of(leg, scene.speed()), leg.from.time.picos(), leg.to.time.picos());
            let mut add = |escorts, way, side, times: [i128; 2]| {
                let ([from, until], square) = (times.map(|time| time as f64), |place| Square { escorts, place });
                let presence = |place| Presence { square: square(place), from, until, gait, robot, leg: index };
                presences.extend(squares(way, half, side).map(presence));
            };
            gait.place(leg, scene.speed()).into_iter().for_each(|at| add(Some(gait), [at; 2], small, [begin, end]));
            let pieces = length(leg) / large + 1;
            for piece in 0..pieces {
                let times = [piece, piece + 1].map(|done| begin + mul_div(end - begin, done, pieces));
                add(None, times.map(|time| Axis::BOTH.map(|axis| leg.at(axis, time))), large, times);
            }
        }
    }
    Ok(presences)
}
