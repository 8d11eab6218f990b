//! Stops, several goals and deadlines: against the brute force, and what they cost in long schedules.

use proptest::prelude::*;
use tobs::{
    Budget, Error, Lattice, Number, Obstacle, Path, Planner, QueryError, Rect, Scene, SetbackKind, Solver, Trip,
};
use tobs_geom::{self as geom, Tick};
use tobs_testkit::trips::TripCase;
use tobs_testkit::{Case, Rng, cases, referee, small};

use crate::generated::{Repeat, Setting, Thing, config, point, query, setting};
use crate::shifts::{DAY, FEW_LABELS, fence, hall, plain, things};
use crate::support::{BILLION, OPEN, Spelling, billionths, number, planner, scene};

/// The best path. It must pass the checker, make the stops that it lists, and agree with the itinerary.
fn best(planner: &Planner, trip: &Trip) -> Option<Path> {
    let (path, figures) = (planner.fastest_trip(trip).unwrap().into_path(), planner.itinerary(trip).unwrap());
    let ends = |found: &tobs::Itinerary| (found.depart, found.goal, found.summary.arrival);
    assert_eq!(figures.itinerary().map(ends), path.as_ref().map(|path| ends(&path.itinerary())));
    let path = path?;
    assert_eq!(planner.check(path.waypoints()).unwrap(), None, "{path:?}");
    assert_eq!(path.stops().len(), trip.stops().len());
    assert!(path.stops().is_sorted_by(|one, next| one.until <= next.from), "{path:?}");
    for (made, stop) in path.stops().iter().zip(trip.stops()) {
        let mut meanwhile = path.waypoints().iter().filter(|point| (made.from..=made.until).contains(&point.time));
        assert!(made.until - made.from >= stop.dwell && meanwhile.all(|point| point.at == stop.at), "{path:?}");
    }
    let waited = path.waits().iter().fold(Number::ZERO, |sum, wait| sum + (wait.until - wait.from));
    assert!((waited - path.summary().waited).abs() < number("1e-10"), "{path:?}");
    Some(path)
}

fn times(planner: &Planner, trip: &Trip) -> Option<[Number; 2]> {
    best(planner, trip).map(|path| [path.waypoints()[0].time, path.arrival()])
}

fn spelt(spelling: Spelling, trip: &geom::Trip) -> Trip {
    let duration = |ticks: Tick| spelling.time(ticks) - spelling.time(0);
    let plain = Trip::new(spelling.point(trip.start), spelling.point(trip.goals[0]));
    let stops = trip.stops.iter().fold(plain, |spelt, stop| spelt.via(spelling.point(stop.at), duration(stop.dwell)));
    let goals = trip.goals[1..].iter().fold(stops, |spelt, &goal| spelt.or_to(spelling.point(goal)));
    let whole = trip.arrive_by.into_iter().fold(goals, |spelt, deadline| spelt.arriving_by(spelling.time(deadline)));
    whole.departing(spelling.time(trip.depart)).staying(trip.stay)
}

/// The same case on a lattice that is `factor` times as fine.
fn scaled(TripCase { scene, trip }: &TripCase, factor: Tick) -> TripCase {
    let place = |at: geom::Point| geom::Point::new(at.x * factor, at.y * factor);
    let scene = Case { scene: scene.clone(), query: geom::Query::new(trip.start, trip.start) }.scaled(factor).scene;
    let mut trip = trip.clone();
    (trip.start, trip.depart) = (place(trip.start), trip.depart * factor);
    trip.arrive_by = trip.arrive_by.map(|deadline| deadline * factor);
    trip.goals = trip.goals.iter().copied().map(place).collect();
    trip.stops = trip.stops.iter().map(|stop| geom::Stop { at: place(stop.at), dwell: stop.dwell * factor }).collect();
    TripCase { scene, trip }
}

