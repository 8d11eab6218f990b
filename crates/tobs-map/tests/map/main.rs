//! Maps against the brute-force reference, and against damaged bytes.

mod arrivals;
mod faces;
mod file;
mod growth;
#[cfg(unix)]
mod save;

use tobs_geom::Budget;
use tobs_map::Map;
use tobs_testkit::solids::{self, Kind};
use tobs_testkit::{Case, Rng, cases, small};
use tobs_wave::{Variant, Wavefront};
use tobs_zone::ZoneSearch;

fn by_zones(case: &Case) -> Map {
    let search = ZoneSearch::new(&case.scene, &Budget::unlimited()).unwrap();
    Map::builder(&case.scene, case.query.start, case.query.depart).build_by_zones(&search).unwrap()
}

fn by_wavefront(case: &Case) -> Option<Map> {
    let wavefront = Wavefront::new(&case.scene, &Budget::unlimited()).ok()?;
    let builder = Map::builder(&case.scene, case.query.start, case.query.depart);
    Some(builder.build_by_wavefront(&wavefront, Variant::Narrowing).unwrap())
}

/// The map from each solver that covers `case`.
fn maps_of(case: &Case) -> Vec<Map> {
    [by_zones(case)].into_iter().chain(by_wavefront(case)).collect()
}

/// Calls `check` with small scenes of every kind and each of their maps.
fn for_each_map(count: u64, check: impl Fn(&Case, &Map)) {
    for seed in 0..cases(count) {
        let case = small::any(&mut Rng::new(seed));
        maps_of(&case).iter().for_each(|map| check(&case, map));
    }
    for seed in 0..cases(count) / 2 {
        let solid = solids::case(&mut Rng::new(seed), Kind::ALL[seed as usize % 3]);
        let (case, owner) = (&solid.case, |block| solid.owner(block));
        let wavefront = Wavefront::with_solids(&case.scene, &owner, &Budget::unlimited()).unwrap();
        let builder = Map::builder(&case.scene, case.query.start, case.query.depart);
        check(case, &builder.build_by_wavefront(&wavefront, Variant::Narrowing).unwrap());
    }
}
