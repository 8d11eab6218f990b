//! Random scenes through the whole library, against the brute-force search and the referee.

use tobs::{Budget, Error, Number, Obstacle, Planner, Query, Solver, Stopped};
use tobs_testkit::{Case, Rng, cases, families, referee, reference, small};

use crate::support::{BILLION, Spelling, arrival, billionths, fastest, scene};

pub(crate) fn random_case(rng: &mut Rng) -> Case {
    let case = small::any(rng);
    Case { query: case.query.staying(rng.one_in(3)), ..case }
}

#[test]
fn tidied_paths_are_fastest_and_legal() {
    for seed in 0..cases(1500) {
        let case = random_case(&mut Rng::new(seed));
        let planner = Planner::new(Spelling::plain().scene(&case)).unwrap();
        let path = fastest(&planner, Spelling::plain().query(&case));
        let wanted = reference::arrival(&case.scene, &case.query);
        assert_eq!(path.as_ref().map(|path| path.arrival()), wanted.map(Number::from), "{case}");
        if let Some(path) = path {
            let scaled = case.scaled(BILLION);
            assert_eq!(referee::judge(&scaled.scene, &scaled.query, &billionths(&path)), Ok(()), "{case}\n{path:?}");
        }
    }
}

#[test]
fn the_users_units_change_nothing() {
    for seed in 0..cases(600) {
        let rng = &mut Rng::new(seed);
        let (case, spelling) = (random_case(rng), Spelling::random(rng));
        let planner = Planner::new(spelling.scene(&case)).unwrap();
        let wanted = reference::arrival(&case.scene, &case.query).map(|time| spelling.time(time));
        assert_eq!(arrival(&planner, spelling.query(&case)), wanted, "{case}\n{spelling:?}");
        assert_eq!(planner.warnings(), []);
    }
}

#[test]
fn the_wavefront_gives_the_same_arrivals_with_legal_paths() {
    for seed in 0..cases(400) {
        let rng = &mut Rng::new(seed);
        let case = small::paper(rng);
        let case = Case { query: case.query.staying(rng.one_in(3)), ..case };
        let planner = Planner::builder().solver(Solver::Wave).build(Spelling::plain().scene(&case)).unwrap();
        let path = fastest(&planner, Spelling::plain().query(&case)).unwrap();
        assert_eq!(Some(path.arrival()), reference::arrival(&case.scene, &case.query).map(Number::from), "{case}");
        let scaled = case.scaled(BILLION);
        assert_eq!(referee::judge(&scaled.scene, &scaled.query, &billionths(&path)), Ok(()), "{case}\n{path:?}");
        assert!(path.waits().iter().all(|wait| wait.obstacle.is_some()), "{case}\n{path:?}");
    }
}

#[test]
fn auto_keeps_to_the_zone_search_until_that_grows_long() {
    let solver = |family: &str| {
        let case = families::named(family).unwrap().case(3000, 1);
        let [auto, wave] = [Solver::Auto, Solver::Wave].map(|solver| {
            let planner = Planner::builder().solver(solver).build(Spelling::plain().scene(&case)).unwrap();
            planner.summary(Spelling::plain().query(&case)).unwrap()
        });
        assert_eq!(auto.summary().unwrap().arrival, wave.summary().unwrap().arrival);
        auto.solver()
    };
    assert_eq!(solver("sparse"), Solver::Zone);
    assert!(["comb", "pincer", "staircase"].map(solver).contains(&Solver::Wave));
}

#[test]
fn answers_do_not_depend_on_earlier_queries_or_on_threads() {
    for seed in 0..cases(40) {
        let rng = &mut Rng::new(seed);
        let case = small::any(rng);
        let query = Spelling::plain().query(&case);
        let queries: Vec<Query> = (0..8).map(|_| Query::new(query.start, (rng.range(0, 4), rng.range(0, 4)))).collect();
        let new = || Planner::new(Spelling::plain().scene(&case)).unwrap();
        let ask = |planner: &Planner, query| planner.fastest(query).map(|answer| answer.into_path());

        let shared = &new();
        let together: Vec<_> = std::thread::scope(|threads| {
            let running: Vec<_> = queries.iter().map(|&query| threads.spawn(move || ask(shared, query))).collect();
            running.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        assert_eq!(together, queries.iter().map(|&query| ask(&new(), query)).collect::<Vec<_>>(), "{case}");
    }
}

#[test]
fn a_spent_budget_stops_building_and_every_question() {
    let posts = || scene((0..3000).map(|x| Obstacle::wall((x, 1), (x, 2))));
    let spent = Budget::unlimited().with_time_limit(std::time::Duration::ZERO);
    assert_eq!(Planner::builder().budget(spent.clone()).build(posts()).unwrap_err(), Error::Stopped(Stopped::Time));
    let small = Budget::unlimited().with_memory_limit(10_000);
    assert_eq!(Planner::builder().budget(small).build(posts()).unwrap_err(), Error::Stopped(Stopped::Memory));

    let (planner, query) = (Planner::new(posts()).unwrap().with_budget(spent), Query::new((0, 0), (9, 9)));
    let errors = [planner.fastest(query).err(), planner.explain(query).err(), planner.check(&[(0, 0, 0).into()]).err()];
    assert_eq!(errors, [const { Some(Error::Stopped(Stopped::Time)) }; 3]);
}
