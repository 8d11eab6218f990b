//! Trips against the brute force of the test kit.

use tobs_geom::{Budget, FOREVER, Path};
use tobs_testkit::trips::{Times, TripCase};
use tobs_testkit::{Rng, cases};
use tobs_zone::{Miss, ZoneSearch};

/// The times of the trip that a search finds, once the referee has accepted its path.
fn refereed(case: &TripCase, queries: usize) -> Result<Times, Miss> {
    let mut search = ZoneSearch::new(&case.scene, &Budget::unlimited()).unwrap();
    search.prepare_for(queries, &Budget::unlimited()).unwrap();
    let legs = search.tour(&case.trip, &Budget::unlimited()).unwrap().legs?;
    let path = Path::through(legs.iter().flat_map(Path::waypoints).copied());
    assert_eq!(case.judge(path.waypoints()), Ok(()), "{legs:?} in {case}");
    Ok(Times { depart: path.waypoints()[0].time, arrival: path.arrival() })
}

#[test]
fn random_trips_match_the_brute_force() {
    for seed in 0..cases(1000) {
        let case = TripCase::random(&mut Rng::new(seed));
        let expected = case.best();
        for queries in [1, usize::MAX] {
            let found = refereed(&case, queries);
            assert_eq!(found.ok(), expected, "seed {seed}: {case}");
            if let (Err(miss), None) = (found, case.trip.arrive_by) {
                assert_eq!(Err(miss.stops_made), case.progress(case.trip.depart, FOREVER), "seed {seed}: {case}");
            }
        }
    }
}
