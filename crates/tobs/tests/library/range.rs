//! The edges of the number range. Tests run with overflow checks on.

use tobs::{Error, Number, Obstacle, Planner, Query, QueryError, Rect, SceneError, Solver, Warning};
use tobs_testkit::{Rng, cases};

use crate::support::{OPEN, arrival, fastest, number, planner, scene};

fn across() -> Query {
    Query::new((0, 0), (0, 4))
}

fn gate() -> Obstacle {
    Obstacle::wall((-20, 2), (20, 2))
}

fn narrow(obstacle: Obstacle) -> Planner {
    Planner::new(scene([obstacle]).with_bounds(Rect::new((-1, 0), (1, 4)))).unwrap()
}

#[test]
fn map_coordinates_and_unix_times_keep_nine_places() {
    let (x, y) = (number("7387000.000000001"), number("-5816987.7"));
    let at = |east: i32, north: i32| (x + east.into(), y + north.into());
    let planner = planner([Obstacle::wall(at(-20, 2), at(20, 2)).during(0, number("1797811207.000000003"))]);
    let path = fastest(&planner, Query::new(at(0, 0), at(0, 4)).departing(1_797_811_200)).unwrap();
    assert_eq!((path.arrival(), path.waits()[0].at.x), (number("1797811209.000000003"), x));
    assert_eq!(planner.warnings(), []);
}

#[test]
fn further_digits_are_rounded_without_a_warning() {
    let planner = planner([]);
    assert_eq!(
        arrival(&planner, Query::new((0.300_000_000_000_000_04, 0), (1.000_000_000_4, 1e-17))),
        Some(0.7.into())
    );
    assert_eq!(planner.warnings(), []);
}

#[test]
fn a_time_that_does_not_end_is_rounded_at_twelve_places() {
    let planner = Planner::new(scene([]).with_speed(3)).unwrap();
    assert_eq!(arrival(&planner, Query::new((0, 0), (2, 0))), Some(number("0.666666666667")));
}

#[test]
fn far_times_and_far_bounds_cost_no_digits_while_they_do_not_matter() {
    let walls = [gate().during(-1e20, 2_147_483_647), Obstacle::wall((-99, 3), (99, 3)).during(1e15, OPEN)];
    let planner = Planner::new(scene(walls).with_bounds(Rect::new((-1e15, -1e15), (1e23, 1e15)))).unwrap();
    assert_eq!(arrival(&planner, Query::new((1e-9, 0), (0, 4)).staying(true)), Some(number("43.999999999")));
    assert_eq!(planner.warnings(), []);
}

#[test]
fn far_times_are_honoured_once_they_matter() {
    assert_eq!(arrival(&narrow(gate().during(0, 2_147_483_647)), across()), Some(2_147_483_649_i64.into()));
    assert_eq!(arrival(&narrow(gate().during(0, 1e15)), across()), Some(number("1000000000000002")));
    assert_eq!(narrow(gate().during(0, 1e20)).fastest(across()).unwrap_err(), QueryError::OutOfRange.into());

    let lid = |disappear: f64| planner([Obstacle::rect((-1, 3), (1, 5)).during(1e12, disappear)]);
    assert_eq!(arrival(&lid(2e12), across().staying(true)), Some(number("2000000000001")));
    assert_eq!(arrival(&lid(OPEN), across().staying(true)), None);
    assert!(lid(2e12).check(&[(0, 4, 0).into(), (0, 4, 1e13).into()]).unwrap().is_some());
}

#[test]
fn a_wide_scene_gets_a_coarser_tick_and_a_warning_only_if_that_moves_a_value() {
    let wide = |y: f64| planner([Obstacle::wall((-1e12, y), (1e12, y)).during(0, 7)]);
    assert_eq!((arrival(&wide(2.5), across()), wide(2.5).warnings()), (Some(8.5.into()), vec![]));
    assert_eq!(wide(2.500_01).warnings(), [Warning::Rounded { tick: 0.0001.into() }]);

    let too_wide = Planner::new(scene([Obstacle::wall((-1e17, 0), (1e17, 0))]));
    assert!(matches!(too_wide, Err(Error::Scene(SceneError::OutOfRange(_)))));
}

