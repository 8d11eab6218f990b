//! The zone search against the brute-force reference, and against itself.

mod limits;
mod properties;
mod sealing;
mod trips;
mod work;

use tobs_geom::{Budget, Tick};
use tobs_testkit::{Case, referee};
use tobs_zone::ZoneSearch;

fn prepared(case: &Case, queries: usize) -> ZoneSearch {
    let mut search = ZoneSearch::new(&case.scene, &Budget::unlimited()).unwrap();
    search.prepare_for(queries, &Budget::unlimited()).unwrap();
    search
}

/// The arrival that `search` finds, once the referee has accepted its path.
fn refereed(search: &ZoneSearch, case: &Case) -> Option<Tick> {
    let path = search.fastest(&case.query, &Budget::unlimited()).unwrap().path?;
    assert_eq!(referee::judge(&case.scene, &case.query, path.waypoints()), Ok(()), "{path:?} in {case}");
    Some(path.arrival())
}

fn arrival(case: &Case) -> Option<Tick> {
    refereed(&prepared(case, 1), case)
}
