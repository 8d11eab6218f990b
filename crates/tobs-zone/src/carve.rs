//! Cuts the free part of a small region into few boxes.

use std::cmp::Reverse;

use smallvec::SmallVec;
use tobs_geom::{SlotBox, Slots};

use crate::dimension::{Dimension, Plane};

/// Disjoint boxes that make up `region` less `obstacles`. Costs the product of their number and the result's.
pub(crate) fn carve(region: SlotBox, obstacles: impl Iterator<Item = SlotBox>) -> Vec<SlotBox> {
    let mut free = Vec::with_capacity(16);
    free.push(region);
    // Large ones first leave large boxes in the open and small ones in the corners, which a search can pass by.
    let mut obstacles: SmallVec<[SlotBox; 16]> = obstacles.map(|obstacle| obstacle.common(region)).collect();
    obstacles.sort_by_key(|SlotBox { x, y, .. }| Reverse(i128::from(x.end - x.start) * i128::from(y.end - y.start)));
    for obstacle in obstacles {
        subtract(&mut free, obstacle);
    }
    merge(&mut free);
    free
}

/// Time is cut first, so that an obstacle splits a box only while it exists; then the widest free strip is kept whole.
fn subtract(free: &mut Vec<SlotBox>, obstacle: SlotBox) {
    for index in (0..free.len()).rev() {
        if !free[index].overlaps(obstacle) {
            continue;
        }
        let mut rest = free.swap_remove(index);
        let beside = |dimension: Dimension| {
            let (mine, its) = (dimension.of(&rest), dimension.of(&obstacle));
            (its.start - mine.start).max(mine.end - its.end)
        };
        let (first, second) = if beside(Dimension::X) > beside(Dimension::Y) {
            (Dimension::X, Dimension::Y)
        } else {
            (Dimension::Y, Dimension::X)
        };
        for dimension in [Dimension::Time, first, second] {
            let blocked = dimension.of(&obstacle);
            if dimension.of(&rest).start < blocked.start {
                let [below, above] = Plane { dimension, at: blocked.start }.halves(rest);
                free.push(below);
                rest = above;
            }
            if blocked.end < dimension.of(&rest).end {
                let [below, above] = Plane { dimension, at: blocked.end }.halves(rest);
                free.push(above);
                rest = below;
            }
        }
    }
}

/// Joins boxes that share a whole face, until none do.
fn merge(free: &mut Vec<SlotBox>) {
    let mut settled = 0;
    while settled < free.len() {
        let next = free[settled];
        match (0..settled).find_map(|index| Some((index, union(free[index], next)?))) {
            Some((index, joined)) => {
                free.swap_remove(settled);
                settled -= 1;
                free[index] = free[settled];
                free[settled] = joined;
            }
            None => settled += 1,
        }
    }
}

#[inline]
fn union(a: SlotBox, b: SlotBox) -> Option<SlotBox> {
    // Nearly all pairs fail the first test, so it has no branches of its own.
    let is_same = |a: Slots, b: Slots| (a.start ^ b.start) | (a.end ^ b.end) == 0;
    let (x, y) = (is_same(a.x, b.x), is_same(a.y, b.y));
    if !(x | y) || u8::from(x) + u8::from(y) + u8::from(is_same(a.time, b.time)) != 2 {
        return None;
    }
    let join = |a: Slots, b: Slots| {
        (a.start <= b.end && b.start <= a.end).then(|| Slots { start: a.start.min(b.start), end: a.end.max(b.end) })
    };
    Some(SlotBox { x: join(a.x, b.x)?, y: join(a.y, b.y)?, time: join(a.time, b.time)? })
}
