//! The gap that the robot keeps from obstacles and bounds.

use tobs::{ArrivalMap, Number, Planner, Scene, Size};
use tobs_testkit::{Rng, cases, reference, small};

use crate::support::{Spelling, arrival};

#[test]
fn a_robot_with_a_clearance_arrives_when_a_larger_one_does() {
    for seed in 0..cases(600) {
        let case = small::general(&mut Rng::new(seed));
        if case.scene.has_point_robot() {
            continue;
        }
        let (half, query) = (case.scene.half_size(), Spelling::plain().query(&case));
        let scene = Spelling::plain().scene(&case).with_robot((2 * half.x - 1, 2 * half.y - 1)).with_clearance(0.5);
        let planner = Planner::new(scene).unwrap();
        let wanted = reference::arrival(&case.scene, &case.query).map(Number::from);
        assert_eq!(arrival(&planner, query), wanted, "{case}");
        let map = ArrivalMap::builder().departing(case.query.depart).build(&planner, query.start).unwrap();
        assert_eq!(map.arrival(query.goal).unwrap(), wanted, "{case}");
    }
}

#[test]
fn a_saved_map_tells_the_robot_from_its_clearance() {
    let third = Number::ONE / Number::from(3);
    for (robot, clearance) in [(Size::new(2, 1), third), (Size::default(), third), (Size::new(2, 1), Number::ZERO)] {
        let planner = Planner::new(Scene::new().with_robot(robot).with_clearance(clearance)).unwrap();
        let map = ArrivalMap::from_bytes(ArrivalMap::build(&planner, (0, 0)).unwrap().as_bytes().unwrap()).unwrap();
        assert_eq!((map.robot().unwrap_or_default(), map.clearance()), (robot, clearance));
    }
}
