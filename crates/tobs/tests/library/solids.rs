//! The wavefront among boxes and polygons, as the library offers it.

use tobs::{ArrivalMap, Obstacle, Planner, Polygon, Query, Rect, Scene, Solver};
use tobs_testkit::solids::Kind;
use tobs_testkit::{Rng, cases, families};

use crate::support::{Spelling, arrival, scene};

fn solving(solver: Solver, scene: &Scene) -> Planner {
    Planner::builder().solver(solver).build(scene.clone()).unwrap()
}

fn elbow() -> Obstacle {
    Obstacle::polygon(Polygon::new([(0, 4), (20, 4), (20, 14), (16, 14), (16, 8), (0, 8)]))
}

#[test]
fn repeating_polygons_with_holes_agree_with_the_zone_search() {
    let yard = Polygon::new([(24, 2), (36, 2), (36, 14), (24, 14)]).with_hole([(27, 5), (33, 5), (33, 11), (27, 11)]);
    for seed in 0..cases(3000) / 100 {
        let rng = &mut Rng::new(seed);
        let mut repeating = |obstacle: Obstacle| {
            let (shut, open) = (rng.range(1, 20), rng.range(1, 12));
            obstacle.during(1, 1 + shut).repeating(shut + open, rng.range(30, 400))
        };
        let obstacles =
            [elbow(), Obstacle::polygon(yard.clone()), Obstacle::rect((3, 12), (11, 19))].map(&mut repeating);
        let mut scene = scene(obstacles).with_robot(rng.pick(&[(0, 0), (1, 2)]));
        if rng.one_in(2) {
            scene = scene.with_bounds(Rect::new((0, 0), (38, 19)));
        }
        let [wave, zone] = [Solver::Wave, Solver::Zone].map(|solver| solving(solver, &scene));
        let start = (rng.range(1, 37), rng.range(1, 18));
        let map = ArrivalMap::build(&wave, start).unwrap();
        assert_eq!(map.solver(), Solver::Wave);
        for _ in 0..10 {
            let goal = (rng.range(1, 37), rng.range(1, 18));
            for query in [false, true].map(|stay| Query::new(start, goal).staying(stay)) {
                assert_eq!(arrival(&wave, query), arrival(&zone, query), "seed {seed}: {query:?}");
            }
            assert_eq!(map.arrival(goal).unwrap(), arrival(&zone, Query::new(start, goal)), "seed {seed}: {goal:?}");
        }
    }
}

#[test]
fn a_repeat_without_end_is_unfolded_only_as_far_as_it_matters() {
    let lift = Obstacle::rect((2, -50), (4, 50)).during(0, 7).repeating(200, 1_000_000_000_000_i64);
    let planner = solving(Solver::Wave, &scene([lift]));
    assert_eq!(arrival(&planner, Query::new((0, 0), (6, 0))), Some(11.into()));
    assert_eq!(arrival(&planner, Query::new((0, 0), (4, 0)).staying(true)), Some(9.into()));
    assert_eq!(ArrivalMap::build(&planner, (0, 0)).unwrap().arrival((3, 0)).unwrap(), Some(8.into()));
}

#[test]
fn auto_maps_timed_solids_by_the_wavefront_and_all_others_by_the_zone_search() {
    let mapped_by = |obstacles: Vec<Obstacle>| {
        ArrivalMap::build(&solving(Solver::Auto, &scene(obstacles).with_robot((1, 1))), (5, 0)).unwrap().solver()
    };
    assert_eq!(mapped_by(vec![elbow().during(3, 9)]), Solver::Wave);
    assert_eq!(mapped_by(vec![elbow()]), Solver::Zone);
    assert_eq!(mapped_by(vec![elbow().during(3, 9), Obstacle::rect((0, 9), (5, 12))]), Solver::Zone);
}

#[test]
fn auto_hands_a_long_search_among_boxes_to_the_wavefront() {
    let pincer = families::named("pincer").unwrap();
    let case = families::solids::thickened(&pincer, Kind::Boxes, 4000, 7).case().case;
    let (scene, query) = (Spelling::plain().scene(&case), Spelling::plain().query(&case));
    let answer = solving(Solver::Auto, &scene).fastest(query).unwrap();
    assert_eq!(answer.solver(), Solver::Wave);
    assert_eq!(answer.path().map(|path| path.arrival()), arrival(&solving(Solver::Zone, &scene), query));
}
