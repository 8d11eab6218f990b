//! The search against the brute-force search, which moves by half cells and so would find what whole steps miss.

use tobs_geom::{Budget, FOREVER, Path, Point, Query, Rect, Scene, Stop, Tick, Trip, Window};
use tobs_testkit::routes::{self, Cost};
use tobs_testkit::trips::{Times, TripCase};
use tobs_testkit::{Case, Rng, cases, referee, reference};
use tobs_timetable::Timetable;

use crate::kernel::Kernel;
use crate::sweep::Manner;
use crate::{LatticeSearch, Outcome};

/// A floor on which a cell is two ticks wide, and cell (0, 0) lies on the origin.
pub(crate) fn floor(width: Tick, height: Tick) -> Scene {
    let bounds = Rect::new(Point::new(-1, -1), Point::new(2 * width - 1, 2 * height - 1));
    Scene::new().with_half_size(Point::new(1, 1)).with_bounds(Some(bounds))
}

/// Boxes, walls and points on the edges of cells, some beyond the bounds, with every kind of window.
fn case(rng: &mut Rng) -> Case {
    let (width, height) = rng.pick(&[(1, 1), (4, 4), (7, 1), (7, 5), (35, 2), (3, 34), (18, 18)]);
    let (mut scene, horizon) = (floor(width, height), rng.pick(&[6, 30, 150]));
    let most = 3 + width * height / rng.pick(&[2, 6]);
    for _ in 0..rng.range(0, most) {
        let lo = Point::new(2 * rng.range(-1, width) - 1, 2 * rng.range(-1, height) - 1);
        let [across, down] = [(); 2].map(|()| 2 * rng.pick(&[0, 0, 1, 1, 1, 2, 5]));
        let windows: Vec<Window> = (0..rng.pick(&[1, 1, 4]))
            .map(|_| {
                let appear = 2 * rng.range(-3, horizon);
                let disappear = appear + 2 * rng.pick(&[0, 0, 1, 2, 7, horizon]);
                Window::new(
                    if rng.one_in(6) { -FOREVER } else { appear },
                    if rng.one_in(12) { FOREVER } else { disappear },
                )
            })
            .collect();
        let rect = Rect::new(lo, Point::new(lo.x + across, lo.y + down));
        scene.add(rect, if rng.one_in(12) { vec![Window::ALWAYS] } else { windows });
    }
    let [start, goal] = [(); 2].map(|()| Point::new(2 * rng.range(0, width - 1), 2 * rng.range(0, height - 1)));
    let query = Query::new(start, goal).departing(2 * rng.pick(&[0, 0, -2, 3, 62])).staying(rng.one_in(3));
    Case { scene, query }.turned(rng)
}

fn prepare(scene: &Scene, epoch: Tick) -> LatticeSearch {
    LatticeSearch::new(Timetable::new(scene.clone()), epoch, &Budget::unlimited()).unwrap().unwrap()
}

fn ask(search: &LatticeSearch, query: &Query) -> Outcome {
    search.fastest(query, usize::MAX, &Budget::unlimited()).unwrap().unwrap().unwrap()
}

#[test]
fn arrivals_are_those_of_the_brute_force_search_and_paths_are_legal() {
    for seed in 0..cases(1500) {
        let rng = &mut Rng::new(seed);
        let (case, factor, delay) = (case(rng), rng.pick(&[1, 5]), rng.range(-300, 300));
        let truth = reference::arrival(&case.scene, &case.query);
        let Case { scene, query } = case.scaled(factor).shifted(Point::new(rng.range(-9, 9), 4), delay);
        let mut search = prepare(&scene, delay);
        search.prepare_for(rng.pick(&[1, 1000]), &Budget::unlimited()).unwrap();
        search.manner.probes = !rng.one_in(3);
        let Outcome { path, is_shortest, .. } = ask(&search, &query);
        if is_shortest {
            let mut bare = Scene::new().with_half_size(case.scene.half_size()).with_bounds(case.scene.bounds());
            for block in case.scene.blocks().filter(|block| block.windows == [Window::ALWAYS]) {
                bare.add(block.rect, [Window::ALWAYS]);
            }
            let least = reference::arrival(&bare, &case.query.departing(0)).map(|distance| factor * distance);
            assert_eq!(path.as_ref().map(Path::distance), least, "seed {seed}: {case}");
        }
        assert_eq!(path.as_ref().map(Path::arrival), truth.map(|time| factor * time + delay), "seed {seed}: {case}");
        path.inspect(|path| {
            assert_eq!(referee::judge(&scene, &query, path.waypoints()), Ok(()), "seed {seed}: {case}")
        });
    }
}

