use tobs_geom::{Axis, Budget, Point, Rect, Span, Stopped, Zone};
use tobs_index::{Effort, RangeMin};
use tobs_testkit::{Rng, cases};

use crate::any_span;

fn random_points(rng: &mut Rng, count: i64, size: i64) -> Vec<Point> {
    let on_diagonal = rng.one_in(4);
    let point = |_| {
        let x = rng.range(-size, size);
        Point::new(x, if on_diagonal { -x } else { rng.range(-size, size) })
    };
    (0..count).map(point).collect()
}

#[test]
fn both_trees_agree_with_a_scan_under_deletion_and_reinsertion() {
    for seed in 0..cases(2000) / 20 {
        let rng = &mut Rng::new(seed);
        let (most, size) = (rng.pick(&[9, 70, 1500, 1500]), rng.pick(&[4, 100, 1 << 55]));
        let count = rng.range(1, most);
        let points = random_points(rng, count, size);
        let (mut index, ids) = RangeMin::new(&points, &Budget::unlimited()).unwrap();
        let (mut live, deleted_tenths) = (vec![true; points.len()], rng.range(3, 10));
        for _ in 0..150 {
            for _ in 0..count / 40 + 1 {
                let changed = rng.range(0, count - 1) as usize;
                live[changed] = rng.range(1, 10) > deleted_tenths;
                index.set_live(ids[changed], live[changed]);
            }
            let [x, y] = [(); 2].map(|()| if rng.one_in(2) { any_span(rng, size) } else { any_span(rng, 3 * size) });
            let wide = Span::new(rng.range(-size, 0), rng.range(0, size));
            let rect = if rng.one_in(2) { Rect::on(Axis::X, x, y) } else { Rect::on(rng.pick(&Axis::BOTH), wide, y) };
            let slope = rng.pick(&Zone::SLOPES[1..]);
            let weight = |point: Point| slope.x * point.x + slope.y * point.y;
            let inside = points.iter().zip(&live).filter(|&(&point, &live)| live && rect.contains(point));
            let expected = inside.map(|(&point, _)| weight(point)).min();
            for mut effort in [Effort::default(), Effort::none()] {
                let found =
                    index.lightest(rect, slope, &mut effort).map(|id| ids.iter().position(|&i| i == id).unwrap());
                assert_eq!(found.map(|at| weight(points[at])), expected, "seed {seed}: {rect:?}, {slope:?}");
                assert!(
                    found.is_none_or(|at| live[at] && rect.contains(points[at]) && index.point(ids[at]) == points[at])
                );
            }
        }
    }
}

#[test]
fn a_clone_has_its_own_live_set() {
    let (mut index, ids) = RangeMin::new(&[Point::new(1, 1)], &Budget::unlimited()).unwrap();
    let (rect, slope) = (Rect::new(Point::new(0, 0), Point::new(2, 2)), Point::new(1, 0));
    index.clone().set_live(ids[0], false);
    assert_eq!(index.lightest(rect, slope, &mut Effort::default()), Some(ids[0]));
}

#[test]
fn a_stopped_build_of_the_range_tree_leaves_nothing_behind() {
    let points: Vec<_> = (0..5000).map(|at| Point::new(at, at)).collect();
    let (mut index, ids) = RangeMin::new(&points, &Budget::unlimited()).unwrap();
    let (rect, slope, bytes) = (Rect::new(points[7], points[4000]), Point::new(1, 1), index.shared_bytes());
    // This much memory is enough to sort the points, and runs out while the layers are made.
    let (cancelled, tight) = (Budget::unlimited(), Budget::unlimited().with_memory_limit(40 * points.len()));
    cancelled.cancel();
    for (budget, reason) in [(cancelled, Stopped::Cancelled), (tight, Stopped::Memory)] {
        assert_eq!(index.lightest_within(rect, slope, &mut Effort::none(), &budget), Err(reason));
        assert_eq!(index.shared_bytes(), bytes);
    }
    assert_eq!(index.lightest_within(rect, slope, &mut Effort::none(), &Budget::unlimited()), Ok(Some(ids[7])));
}

#[test]
fn long_thin_rectangles_stay_cheap() {
    let rng = &mut Rng::new(1);
    let points: Vec<_> =
        (0..100_000).map(|_| Point::new(2 * rng.range(0, 1 << 20), 2 * rng.range(0, 1 << 20))).collect();
    let (mut index, mut effort) = (RangeMin::new(&points, &Budget::unlimited()).unwrap().0, Effort::default());
    for _ in 0..4000 {
        let odd = 2 * rng.range(0, 1 << 20) + 1;
        let rect = Rect::on(rng.pick(&Axis::BOTH), Span::new(odd, odd), Span::new(0, 1 << 21));
        assert_eq!(index.lightest(rect, Point::new(1, 1), &mut effort), None);
    }
    assert!(effort.steps() < 4000 * 30, "{} steps", effort.steps());
}
