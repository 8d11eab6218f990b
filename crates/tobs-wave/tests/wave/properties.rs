//! Seeded random scenes.

use tobs_geom::{Axis, Budget, Point, Query};
use tobs_testkit::reference::{self, Arrivals};
use tobs_testkit::{Case, Rng, cases, families, small};
use tobs_wave::{Trail, Variant};
use tobs_zone::ZoneSearch;

use crate::support::{assert_legal, earliest, flood, legal_path, prepare};

#[test]
fn every_variant_finds_the_arrival_of_the_reference() {
    for seed in 0..cases(1000) {
        let case = small::paper(&mut Rng::new(seed));
        let expected = reference::arrival(&case.scene, &case.query);
        for variant in Variant::ALL {
            assert_eq!(Some(legal_path(&case, variant).arrival()), expected, "{variant:?}, seed {seed}: {case}");
        }
    }
}

/// Checks the time at every lattice point, and the stored path to some.
fn assert_flood_matches_reference(case: &Case, variant: Variant, rng: &mut Rng) {
    let flood = flood(case, variant);
    let trail = Trail::open(&*flood.trail).unwrap();
    for (point, expected) in Arrivals::new(&case.scene, case.query.start, case.query.depart).iter() {
        let (patch, time) = earliest(&flood, point);
        assert_eq!(Some(time), expected, "{variant:?} at {point:?} in {case}");
        if rng.one_in(40) {
            let path = trail.path(patch.source, point).unwrap();
            assert_eq!(path.arrival(), time);
            assert_legal(case, &Query::new(case.query.start, point).departing(case.query.depart), &path);
        }
    }
}

#[test]
fn a_flood_matches_the_reference_at_every_lattice_point() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let case = small::paper(rng);
        let variant = rng.pick(&[Variant::Naive, Variant::Expanding, Variant::Narrowing, Variant::Narrowing]);
        assert_flood_matches_reference(&case, variant, rng);
    }
}

#[test]
fn the_arrival_follows_the_scene_when_it_is_moved() {
    let arrival = |case: &Case| legal_path(case, Variant::Narrowing).arrival();
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let case = small::paper(rng);
        let expected = arrival(&case);
        for same in [case.mirrored(Axis::X), case.mirrored(Axis::Y), case.swapped(), case.shuffled(rng)] {
            assert_eq!(arrival(&same), expected, "seed {seed}: {same}");
        }
        let offset = Point::new(rng.range(-1 << 54, 1 << 54), rng.range(-1 << 54, 1 << 54));
        let (delay, factor) = (rng.range(-1 << 57, 1 << 57), rng.range(2, 1 << 44));
        assert_eq!(arrival(&case.shifted(offset, delay)), expected + delay, "seed {seed}: {case}");
        assert_eq!(arrival(&case.scaled(factor)), expected * factor, "seed {seed}: {case}");
    }
}

#[test]
fn the_zone_search_agrees_on_every_family() {
    let budget = Budget::unlimited();
    for seed in 0..cases(6000) / 100 {
        let (rng, family) = (&mut Rng::new(seed), families::ALL[seed as usize % families::ALL.len()]);
        let case = family.case(rng.range(12, 150) as usize, seed).turned(rng);
        let (wavefront, zones) = (prepare(&case), ZoneSearch::new(&case.scene, &budget).unwrap());
        let ends: Vec<Point> = case.scene.blocks().flat_map(|wall| [wall.rect.lo, wall.rect.hi]).collect();
        for round in 0..8 {
            let mut anywhere =
                || Point::new(rng.pick(&ends).x + rng.range(-3, 3), rng.pick(&ends).y + rng.range(-3, 3));
            let query = match round {
                0 => case.query,
                1..6 => Query::new(case.query.start, anywhere()),
                _ => Query::new(anywhere(), anywhere()),
            };
            let path = wavefront.fastest(&query, Variant::Narrowing, &budget).unwrap().path.unwrap();
            let expected = zones.fastest(&query, &budget).unwrap().path.map(|path| path.arrival());
            assert_eq!(Some(path.arrival()), expected, "{}, seed {seed}: {query:?}", family.name);
            assert_legal(&case, &query, &path);
        }
    }
}
