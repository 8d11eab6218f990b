//! Each index on easy input and on input that defeats its box tree.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_main};
use tobs_geom::{Axis, Budget, Point, Rect, Sign, Span};
use tobs_index::{Effort, Forest, Plate, Probe, RangeMin, Stabbing, Stretches};
use tobs_testkit::Rng;

const SIZES: [i64; 2] = [10_000, 100_000];

fn around(middle: i64, half: i64) -> Span {
    Span::new(middle - half, middle + half)
}

/// Squares at random, or with `strips` long thin plates that cross each other.
fn plates(rng: &mut Rng, count: i64, strips: bool) -> Vec<Plate> {
    let (long, short) = if strips { (4 * count, 0) } else { (count.isqrt() * 8, count.isqrt() * 8) };
    let plate = |tag| {
        let (along, across) = (around(rng.range(0, 4 * count), long), around(rng.range(0, 4 * count), short));
        Plate { rect: Rect::on(rng.pick(&Axis::BOTH), along, across), weight: tag, tag }
    };
    (0..count).map(plate).collect()
}

fn stabbing(criterion: &mut Criterion) {
    let (mut group, budget) = (criterion.benchmark_group("stabbing"), Budget::unlimited());
    for count in SIZES {
        for (name, strips, half_width) in [
            ("point", false, 0),
            ("segment", false, 500),
            ("point among strips", true, 0),
            ("segment among strips", true, 2),
        ] {
            let rng = &mut Rng::new(7);
            let plates = plates(rng, count, strips);
            let (index, mut effort) = (Stabbing::new(&plates, &budget).unwrap(), Effort::default());
            let mut ask = || {
                let (x, y) = (around(rng.range(0, 4 * count), half_width), rng.range(0, 4 * count));
                let probe = Probe { x, y, weights: Span::new(rng.range(0, count), count), order: Sign::Plus };
                (probe, index.first(&probe, &mut effort, &budget).unwrap())
            };
            for (probe, found) in (0..100).map(|_| ask()) {
                let segment = Rect::on(Axis::X, probe.x, around(probe.y, 0));
                let mut ahead = plates[probe.weights.lo as usize..].iter().copied();
                assert_eq!(
                    found.map(|id| index.plate(id)),
                    ahead.find(|plate| plate.rect.intersection(segment).is_some())
                );
            }
            group.bench_function(BenchmarkId::new(name, count), |bencher| bencher.iter(&mut ask));
        }
    }
}

fn range_min(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("range minimum");
    for count in SIZES {
        let rng = &mut Rng::new(7);
        let points: Vec<_> = (0..count).map(|_| Point::new(rng.range(0, count), rng.range(0, count))).collect();
        let (whole, ids) = RangeMin::new(&points, &Budget::unlimited()).unwrap();
        for (name, long, short) in [("square", count / 20, count / 20), ("thin", count, 1)] {
            let (mut index, mut effort) = (whole.clone(), Effort::default());
            let mut ask = || {
                let (along, across) = (around(rng.range(0, count), long), around(rng.range(0, count), short));
                let rect = Rect::on(rng.pick(&Axis::BOTH), along, across);
                (rect, index.lightest(rect, Point::new(1, 1), &mut effort))
            };
            for (rect, found) in (0..100).map(|_| ask()) {
                let least = points.iter().filter(|&&point| rect.contains(point)).map(|point| point.x + point.y).min();
                assert_eq!(found.map(|id| whole.point(id)).map(|point| point.x + point.y), least);
            }
            group.bench_function(BenchmarkId::new(name, count), |bencher| bencher.iter(&mut ask));
        }
        let mut index = whole.clone();
        group.bench_function(BenchmarkId::new("delete and insert", count), |bencher| {
            bencher.iter(|| {
                let id = rng.pick(&ids);
                [false, true].map(|live| index.set_live(id, live))
            })
        });
    }
}

fn forest(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("persistent tree");
    for count in SIZES {
        let (rng, mut forest) = (&mut Rng::new(7), Forest::default());
        let teeth: Vec<_> = (0..count).map(|tooth| Stretches::single(around(10 * tooth, 1), 0)).collect();
        let comb = forest.unite(&teeth, |_| {}).unwrap();
        group.bench_function(BenchmarkId::new("find a gap", count), |bencher| {
            bencher.iter(|| {
                let middle = 10 * rng.range(0, count - 2) + 5;
                assert_eq!(forest.gap(black_box(comb).grown_to(2), middle, Sign::Plus), Some(around(middle, 2)));
            })
        });
        // Old versions are never freed, so each sample works on a copy.
        let mut split_and_unite = |forest: &mut Forest| {
            for _ in 0..1000 {
                let cut = 10 * rng.range(0, count - 2) + 5;
                let halves = [comb.hull.lo, comb.hull.hi].map(|end| forest.clip(comb, Span::new(cut, end)).unwrap());
                assert_eq!(forest.unite(&halves, |_| {}).map(|set| set.hull), Some(comb.hull));
            }
        };
        group.bench_function(BenchmarkId::new("split and unite 1,000 times", count), |bencher| {
            bencher.iter_batched_ref(|| forest.clone(), &mut split_and_unite, criterion::BatchSize::PerIteration)
        });
    }
}

fn all() {
    let mut criterion = Criterion::default().configure_from_args();
    stabbing(&mut criterion);
    range_min(&mut criterion);
    forest(&mut criterion);
}

criterion_main!(all);
