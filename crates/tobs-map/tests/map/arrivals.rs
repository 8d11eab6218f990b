//! Times and paths.

use tobs_geom::{Point, Query};
use tobs_map::Map;
use tobs_testkit::referee;
use tobs_testkit::reference::Arrivals;

use crate::for_each_map;

#[test]
fn every_lattice_point_has_the_reference_time_before_and_after_saving() {
    for_each_map(400, |case, map| {
        let copy = Map::from_bytes(map.as_bytes().unwrap()).unwrap();
        let reference = Arrivals::new(&case.scene, case.query.start, case.query.depart);
        let far = reference.area().grown(Point::new(1 << 40, 1 << 50)).corners().map(|far| (far, reference.at(far)));
        for (point, time) in reference.iter().chain(far) {
            assert_eq!(map.arrival(point).unwrap(), time, "{:?} at {point:?} in {case}", map.solver());
            assert_eq!(copy.arrival(point).unwrap(), time);
        }
    });
}

#[test]
fn paths_are_legal_and_on_time() {
    for_each_map(200, |case, map| {
        let reference = Arrivals::new(&case.scene, case.query.start, case.query.depart);
        for (goal, time) in reference.iter().step_by(7) {
            let context = || format!("{:?} to {goal:?} in {case}", map.solver());
            let path = map.path(goal).unwrap_or_else(|error| panic!("{error}: {}", context()));
            assert_eq!(path.as_ref().map(|path| path.arrival()), time, "{}", context());
            if let Some(path) = path {
                let query = Query::new(case.query.start, goal).departing(case.query.depart);
                assert_eq!(referee::judge(&case.scene, &query, path.waypoints()), Ok(()), "{}", context());
            }
        }
    });
}
