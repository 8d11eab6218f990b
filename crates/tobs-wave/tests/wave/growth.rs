//! Growth, counted in operations and never in seconds.

use tobs_geom::{Budget, Path};
use tobs_testkit::families::Plan;
use tobs_testkit::solids::Kind;
use tobs_testkit::{cases, families};
use tobs_wave::{Patch, Stats, Variant, Wavefront};

use crate::support::{flood, prepare};

fn stats(name: &str, walls: usize, variant: Variant) -> Stats {
    flood(&families::named(name).unwrap().case(walls, 7), variant).stats
}

fn fastest(name: &str, walls: usize) -> Path {
    let case = families::named(name).unwrap().case(walls, 7);
    prepare(&case).fastest(&case.query, Variant::Narrowing, &Budget::unlimited()).unwrap().path.unwrap()
}

#[test]
fn narrowing_takes_linear_work_and_logarithmic_queries_on_every_family() {
    for family in families::ALL {
        let [small, large] = [500, 4000].map(|walls| stats(family.name, walls, Variant::Narrowing));
        let work = |stats: &Stats| stats.events + stats.queries();
        assert!(work(&large) < 10 * work(&small) && work(&large) < 70 * 4000, "{}: {small:?} {large:?}", family.name);
        assert!(large.shadow_steps + large.range_min_steps < 20 * large.queries(), "{}: {large:?}", family.name);
        assert!(large.tree_nodes < 12 * 4000, "{}: {large:?}", family.name);
    }
}

/// The events and queries of a search, for each vertex.
fn work_among(plan: &Plan) -> u64 {
    let (solid, budget) = (plan.case(), Budget::unlimited());
    let wavefront = Wavefront::with_solids(&solid.case.scene, &|block| solid.owner(block), &budget).unwrap();
    let outcome = wavefront.fastest(&plan.query, Variant::Narrowing, &budget).unwrap();
    assert!(outcome.path.is_some());
    (outcome.stats.events + outcome.stats.queries()) / plan.vertices() as u64
}

#[test]
fn the_work_for_each_vertex_is_bounded_on_every_family_of_solids() {
    for family in families::solids::ALL {
        assert!(work_among(&family.plan(8000, 7)) < 50, "{}", family.name);
    }
}

#[test]
fn it_stays_so_when_any_family_of_walls_is_turned_into_boxes_or_permanent_polygons() {
    for (family, kind) in families::ALL.iter().flat_map(|family| [(family, Kind::Boxes), (family, Kind::Polygons)]) {
        assert!(work_among(&families::solids::thickened(family, kind, 6000, 7)) < 50, "{} as {kind:?}", family.name);
    }
}

#[test]
fn without_narrowing_a_staircase_takes_quadratic_work() {
    let queries = |walls, variant| stats("staircase", walls, variant).range_min_queries;
    assert!(queries(200, Variant::Expanding) > 3 * queries(100, Variant::Expanding));
    assert!(queries(200, Variant::Expanding) > 10 * queries(200, Variant::Narrowing));
}

#[test]
fn a_comb_passes_each_shutter_whole_and_makes_no_new_nodes() {
    const SLITS: u64 = 40;
    let [naive, expanding, narrowing] = Variant::ALL.map(|variant| stats("comb", 2 * SLITS as usize, variant));
    assert!(naive.beams >= SLITS * SLITS, "{naive:?}");
    for stats in [expanding, narrowing] {
        assert!(stats.combs >= SLITS && stats.beams < 4 * SLITS && stats.tree_nodes < 4 * SLITS, "{stats:?}");
    }
}

/// Such a wavelet would cross every row that the comb has passed, and make the map quadratic.
#[test]
fn no_peg_sends_a_wavelet_back_against_the_comb() {
    let flood = flood(&families::named("peel").unwrap().case(600, 7), Variant::Narrowing);
    let across_rows = |patch: &&Patch| patch.slope.y < 0 && patch.rect.hi.y > 4;
    assert_eq!(flood.patches.iter().filter(across_rows).count(), 0);
}

/// So would one that a peg in a gap sends on through the shutters that have opened by then.
#[test]
fn no_peg_sends_a_wavelet_through_the_rows_ahead() {
    let flood = flood(&families::named("peel").unwrap().case(600, 7), Variant::Narrowing);
    let from_a_peg = |patch: &&Patch| patch.rect.lo.y > 1 && patch.rect.lo.y % 2 == 1 && patch.rect.lo.x >= 0;
    let across_rows = |patch: &&Patch| patch.rect.hi.y > patch.rect.lo.y + 2;
    assert!(flood.patches.iter().filter(from_a_peg).filter(across_rows).count() <= 4);
}

#[test]
fn the_arrival_on_comb_is_known() {
    for slits in [2, 3, 10, 2000] {
        assert_eq!(fastest("comb", 2 * slits as usize).arrival(), 16 * slits * slits + 5 * slits + 4);
    }
}

/// The stack has less than two bytes for each turn. A soak run has a million turns.
#[test]
fn a_long_path_is_traced_and_dropped_on_a_small_stack() {
    let walls = (5 * cases(10_000)).clamp(1000, 500_000) as usize;
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    let trace = move || {
        let path = fastest("slalom", walls);
        (path.legs().len(), path.arrival())
    };
    let (legs, arrival) = small_stack.spawn(trace).unwrap().join().unwrap();
    assert!(legs > 2 * walls);
    assert_eq!(arrival, 3 * walls as i64 + 1);
}
