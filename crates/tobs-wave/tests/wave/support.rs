//! Ways to run the wavefront and to check what it returns.

use tobs_geom::{Budget, Path, Point, Query, Rect, Scene, Tick, Window};
use tobs_testkit::{Case, referee};
use tobs_wave::{Flood, Patch, Trail, Variant, Wavefront};

/// From the origin to `goal`, among walls `[x1, y1, x2, y2]` that each have a time to appear and to disappear.
pub(crate) fn walls(goal: [Tick; 2], walls: &[([Tick; 4], Tick, Tick)]) -> Case {
    let mut scene = Scene::new();
    for &([x1, y1, x2, y2], appear, disappear) in walls {
        scene.add(Rect::new(Point::new(x1, y1), Point::new(x2, y2)), [Window::new(appear, disappear)]);
    }
    Case { scene, query: Query::new(Point::new(0, 0), Point::new(goal[0], goal[1])) }
}

pub(crate) fn prepare(case: &Case) -> Wavefront {
    Wavefront::new(&case.scene, &Budget::unlimited()).unwrap_or_else(|error| panic!("{error} in {case}"))
}

pub(crate) fn flood(case: &Case, variant: Variant) -> Flood {
    prepare(case).flood(case.query.start, case.query.depart, variant, &Budget::unlimited()).unwrap()
}

#[track_caller]
pub(crate) fn assert_legal(case: &Case, query: &Query, path: &Path) {
    if let Err(fault) = referee::judge(&case.scene, query, path.waypoints()) {
        panic!("{fault:?} on the way to {:?}: {path:?} in {case}", query.goal);
    }
}

/// The fastest path of a case, which the referee has accepted.
#[track_caller]
pub(crate) fn legal_path(case: &Case, variant: Variant) -> Path {
    let path = prepare(case).fastest(&case.query, variant, &Budget::unlimited()).unwrap().path.unwrap();
    assert_legal(case, &case.query, &path);
    path
}

/// The earliest patch that holds `point`, and its time there, by a linear scan.
pub(crate) fn earliest(flood: &Flood, point: Point) -> (Patch, Tick) {
    earliest_of(&flood.patches, &Trail::open(&*flood.trail).unwrap(), point).expect("the patches cover the plane")
}

pub(crate) fn earliest_of(patches: &[Patch], trail: &Trail<[i64]>, point: Point) -> Option<(Patch, Tick)> {
    let timed = patches.iter().filter(|patch| patch.rect.contains(point)).map(|patch| {
        let across = if patch.slope.x == 0 { point.x } else { point.y };
        let gap = if patch.widest_gap > 0 { trail.gap_after(patch.source, across).unwrap() } else { None };
        assert!(gap.is_none_or(|gap| gap.length() <= patch.widest_gap));
        let delay = gap.map_or(0, |gap| (across - gap.lo).min(gap.hi - across).max(0));
        (*patch, patch.offset + patch.slope.x * point.x + patch.slope.y * point.y + delay)
    });
    timed.filter(|(patch, time)| *time < patch.until).min_by_key(|&(_, time)| time)
}
