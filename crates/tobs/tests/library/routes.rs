//! The chosen route against a brute-force search for the least distance and the fewest turns.

use tobs::{ArrivalMap, Path, Planner, Solver};
use tobs_testkit::routes::{self, Cost};
use tobs_testkit::{Case, Rng, cases, referee, small};

use crate::properties::random_case;
use crate::support::{BILLION, Spelling, billionths, fastest};

/// Has the referee judge `path`, and holds it to the cost of the best route on whole steps.
fn assert_best(case: &Case, path: &Path) {
    let (scaled, waypoints) = (case.scaled(BILLION), billionths(path));
    assert_eq!(referee::judge(&scaled.scene, &scaled.query, &waypoints), Ok(()), "{case}\n{path:?}");
    let best = routes::best(&case.scene, &case.query, path.arrival().to_i64().unwrap()).unwrap();
    let (cost, best) = (Cost::of(&waypoints), Cost { distance: best.distance * BILLION, ..best });
    let legs: Vec<String> = path.waypoints().iter().map(|next| format!("{} {}", next.at, next.time)).collect();
    assert!(cost <= best, "{cost:?} where {best:?} will do\n{case}\n{legs:?}");
}

#[test]
fn no_route_is_shorter_or_as_short_with_fewer_turns() {
    for seed in 0..cases(300) {
        let case = random_case(&mut Rng::new(seed));
        let planner = Planner::new(Spelling::plain().scene(&case)).unwrap();
        fastest(&planner, Spelling::plain().query(&case)).inspect(|path| assert_best(&case, path));
    }
}

#[test]
fn the_wavefront_gives_the_best_route_too() {
    for seed in 0..cases(60) {
        let case = small::paper(&mut Rng::new(seed));
        let planner = Planner::builder().solver(Solver::Wave).build(Spelling::plain().scene(&case)).unwrap();
        assert_best(&case, &fastest(&planner, Spelling::plain().query(&case)).unwrap());
    }
}

#[test]
fn a_saved_map_gives_the_best_route_too() {
    for seed in 0..cases(200) {
        let case = small::any(&mut Rng::new(!seed));
        let (planner, query) = (Planner::new(Spelling::plain().scene(&case)).unwrap(), Spelling::plain().query(&case));
        let built = ArrivalMap::builder().departing(case.query.depart).build(&planner, query.start).unwrap();
        let map = ArrivalMap::from_bytes(built.as_bytes().unwrap()).unwrap();
        let path = map.path(query.goal).unwrap();
        assert_eq!(map.summary(query.goal).unwrap(), path.as_ref().map(Path::summary), "{case}");
        if let Some(path) = path {
            assert_eq!(planner.check(path.waypoints()).unwrap(), None, "{case}");
            assert_best(&case, &path);
        }
    }
}
