//! The path checker, against the referee.

use tobs::{Error, Number, Obstacle, Planner, Query, QueryError, Rect, ViolationKind, Waypoint};
use tobs_geom::{self as geom, Heading};
use tobs_testkit::referee::{self, Fault};
use tobs_testkit::{Case, Rng, cases, small};

use crate::properties::random_case;
use crate::support::{OPEN, Spelling, fastest, planner, scene};

/// A random walk from the start of `case`, and the leg on which the referee stops it.
fn walk(rng: &mut Rng, case: &Case) -> (Vec<Waypoint>, Option<usize>) {
    let mut walk = vec![geom::Waypoint::new(case.query.start, case.query.depart)];
    for _ in 0..rng.range(1, 8) {
        let (last, duration) = (walk[walk.len() - 1], rng.range(1, 5));
        let at = if rng.one_in(4) { last.at } else { last.at.moved(rng.pick(&Heading::ALL), duration) };
        walk.push(geom::Waypoint::new(at, last.time + duration));
    }
    let query = geom::Query::new(case.query.start, walk[walk.len() - 1].at).departing(case.query.depart);
    let leg = referee::judge(&case.scene, &query, &walk).err().map(|fault| match fault {
        Fault::Collides(leg) => leg,
        other => panic!("{other:?}"),
    });
    (walk.into_iter().map(|waypoint| Spelling::plain().waypoint(waypoint)).collect(), leg)
}

/// To a robot faster than 1, the same walks are slow, and cross lines between two ticks of time.
#[test]
fn random_walks_end_on_the_referees_leg_at_any_top_speed() {
    let mut illegal = 0;
    for seed in 0..cases(1500) {
        let rng = &mut Rng::new(seed);
        let case = small::any(rng);
        let planner = Planner::new(Spelling::plain().scene(&case).with_speed(rng.pick(&[1.0, 1.0, 1.3, 7.0]))).unwrap();
        for _ in 0..10 {
            let (walk, leg) = walk(rng, &case);
            assert_eq!(planner.check(&walk).unwrap().map(|violation| violation.leg), leg, "{case}\n{walk:?}");
            illegal += u64::from(leg.is_some());
        }
    }
    assert!((cases(1500)..9 * cases(1500)).contains(&illegal), "the walks must test both verdicts: {illegal}");
}

#[test]
fn the_obstacle_that_is_named_is_at_that_place_at_that_time() {
    for seed in 0..cases(1000) {
        let rng = &mut Rng::new(seed);
        let case = small::any(rng);
        let planner = Planner::new(Spelling::plain().scene(&case)).unwrap();
        let (walk, _) = walk(rng, &case);
        let Some(violation) = planner.check(&walk).unwrap() else { continue };
        let whole = |value: Number| value.to_i64().unwrap();
        let at = geom::Point::new(whole(violation.at.x), whole(violation.at.y));
        match violation.kind {
            ViolationKind::Collision(name) => {
                let block = case.scene.block(geom::BlockId(name.index() as u32));
                assert!(block.rect.grown(case.scene.half_size()).contains(at), "{case}\n{walk:?}");
                assert!(block.windows.iter().any(|window| window.contains(whole(violation.time))), "{case}\n{walk:?}");
            }
            kind => {
                let inner = case.scene.centre_bounds().unwrap().grown(geom::Point::new(-1, -1));
                assert!(kind == ViolationKind::OutOfBounds && !inner.contains(at), "{case}\n{walk:?}");
            }
        }
    }
}

#[test]
fn paths_whose_times_were_rounded_for_output_pass() {
    for seed in 0..cases(600) {
        let rng = &mut Rng::new(seed);
        let case = random_case(rng);
        let speed = rng.pick(&[0.003, 3.0, 7.0, 999.0, 1001.0, 7000.0, 123_456.7]).into();
        let spelling = Spelling { speed, ..Spelling::random(rng) };
        let spelling = Spelling { unit: spelling.unit.max(Number::ONE), ..spelling };
        let (planner, query) = (Planner::new(spelling.scene(&case)).unwrap(), spelling.query(&case));
        // Rounding the schedule can shut a window on the start.
        if let Ok(Some(path)) = planner.fastest(query).map(|answer| answer.into_path()) {
            assert_eq!(planner.check(path.waypoints()).unwrap(), None, "{case}\n{spelling:?}\n{path:?}");
        }
    }
}

