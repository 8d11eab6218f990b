//! Maps in the user's units, against the planner.

use std::collections::HashSet;

use tobs::{
    ArrivalMap, Budget, Error, Number, Obstacle, Piece, Planner, Point, Query, QueryError, Rect, Scene, Solver,
    Stopped, Warning,
};
use tobs_testkit::{Rng, cases, small};

use crate::support::{Spelling, number, planner, scene};

fn reopened(map: &ArrivalMap) -> ArrivalMap {
    ArrivalMap::from_bytes(map.as_bytes().unwrap()).unwrap()
}

/// Holds the map's arrival, summary and path at `goal` against the planner and its checker.
fn assert_agrees(map: &ArrivalMap, planner: &Planner, goal: Point) {
    let expected = planner.summary(Query::new(map.start(), goal).departing(map.depart()).staying(false));
    assert_eq!(map.arrival(goal), expected.map(|answer| answer.summary().map(|summary| summary.arrival)), "{goal}");
    if let Ok(Some(path)) = map.path(goal) {
        assert_eq!(map.arrival(goal), Ok(Some(path.arrival())));
        assert_eq!(map.summary(goal), Ok(Some(path.summary())));
        assert_eq!(path.waypoints().last().map(|last| last.at), Some(goal));
        assert_eq!(planner.check(path.waypoints()), Ok(None), "{path:?}");
    } else {
        assert_eq!(map.path(goal).map(|_| None), map.arrival(goal));
    }
}

#[test]
fn a_saved_map_agrees_with_the_planner_in_any_units() {
    for seed in 0..cases(120) {
        let rng = &mut Rng::new(seed);
        let (case, spelling) = (small::any(rng), Spelling::random(rng));
        let (planner, query) = (Planner::new(spelling.scene(&case)).unwrap(), spelling.query(&case));
        let map =
            reopened(&ArrivalMap::builder().departing(query.depart.unwrap()).build(&planner, query.start).unwrap());
        assert_eq!(
            map.pieces().unwrap(),
            planner.pieces().filter(|piece| !piece.windows.is_empty()).collect::<Vec<_>>()
        );
        for _ in 0..8 {
            let step = |rng: &mut Rng| spelling.unit * rng.range(-40, 40).into() / 4.into();
            assert_agrees(&map, &planner, Point::new(query.goal.x + step(rng), query.goal.y + step(rng)));
        }
        let view = Rect::new(query.start, (query.goal.x + spelling.unit, query.goal.y + spelling.unit));
        for face in map.faces(view, &Budget::unlimited()).unwrap() {
            // The middle of a triangle is inside it, and is taken to the nearest tick.
            if let [a, b, c] = face.rings()[0][..] {
                let third = |sum: Number| Number::from_picos(sum.picos() / 3000 * 1000);
                let inside = Point::new(third(a.x + b.x + c.x), third(a.y + b.y + c.y));
                assert!(face.rings().len() > 1 || map.arrival(inside) == Ok(Some(face.time_at(inside))), "{face:?}");
            }
        }
    }
}

#[test]
fn auto_takes_the_wavefront_where_it_covers_the_scene() {
    let solver = |obstacle| ArrivalMap::build(&planner([obstacle]), (0, 0)).unwrap().solver();
    assert_eq!(solver(Obstacle::wall((1, 1), (1, 5))), Solver::Wave);
    assert_eq!(solver(Obstacle::rect((1, 1), (2, 5))), Solver::Zone);
}

#[test]
fn a_goal_far_beyond_the_ticks_is_exact() {
    let planner = planner([Obstacle::wall((-20, 2), (20, 2)).during(0, 7)]);
    let map = ArrivalMap::build(&planner, (0, 0)).unwrap();
    for goal in [(0.5, 1e12), (-1e13, 3.0), (4e9, -7e11)] {
        assert_agrees(&map, &planner, goal.into());
    }
    assert_eq!(map.arrival((0, number("1000000000000.000000001"))), Ok(Some(number("1000000000005.000000001"))));
    assert_eq!(map.arrival((0, f64::NAN)), Err(QueryError::OutOfRange.into()));
}

