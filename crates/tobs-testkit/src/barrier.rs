//! Where and when the robot's centre may not be, counted in half steps: `2v` is `v`, and `2v + 1` is just past it.

use std::ops::RangeInclusive;

use tobs_geom::{Axis, FOREVER, Scene, Tick};

const EVERYWHERE: RangeInclusive<i64> = -2 * FOREVER..=2 * FOREVER;

/// One block during one window, or what lies beyond one side of the bounds.
#[derive(Clone, Debug)]
pub(crate) struct Barrier {
    /// Its half steps on x and on y.
    pub(crate) space: [RangeInclusive<i64>; 2],
    /// Its half steps of time.
    pub(crate) time: RangeInclusive<i64>,
}

impl Barrier {
    /// The times at which it appears and disappears, without open ends.
    pub(crate) fn changes(&self) -> impl Iterator<Item = Tick> + use<> {
        ends(&self.time).into_iter().filter(|time| time.abs() < FOREVER)
    }
}

/// The two whole values that bound `halves`.
pub(crate) fn ends(halves: &RangeInclusive<i64>) -> [Tick; 2] {
    [halves.start().div_euclid(2), (halves.end() + 1).div_euclid(2)]
}

/// All barriers of `scene`.
pub(crate) fn barriers(scene: &Scene) -> Vec<Barrier> {
    let half = scene.half_size();
    // A robot with a size may touch a block. A point may not be on one, only just beside it.
    let rim = i64::from(half.x > 0);
    let mut all = Vec::new();
    for block in scene.blocks() {
        let (lo, hi) = (block.rect.lo, block.rect.hi);
        let space = Axis::BOTH.map(|axis| 2 * (lo[axis] - half[axis]) + rim..=2 * (hi[axis] + half[axis]) - rim);
        for window in block.windows {
            let time = 2 * window.appear..=(2 * window.disappear - 1).max(2 * window.appear);
            all.push(Barrier { space: space.clone(), time });
        }
    }
    let Some(bounds) = scene.bounds() else { return all };
    for axis in Axis::BOTH {
        let (least, greatest) = (2 * (bounds.lo[axis] + half[axis]), 2 * (bounds.hi[axis] - half[axis]));
        for beyond in [-2 * FOREVER..=least - 1, greatest + 1..=2 * FOREVER] {
            let mut space = [EVERYWHERE; 2];
            space[axis as usize] = beyond;
            all.push(Barrier { space, time: EVERYWHERE });
        }
    }
    all
}
