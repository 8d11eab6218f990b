//! Seeded random scenes of boxes and polygons, against the reference search.

use tobs_geom::{Budget, Path, Point, Query, Tick};
use tobs_testkit::reference::{self, Arrivals};
use tobs_testkit::solids::{self, Kind, SolidCase};
use tobs_testkit::{Rng, cases, referee};
use tobs_wave::{Trail, Variant, Wavefront};

use crate::support::earliest_if_any;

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
    for (point, expected) in Arrivals::new(scene, query.start, query.depart).iter() {
        let found = earliest_if_any(&flood, point);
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
        if compare(&solid, variant, 40).is_err() {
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
