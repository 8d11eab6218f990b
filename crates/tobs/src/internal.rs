//! What the crates of tobs share among themselves. It is no part of the stable API.

use std::num::NonZeroU8;

use crate::exact::Round;
use crate::{Budget, Number, Obstacle, ObstacleName, Path, Planner, Shape, Summary, Track, Wait, Waypoint};

/// The budget that `planner` works on.
pub fn budget(planner: &Planner) -> &Budget {
    &planner.budget
}

/// `a * b / divisor` for a positive divisor, rounded once, to the nearest.
#[inline]
pub fn mul_div(a: i128, b: i128, divisor: i128) -> i128 {
    crate::exact::mul_div(a, b, divisor, Round::Nearest)
}

/// The name of `obstacle`, if it stands at `index` in its scene.
pub fn name(obstacle: &Obstacle, index: usize) -> ObstacleName {
    obstacle.name(index)
}

/// `track` as an obstacle whose cover is its shorter side, divided by `parts`. With 0 it has the planner's cover.
pub fn covered_track(mut track: Track, parts: u8) -> Obstacle {
    track.cover_parts = NonZeroU8::new(parts);
    Obstacle::new(Shape::Track(track))
}

/// The path through `waypoints`, which must keep the promises of a [`Path`]. `cause` is given the end of each wait.
pub fn path(waypoints: Vec<Waypoint>, mut cause: impl FnMut(Number) -> Option<ObstacleName>) -> Path {
    let (mut distance, mut waited, mut waits) = (Number::ZERO, Number::ZERO, Vec::new());
    for &[from, to] in waypoints.array_windows() {
        distance = distance + (to.at.x - from.at.x).abs() + (to.at.y - from.at.y).abs();
        if from.at == to.at {
            waited = waited + to.time - from.time;
            waits.push(Wait { at: from.at, from: from.time, until: to.time, obstacle: cause(to.time) });
        }
    }
    let summary = Summary { arrival: waypoints[waypoints.len() - 1].time, distance, waited };
    Path { summary, waypoints, waits, stops: Vec::new() }
}