/// Holds a planner against the brute force, which cannot leave between two steps as the planner may.
fn judge(planner: &Planner, spelling: Spelling, case: &TripCase) -> Option<Path> {
    let (path, wanted) = (best(planner, &spelt(spelling, &case.trip)), case.best());
    let found = path.as_ref().map(|path| [path.waypoints()[0].time, path.arrival()]);
    let wanted = wanted.map(|times| [times.depart, times.arrival].map(|time| spelling.time(time)));
    match (found, wanted, case.trip.arrive_by) {
        (Some([depart, arrival]), _, Some(deadline)) if Some(depart) != wanted.map(|[depart, _]| depart) => {
            let is_later = wanted.is_none_or(|[latest, _]| latest < depart);
            let is_on_a_step = (case.trip.depart..=deadline).any(|step| spelling.time(step) == depart);
            assert!(
                is_later && !is_on_a_step && arrival <= spelling.time(deadline),
                "{found:?} for {wanted:?}: {case}"
            );
        }
        _ => assert_eq!(found, wanted, "{case}"),
    }
    path
}

fn judge_plainly(planner: &Planner, case: &TripCase) {
    if let Some(path) = judge(planner, Spelling::plain(), case) {
        assert_eq!(scaled(case, BILLION).judge(&billionths(&path)), Ok(()), "{path:?} in {case}");
    }
}

#[test]
fn random_trips_agree_with_the_brute_force_in_any_units() {
    for seed in 0..cases(400) {
        let rng = &mut Rng::new(!seed);
        let case = TripCase::random(rng);
        let blocks = Case { scene: case.scene.clone(), query: geom::Query::new(case.trip.start, case.trip.start) };
        if seed % 4 == 0 {
            let spelling = Spelling::random(rng);
            judge(&Planner::new(spelling.scene(&blocks)).unwrap(), spelling, &case);
        } else {
            judge_plainly(&Planner::new(Spelling::plain().scene(&blocks)).unwrap(), &case);
        }
    }
}

#[test]
fn the_lattice_and_the_zone_search_agree_on_trips_in_a_batch() {
    let mut scouted = 0;
    for seed in 0..cases(400) / 2 {
        let rng = &mut Rng::new(seed);
        let Case { scene, query } = small::grid(rng);
        let (cells, mut trip) =
            (scene.centre_bounds().unwrap().hi.x / 2, geom::Trip::from(query.staying(rng.one_in(4))));
        let cell = |rng: &mut Rng| geom::Point::new(2 * rng.range(0, cells), 2 * rng.range(0, cells));
        trip.stops =
            (0..rng.range(1, 3)).map(|_| geom::Stop { at: cell(rng), dwell: rng.pick(&[0, 2, 3, 8]) }).collect();
        trip.goals.extend((0..rng.range(0, 3)).map(|_| cell(rng)));
        trip.arrive_by = rng.one_in(4).then(|| rng.range(0, 90));
        let spelling = Spelling { unit: number("0.5"), ..Spelling::plain() };
        let builder = Planner::builder().lattice(Lattice::On).queries(usize::MAX);
        let planner = builder.build(spelling.scene(&Case { scene: scene.clone(), query })).unwrap();
        let answer = planner.itinerary(&spelt(spelling, &trip)).unwrap();
        scouted += u64::from(answer.stats().counts().any(|(name, _)| name == "lattice answers"));
        judge(&planner, spelling, &TripCase { scene, trip });
    }
    assert!(scouted > cases(400) / 8, "{scouted}");
}

fn trip() -> impl Strategy<Value = geom::Trip> {
    let dwell = prop_oneof![3 => Just(0), 3 => 1..12_i64, 1 => 100..400_i64];
    let stops = prop::collection::vec((point(), dwell).prop_map(|(at, dwell)| geom::Stop { at, dwell }), 0..3);
    let parts = (query(60), stops, prop::collection::vec(point(), 0..3), prop::option::weighted(0.3, 0..1200_i64));
    parts.prop_map(|(query, stops, goals, arrive_by)| {
        let mut trip = geom::Trip::from(query);
        (trip.stops, trip.arrive_by) = (stops, arrive_by);
        trip.goals.extend(goals);
        trip
    })
}

