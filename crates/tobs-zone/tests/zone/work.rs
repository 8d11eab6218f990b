//! What searches cost, in counted operations, and that sharing cells changes no answer.

use std::thread;

use tobs_geom::{Budget, FOREVER, Point, Query, Rect, Scene, Window};
use tobs_testkit::grid::{Grid, maps};
use tobs_testkit::{Case, Rng};
use tobs_zone::{Outcome, ZoneSearch};

use crate::prepared;

fn ask(search: &ZoneSearch, query: &Query) -> Outcome {
    search.fastest(query, &Budget::unlimited()).unwrap()
}

/// A scene in which a cell is two ticks wide, and queries on it.
fn batch(rng: &mut Rng, grid: &Grid) -> (Case, Vec<Query>) {
    let trips = grid.trips(rng, 40);
    (grid.case(trips[0]), trips.iter().map(|&trip| grid.case(trip).query).collect())
}

#[test]
fn landmarks_keep_the_arrivals_and_halve_the_work_in_a_maze() {
    let rng = &mut Rng::new(1);
    let maze = maps::maze(rng, 128);
    let (case, queries) = batch(rng, &maze);
    let [plain, guided] = [1, usize::MAX].map(|count| {
        let search = prepared(&case, count);
        let outcomes: Vec<_> = queries.iter().map(|query| ask(&search, query)).collect();
        let arrivals: Vec<_> = outcomes.iter().map(|outcome| outcome.path.as_ref().unwrap().arrival()).collect();
        (arrivals, outcomes.iter().map(|outcome| outcome.stats.expansions).sum::<usize>())
    });
    assert_eq!(plain.0, guided.0);
    assert!(2 * guided.1 < plain.1, "{} against {}", guided.1, plain.1);
}

#[test]
fn a_batch_stays_out_of_the_bays_of_a_corridor() {
    const BAYS: i64 = 50;
    let (start, goal) = (Point::new(0, 1), Point::new(8 * BAYS, 1));
    let scene = Scene::new().with_bounds(Some(Rect::new(Point::new(0, 0), Point::new(8 * BAYS, 40))));
    let mut case = Case { scene, query: Query::new(start, goal) };
    for x in (0..BAYS).map(|bay| 8 * bay) {
        case.scene.add(Rect::new(Point::new(x, 38), Point::new(x + 4, 40)), [Window::ALWAYS]);
    }
    // With the goal shut off for good, a search goes wherever it may.
    case.scene.add(Rect::new(Point::new(goal.x - 1, 0), Point::new(goal.x - 1, 40)), [Window::new(0, FOREVER)]);
    let [alone, batch] = [1, usize::MAX].map(|count| ask(&prepared(&case, count), &case.query).stats.labels);
    assert!(alone > BAYS as usize && 3 * batch < alone, "{batch} against {alone}");
}

#[test]
fn the_work_does_not_depend_on_the_size_of_a_tick() {
    let rng = &mut Rng::new(4);
    let city = maps::city(rng, 96).with_closures(rng, 50, 200);
    let case = city.case(city.trips(rng, 1)[0]);
    let [coarse, fine] = [1 << 16, 1 << 40].map(|factor| {
        let case = case.scaled(factor);
        let flood = prepared(&case, 1).flood(case.query.start, 0, &Budget::unlimited());
        flood.unwrap().stats.labels
    });
    assert_eq!(coarse, fine);
}

#[test]
fn a_goal_that_is_sealed_off_costs_a_batch_no_label() {
    let mut case = Case { scene: Default::default(), query: Query::new(Point::new(-5, 0), Point::new(2, 2)) };
    for side in Rect::new(Point::new(0, 0), Point::new(4, 4)).corners().repeat(2).windows(2) {
        case.scene.add(Rect::new(side[0], side[1]), [Window::ALWAYS]);
    }
    let outcome = ask(&prepared(&case, usize::MAX), &case.query);
    assert_eq!((outcome.path, outcome.stats.labels), (None, 0));
}

#[test]
fn a_goal_that_opens_late_does_not_flood_the_floor() {
    let rng = &mut Rng::new(2);
    let noise = maps::noise(rng, 128);
    let (mut case, queries) = batch(rng, &noise);
    let query = *queries.iter().max_by_key(|query| query.start.distance(query.goal)).unwrap();
    case.scene.add(Rect::new(query.goal, query.goal).grown(Point::new(1, 1)), [Window::new(0, 5000)]);
    let search = prepared(&case, 1);
    let outcome = ask(&search, &query);
    let flooded = search.flood(query.start, 0, &Budget::unlimited()).unwrap().stats.labels;
    assert_eq!(outcome.path.unwrap().arrival(), 5002);
    assert!(3 * outcome.stats.labels < flooded, "{} of {flooded}", outcome.stats.labels);
}

#[test]
fn paths_do_not_depend_on_threads_or_on_earlier_queries() {
    let rng = &mut Rng::new(3);
    let city = maps::city(rng, 96).with_closures(rng, 200, 200);
    let (case, queries) = batch(rng, &city);
    for count in [1, usize::MAX] {
        let alone = prepared(&case, count);
        let expected: Vec<_> = queries.iter().map(|query| ask(&alone, query).path).collect();
        let shared = prepared(&case, count);
        thread::scope(|scope| {
            for first in [7, 19, 31] {
                let (shared, queries, expected) = (&shared, &queries, &expected);
                scope.spawn(move || {
                    for index in (first..queries.len()).chain(0..first).rev() {
                        assert_eq!(ask(shared, &queries[index]).path, expected[index]);
                    }
                });
            }
        });
    }
}