#[test]
fn a_late_window_coarsens_the_tick_only_if_the_robot_waits_for_it() {
    let fine = number("0.123456789");
    let map = ArrivalMap::build(&planner([Obstacle::wall((-1, 2), (1, 2)).during(0, 1e15)]), (0, 0)).unwrap();
    assert_eq!((map.arrival((fine, 0)), map.rounding((fine, 0))), (Ok(Some(fine)), None));

    let map = ArrivalMap::build(&planner([Obstacle::rect((-1, 2), (1, 4)).during(0, 1e15)]), (0, 0)).unwrap();
    assert_eq!(map.arrival((0, 3)), Ok(Some(number("1000000000000001"))));
    assert!(matches!(map.rounding((fine, 0)), Some(Warning::Rounded { .. })));
}

#[test]
fn a_saved_map_knows_its_covers_and_names() {
    let obstacles = [Obstacle::wall((-9, 2), (9, 3)).with_id(""), Obstacle::wall((50, 0), (50, 1))];
    let planner = Planner::builder().cover(1).build(scene(obstacles)).unwrap();
    let map = reopened(&ArrivalMap::builder().meta("floor 2").build(&planner, (0, 0)).unwrap());
    assert_eq!([(0, 9), (0, -9)].map(|goal| map.rests_on_cover(goal).unwrap()), [true, false]);
    assert_eq!(map.pieces().unwrap(), planner.pieces().collect::<Vec<_>>());
    assert_eq!([0, 1].map(|index| map.name(index).unwrap().id().map(str::len)), [Some(0), None]);
    assert_eq!(map.meta(), "floor 2");
}

#[test]
fn a_bad_start_and_a_spent_budget_are_errors() {
    let planner = planner([Obstacle::rect((-1, -1), (1, 1))]);
    assert!(matches!(ArrivalMap::build(&planner, (0, 0)), Err(Error::Query(QueryError::StartInside { .. }))));
    let budget = Budget::unlimited();
    let cancel = |_| budget.cancel();
    let built = ArrivalMap::builder().progress(&cancel).build(&planner.with_budget(budget.clone()), (5, 5));
    assert_eq!(built.unwrap_err(), Stopped::Cancelled.into());
}

#[test]
fn one_path_with_its_waits_reads_little_of_the_file() {
    let shelves = (0..6000).map(|at| Obstacle::wall((at % 80 * 3, 3 + at / 80), (at % 80 * 3 + 2, 3 + at / 80)));
    let planner = planner(shelves.chain([Obstacle::wall((-900, 2), (900, 2)).with_id("door").during(0, 7)]));
    let map = reopened(&ArrivalMap::build(&planner, (0, 0)).unwrap());
    let path = map.path((1, 5.5)).unwrap().unwrap();
    assert_eq!(path.waits()[0].obstacle.as_ref().and_then(|door| door.id()), Some("door"));
    let count = |wanted| map.stats().counts().find(|&(name, _)| name == wanted).unwrap().1;
    assert!(count("bytes read") < count("bytes") / 4, "{:?}", map.stats());
}

#[test]
fn a_forged_file_whose_paths_are_illegal_causes_no_panic() {
    let walls = [Obstacle::wall((-6, 1), (2, 1)), Obstacle::wall((-9, 4), (9, 4)).during(2, 9)];
    let planner = Planner::builder().solver(Solver::Zone).build(scene(walls)).unwrap();
    let honest = ArrivalMap::build(&planner, (0, 0)).unwrap().as_bytes().unwrap().to_vec();
    let mut illegal = 0;
    for at in (0..honest.len() - 8).step_by(8) {
        let mut bytes = honest.clone();
        // Moves a coordinate or a time by about four units.
        bytes[at + 4] ^= 1;
        tobs_map::reseal(&mut bytes);
        if let Ok(Some(path)) = ArrivalMap::from_bytes(&bytes).and_then(|map| map.path((0, 8))) {
            illegal += usize::from(planner.check(path.waypoints()) != Ok(None));
        }
    }
    assert!(illegal > 0, "no forgery reached a path");
}