fn verdict(planner: &Planner, path: &[(f64, f64, f64)]) -> String {
    let path: Vec<Waypoint> = path.iter().map(|&waypoint| waypoint.into()).collect();
    planner.check(&path).unwrap().map_or("legal".to_owned(), |violation| violation.to_string())
}

#[test]
fn a_slow_leg_is_judged_between_ticks() {
    // The robot is at y = 1 at time 10/3.
    let leg = [(0.0, 0.0, 0.0), (0.0, 3.0, 10.0)];
    let door = |appear, disappear| planner([Obstacle::wall((-9, 1), (9, 1)).during(appear, disappear)]);
    assert_eq!(verdict(&door(0.0, 3.333_333_333), &leg), "legal");
    assert_eq!(verdict(&door(3.333_333_334, OPEN), &leg), "legal");
    assert_eq!(
        verdict(&door(3.333_333_333, 3.333_333_334), &leg),
        "leg 1 collides with obstacle 1 at (0, 1) at time 3.333333333"
    );
}

#[test]
fn rounding_at_high_speed_excuses_no_real_collision() {
    let door = Obstacle::wall((-9, 7000), (9, 7000)).during(1, 2);
    let planner = Planner::new(scene([door]).with_speed(7000)).unwrap();
    assert!(verdict(&planner, &[(0.0, 0.0, 0.0), (0.0, 14000.0, 2.0)]).contains("collides"));
    let leaving_at = |time| [(0.0, 0.0, 0.0), (0.0, 7000.0, 1.0), (0.0, 7000.0, time), (0.0, 14000.0, 3.0)];
    assert_eq!(verdict(&planner, &leaving_at(2.0)), "legal");
    assert!(verdict(&planner, &leaving_at(1.999_999_999_999)).contains("collides"));
}

#[test]
fn a_wait_for_one_side_of_a_seam_passes_at_high_speed() {
    let seam = [Obstacle::wall((1, -9), (1, 0)), Obstacle::rect((1, 0), (2, 9)).during(0, 1)];
    let planner = Planner::new(scene(seam).with_speed(123_456).with_bounds(Rect::new((0, -9), (9, 9)))).unwrap();
    assert!(fastest(&planner, Query::new((0, 0), (9, 0))).is_some());
}

#[test]
fn each_kind_of_bad_leg_is_named() {
    let planner = Planner::new(scene([]).with_bounds(Rect::new((0, 0), (9, 9))).with_robot((2, 2))).unwrap();
    let second = |to| verdict(&planner, &[(1.0, 1.0, 0.0), (2.0, 1.0, 1.0), to]);
    assert_eq!(second((3.0, 2.0, 9.0)), "leg 2 is not parallel to an axis; it leaves (2, 1) at time 1");
    assert_eq!(second((4.0, 1.0, 2.999)), "leg 2 is faster than the robot's speed; it leaves (2, 1) at time 1");
    assert_eq!(second((2.0, 1.0, 1.0)), "leg 2 does not end later than it begins; it leaves (2, 1) at time 1");
    assert_eq!(second((2.0, 1.0, -1e20)), "leg 2 does not end later than it begins; it leaves (2, 1) at time 1");
    assert_eq!(second((12.0, 1.0, 21.0)), "leg 2 leaves the bounds at (8, 1) at time 13");
    assert_eq!(verdict(&planner, &[(0.5, 1.0, 0.0)]), "leg 1 leaves the bounds at (0.5, 1) at time 0");
    assert_eq!(planner.check(&[]), Err(Error::Query(QueryError::EmptyPath)));
}

#[test]
fn a_path_of_many_turns_among_many_walls_is_found_tidied_and_checked() {
    let count = 20_000;
    let baffles =
        (1..=count).map(|x| if x % 2 == 0 { Obstacle::wall((x, 0), (x, 2)) } else { Obstacle::wall((x, 1), (x, 3)) });
    let planner = Planner::new(scene(baffles).with_bounds(Rect::new((0, 0), (count + 1, 3)))).unwrap();
    let path = fastest(&planner, Query::new((0, 1), (count + 1, 2))).unwrap();
    assert_eq!(path.arrival(), (2 * count).into());
    assert!(path.waypoints().len() > count as usize);
}
