use std::iter;

use tobs_geom::{Axis, Budget, MAX_COORDINATE, MAX_TIME, Point, Query, Rect, Scene, Window};
use tobs_testkit::{Case, Rng, cases, referee, reference, small};
use tobs_zone::{Label, trace};

use crate::{arrival, prepared, refereed};

/// Enough small obstacles that the tree is cut several times. One in `calm` has a schedule, and the others stay.
fn crowded(rng: &mut Rng, calm: i64) -> Case {
    let (side, half) = (rng.range(16, 36), rng.range(0, 1));
    let bounds = Rect::new(Point::new(-half, -half), Point::new(side + half, side + half));
    let mut scene = Scene::new().with_half_size(Point::new(half, half)).with_bounds(rng.one_in(2).then_some(bounds));
    let point = |rng: &mut Rng| Point::new(rng.range(0, side), rng.range(0, side));
    for _ in 0..rng.range(30, 130) / (1 + half) {
        let (corner, long) = (point(rng), rng.range(1, 7));
        let size = Point::on(rng.pick(&Axis::BOTH), long, rng.range(0, 2));
        let windows = if rng.range(1, calm) == 1 { small::windows(rng, 2 * side) } else { vec![Window::ALWAYS] };
        scene.add(Rect::new(corner, Point::new(corner.x + size.x, corner.y + size.y)), windows);
    }
    let query = Query::new(point(rng), point(rng)).departing(rng.range(-3, 9));
    if referee::starts_blocked(&scene, &query) { crowded(rng, calm) } else { Case { scene, query } }
}

fn any(seed: u64) -> Case {
    let rng = &mut Rng::new(seed);
    if seed.is_multiple_of(4) { crowded(rng, 1) } else { small::any(rng) }
}

#[test]
fn arrivals_match_the_reference_with_and_without_staying() {
    for seed in 0..cases(3000) {
        let mut case = any(seed);
        let searches = [prepared(&case, 1), prepared(&case, usize::MAX)];
        for stay in [false, true] {
            case.query.stay = stay;
            let expected = reference::arrival(&case.scene, &case.query);
            for search in &searches {
                assert_eq!(refereed(search, &case), expected, "seed {seed}: {case}");
            }
        }
    }
}

/// Such floors are full of nooks, which a batch passes by.
#[test]
fn a_batch_among_few_timed_obstacles_matches_the_reference() {
    for seed in 0..cases(3000) / 10 {
        let rng = &mut Rng::new(seed);
        let mut case = crowded(rng, 2 + seed as i64 % 8);
        let search = prepared(&case, usize::MAX);
        for (goal, expected) in reference::Arrivals::new(&case.scene, case.query.start, case.query.depart).iter() {
            if expected.is_some() && rng.one_in(8) {
                case.query.goal = goal;
                assert_eq!(refereed(&search, &case), expected, "seed {seed}: {case}");
            }
        }
    }
}

#[test]
fn a_flood_gives_every_lattice_point_its_arrival_and_a_legal_path() {
    for seed in 0..cases(3000) / 20 {
        let case = any(seed);
        let Query { start, depart, .. } = case.query;
        let labels = prepared(&case, 1).flood(start, depart, &Budget::unlimited()).unwrap().labels;
        for (index, (point, expected)) in reference::Arrivals::new(&case.scene, start, depart).iter().enumerate() {
            let holds = |label: &&Label| label.rect().contains(point) && label.zone.time_at(point) <= label.last();
            let best = labels.iter().filter(|label| !label.beaten).filter(holds).min_by_key(|l| l.zone.time_at(point));
            assert_eq!(best.map(|label| label.zone.time_at(point)), expected, "seed {seed} at {point:?}: {case}");
            if best.is_some() && index.is_multiple_of(5) {
                let chain = iter::successors(best.copied(), |label| Some(labels[label.parent?.0 as usize]));
                let path = trace(&chain.collect::<Vec<_>>(), point).unwrap();
                let query = Query::new(start, point).departing(depart);
                assert_eq!(referee::judge(&case.scene, &query, path.waypoints()), Ok(()), "seed {seed} to {point:?}");
                assert_eq!(Some(path.arrival()), expected);
            }
        }
    }
}

#[test]
fn the_arrival_follows_mirroring_swapping_shuffling_shifting_and_scaling() {
    for seed in 0..cases(3000) / 4 {
        let (case, rng) = (any(seed), &mut Rng::new(!seed));
        let expected = arrival(&case);
        for same in [case.mirrored(Axis::X), case.mirrored(Axis::Y), case.swapped(), case.shuffled(rng)] {
            assert_eq!(arrival(&same), expected, "seed {seed}: {same}");
        }
        let (edge, delay) = (MAX_COORDINATE - 1000, rng.pick(&[1000 - MAX_TIME, 7, MAX_TIME - 1000]));
        let shifted = case.shifted(Point::new(edge, -edge), delay);
        assert_eq!(arrival(&shifted), expected.map(|time| time + delay), "seed {seed}: {shifted}");
        let factor = rng.pick(&[2, 3, 1_000_000_000, MAX_COORDINATE / 1000]);
        let scaled = case.scaled(factor);
        for queries in [1, usize::MAX] {
            let found = refereed(&prepared(&scaled, queries), &scaled);
            assert_eq!(found, expected.map(|time| time * factor), "seed {seed}: {scaled}");
        }
    }
}