/// Whether a cover of one of `things` ever lies on a place of `trip`. The planner then does better than the brute force.
fn is_in_a_cover(setting: Setting, things: &[Thing], trip: &geom::Trip) -> bool {
    let tracks = setting.unfolded(things.iter().filter(|thing| matches!(thing, Thing::Moving { .. })));
    let mut places = trip.stops.iter().map(|stop| stop.at).chain(trip.goals.iter().copied()).chain([trip.start]);
    places.any(|at| tracks.blocks().any(|block| block.rect.grown(tracks.half_size()).contains(at)))
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn trips_in_long_schedules_agree_with_the_brute_force(setting in setting(), things in things(), trip in trip()) {
        let (planner, case) = (plain(setting, &things), TripCase { scene: setting.unfolded(&things), trip });
        let first_leg = geom::Query::new(case.trip.start, case.trip.goals[0]).departing(case.trip.depart);
        if referee::starts_blocked(&case.scene, &first_leg) {
            return Ok(());
        }
        if is_in_a_cover(setting, &things, &case.trip) {
            best(&planner, &spelt(Spelling::plain(), &case.trip));
        } else {
            judge_plainly(&planner, &case);
        }
    }

    #[test]
    fn stops_under_presses_agree_with_the_brute_force(
        setting in setting(),
        mut trip in trip(),
        presses in prop::collection::vec((point(), 0..4_i64, 0..3_i64, 1..9_i64, 20..300_i64), 1..4),
    ) {
        let press = |&(at, reach, down, up, until): &(geom::Point, Tick, Tick, Tick, Tick)| Thing::Still {
            rect: geom::Rect::new(at, at).grown(geom::Point::new(reach, 3)),
            windows: vec![geom::Window::new(1, 1 + down)],
            repeat: Some(Repeat { every: down + up, until }),
        };
        let things: Vec<Thing> = presses.iter().map(press).collect();
        trip.stops = presses.iter().map(|&(at, _, down, ..)| geom::Stop { at, dwell: down }).collect();
        (trip.depart, trip.arrive_by) = (0, trip.arrive_by.map(|deadline| deadline / 3));
        judge_plainly(&plain(setting, &things), &TripCase { scene: setting.unfolded(&things), trip });
    }

    #[test]
    fn a_changed_scene_answers_trips_as_a_new_one(setting in setting(), things in things(), trip in trip()) {
        let obstacle = |(index, thing): (usize, &Thing)| thing.obstacle(Spelling::plain()).with_id(index.to_string());
        let (obstacles, trip) = (Vec::from_iter(things.iter().enumerate().map(obstacle)), spelt(Spelling::plain(), &trip));
        let ask = |planner: &Planner| planner.itinerary(&trip).ok().map(|answer| {
            answer.itinerary().map(|found| (found.depart, found.summary.arrival))
        });
        let new = |obstacles: &[Obstacle]| setting.planner(Planner::builder(), Spelling::plain(), obstacles.iter().cloned());
        let (last, others) = obstacles.split_last().unwrap();
        let before = new(others);
        ask(&before);
        let added = before.with_obstacle(last.clone()).unwrap();
        prop_assert_eq!(ask(&added), ask(&new(&obstacles)));
        prop_assert_eq!(ask(&added.without_id("0").unwrap()), ask(&new(&obstacles[1..])));
    }
}

#[test]
fn the_first_visit_is_passed_up_if_it_is_a_trap() {
    let planner = planner([Obstacle::rect((8, -3), (14, 3)).during(11, 30)]);
    let path = best(&planner, &Trip::new((0, 0), (0, 0)).via((10, 0), 0)).unwrap();
    assert_eq!((path.stops()[0].from, path.arrival()), (32.into(), 42.into()));
}

