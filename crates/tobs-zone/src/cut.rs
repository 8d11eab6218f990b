//! Where to cut a node of the k-d tree.

use tobs_geom::{SlotBox, Slots};

use crate::dimension::{Cut, Dimension};

/// A cut is judged on about this many of the node's obstacles.
const SAMPLE: usize = 32;

/// The median cut of the dimension on which it is cheapest, or `None` if no face of an obstacle lies within `region`.
///
/// A half costs its surface times its obstacles. That keeps cells about as long in time as they are wide, and never
/// cuts time where most obstacles are permanent. Surfaces are measured within `focus`, the finite part of the scene.
pub(crate) fn choose(region: SlotBox, focus: SlotBox, obstacles: &[SlotBox], members: &[u32]) -> Option<Cut> {
    let every = |step: usize| members.iter().step_by(step).map(|&index| &obstacles[index as usize]);
    let sample = every(members.len().div_ceil(SAMPLE));
    cheapest(region, focus, sample).or_else(|| cheapest(region, focus, every(1)))
}

fn cheapest<'a>(region: SlotBox, focus: SlotBox, obstacles: impl Iterator<Item = &'a SlotBox> + Clone) -> Option<Cut> {
    let mut faces = Vec::with_capacity(2 * SAMPLE);
    let medians = Dimension::ALL.into_iter().filter_map(|dimension| {
        let within = dimension.of(&region);
        faces.clear();
        for slots in obstacles.clone().map(|obstacle| dimension.of(obstacle)) {
            faces.extend([slots.start, slots.end].into_iter().filter(|&at| within.start < at && at < within.end));
        }
        let middle = faces.len() / 2;
        (!faces.is_empty()).then(|| Cut { dimension, at: *faces.select_nth_unstable(middle).1 })
    });
    medians.min_by_key(|cut| {
        let [below, above] = cut.halves(region).map(|half| surface(half, focus));
        let cost = |[low, high]: [bool; 2]| u128::from(low) * below + u128::from(high) * above;
        obstacles.clone().map(|obstacle| cost(cut.sides(obstacle))).fold(0, u128::saturating_add)
    })
}

fn surface(region: SlotBox, focus: SlotBox) -> u128 {
    let [x, y, time] = Dimension::ALL.map(|dimension| {
        let Slots { start, end } = dimension.of(&region).common(dimension.of(&focus));
        (end - start).max(1) as u128
    });
    x * y + (x + y) * time
}
