//! Bad scenes and queries, and the limits.

use tobs::{Error, Flaw, MAX_WINDOWS, Obstacle, Planner, Polygon, Query, Rect, Scene, SceneError, Source};

use crate::support::{OPEN, planner, scene};

fn flaw(obstacle: Obstacle) -> Flaw {
    match Planner::new(scene([Obstacle::wall((0, 0), (1, 0)), obstacle])) {
        Err(Error::Scene(SceneError::Obstacle { name, flaw })) if name.index() == 1 => flaw,
        other => panic!("{other:?}"),
    }
}

fn door() -> Obstacle {
    Obstacle::wall((0, 2), (5, 2))
}

#[test]
fn a_message_gives_the_obstacle_its_line_the_cause_and_the_remedy() {
    let door = door().with_id("Tür\n3").with_source(Source::new("doors.csv").at_line(4)).during(7.5, 0);
    assert_eq!(
        scene([door]).validate().unwrap_err().to_string(),
        r#"obstacle "Tür\n3" (doors.csv, line 4): the window [7.5, 0] would disappear before it appears; swap the two times"#
    );
}

#[test]
fn values_that_are_not_finite_are_refused_wherever_they_stand() {
    for bad in [f64::NAN, OPEN, -1e300] {
        let obstacles = [
            Obstacle::wall((bad, 0), (bad, 1)),
            Obstacle::rect((0, 0), (1, bad)),
            Obstacle::cells((bad, 0), (1, 1)),
            Obstacle::polygon(Polygon::new([(0.0, 0.0), (1.0, 0.0), (1.0, bad)])),
            Obstacle::track([(0, 0, bad)], (1, 1)),
            Obstacle::track([(0, 0, 0)], (bad, 1)),
            door().during(bad, bad),
            door().during(0, 1).repeating(2, bad),
            door().with_risk([(0, bad)]),
        ];
        obstacles.into_iter().for_each(|obstacle| assert_eq!(flaw(obstacle), Flaw::NotFinite));

        let scenes = [scene([]).with_speed(bad), scene([]).with_robot((1, bad)), scene([]).with_depart(bad)];
        let mut builds: Vec<_> = scenes.into_iter().map(Planner::new).collect();
        builds.push(Planner::new(scene([]).with_bounds(Rect::new((0, 0), (bad, 1)))));
        builds.extend(
            [Planner::builder().cover(bad), Planner::builder().max_risk(bad)].map(|builder| builder.build(scene([]))),
        );
        assert!(builds.iter().all(|build| matches!(build, Err(Error::Scene(SceneError::NotFinite(_))))));

        for query in [Query::new((bad, 0), (0, 0)), Query::new((0, 0), (1, 1)).departing(bad)] {
            assert!(matches!(planner([]).fastest(query), Err(Error::Query(_))));
        }
    }
}

#[test]
fn schedules_and_tracks_without_meaning_are_refused() {
    let cart = |points: &[(i32, i32, i32)], width| Obstacle::track(points.iter().copied(), (width, 1));
    assert_eq!(flaw(door().repeating(5, 30)), Flaw::NothingToRepeat);
    assert_eq!(flaw(door().during(-OPEN, 3).repeating(5, 30)), Flaw::NothingToRepeat);
    assert_eq!(flaw(door().during(0, 3).repeating(0, 30)), Flaw::Period(0.into()));
    assert_eq!(flaw(door().with_risk([(0, 0); 0])), Flaw::NoPoints("risk"));
    assert_eq!(flaw(door().with_risk([(5, 0), (4, 1)])), Flaw::TimeNotRising("risk", 4.into()));
    assert_eq!(flaw(cart(&[], 1)), Flaw::NoPoints("track"));
    assert_eq!(flaw(cart(&[(0, 0, 3), (5, 0, 3)], 1)), Flaw::TimeNotRising("track", 3.into()));
    assert_eq!(flaw(cart(&[(0, 0, 3)], 0)), Flaw::TrackSize((0, 1).into()));
    assert_eq!(flaw(cart(&[(0, 0, 3)], 1).during(0, 9)), Flaw::ScheduledTrack);
}

#[test]
fn slanted_shapes_need_a_cover_and_risks_a_bound() {
    assert!(matches!(flaw(Obstacle::wall((1, 1), (4, 5))), Flaw::Slanted(_)));
    assert!(matches!(flaw(Obstacle::polygon(Polygon::new([(0, 0), (4, 0), (4, 4)]))), Flaw::Slanted(_)));
    assert_eq!(flaw(door().with_risk([(0, 0.1)])), Flaw::NoMaxRisk);
}