#[test]
fn the_plain_loop_and_a_short_log_with_no_probe_give_the_same_arrival_by_a_legal_path() {
    for seed in 0..cases(1500) {
        let case = case(&mut Rng::new(seed));
        let mut search = prepare(&case.scene, 0);
        let usual = ask(&search, &case.query).path;
        search.manner.kernel = Kernel::Plain;
        assert_eq!(ask(&search, &case.query).path, usual, "seed {seed}: {case}");
        search.manner = Manner { longest_log: 0, probes: false, ..search.manner };
        let path = ask(&search, &case.query).path;
        assert_eq!(path.as_ref().map(Path::arrival), usual.as_ref().map(Path::arrival), "seed {seed}: {case}");
        path.inspect(|path| assert_eq!(referee::judge(&case.scene, &case.query, path.waypoints()), Ok(()), "{case}"));
    }
}

#[test]
fn the_straightest_path_has_the_turns_of_the_brute_force_search() {
    let mut straightened = 0;
    for seed in 0..cases(1500) {
        let case = case(&mut Rng::new(seed));
        let search = prepare(&case.scene, 0);
        let Some(found) = ask(&search, &case.query).path else { continue };
        let Some(path) = search.straightest(&found, usize::MAX, &Budget::unlimited()).unwrap() else { continue };
        assert_eq!(referee::judge(&case.scene, &case.query, path.waypoints()), Ok(()), "seed {seed}: {case}");
        assert_eq!((path.arrival(), path.distance()), (found.arrival(), found.distance()), "seed {seed}: {case}");
        let (cost, best) =
            (Cost::of(path.waypoints()), routes::best(&case.scene, &case.query, path.arrival()).unwrap());
        assert!(cost == best || best.distance < cost.distance, "seed {seed}: {case}");
        straightened += u64::from(cost < Cost::of(found.waypoints()));
    }
    assert!(straightened > cases(1500) / 100, "only {straightened} paths were straightened");
}

/// A trip on a small floor, whose cells are often shut.
fn trip_case(rng: &mut Rng) -> TripCase {
    let (width, height) = rng.pick(&[(2, 1), (3, 3), (6, 1), (5, 2), (18, 2)]);
    let place = |rng: &mut Rng| Point::new(2 * rng.range(0, width - 1), 2 * rng.range(0, height - 1));
    let (mut scene, shift) = (floor(width, height), 2 * rng.pick(&[0, -12, 52]));
    for _ in 0..rng.range(0, 12) {
        let (lo, [across, down]) = (place(rng), [(); 2].map(|()| rng.pick(&[-1, 1, 1, 1, 1, 3])));
        let rect = Rect::new(Point::new(lo.x - 1, lo.y - 1), Point::new(lo.x + across, lo.y + down));
        let appear = shift + 2 * rng.range(-2, 24);
        let disappear = if rng.one_in(25) { FOREVER } else { appear + 2 * rng.pick(&[0, 1, 1, 2, 6]) };
        scene.add(rect, [Window::new(if rng.one_in(12) { -FOREVER } else { appear }, disappear)]);
    }
    let mut trip = Trip::from(Query::new(place(rng), place(rng)).departing(shift).staying(rng.one_in(4)));
    trip.goals.extend((0..rng.pick(&[0, 0, 1, 3])).map(|_| place(rng)));
    trip.stops.extend((0..rng.range(0, 3)).map(|_| Stop { at: place(rng), dwell: 2 * rng.pick(&[0, 1, 3]) }));
    trip.arrive_by = rng.one_in(2).then(|| shift + 2 * rng.range(4, 40));
    TripCase { scene, trip }
}

#[test]
fn trips_are_those_of_the_brute_force_search_and_few_are_given_up() {
    let (mut possible, mut answered) = (0, 0);
    for seed in 0..cases(2000) {
        let rng = &mut Rng::new(seed);
        let case = trip_case(rng);
        let (mut search, best) = (prepare(&case.scene, 0), case.best());
        search.manner.probes = rng.one_in(2);
        possible += u64::from(best.is_some());
        let is_legal = |path: &Path| case.judge(path.waypoints()).is_ok();
        if let Some(tour) = search.tour(&case.trip, &is_legal, usize::MAX, &Budget::unlimited()).unwrap() {
            let path = Path::through(tour.legs.iter().flat_map(Path::waypoints).copied());
            let times = Times { depart: path.waypoints()[0].time, arrival: path.arrival() };
            assert_eq!((Some(times), case.judge(path.waypoints())), (best, Ok(())), "seed {seed}: {case}");
            answered += 1;
        }
    }
    assert!(10 * answered > 9 * possible, "it answered {answered} of {possible}");
}

