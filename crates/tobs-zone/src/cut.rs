//! Where to cut a node of the k-d tree.

use tobs_geom::{SlotBox, Slots};

use crate::dimension::{Dimension, Plane};
use crate::pool::Pool;

/// A cut is judged on about this many of the node's obstacles.
const SAMPLE: usize = 32;

/// A page break needs a node with more obstacles than this, which lasts as long as this many crossings of it.
const PAGE_MEMBERS: usize = 64;
const PAGE_CROSSINGS: u128 = 8;

/// A cut along a face of one of `members`, or `None` if none of their faces lies within `region`.
///
/// It takes the median face of the dimension on which that is cheapest. A half costs its surface times its members,
/// which keeps cells about as long in time as they are wide. The sum is weighted by the members of both halves, since
/// cutting through the same long obstacles again and again would be quadratic.
pub(crate) fn choose(region: SlotBox, pool: &Pool, members: &[u32]) -> Option<Plane> {
    let cost = |cut: &Plane| {
        let (mut below, mut above) = (0, 0);
        for [low, high] in sample(pool, members, SAMPLE).map(|obstacle| cut.sides(obstacle)) {
            below += u128::from(low);
            above += u128::from(high);
        }
        let [low, high] = cut.halves(region).map(|half| surface(half, pool.focus()));
        let cost = low.saturating_mul(below).saturating_add(high.saturating_mul(above)).saturating_mul(below + above);
        // An empty half of the floor, such as the corridor along a row of bays, is best kept as one tile.
        if below.min(above) == 0 && pool.focus().time.is_empty() { cost / 2 } else { cost }
    };
    let cheapest = |size: usize| {
        let medians = Dimension::ALL.map(|dimension| median(region, dimension, sample(pool, members, size)));
        medians.into_iter().flatten().min_by_key(cost)
    };
    cheapest(SAMPLE).or_else(|| cheapest(members.len()))
}

/// Whether `plane` cuts a node in time that is crowded, and long for its width, like the log of a door over a day.
///
/// A cell beside such a node lists its portals to one half without making the cells of the other.
pub(crate) fn is_page_break(plane: Plane, region: SlotBox, pool: &Pool, members: &[u32]) -> bool {
    let [x, y, time] = lengths(region, pool.focus());
    plane.dimension == Dimension::Time && members.len() > PAGE_MEMBERS && time > PAGE_CROSSINGS * (x + y)
}

/// At most `size` of `members`, evenly spread.
fn sample<'a>(pool: &'a Pool, members: &[u32], size: usize) -> impl Iterator<Item = &'a SlotBox> {
    members.iter().step_by(members.len().div_ceil(size)).map(|&index| &pool[index])
}

fn median<'a>(region: SlotBox, dimension: Dimension, obstacles: impl Iterator<Item = &'a SlotBox>) -> Option<Plane> {
    let within = dimension.of(&region);
    let mut faces = Vec::with_capacity(2 * SAMPLE);
    for slots in obstacles.map(|obstacle| dimension.of(obstacle)) {
        faces.extend([slots.start, slots.end].into_iter().filter(|&at| within.start < at && at < within.end));
    }
    let middle = faces.len() / 2;
    (!faces.is_empty()).then(|| Plane { dimension, at: *faces.select_nth_unstable(middle).1 })
}

/// Half the surface of the part of `region` within `focus`, the finite part of the scene.
///
/// The floor has no times, and counts as lasting for one crossing. That keeps its tiles from growing long and thin.
fn surface(region: SlotBox, focus: SlotBox) -> u128 {
    let [x, y, mut time] = lengths(region, focus);
    if focus.time.is_empty() {
        let [width, height, _] = lengths(focus, focus);
        time = width.max(height);
    }
    x * y + (x + y) * time
}

fn lengths(region: SlotBox, focus: SlotBox) -> [u128; 3] {
    Dimension::ALL.map(|dimension| {
        let Slots { start, end } = dimension.of(&region).common(dimension.of(&focus));
        (end - start).max(1) as u128
    })
}