#[test]
fn a_stop_on_a_wall_is_no_way_through_it() {
    let planner = planner([Obstacle::wall((-20, 2), (20, 2)).with_id("door").during(0, 30)]);
    let path = best(&planner, &Trip::new((0, 0), (0, 4)).via((0, 2), 3)).unwrap();
    assert_eq!((path.stops()[0].until, path.arrival()), (30.into(), 32.into()));
    assert_eq!(path.waits()[0].obstacle.as_ref().and_then(|door| door.id()), Some("door"));
}

#[test]
fn an_arrival_that_was_written_down_is_a_deadline_that_can_be_met() {
    for speed in [3, 7, 3000] {
        let planner = Planner::new(Scene::new().with_speed(speed)).unwrap();
        let trip = Trip::new((0, 0), (10, 0)).via((5, 5), 1);
        let arrival = planner.itinerary(&trip).unwrap().itinerary().unwrap().summary.arrival;
        assert_eq!(times(&planner, &trip.arriving_by(arrival)), Some([Number::ZERO, arrival]));
    }
}

#[test]
fn a_deadline_far_from_the_departure_loses_no_digit() {
    let (noon, trip) = (1_797_854_400, Trip::new((0, 0), (0, 4)));
    let open = planner([Obstacle::wall((-99, 2), (99, 2)).during(noon - 60, noon)]);
    assert_eq!(times(&open, &trip.clone().arriving_by(noon)).unwrap()[0], number("1797854337.999999999"));
    let shut =
        Planner::new(scene([Obstacle::wall((-1, 2), (1, 2)).during(50, OPEN)]).with_bounds(Rect::new((-1, 0), (1, 4))));
    let [depart, _] = times(&shut.unwrap(), &trip.arriving_by(noon)).unwrap();
    assert!(number("47.999") < depart && depart < 48.into());
}

#[test]
fn a_stop_that_is_clear_of_a_slanted_wall_is_not_refused_for_its_cover() {
    let planner = Planner::builder().cover(2).build(scene([Obstacle::wall((0, 0), (10, 10))])).unwrap();
    let trip = Trip::new((0, 9), (1, 9)).via((4.5, 5.5), 3).via((6.5, 7.5), 0).or_to((8.2, 9.8));
    assert_eq!(times(&planner, &trip), Some([0.into(), 19.into()]));
    assert_eq!(times(&planner, &trip.arriving_by(50)), Some([31.into(), 50.into()]));
}

#[test]
fn a_dwell_just_fits_between_two_passes_of_a_cart() {
    let cart = Obstacle::track([(-9, 0, 0), (9, 0, 18), (-9, 0, 36)], (2, 2));
    let planner = Planner::builder().cover(1.5).build(scene([cart])).unwrap();
    // The cart is over the stop until 10.2, and again from 25.8.
    let path = best(&planner, &Trip::new((0.2, 5), (0.2, 5)).via((0.2, 0.9), 15.3)).unwrap();
    assert!(path.arrival() < 31.into(), "{path:?}");
}

#[test]
fn bad_trips_are_refused() {
    let trip = Trip::new((0, 0), (1, 1));
    let error = |planner: &Planner, trip: Trip| planner.fastest_trip(&trip).unwrap_err();
    assert!(matches!(
        error(&planner([]), trip.clone().via((1, 0), -1)),
        Error::Query(QueryError::Dwell { stop: 0, .. })
    ));
    for bad in [
        trip.clone().via((OPEN, 0), 0),
        trip.clone().via((1, 0), OPEN),
        trip.clone().via((1, 0), 1e23),
        trip.clone().arriving_by(OPEN),
    ] {
        assert_eq!(error(&planner([]), bad), QueryError::OutOfRange.into());
    }
    let wave = Planner::builder().solver(Solver::Wave).build(Scene::new()).unwrap();
    assert_eq!(wave.fastest_trip(&trip).unwrap().solver(), Solver::Wave);
    assert_eq!(error(&wave, trip.or_to((2, 2))), QueryError::TripByWave.into());
}