#[test]
fn a_way_with_little_in_it_takes_no_sweep() {
    let mut scene = floor(300, 300);
    scene.add(cell(1, 0), [Window::new(0, 4)]);
    scene.add(cell(20, 0).hull(cell(20, 9)), [Window::new(0, 400)]);
    scene.add(cell(150, 0).hull(cell(150, 3)), [Window::ALWAYS]);
    let outcome = ask(&prepare(&scene, 0), &Query::new(Point::new(0, 0), Point::new(598, 400)));
    assert_eq!((outcome.path.unwrap().arrival(), outcome.is_shortest, outcome.sweeps), (598 + 400, true, 0));
}

fn cell(x: Tick, y: Tick) -> Rect {
    Rect::new(Point::new(2 * x - 1, 2 * y - 1), Point::new(2 * x + 1, 2 * y + 1))
}

#[test]
fn time_to_spare_is_spent_on_waiting_and_not_on_a_detour() {
    // The first door can be walked round, but the second decides the arrival.
    let mut scene = floor(40, 6);
    scene.add(cell(10, 0).hull(cell(10, 4)), [Window::new(0, 80)]);
    scene.add(cell(30, 0).hull(cell(30, 5)), [Window::new(0, 400)]);
    let outcome = ask(&prepare(&scene, 0), &Query::new(Point::new(0, 0), Point::new(78, 0)));
    assert_eq!(
        (outcome.path.map(|path| (path.arrival(), path.distance())), outcome.is_shortest),
        (Some((420, 78)), true)
    );
}

#[test]
fn a_long_quiet_wait_costs_no_more_than_a_short_one() {
    let work = |opens: Tick| {
        let mut scene = floor(40, 1);
        scene.add(cell(20, 0), [Window::new(0, 2 * opens)]);
        let outcome = ask(&prepare(&scene, 0), &Query::new(Point::new(0, 0), Point::new(78, 0)));
        assert_eq!(outcome.path.unwrap().arrival(), 2 * (opens + 20));
        outcome.work
    };
    assert!(work(1 << 50) <= work(1 << 10) + 50);
}

#[test]
fn a_goal_that_is_sealed_off_ends_the_search_long_before_the_schedule() {
    let mut scene = floor(40, 1);
    scene.add(cell(20, 0), [Window::new(6, FOREVER)]);
    scene.add(cell(5, 0), (2..500_000).map(|copy| Window::new(8 * copy, 8 * copy + 2)));
    let outcome = ask(&prepare(&scene, 0), &Query::new(Point::new(0, 0), Point::new(78, 0)));
    assert!(outcome.path.is_none() && outcome.work < 50_000, "{outcome:?}");
}

#[test]
fn the_last_of_many_windows_on_the_goal_decides_when_the_robot_can_stay() {
    for copies in [1, 63, 64, 65, 66, 1000] {
        let mut scene = floor(3, 1);
        scene.add(cell(2, 0), (1..=copies).map(|copy| Window::new(8 * copy, 8 * copy + 2)));
        let query = Query::new(Point::new(0, 0), Point::new(4, 0)).staying(true);
        assert_eq!(ask(&prepare(&scene, 0), &query).path.unwrap().arrival(), 8 * copies + 4);
    }
}

#[test]
fn it_gives_up_when_its_patience_ends_and_stops_when_its_budget_does() {
    let mut scene = floor(600, 600);
    scene.add(Rect::new(Point::new(601, -1), Point::new(603, 1197)), [Window::ALWAYS]);
    let (search, query, budget) =
        (prepare(&scene, 0), Query::new(Point::new(0, 0), Point::new(1198, 0)), Budget::unlimited());
    assert!(search.fastest(&query, 1000, &budget).unwrap().unwrap().is_none());
    budget.cancel();
    assert!(search.fastest(&query, usize::MAX, &budget).is_err());
    assert_eq!(ask(&search, &query).path.unwrap().arrival(), 2 * 3 * 599);
}
