//! The lattice against the zone search and the brute-force search, and what it refuses.

use tobs::{
    Error, Lattice, Number, Obstacle, OffLattice, Planner, Point, Query, QueryError, Rect, Scene, Size, Solver, Trip,
    Window,
};
use tobs_testkit::grid::{Grid, Plan, Rule, Traffic, maps};
use tobs_testkit::{Rng, cases};

use crate::support::{OPEN, arrival};
use crate::traffic::{Crowd, floor, judge, query};

fn planner(scene: Scene, lattice: Lattice) -> Result<Planner, Error> {
    Planner::builder().lattice(lattice).build(scene)
}

fn is_on_lattice(planner: &Planner, query: Query) -> bool {
    planner.summary(query).unwrap().stats().counts().any(|(name, _)| name == "lattice answers")
}

#[test]
fn both_engines_agree_with_a_breadth_first_search_under_both_rules() {
    for seed in 0..cases(400) {
        let rng = &mut Rng::new(seed);
        let crowd = Crowd::random(rng);
        let (truth, queries) = (Traffic::new(&crowd.grid, &crowd.plan, crowd.rule), rng.pick(&[1, 1000]));
        let planners = [Lattice::On, Lattice::Off]
            .map(|lattice| Planner::builder().lattice(lattice).queries(queries).build(crowd.scene()).unwrap());
        for trip in crowd.grid.trips(rng, 3) {
            let stay = rng.one_in(3);
            planners.iter().for_each(|planner| judge(planner, &truth, trip, stay, seed));
        }
    }
}

/// A box or a wall on the edges of cells that is permanent, timed or repeating.
fn obstacle(rng: &mut Rng, side: u32) -> Obstacle {
    let [x, y] = [(); 2].map(|()| rng.range(-1, side.into()) as f64 - 0.5);
    let (across, down) = rng.pick(&[(0.0, 9.0), (20.0, 0.0), (1.0, 30.0), (4.0, 4.0), (17.0, 1.0)]);
    let (shape, appear) = (Obstacle::rect((x, y), (x + across, y + down)), rng.range(-20, 150));
    match rng.range(0, 7) {
        0 => shape,
        1 => shape.during(appear, OPEN),
        2 => shape.during(appear, appear + rng.range(0, 9)).repeating(rng.range(3, 40), 600),
        _ => shape.during(appear, appear + rng.pick(&[0, 5, 60, 700])),
    }
}

/// `query` with stops, more goals or a deadline.
fn errand(rng: &mut Rng, query: Query, places: &[Point]) -> Trip {
    let mut trip = Trip::from(query);
    for _ in 0..rng.range(0, 2) {
        trip = trip.via(rng.pick(places), rng.pick(&[0, 4]));
    }
    for _ in 0..rng.pick(&[0, 1, 4]) {
        trip = trip.or_to(rng.pick(places));
    }
    if rng.one_in(2) { trip.arriving_by(rng.range(100, 700)) } else { trip }
}

/// The departure and the arrival, if `trip` can be made.
fn times(planner: &Planner, trip: &Trip) -> Option<[Number; 2]> {
    planner.itinerary(trip).ok()?.itinerary().map(|found| [found.depart, found.summary.arrival])
}

#[test]
fn on_large_floors_that_change_the_lattice_agrees_with_the_zone_search() {
    for seed in 0..cases(800).div_ceil(20) {
        let rng = &mut Rng::new(seed);
        let (side, map) = (rng.pick(&[40, 70, 100]), rng.pick(&[maps::noise, maps::maze, maps::city, maps::rooms]));
        let grid: Grid = map(rng, side);
        let (plan, rule) = (Plan::wandering(rng, &grid, 30, 100), rng.pick(&[Rule::Classic, Rule::Safe]));
        let (trips, speed, queries) = (grid.trips(rng, 8), rng.pick(&[1, 1, 2]), rng.pick(&[1, 1000]));
        let places: Vec<Point> = trips.iter().map(|&trip| query(trip).goal).collect();
        let mut scene = Crowd { grid, plan, rule }.scene().with_speed(speed);
        scene.extend((0..25).map(|_| obstacle(rng, side)));
        let mut planners = [Lattice::On, Lattice::Off]
            .map(|lattice| Planner::builder().lattice(lattice).queries(queries).build(scene.clone()).unwrap());
        for trip in trips {
            let query = query(trip).departing(rng.pick(&[0, 0, 63, 140])).staying(rng.one_in(4));
            let [on, off] =
                planners.each_ref().map(|planner| planner.summary(query).ok().map(|_| arrival(planner, query)));
            assert_eq!(on, off, "seed {seed}, {query:?}");
            let errand = errand(rng, query, &places);
            let [on, off] = planners.each_ref().map(|planner| times(planner, &errand));
            assert_eq!(on, off, "seed {seed}, {errand:?}");
            let (added, count) = (rng.one_in(2).then(|| obstacle(rng, side)), planners[0].scene().obstacles().len());
            let gone = rng.range(0, count as i64 - 1) as usize;
            planners = planners.map(|planner| match added.clone() {
                Some(added) => planner.with_obstacle(added).unwrap(),
                None => planner.without_obstacle(gone).unwrap(),
            });
        }
    }
}