fn frugal_hall(more: impl IntoIterator<Item = Obstacle>) -> Planner {
    hall(1000 * DAY, more).with_budget(Budget::unlimited().with_memory_limit(20 << 20))
}

fn labels(planner: &Planner, trip: &Trip) -> u64 {
    planner.itinerary(trip).unwrap().stats().counts().find(|(name, _)| *name == "labels").unwrap().1
}

/// Passes over (25, 10) once a minute.
fn sweeper() -> Obstacle {
    Obstacle::rect((24, 9), (26, 11)).during(0, 5).repeating(60, 1000 * DAY)
}

fn errand() -> Trip {
    Trip::new((2, 10), (95, 10)).via((25, 10), 20).via((65, 3), 5)
}

#[test]
fn a_trip_costs_the_same_in_an_hour_and_in_years() {
    let [hour, years] = [3600, 1000 * DAY].map(|until| hall(until, [sweeper()]));
    for trip in [errand().departing(1800), errand().arriving_by(1800)] {
        assert_eq!(times(&hour, &trip), times(&years, &trip));
        assert!(labels(&years, &trip) <= 2 * labels(&hour, &trip));
    }
    assert!(labels(&years, &errand().arriving_by(900 * DAY)) < FEW_LABELS / 4);
}

#[test]
fn long_waits_between_stops_are_skipped_in_both_directions() {
    let planner = frugal_hall([sweeper(), fence().during(300, DAY / 2)]);
    let (late, in_time) = (errand().departing(400), errand().arriving_by(DAY / 2));
    assert_eq!(times(&planner, &late).unwrap()[1], times(&planner, &errand().departing(DAY / 2 - 600)).unwrap()[1]);
    assert_eq!(times(&planner, &in_time), times(&planner, &errand().arriving_by(900)));
    assert!(labels(&planner, &late) < 2 * FEW_LABELS && labels(&planner, &in_time) < 2 * FEW_LABELS);
}

#[test]
fn a_stop_that_is_a_trap_until_noon_does_not_flood_the_morning() {
    let trip = Trip::new((2, 10), (95, 10)).via((5, 10), 0);
    let planner = frugal_hall([Obstacle::rect((3, 5), (9, 15)).during(4, DAY / 2)]);
    assert_eq!(best(&planner, &trip).unwrap().stops()[0].from, (DAY / 2 + 2).into());
    assert!(labels(&planner, &trip) < 2 * FEW_LABELS);
}

#[test]
fn a_dwell_of_years_costs_no_more_than_a_short_one() {
    let (planner, trip) = (frugal_hall([]), Trip::new((2, 10), (95, 10)).via((10, 8), 900 * DAY));
    assert!(best(&planner, &trip).is_some() && labels(&planner, &trip) < FEW_LABELS / 4);
}

#[test]
fn a_trip_with_no_way_is_told_at_once() {
    for fence in [fence(), fence().during(10, OPEN)] {
        let planner = frugal_hall([sweeper(), fence]);
        for trip in [errand(), errand().arriving_by(900 * DAY)] {
            let answer = planner.itinerary(&trip).unwrap();
            let setback = answer.setback().unwrap();
            assert_eq!((setback.stops_made, &setback.kind), (1, &SetbackKind::NoWay));
            assert!(labels(&planner, &trip) < 2 * FEW_LABELS);
        }
    }
}

#[test]
fn a_stop_that_is_a_trap_in_every_cycle_costs_in_proportion_to_the_cycles() {
    let [few, many] = [200, 2000].map(|cycles| {
        let planner = planner([Obstacle::rect((-6, -6), (6, 6)).during(0, 2).repeating(12, 12 * cycles)]);
        let trip = Trip::new((-8, 0), (8, 0)).via((0, 0), 0);
        assert_eq!(times(&planner, &trip).unwrap()[1], (12 * (cycles - 1) + 2 + 14).into());
        labels(&planner, &trip)
    });
    assert!(many < 20 * few, "{many} against {few}");
}
