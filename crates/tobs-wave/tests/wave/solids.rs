//! Seeded random scenes of boxes and polygons, against the reference search.

use tobs_geom::{Axis, Budget, FOREVER, Path, Point, Query, Rect, Scene, Tick, Window};
use tobs_testkit::reference::{self, Arrivals};
use tobs_testkit::solids::{self, Kind, SolidCase};
use tobs_testkit::{Case, Rng, cases, families, referee};
use tobs_wave::{Trail, Variant, Wavefront};
use tobs_zone::ZoneSearch;

use crate::support::earliest_of;

fn judge(solid: &SolidCase, query: &Query, path: Option<Path>, expected: Option<Tick>) -> Result<(), String> {
    if path.as_ref().map(Path::arrival) != expected {
        return Err(format!("{query:?} takes {expected:?}, not {path:?}"));
    }
    let verdict = path.as_ref().map_or(Ok(()), |path| referee::judge(&solid.case.scene, query, path.waypoints()));
    verdict.map_err(|fault| format!("{fault:?} in {path:?}"))
}

/// Compares the flood at every lattice point, and a search with its path and a stored path at one in `sampling`.
fn compare(solid: &SolidCase, variant: Variant, sampling: i64) -> Result<(), String> {
    let (scene, query, budget) = (&solid.case.scene, solid.case.query, Budget::unlimited());
    let wavefront = Wavefront::with_solids(scene, &|block| solid.owner(block), &budget).map_err(|e| e.to_string())?;
    let search = |query: &Query| wavefront.fastest(query, variant, &budget).unwrap().path;
    judge(solid, &query, search(&query), reference::arrival(scene, &query))?;

    let flood = wavefront.flood(query.start, query.depart, variant, &budget).unwrap();
    let (trail, rng) = (Trail::open(&*flood.trail).unwrap(), &mut Rng::new(0));
    let to = |goal: Point| Query::new(query.start, goal).departing(query.depart);
    let (reference, mut row) = (Arrivals::new(scene, query.start, query.depart), Vec::new());
    for (point, expected) in reference.iter() {
        if point.x == reference.area().lo.x {
            row = flood.patches.iter().copied().filter(|patch| patch.rect.span(Axis::Y).contains(point.y)).collect();
        }
        let found = earliest_of(&row, &trail, point);
        if found.map(|(_, time)| time) != expected {
            return Err(format!("{point:?} takes {expected:?}, but the flood has {found:?}"));
        }
        if rng.one_in(sampling) {
            let stored = found.map(|(patch, _)| trail.path(patch.source, point)).transpose();
            judge(solid, &to(point), stored.map_err(|_| format!("no stored path to {point:?}"))?, expected)?;
            judge(solid, &to(point), search(&to(point)), expected)?;
        }
    }
    Ok(())
}

fn assert_agreement(kind: Kind) {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let solid = solids::case(rng, kind);
        let variant = rng.pick(&[Variant::Naive, Variant::Expanding, Variant::Narrowing, Variant::Narrowing]);
        if compare(&solid, variant, 120).is_err() {
            let small = solid.shrunk(|smaller| compare(smaller, variant, 1).is_err());
            panic!("seed {seed}, {variant:?}: {:?} in {}, {:?}", compare(&small, variant, 1), small.case, small.owners);
        }
    }
}

#[test]
fn boxes_agree_with_the_reference_at_every_lattice_point() {
    assert_agreement(Kind::Boxes);
}

#[test]
fn polygons_agree_with_the_reference_at_every_lattice_point() {
    assert_agreement(Kind::Polygons);
}

#[test]
fn timed_polygons_agree_with_the_reference_at_every_lattice_point() {
    assert_agreement(Kind::TimedPolygons);
}

/// One obstacle: its blocks `[x1, y1, x2, y2]`, and its windows.
type Obstacle<'a> = (&'a [[Tick; 4]], &'a [(Tick, Tick)]);

const ALWAYS: &[(Tick, Tick)] = &[(-FOREVER, FOREVER)];

/// Checks every variant at every lattice point, and returns the arrival at `goal`.
fn arrival(mut scene: Scene, [start, goal]: [[Tick; 2]; 2], obstacles: &[Obstacle]) -> Option<Tick> {
    let mut owners = Vec::new();
    for (&(blocks, windows), owner) in obstacles.iter().zip(0..) {
        for &[x1, y1, x2, y2] in blocks {
            scene.add(
                Rect::new(Point::new(x1, y1), Point::new(x2, y2)),
                windows.iter().map(|&(a, d)| Window::new(a, d)),
            );
            owners.push(owner);
        }
    }
    let query = Query::new(Point::new(start[0], start[1]), Point::new(goal[0], goal[1]));
    let solid = SolidCase { case: Case { scene, query }, owners };
    Variant::ALL.into_iter().for_each(|variant| assert_eq!(compare(&solid, variant, 1), Ok(())));
    reference::arrival(&solid.case.scene, &query)
}