#[test]
fn settings_without_meaning_are_refused() {
    let refusal = |scene: Scene| scene.validate().unwrap_err();
    assert_eq!(refusal(scene([]).with_speed(0)), SceneError::Speed(0.into()));
    assert_eq!(refusal(scene([]).with_robot((0, 1))), SceneError::Robot((0, 1).into()));
    assert_eq!(refusal(scene([]).with_robot((-1, -1))), SceneError::Robot((-1, -1).into()));
    let cramped = scene([]).with_robot((1, 80)).with_bounds(Rect::new((0, 0), (60, 40)));
    assert!(matches!(refusal(cramped), SceneError::RobotTooLarge { .. }));
    assert_eq!(Planner::builder().cover(0).build(scene([])).unwrap_err(), SceneError::Cover(0.into()).into());
}

#[test]
fn the_whole_robot_must_be_within_the_bounds_at_both_ends() {
    let planner = Planner::new(scene([]).with_robot((1, 1)).with_bounds(Rect::new((0, 0), (9, 9)))).unwrap();
    assert!(planner.fastest(Query::new((0.5, 0.5), (8.5, 8.500_000_000_1))).is_ok());
    assert_eq!(
        planner.fastest(Query::new((1, 1), (1e20, 1))).unwrap_err().to_string(),
        "the goal (100000000000000000000, 1) is outside the bounds; the robot's centre must lie within [0.5, 0.5, 8.5, 8.5]"
    );
    assert!(
        planner
            .fastest(Query::new((0.4, 1), (1, 1)))
            .unwrap_err()
            .to_string()
            .starts_with("the start (0.4, 1) is outside")
    );
}

#[test]
fn the_wavefront_names_what_is_in_its_way() {
    let refusal = |scene| Planner::builder().solver(tobs::Solver::Wave).build(scene).unwrap_err().to_string();
    let post = Obstacle::wall((5, 0), (5, 9)).with_id("post");
    assert_eq!(
        refusal(scene([door(), post])),
        r#"the wavefront does not cover this scene: obstacle 1 touches obstacle "post"; use the zone or the auto solver"#
    );
    let crates = [Obstacle::rect((0, 0), (1, 1)), Obstacle::rect((2, 0), (3, 1))];
    assert!(refusal(scene(crates).with_robot((1, 1))).contains("obstacle 1 touches obstacle 2 once both have grown"));
    let spiked = tobs::Polygon::new([(0, 0), (4, 0), (4, 2), (9, 2), (4, 2), (4, 4), (0, 4)]);
    assert!(refusal(scene([Obstacle::polygon(spiked)])).contains("obstacle 1 touches itself"));
    assert!(refusal(scene([Obstacle::track([(0, 0, 0), (5, 0, 5)], (1, 1))])).contains("obstacle 1 moves"));
}

#[test]
fn a_repeat_and_a_track_may_have_any_number_of_pieces() {
    let endless =
        [door().during(-9e23, 0).repeating(1e-12, 9e23), Obstacle::track([(0, 0, 0.0), (9, 0, 9e23)], (1, 1))];
    let frugal = Planner::builder().budget(tobs::Budget::unlimited().with_memory_limit(10_000)).cover(1e-7);
    let planner = frugal.build(scene(endless)).unwrap();
    assert_eq!(planner.pieces().take(3).count(), 3);
    assert!(planner.try_plain_scene().is_err());
}

#[test]
fn one_window_too_many_is_refused_before_any_is_made() {
    let stairs =
        |steps: usize| Obstacle::wall((0, 0), (steps, steps)).with_windows((0..10).map(|at| (2 * at, 2 * at + 1)));
    let frugal = || Planner::builder().budget(tobs::Budget::unlimited().with_memory_limit(1)).cover(1);
    for obstacles in [vec![stairs(MAX_WINDOWS / 10 + 1)], vec![stairs(MAX_WINDOWS / 10), door()]] {
        let last = obstacles.len() - 1;
        let error = frugal().build(scene(obstacles)).unwrap_err();
        assert!(
            matches!(error, Error::Scene(SceneError::Obstacle { name, flaw: Flaw::TooManyWindows }) if name.index() == last)
        );
    }
}