#[test]
fn obstacles_count_only_as_far_as_the_bounds() {
    let planner = narrow(Obstacle::wall((-1e22, 2), (1e22, 2)).during(0, 7.000_000_001));
    assert_eq!((arrival(&planner, across()), planner.warnings()), (Some(9.000_000_001.into()), vec![]));
}

#[test]
fn a_query_far_outside_the_scene_is_answered_or_out_of_range() {
    let planner = planner([gate().during(0, 7)]);
    assert_eq!(arrival(&planner, Query::new((0, 0), (0, 1e15))), Some(number("1000000000000005")));
    assert_eq!(planner.warnings(), []);
    assert_eq!(arrival(&planner, Query::new((0.01, 0), (0, 1e15))), Some(number("1000000000000005")));
    assert_eq!(planner.warnings(), [Warning::Rounded { tick: 0.1.into() }]);
    assert_eq!(planner.fastest(Query::new((0, 0), (0, 1e17))).unwrap_err(), QueryError::OutOfRange.into());
}

#[test]
fn halves_of_robots_and_cells_stay_exact() {
    let jambs = [Obstacle::wall((-9, 2), (0, 2)), Obstacle::wall((3e-9, 2), (9, 2))];
    let snug = Planner::new(scene(jambs).with_robot((3e-9, 3e-9))).unwrap();
    assert_eq!(arrival(&snug, across()), Some(number("4.000000003")));

    let vast = planner([Obstacle::cells((-1e16, 2), (0, 2)), Obstacle::cells((1e16, 0), (1e16, 0))]);
    assert_eq!((arrival(&vast, across()), vast.warnings()), (Some(5.into()), vec![]));
}

#[test]
fn extreme_values_give_a_legal_path_or_an_error_but_no_overflow() {
    let sizes = [
        "0",
        "1e-12",
        "1e-9",
        "0.5",
        "1",
        "3",
        "36028797",
        "288230376",
        "1e12",
        "1.8e16",
        "3.6e16",
        "2.8e17",
        "9.9e23",
    ];
    let mut answered = 0;
    for seed in 0..cases(4000) {
        let rng = &mut Rng::new(seed);
        let most = rng.range(6, 13) as usize;
        let mut size = || number(rng.pick(&sizes[..most]));
        let [speed, width, cover] = [size(), size(), size()];
        let [a, b, c, d, e, f, g, h, i, j] = [(); 10].map(|()| size()).map(|size| size * rng.pick(&[-1, 1]).into());
        let obstacle = match rng.range(0, 3) {
            0 => Obstacle::track([(a, b, e.min(f)), (c, d, e.max(f))], (cover, cover)),
            1 => Obstacle::wall((a, b), (c, d)).with_risk([(e.min(f), g), (e.max(f), h)]),
            2 => Obstacle::wall((a, b), (a, d)).during(e.min(f), e.max(f)),
            _ => Obstacle::cells((a, b), (c, d)).during(e.min(f), e.max(f)),
        };
        let mut scene = scene([obstacle]).with_speed(speed).with_robot((width, width));
        if rng.one_in(3) {
            scene = scene.with_bounds(Rect::new((-a.abs(), -i.abs()), (j.abs(), h.abs())));
        }
        let frugal = tobs::Budget::unlimited().with_memory_limit(50_000);
        let builder = Planner::builder().solver(rng.pick(&[Solver::Auto, Solver::Wave])).budget(frugal);
        let Ok(planner) = builder.cover(cover).max_risk(Number::ZERO).build(scene) else { continue };
        let query = Query::new((g, h), (i, j)).departing(c).staying(rng.one_in(2));
        match planner.fastest(query).map(|answer| answer.into_path()) {
            Ok(Some(path)) => answered += u64::from(planner.check(path.waypoints()).is_ok_and(|found| found.is_none())),
            Ok(None) => assert_ne!(planner.explain(query), Ok(None)),
            Err(_) => {}
        }
    }
    assert!(answered > cases(4000) / 20, "too few scenes were within range: {answered}");
}
