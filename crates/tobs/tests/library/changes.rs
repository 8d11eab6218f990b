//! Obstacles that are added to and removed from a prepared planner.

use proptest::prelude::*;
use proptest::sample::Index;
use tobs::{Error, Flaw, NotCovered, Obstacle, Planner, Query, Rect, SceneError, Solver, Warning};
use tobs_geom as geom;
use tobs_testkit::Case;

use crate::generated::{Thing, config, cycling, judge, moving, one_off, permanent, plain_query, query, setting};
use crate::support::{Spelling, arrival, fastest, number, planner, scene};

#[derive(Clone, Debug)]
enum Step {
    Add(Thing),
    Remove(Index),
    Ask(geom::Query),
}

fn thing() -> impl Strategy<Value = Thing> {
    prop_oneof![3 => permanent(), 3 => one_off(60), 2 => cycling(400), 1 => moving(100)]
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![thing().prop_map(Step::Add), any::<Index>().prop_map(Step::Remove), query(40).prop_map(Step::Ask)]
}

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn random_changes_agree_with_the_brute_force_search_and_a_fresh_planner(
        setting in setting(),
        mut things in prop::collection::vec(thing(), 0..12),
        steps in prop::collection::vec(step(), 1..24),
        queries in prop::sample::select(&[1, usize::MAX][..]),
    ) {
        let obstacles = |things: &[Thing]| things.iter().map(|thing| thing.obstacle(Spelling::plain())).collect::<Vec<_>>();
        let fresh = |things: &[Thing]| setting.planner(Planner::builder().queries(queries), Spelling::plain(), obstacles(things).into_iter());
        let (mut planner, mut asked) = (fresh(&things), Vec::new());
        for step in steps {
            match step {
                Step::Add(thing) => {
                    planner = planner.with_obstacle(thing.obstacle(Spelling::plain())).unwrap();
                    things.push(thing);
                }
                Step::Remove(_) if things.is_empty() => {}
                Step::Remove(index) => {
                    planner = planner.without_obstacle(index.index(things.len())).unwrap();
                    things.remove(index.index(things.len()));
                }
                Step::Ask(query) => {
                    judge(&planner, &Case { scene: setting.unfolded(&things), query })?;
                    let (query, afresh) = (plain_query(query), fresh(&things));
                    let outcome = |planner: &Planner| {
                        let answer = planner.summary(query).map_err(|error| matches!(error, Error::Query(_)))?;
                        Ok::<_, bool>((answer.summary().map(|summary| summary.arrival), answer.rests_on_cover()))
                    };
                    prop_assert_eq!(outcome(&planner), outcome(&afresh));
                    prop_assert_eq!(planner.scene(), afresh.scene());
                    asked.push((planner.clone(), query, planner.fastest(query).map(|answer| answer.into_path())));
                }
            }
        }
        for (earlier, query, path) in asked {
            prop_assert_eq!(earlier.fastest(query).map(|answer| answer.into_path()), path);
        }
    }
}

fn across() -> Query {
    Query::new((0, 0), (0, 4))
}

fn gate(id: &str, until: i32) -> Obstacle {
    Obstacle::wall((-200, 2), (200, 2)).with_id(id).during(0, until)
}

#[test]
fn all_obstacles_of_an_id_go_together_and_names_follow_the_scene() {
    let three = planner([gate("a", 30), Obstacle::wall((-200, 3), (200, 3)).during(0, 9)])
        .with_obstacle(gate("a", 20))
        .unwrap();
    let one = three.without_id("a").unwrap();
    assert_eq!((three.has_id("a"), one.has_id("a"), one.scene().obstacles().len()), (true, false, 1));
    assert_eq!(fastest(&one, across()).unwrap().waits()[0].obstacle, Some(one.scene().name(0)));
    assert_eq!(one.without_id("a").unwrap_err(), SceneError::UnknownId("a".into()).into());
    assert_eq!(arrival(&three, across()), Some(32.into()));
}

#[test]
fn a_bad_obstacle_is_refused_under_the_place_that_it_would_have_had() {
    let error = planner([gate("a", 5)]).with_obstacle(Obstacle::wall((0, 0), (1, 1))).unwrap_err();
    assert!(matches!(error, Error::Scene(SceneError::Obstacle { name, flaw: Flaw::Slanted(_) }) if name.index() == 1));
    let wave = Planner::builder().solver(Solver::Wave).build(scene([gate("a", 5)])).unwrap();
    assert!(matches!(wave.with_obstacle(gate("b", 9)), Err(Error::NotCovered(NotCovered::Touching(..)))));
    assert_eq!(arrival(&wave.without_id("a").unwrap(), across()), Some(4.into()));
}

#[test]
fn an_obstacle_that_needs_other_units_gets_them_and_takes_them_away_again() {
    let query = Query::new((0, 1e-9), (0, 4));
    let wide = planner([]).with_obstacle(Obstacle::wall((-1e12, 2), (1e12, 2)).with_id("wide").during(0, 7)).unwrap();
    assert_eq!((arrival(&wide, query), wide.warnings().len()), (Some(9.into()), 1));
    let narrow = wide.without_id("wide").unwrap();
    assert_eq!((arrival(&narrow, query), narrow.warnings()), (Some(number("3.999999999")), vec![]));
}

#[test]
fn changes_reach_the_frames_of_far_departures() {
    let (noon, mut planner) = (1_797_854_400_i64, planner([]));
    for closed in 3..9 {
        let door = Obstacle::wall((-200, 2), (200, 2)).with_id(closed.to_string()).during(noon, noon + closed);
        planner = planner.with_obstacle(door).unwrap();
        assert_eq!(arrival(&planner, across().departing(noon)), Some((noon + closed + 2).into()));
    }
    assert_eq!(arrival(&planner.without_id("8").unwrap(), across().departing(noon)), Some((noon + 9).into()));
}

#[test]
fn a_warning_goes_with_its_obstacle() {
    let warned = planner([gate("a", 5)]).with_obstacle(gate("late", 9).repeating(5, -1)).unwrap();
    assert_eq!(warned.warnings(), [Warning::RepeatEndsEarly(warned.scene().name(1))]);
    assert_eq!(warned.without_id("late").unwrap().warnings(), []);
}

#[test]
fn thousands_of_changes_keep_the_answers_right() {
    let slat = |at: i32| Obstacle::rect((at, 1), (at + 1, 2)).with_id(at.to_string());
    let corridor = scene((0..300).map(slat)).with_bounds(Rect::new((0, 0), (300, 3)));
    let mut planner = Planner::builder().queries(usize::MAX).build(corridor).unwrap();
    for round in 0..1200 {
        // A gap of one slat moves along the row.
        let gap = round * 7 % 300;
        planner = planner.without_id(&gap.to_string()).unwrap();
        assert_eq!(arrival(&planner, Query::new((0, 0), (0, 3))), Some((3 + 2 * gap).into()), "round {round}");
        planner = planner.with_obstacle(slat(gap)).unwrap();
        assert_eq!(arrival(&planner, Query::new((0, 0), (0, 3))), None, "round {round}");
    }
}