fn within(x: Tick, y: Tick) -> Scene {
    Scene::new().with_bounds(Some(Rect::new(Point::new(0, 0), Point::new(x, y))))
}

#[test]
fn a_robot_is_not_caged_in_a_box_but_waits_at_its_side() {
    assert_eq!(arrival(Scene::new(), [[0, 0], [8, 0]], &[(&[[2, -9, 6, 9]], &[(4, 9)])]), Some(15));
}

#[test]
fn a_wavelet_does_not_reach_a_pocket_within_its_region() {
    assert_eq!(arrival(Scene::new(), [[0, 0], [5, 5]], &[(&[[2, 2, 9, 3], [2, 3, 3, 8]], ALWAYS)]), Some(16));
}

#[test]
fn the_way_through_a_polygon_may_turn_inside_it() {
    let notched =
        [[-3, 4, 20, 14], [-3, -9, -1, 4], [1, -9, 20, 4], [-3, 14, 4, 20], [-3, 20, 20, 26], [4, 14, 20, 15]];
    assert_eq!(arrival(Scene::new(), [[0, 0], [9, 17]], &[(&notched, &[(0, 6), (22, FOREVER)])]), Some(27));
}

#[test]
fn a_robot_that_starts_in_a_box_may_leave_it_and_cross_it_later() {
    let scene = Scene::new().with_half_size(Point::new(2, 1));
    assert_eq!(arrival(scene, [[6, 2], [1, 9]], &[(&[[4, -9, 5, 30]], &[(1, 6)])]), Some(14));
}

#[test]
fn an_absence_that_sweeps_a_whole_box_is_entered_from_all_its_sides() {
    assert_eq!(arrival(within(20, 20), [[13, 0], [0, 17]], &[(&[[-3, 16, 3, 19]], &[(20, 29)])]), Some(30));
}

#[test]
fn bounds_without_width_are_a_line_that_a_wall_blocks() {
    assert_eq!(arrival(within(9, 0), [[9, 0], [0, 0]], &[(&[[1, 0, 1, 5]], &[(0, 20)])]), Some(21));
}

#[test]
fn two_strips_never_leave_their_robots_to_each_other() {
    let west = [[1, 13, 3, 14], [-1, 13, 1, 16]];
    let east = [[13, 7, 15, 8], [12, 8, 14, 12], [12, 12, 13, 14]];
    assert_eq!(arrival(within(20, 20), [[14, 15], [4, 9]], &[(&west, ALWAYS), (&east, ALWAYS)]), Some(16));
}

/// These scenes have far more obstacles than the reference can bear.
#[test]
fn the_zone_search_agrees_on_every_family_of_solids() {
    let budget = Budget::unlimited();
    for seed in 0..cases(6000) / 100 {
        let (rng, own) = (&mut Rng::new(seed), families::solids::ALL);
        let vertices = rng.range(100, 600) as usize;
        let plan = match own.get(seed as usize % (4 * own.len())) {
            Some(family) => family.plan(vertices, seed),
            None => families::solids::thickened(&rng.pick(families::ALL), rng.pick(&Kind::ALL), vertices, seed),
        };
        let mut solid = plan.case();
        solid.case = solid.case.turned(rng);
        let (scene, first) = (&solid.case.scene, solid.case.query);
        let wavefront = Wavefront::with_solids(scene, &|block| solid.owner(block), &budget).unwrap();
        let zones = ZoneSearch::new(scene, &budget).unwrap();
        let flood = wavefront.flood(first.start, first.depart, Variant::Narrowing, &budget).unwrap();
        let trail = Trail::open(&*flood.trail).unwrap();
        let corners: Vec<Point> = scene.blocks().flat_map(|block| block.rect.corners()).collect();
        for round in 0..6 {
            let near = Point::new(rng.pick(&corners).x + rng.range(-1, 1), rng.pick(&corners).y + rng.range(-1, 1));
            let query = if round == 0 { first } else { Query::new(first.start, near) };
            let expected = zones.fastest(&query, &budget).unwrap().path.map(|path| path.arrival());
            let path = wavefront.fastest(&query, Variant::Narrowing, &budget).unwrap().path;
            assert_eq!(judge(&solid, &query, path, expected), Ok(()), "seed {seed}");
            assert_eq!(earliest_of(&flood.patches, &trail, query.goal).map(|(_, time)| time), expected, "seed {seed}");
        }
    }
}