#[test]
fn a_scene_that_it_does_not_cover_is_refused_with_the_reason_or_left_to_the_zone_search() {
    let with =
        |obstacle: Obstacle| floor(5, 5).with_obstacles([Obstacle::cells((4, 4), (4, 4)), obstacle.with_id("it")]);
    let cell = || Obstacle::cells((2, 2), (2, 2));
    for (scene, words) in [
        (floor(5, 5).with_robot((0.8, 0.8)), "not 1 by 1"),
        (Scene::new().with_robot(Size::CELL), "bounds"),
        (floor(5, 5).with_bounds(Rect::new((-1, -1), (5, 5))), "bounds"),
        (floor(5000, 5000), "4,096"),
        (with(Obstacle::rect((2, 2), (3, 3))), "\"it\" does not lie on the edges"),
        (with(cell().during(1, 2.5)), "\"it\" comes or goes between"),
        (with(cell().during(1, 2).repeating(2.5, 99)), "\"it\" comes or goes between"),
        (with(Obstacle::track([(2, 2, 0), (3, 2, 9)], Size::CELL)), "\"it\" is a track"),
    ] {
        let error = planner(scene.clone(), Lattice::On).unwrap_err();
        assert!(matches!(error, Error::OffLattice(_)) && error.to_string().contains(words), "{error}");
        assert!(!is_on_lattice(&planner(scene, Lattice::Auto).unwrap(), Query::new((0, 0), (1, 0))));
    }
    let wave = Planner::builder().lattice(Lattice::On).solver(Solver::Wave).build(floor(5, 5));
    assert_eq!(wave.unwrap_err(), Error::OffLattice(OffLattice::Wavefront));
}

#[test]
fn a_change_or_a_query_that_leaves_the_grid_is_refused_or_left_to_the_zone_search() {
    let scene = floor(5, 5).with_obstacles([Obstacle::cells((4, 4), (4, 4))]);
    let [on, auto] = [Lattice::On, Lattice::Auto].map(|lattice| planner(scene.clone(), lattice).unwrap());
    let (trip, stray) = (Query::new((0, 0), (3, 0)), Obstacle::rect((1.2, -1), (1.4, 0.25)));
    assert!(is_on_lattice(&auto, trip));
    assert!(matches!(on.with_obstacle(stray.clone()), Err(Error::OffLattice(OffLattice::Place(_)))));
    assert_eq!(arrival(&auto.with_obstacle(stray).unwrap(), trip), Some(4.5.into()));
    for (query, reason) in
        [(trip.departing(0.5), OffLattice::Departure), (Query::new((0, 0), (3.5, 0)), OffLattice::Ends)]
    {
        assert_eq!(on.summary(query).unwrap_err(), Error::Query(QueryError::OffLattice(reason)));
        assert_eq!(arrival(&auto, query), Some(3.5.into()));
    }
}

#[test]
fn unix_times_far_places_and_very_late_windows_keep_their_steps() {
    let (x, noon) = (5_000_000_000.0, Number::from(1_797_811_200));
    for wait in [Number::from(40), Number::from(1e15)] {
        let door = Obstacle::cells((x + 2.0, 0), (x + 2.0, 0)).with_windows([Window::new(noon, noon + wait)]);
        let scene = floor(1, 1).with_bounds(Rect::new((x - 0.5, -0.5), (x + 4.5, 0.5))).with_obstacles([door]);
        let query = Query::new((x, 0), (x + 4.0, 0)).departing(noon + 7.into());
        assert_eq!(arrival(&planner(scene, Lattice::On).unwrap(), query), Some(noon + wait + 3.into()));
    }
}

#[test]
fn auto_leaves_a_wait_of_hours_among_busy_doors_to_the_zone_search() {
    let doors = (1..8).map(|x| Obstacle::cells((2 * x, 1), (2 * x, 1)).during(3, 4).repeating(5, 200_000));
    let gate = Obstacle::cells((18, 0), (18, 1)).during(0, 100_000);
    let (scene, trip) = (floor(20, 2).with_obstacles(doors.chain([gate])), Query::new((0, 0), (19, 0)));
    let auto = planner(scene, Lattice::Auto).unwrap();
    assert!(is_on_lattice(&auto, Query::new((0, 0), (17, 0))) && !is_on_lattice(&auto, trip));
    assert_eq!(arrival(&auto, trip), Some(100_002.into()));
}
