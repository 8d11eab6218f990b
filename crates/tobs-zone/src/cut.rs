//! Where to cut a node of the k-d tree.

use tobs_geom::{SlotBox, Slots};

use crate::dimension::{Cut, Dimension};
use crate::obstacles::Obstacles;

/// A cut is judged on about this many of the node's obstacles.
const SAMPLE: usize = 32;

/// A cut along a face of one of `candidates`, or `None` if none of their faces lies within `region`.
///
/// It takes the median face of the dimension on which that is cheapest. A half costs its surface times its `members`,
/// which keeps cells about as long in time as they are wide. The sum is weighted by the members of both halves, since
/// cutting through the same long obstacles again and again would be quadratic.
pub(crate) fn choose(region: SlotBox, obstacles: &Obstacles, candidates: &[u32], members: &[u32]) -> Option<Cut> {
    let cost = |cut: &Cut| {
        let (mut below, mut above) = (0, 0);
        for [low, high] in sample(obstacles, members, SAMPLE).map(|obstacle| cut.sides(obstacle)) {
            below += u128::from(low);
            above += u128::from(high);
        }
        let [low, high] = cut.halves(region).map(|half| surface(half, obstacles.focus()));
        low.saturating_mul(below).saturating_add(high.saturating_mul(above)).saturating_mul(below + above)
    };
    let cheapest = |size: usize| {
        let medians = Dimension::ALL.map(|dimension| median(region, dimension, sample(obstacles, candidates, size)));
        medians.into_iter().flatten().min_by_key(cost)
    };
    cheapest(SAMPLE).or_else(|| cheapest(candidates.len()))
}

/// At most `size` of `members`, evenly spread.
fn sample<'a>(obstacles: &'a Obstacles, members: &[u32], size: usize) -> impl Iterator<Item = &'a SlotBox> {
    members.iter().step_by(members.len().div_ceil(size)).map(|&index| &obstacles[index])
}

fn median<'a>(region: SlotBox, dimension: Dimension, obstacles: impl Iterator<Item = &'a SlotBox>) -> Option<Cut> {
    let within = dimension.of(&region);
    let mut faces = Vec::with_capacity(2 * SAMPLE);
    for slots in obstacles.map(|obstacle| dimension.of(obstacle)) {
        faces.extend([slots.start, slots.end].into_iter().filter(|&at| within.start < at && at < within.end));
    }
    let middle = faces.len() / 2;
    (!faces.is_empty()).then(|| Cut { dimension, at: *faces.select_nth_unstable(middle).1 })
}

/// Half the surface of the part of `region` within `focus`, the finite part of the scene.
fn surface(region: SlotBox, focus: SlotBox) -> u128 {
    let [x, y, time] = Dimension::ALL.map(|dimension| {
        let Slots { start, end } = dimension.of(&region).common(dimension.of(&focus));
        (end - start).max(1) as u128
    });
    x * y + (x + y) * time
}
