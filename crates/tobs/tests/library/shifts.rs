//! Schedules that are far longer than the trip: the answers, and the work that they take.

use proptest::prelude::*;
use tobs::{ArrivalMap, Budget, Cause, Number, Obstacle, Planner, Query, Rect, Scene, Solver, Waypoint};
use tobs_geom::{self as geom, Tick};
use tobs_testkit::{Case, referee, reference};

use crate::generated::{
    Repeat, SIZE, Setting, Thing, config, cycling, judge, moving, one_off, permanent, plain_query, point, query,
    setting,
};
use crate::support::{BILLION, OPEN, Spelling, arrival, billionths, fastest, number, planner, scene};

/// Long enough for a search that floods it to make many thousands of labels.
const HORIZON: Tick = 1500;

pub(crate) fn things() -> impl Strategy<Value = Vec<Thing>> {
    let many = |thing, count| prop::collection::vec(thing, count);
    let busy = prop_oneof![4 => cycling(HORIZON), 1 => moving(HORIZON)].boxed();
    (many(permanent().boxed(), 0..3), many(one_off(HORIZON).boxed(), 1..5), many(busy, 2..7))
        .prop_map(|(a, b, c)| [a, b, c].concat())
}

pub(crate) fn plain(setting: Setting, things: &[Thing]) -> Planner {
    setting.planner(Planner::builder(), Spelling::plain(), things.iter().map(|thing| thing.obstacle(Spelling::plain())))
}