/// Opens a file that was written once and must never be written again, and holds it against a search of its own scene.
fn released(name: &str) -> ArrivalMap {
    let map = ArrivalMap::open(format!("{}/tests/library/maps/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let obstacle = |piece: Piece| Obstacle::rect(piece.rect.min(), piece.rect.max()).with_windows(piece.windows);
    let scene = scene(map.pieces().unwrap().into_iter().map(obstacle)).with_speed(map.speed());
    let scene = scene.with_robot(map.robot().unwrap_or_default());
    let planner = Planner::new(map.bounds().into_iter().fold(scene, Scene::with_bounds)).unwrap();
    let (extent, mut rng) = (map.extent(), Rng::new(1));
    for _ in 0..200 {
        let mut part = |side: Number| side * rng.range(0, 1000).into() / 1000.into();
        let goal = Point::new(extent.min().x + part(extent.size().width), extent.min().y + part(extent.size().height));
        assert_agrees(&map, &planner, goal);
    }
    let polygons = |map: &ArrivalMap| {
        let faces = map.faces(extent, &Budget::unlimited()).unwrap().into_iter();
        faces.filter(|face| face.rings()[0].len() > 2).map(|face| (face.rings().to_vec(), face.heading())).collect()
    };
    let rebuilt = ArrivalMap::builder().departing(map.depart()).build(&planner, map.start()).unwrap();
    let [kept, rebuilt]: [HashSet<_>; 2] = [&map, &rebuilt].map(polygons);
    assert!(!kept.is_empty() && kept == rebuilt);
    map
}

#[test]
fn a_version_1_file_of_the_zone_search_is_still_read() {
    let map = released("warehouse-1.tobsmap");
    let path = map.path((18, 14)).unwrap().unwrap();
    assert_eq!((map.solver(), path.arrival()), (Solver::Zone, number("15.4")));
    assert_eq!(path.waits()[0].obstacle.as_ref().and_then(|door| door.id()), Some("north door"));
}

#[test]
fn a_version_1_file_of_the_wavefront_is_still_read() {
    let (map, slits) = (released("comb-1.tobsmap"), 12);
    let arrival = map.path((4 * slits, slits + 5)).unwrap().map(|path| path.arrival());
    assert_eq!((map.solver(), arrival), (Solver::Wave, Some((16 * slits * slits + 5 * slits + 4).into())));
}

#[test]
fn a_version_2_file_with_a_repeat_and_a_track_is_still_read() {
    let map = released("shift-2.tobsmap");
    let path = map.path((0, 4)).unwrap().unwrap();
    assert_eq!(path.waits()[0].obstacle.as_ref().and_then(|door| door.id()), Some("door"));
    assert_eq!(path.arrival(), 109.into());
    assert_eq!(map.pieces_during((200, 210), 10).unwrap().unwrap()[0].windows, [(200, 207).into()]);
}

#[test]
fn a_version_3_file_of_the_wavefront_among_solids_is_still_read() {
    let map = released("paper-3.tobsmap");
    assert_eq!((map.solver(), map.arrival((27, 27)).unwrap()), (Solver::Wave, Some(55.into())));
}

#[test]
fn forged_repeats_and_tracks_cause_no_panic() {
    let honest = include_bytes!("maps/shift-2.tobsmap");
    let word = |at: usize| u64::from_le_bytes(honest[at..at + 8].try_into().unwrap()) as usize;
    let (start, length) = (word(136 + 12 * 16), word(136 + 12 * 16 + 8));
    let mut refused = 0;
    for (at, change) in (start..start + length).flat_map(|at| [(at, 1), (at, 0x80)]) {
        let mut bytes = honest.to_vec();
        bytes[at] ^= change;
        tobs_map::reseal(&mut bytes);
        let used = ArrivalMap::from_bytes(&bytes).and_then(|map| {
            map.pieces_during((100, 110), 1000)?;
            map.path((8, 7))
        });
        refused += usize::from(used.is_err());
    }
    assert!(0 < refused && refused < 2 * length);
}
