//! The first meeting in the plane. The plane is cut into squares, and only legs that are in one square at one time are
//! compared.

use rayon::prelude::*;
use tobs::internal::mul_div;
use tobs::{Axis, Budget, Number, Stopped};

use super::verdict::{Contact, Encounter};
use crate::motion::{Leg, Motion, Spacing};

/// The squares are so large that the legs cross about this many in all, and this many more for each leg.
const CROSSINGS: i128 = 1 << 18;
const CROSSINGS_A_LEG: i128 = 4;

/// A leg is in a square, at most for this time. Floats keep the order of times, and are smaller.
struct Presence {
    square: [i32; 2],
    from: f64,
    until: f64,
    robot: u32,
    leg: u32,
}

/// Costs O(m log m) for m legs, if the robots are of about one size.
pub(super) fn first_meeting(
    motions: &[Motion],
    spacing: Spacing,
    clearance: Number,
    budget: &Budget,
) -> Result<Option<Encounter>, Stopped> {
    let mut presences = presences(motions, clearance, budget)?;
    presences.par_sort_unstable_by(|a, b| {
        a.square.cmp(&b.square).then(a.from.total_cmp(&b.from)).then((a.robot, a.leg).cmp(&(b.robot, b.leg)))
    });
    let contact = if clearance > Number::ZERO { Contact::TooNear } else { Contact::Overlap };
    let leg = |of: &Presence| Some((motions[of.robot as usize].leg(of.leg as usize)?, motions[of.robot as usize].size));
    let (mut first, mut present) = (None::<Encounter>, Vec::<&Presence>::new());
    for (count, next) in presences.iter().enumerate() {
        if count % 1024 == 0 {
            budget.check(size_of_val(&presences[..]))?;
        }
        if first.is_some_and(|first| next.from >= first.time.picos() as f64) {
            continue;
        }
        present.retain(|other| other.square == next.square && other.until >= next.from);
        for &other in present.iter().filter(|other| other.robot != next.robot) {
            let time = leg(other).zip(leg(next)).and_then(|(one, other)| spacing.meeting(one, other));
            let robots = [other.robot.min(next.robot), other.robot.max(next.robot)].map(|robot| robot as usize);
            let found = time.map(|time| Encounter { robots, time, contact });
            first = first.into_iter().chain(found).min_by_key(|found| (found.time, found.robots));
        }
        present.push(next);
    }
    Ok(first)
}

fn legs(motion: Motion) -> impl Iterator<Item = Leg> {
    (0..).map_while(move |index| motion.leg(index))
}

/// In picos.
fn length(leg: Leg) -> i128 {
    Axis::BOTH.into_iter().map(|axis| (leg.to.at[axis] - leg.from.at[axis]).abs().picos()).sum()
}

fn presences(motions: &[Motion], clearance: Number, budget: &Budget) -> Result<Vec<Presence>, Stopped> {
    let all_legs = || motions.iter().flat_map(|&motion| legs(motion));
    let distance = all_legs().fold(0_i128, |sum, leg| sum.saturating_add(length(leg)));
    let largest = motions.iter().map(|motion| motion.size.width.max(motion.size.height) + clearance).max();
    let crossings = CROSSINGS + CROSSINGS_A_LEG * all_legs().count() as i128;
    let side = (2 * largest.unwrap_or(Number::ONE).picos()).max(distance / crossings);
    let mut presences = Vec::new();
    for (robot, &motion) in (0..).zip(motions) {
        budget.check(size_of_val(&presences[..]))?;
        let half = [motion.size.width, motion.size.height].map(|across| (across + clearance).picos() / 2 + 1);
        for (index, leg) in (0..).zip(legs(motion)) {
            let (pieces, begin) = (length(leg) / side + 1, leg.from.time.picos());
            let time = |piece| begin + mul_div(leg.to.time.picos() - begin, piece, pieces);
            for [from, until] in (0..pieces).map(|piece| [time(piece), time(piece + 1)]) {
                let [columns, rows] = Axis::BOTH.map(|axis| {
                    let ([one, other], half) = ([from, until].map(|time| leg.at(axis, time)), half[axis as usize]);
                    (one.min(other) - half).div_euclid(side)..=(one.max(other) + half).div_euclid(side)
                });
                // Squares that are far apart may get the same numbers, which only costs a comparison.
                let squares = columns.flat_map(|x| rows.clone().map(move |y| [x as i32, y as i32]));
                let (from, until) = (from as f64, until as f64);
                presences.extend(squares.map(|square| Presence { square, from, until, robot, leg: index }));
            }
        }
    }
    Ok(presences)
}