/// Holds a saved map against the brute-force search at every lattice point, and a few of its paths against the referee.
fn judge_map(planner: &Planner, scene: &geom::Scene, query: geom::Query) -> Result<(), TestCaseError> {
    let built = ArrivalMap::builder().departing(query.depart).build(planner, plain_query(query).start).unwrap();
    let map = ArrivalMap::from_bytes(built.as_bytes().unwrap()).unwrap();
    let arrivals = reference::Arrivals::new(scene, query.start, query.depart);
    let far = [geom::Point::new(500, -300), geom::Point::new(-70, 3)].map(|at| (at, arrivals.at(at)));
    let within = |(at, _): &(geom::Point, _)| scene.centre_bounds().is_none_or(|bounds| bounds.contains(*at));
    let mut latest = (None, query.goal);
    for (at, time) in arrivals.iter().chain(far).filter(within) {
        prop_assert_eq!(map.arrival((at.x, at.y)).unwrap(), time.map(Number::from), "at {:?}", at);
        latest = latest.max((time, at));
    }
    for goal in [query.goal, latest.1] {
        if let Some(path) = map.path((goal.x, goal.y)).unwrap() {
            let case =
                Case { scene: scene.clone(), query: geom::Query::new(query.start, goal).departing(query.depart) };
            let scaled = case.scaled(BILLION);
            prop_assert_eq!(referee::judge(&scaled.scene, &scaled.query, &billionths(&path)), Ok(()), "{:?}", path);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn long_waits_and_dead_ends_agree_with_the_brute_force_search(setting in setting(), things in things(), query in query(60)) {
        let (planner, case) = (plain(setting, &things), Case { scene: setting.unfolded(&things), query });
        if judge(&planner, &case)?.is_none() && !referee::starts_blocked(&case.scene, &query) {
            let (query, arrivals) = (plain_query(query), reference::Arrivals::new(&case.scene, query.start, query.depart));
            let nearest = planner.explain(query).unwrap().unwrap().nearest;
            let there = Query::new(query.start, nearest.at).departing(case.query.depart);
            prop_assert!(arrival(&planner, there).is_some_and(|time| time <= nearest.time));
            let best = arrivals.iter().filter(|(_, time)| time.is_some()).map(|(at, _)| at.distance(case.query.goal)).min();
            prop_assert!((nearest.at.x - query.goal.x).abs() + (nearest.at.y - query.goal.y).abs() <= best.unwrap().into());
        }
    }

    #[test]
    fn a_map_of_a_long_schedule_agrees_with_the_brute_force_search(setting in setting(), things in things(), query in query(60)) {
        let scene = setting.unfolded(&things);
        if !referee::starts_blocked(&scene, &query) {
            judge_map(&plain(setting, &things), &scene, query)?;
        }
    }

    #[test]
    fn the_wavefront_unfolds_repeats_as_far_as_it_needs(
        rows in prop::collection::vec((0..SIZE, 1..40_i64, 0..20_i64, 1..30_i64, 2..32_i64), 1..=SIZE as usize),
        (start, goal, depart) in (point(), point(), 0..200_i64),
    ) {
        let row = |(y, (x, reach, appear, length, every)): (Tick, (Tick, Tick, Tick, Tick, Tick))| Thing::Still {
            rect: geom::Rect::new(geom::Point::new(x - reach, y), geom::Point::new(x + reach, y)),
            windows: vec![geom::Window::new(appear, appear + length)],
            repeat: Some(Repeat { every, until: 300 }),
        };
        let (things, setting) = (Vec::from_iter((0..).zip(rows).map(row)), Setting { has_size: false, has_bounds: false });
        let obstacles = things.iter().map(|thing| thing.obstacle(Spelling::plain()));
        let planner = setting.planner(Planner::builder().solver(Solver::Wave), Spelling::plain(), obstacles);
        let case = Case { scene: setting.unfolded(&things), query: geom::Query::new(start, goal).departing(depart) };
        judge(&planner, &case)?;
        prop_assert_eq!(planner.summary(plain_query(case.query)).unwrap().solver(), Solver::Wave);
        judge_map(&planner, &case.scene, case.query)?;
    }

    #[test]
    fn repeats_mean_the_same_in_the_users_units(
        setting in setting(),
        things in prop::collection::vec(cycling(300), 1..8),
        query in query(200),
        seed in any::<u64>(),
    ) {
        let (spelling, case) = (Spelling::random(&mut tobs_testkit::Rng::new(seed)), Case { scene: setting.unfolded(&things), query });
        if !referee::starts_blocked(&case.scene, &query) {
            let planner = setting.planner(Planner::builder(), spelling, things.iter().map(|thing| thing.obstacle(spelling)));
            let wanted = reference::arrival(&case.scene, &query).map(|time| spelling.time(time));
            prop_assert_eq!(arrival(&planner, spelling.query(&case)), wanted);
        }
    }
}

pub(crate) const DAY: i64 = 86_400;

/// A hall of 100 by 20 with racks, and 27 doors between them that cycle until `until`.
pub(crate) fn hall(until: i64, more: impl IntoIterator<Item = Obstacle>) -> Planner {
    let places = || (1..10).flat_map(|column| (0..3).map(move |row| (10 * column, 7 * row)));
    let racks = places().map(|(x, y)| Obstacle::rect((x, y + 2), (x + 1, y + 7)));
    let doors =
        places().map(|(x, y)| Obstacle::rect((x, y), (x + 1, y + 2)).during(y, y + 9).repeating(17 + x % 7 + y, until));
    Planner::new(scene(racks.chain(doors).chain(more)).with_bounds(Rect::new((0, 0), (100, 20)))).unwrap()
}

fn through_the_hall() -> Query {
    Query::new((2, 10), (95, 10))
}

pub(crate) fn fence() -> Obstacle {
    Obstacle::rect((45, 0), (46, 20)).with_id("fence")
}

fn labels(planner: &Planner, query: Query) -> u64 {
    planner.summary(query).unwrap().stats().counts().find(|(name, _)| *name == "labels").unwrap().1
}

/// A flood of one hour of the hall makes more labels than this.
pub(crate) const FEW_LABELS: u64 = 20_000;

#[test]
fn a_trip_costs_the_same_in_an_hour_and_in_years() {
    let query = through_the_hall().departing(1800);
    let [hour, years] = [3600, 1000 * DAY].map(|until| hall(until, []));
    assert_eq!(arrival(&hour, query), arrival(&years, query));
    assert!(labels(&years, query) <= 2 * labels(&hour, query));
    assert!(labels(&years, query.departing(900 * DAY)) < FEW_LABELS / 10);
}

#[test]
fn a_gate_that_opens_at_noon_does_not_flood_the_morning() {
    let gates = [
        fence().during(0, DAY / 2),
        fence().during(0, DAY / 2).repeating(DAY, 1000 * DAY),
        Obstacle::track([(45.5, 10, 0), (45.5, 10, DAY / 4), (45.5, 10, DAY / 2)], (1, 20)),
    ];
    // The doors have long forgotten the morning, so a robot that leaves ten minutes before noon does as well.
    let wanted = arrival(&hall(DAY, [gates[0].clone()]), through_the_hall().departing(DAY / 2 - 600));
    for gate in gates {
        let planner = hall(1000 * DAY, [gate]);
        assert_eq!(arrival(&planner, through_the_hall()), wanted);
        assert!(labels(&planner, through_the_hall()) < FEW_LABELS);
        let map =
            ArrivalMap::build(&planner.with_budget(Budget::unlimited().with_memory_limit(20 << 20)), (2, 10)).unwrap();
        let path = map.path((95, 10)).unwrap().unwrap();
        assert_eq!((Some(path.arrival()), planner.check(path.waypoints())), (wanted, Ok(None)));
    }
}

#[test]
fn a_gate_that_the_doors_make_the_robot_miss_does_not_either() {
    // With no doors the robot would pass it at 50.
    let planner =
        hall(DAY, [fence().during(56, DAY / 2), Obstacle::wall((30, 0), (30, 20)).during(0, 49).repeating(50, DAY)]);
    assert!(arrival(&planner, through_the_hall()).is_some_and(|time| time > (DAY / 2).into()));
    assert!(labels(&planner, through_the_hall()) < 2 * FEW_LABELS);
}

#[test]
fn a_goal_with_no_way_to_it_is_told_at_once() {
    for (fence, cause) in [(fence(), Cause::SealedOff), (fence().during(10, OPEN), Cause::ShutsTooSoon)] {
        let planner = hall(1000 * DAY, [fence]).with_budget(Budget::unlimited().with_memory_limit(20 << 20));
        let why = planner.explain(through_the_hall()).unwrap().unwrap();
        assert_eq!((&why.cause, why.nearest.at), (&cause, (45, 10).into()));
        assert_eq!(planner.evident_cause(through_the_hall()), Ok((cause == Cause::SealedOff).then_some(cause)));
        assert!(labels(&planner, through_the_hall()) < FEW_LABELS);
    }
}

#[test]
fn staying_waits_for_the_last_copy_without_meeting_the_others() {
    let sweeper = Obstacle::rect((94, 9), (96, 11)).during(0, 1).repeating(60, 1000 * DAY);
    let planner = hall(1000 * DAY, [sweeper]).with_budget(Budget::unlimited().with_memory_limit(20 << 20));
    let query = through_the_hall().staying(true);
    assert_eq!(arrival(&planner, query), Some((1000 * DAY - 60 + 2).into()));
    assert!(labels(&planner, query) < FEW_LABELS);
}

#[test]
fn doors_beside_a_goal_that_opens_late_do_not_hold_the_search() {
    let (dock, query) = (Obstacle::rect((91, 0), (100, 20)).during(0, 900 * DAY), through_the_hall());
    let planner = hall(1000 * DAY, [dock]).with_budget(Budget::unlimited().with_memory_limit(20 << 20));
    assert_eq!(arrival(&planner, query), arrival(&planner, query.departing(900 * DAY - 600)));
    assert!(labels(&planner, query) < FEW_LABELS);
}

#[test]
fn a_robot_rests_beside_a_door_that_cycles_a_trillion_times() {
    let door = Obstacle::wall((-9, 4), (9, 4)).during(0, 0.000_01).repeating(0.000_1, 1e8);
    let (planner, query) = (planner([door]), Query::new((0, 3.999), (0, 4)).staying(true));
    assert_eq!(arrival(&planner, query), Some(number("0.001")));
    let rest_then_cross =
        |time: &str| [(0, 3, 0).into(), (0, 4, 1).into(), Waypoint::new((0, 4), number(time)), (0, 5, 9e7).into()];
    assert_eq!(planner.check(&rest_then_cross("50000000.000005")), Ok(None));
    let pressed = planner.with_obstacle(Obstacle::rect((-1, 3), (1, 5)).during(4e7, 4e7)).unwrap();
    assert_eq!(pressed.check(&rest_then_cross("50000000")).unwrap().map(|violation| violation.time), Some(4e7.into()));
}

#[test]
fn copies_that_leave_no_gap_are_one_long_window() {
    let gate = || Obstacle::wall((-1, 2), (1, 2));
    let unbroken = [
        gate().during(0, 3).repeating(1e-12, 1e6 - 3.0),
        gate().during(0, 3).during(2, 5).repeating(5, 1e6),
        gate().during(-5e-7, 0).during(0, 5e-7).repeating(1e-6, 1e6),
    ];
    for gate in unbroken {
        let corridor = Scene::new().with_obstacles([gate]).with_bounds(Rect::new((-1, 0), (1, 4)));
        assert_eq!(arrival(&Planner::new(corridor).unwrap(), Query::new((0, 0), (0, 4))), Some(1_000_002.into()));
    }
}

#[test]
fn a_saved_map_holds_a_repeat_as_a_repeat() {
    let [hour, years] = [3600, 1000 * DAY].map(|until| ArrivalMap::build(&hall(until, []), (2, 10)).unwrap());
    assert!(years.as_bytes().unwrap().len() < 2 * hour.as_bytes().unwrap().len());
    assert_eq!(hour.pieces().unwrap(), hall(3600, []).pieces().collect::<Vec<_>>());
    let door = years.pieces().unwrap().pop().unwrap();
    assert_eq!((door.windows.len(), door.repeat.map(|repeat| repeat.until)), (1, Some((1000 * DAY).into())));
    let late = (900 * DAY, 900 * DAY + 100);
    assert_eq!(years.pieces_during(late, 1000), hall(1000 * DAY, []).pieces_during(late, 1000));
    assert_eq!(years.pieces_during(late, 10), Ok(None));
}

#[test]
fn a_map_of_the_open_plane_ends_long_before_its_repeats_do() {
    let map = |until: i64| {
        let gate =
            |at: i64| Obstacle::rect((4 * at + 2, -3), (4 * at + 3, 3 + at)).during(at, at + 4).repeating(10, until);
        let frugal = Budget::unlimited().with_memory_limit(20 << 20);
        ArrivalMap::build(&Planner::builder().budget(frugal).build(scene((0..8).map(gate))).unwrap(), (0, 0)).unwrap()
    };
    let [short, long] = [200, 10 * DAY].map(map);
    for goal in (-5..40).flat_map(|x| [(x, 0), (x, 7), (x, 500)]) {
        assert_eq!(long.arrival(goal), short.arrival(goal), "{goal:?}");
    }
}

#[test]
fn a_long_track_is_covered_only_where_the_robot_meets_it() {
    let laps = |laps: i64| (0..=2 * laps).map(|turn| (50, 20 * (turn % 2), 20 * turn));
    let planner = |count| {
        let scene = scene([Obstacle::track(laps(count), (2, 10))]).with_bounds(Rect::new((0, 0), (100, 20)));
        let frugal = Budget::unlimited().with_memory_limit(20 << 20);
        Planner::builder().cover(0.1).budget(frugal).build(scene).unwrap()
    };
    let query = Query::new((40, 10), (60, 10)).departing(1000);
    let [short, long] = [30, 30_000].map(|count| fastest(&planner(count), query).unwrap().arrival());
    assert_eq!(short, long);
    assert!(ArrivalMap::build(&planner(30_000), (40, 10)).is_ok());
}
