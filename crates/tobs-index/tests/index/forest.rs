use tobs_geom::{Sign, Span};
use tobs_index::{Forest, Stretches};
use tobs_testkit::{Rng, cases};

/// A version, and the same stretches in a plain vector.
#[derive(Clone)]
struct Twin {
    set: Stretches,
    spans: Vec<Span>,
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort();
    let mut kept: Vec<Span> = Vec::new();
    for span in spans {
        match kept.last_mut() {
            Some(last) if span.lo <= last.hi => last.hi = last.hi.max(span.hi),
            _ => kept.push(span),
        }
    }
    kept
}

fn grown(twin: &Twin, growth: i64) -> Twin {
    let by = growth - twin.set.growth;
    let spans = merged(twin.spans.iter().map(|span| Span::new(span.lo - by, span.hi + by)).collect());
    Twin { set: twin.set.grown_to(growth), spans }
}

/// Unites, and checks that each run lies in the set that it names.
fn united(forest: &mut Forest, twins: &[Twin]) -> Twin {
    let (sets, mut runs) = (twins.iter().map(|twin| twin.set).collect::<Vec<_>>(), Vec::new());
    let set = forest.unite(&sets, |run| runs.push(run)).unwrap();
    let spans = merged(twins.iter().flat_map(|twin| twin.spans.clone()).collect());
    for value in spans.iter().flat_map(|span| [span.lo, span.lo.midpoint(span.hi), span.hi]) {
        let run = runs[runs.partition_point(|run| run.from <= value) - 1];
        assert!(twins[run.set].spans.iter().any(|span| span.contains(value)), "{value} is not in {run:?}");
    }
    Twin { set, spans }
}

fn assert_same(forest: &Forest, twin: &Twin, rng: &mut Rng) {
    assert_eq!(forest.iter(twin.set).collect::<Vec<_>>(), twin.spans);
    let gaps = twin.spans.windows(2).map(|pair| Span::new(pair[0].hi, pair[1].lo));
    assert_eq!(forest.widest_gap(twin.set), gaps.clone().map(Span::length).max().unwrap_or(0));
    let from = rng.range(twin.set.hull.lo - 2, twin.set.hull.hi + 2);
    assert_eq!(forest.gap(twin.set, from, Sign::Plus), gaps.clone().find(|gap| gap.hi > from));
    assert_eq!(forest.gap(twin.set, from, Sign::Minus), gaps.clone().rfind(|gap| gap.lo < from));
}

#[test]
fn every_version_matches_a_plain_vector() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let (size, mut growth) = (rng.pick(&[30, 400, 5000]), rng.range(-50, 50));
        let (mut forest, mut versions) = (Forest::default(), Vec::<Twin>::new());
        for _ in 0..30 {
            growth += rng.range(0, 2);
            let mut parts = Vec::new();
            for _ in 0..rng.range(0, 3).min(versions.len() as i64) {
                parts.push(grown(&versions[rng.range(0, versions.len() as i64 - 1) as usize], growth));
            }
            for _ in 0..rng.pick(&[0, 1, 20]) + usize::from(parts.is_empty()) {
                let lo = rng.range(-size, size);
                let span = Span::new(lo, lo + rng.range(0, 3));
                parts.push(Twin { set: Stretches::single(span, growth), spans: vec![span] });
            }
            let whole = united(&mut forest, &parts);
            let window = Span::new(rng.range(-size, size), rng.range(-size, size));
            let spans: Vec<_> = whole.spans.iter().filter_map(|span| span.intersection(window)).collect();
            let clipped = forest.clip(whole.set, window);
            assert_eq!(clipped.is_none(), spans.is_empty(), "seed {seed}");
            versions.extend(clipped.map(|set| Twin { set, spans }).into_iter().chain([whole]));
        }
        versions.iter().for_each(|twin| assert_same(&forest, twin, rng));
    }
}

#[test]
fn splitting_and_uniting_make_a_logarithm_of_nodes() {
    const TEETH: i64 = 1 << 15;
    let (mut forest, rng) = (Forest::default(), &mut Rng::new(1));
    let teeth: Vec<_> = (0..TEETH).map(|tooth| Stretches::single(Span::new(tooth << 12, tooth << 12), 0)).collect();
    let mut comb = forest.unite(&teeth, |_| {}).unwrap();
    assert!(forest.node_count() < TEETH as usize);
    for growth in 1..1000 {
        let (before, cut) = (forest.node_count(), (rng.range(0, TEETH - 2) << 12) + (1 << 11));
        let halves = [comb.hull.lo, comb.hull.hi].map(|end| forest.clip(comb, Span::new(cut, end)).unwrap());
        comb = forest.unite(&halves.map(|half| half.grown_to(growth)), |_| {}).unwrap();
        assert!(forest.node_count() - before < 150);
    }
    assert_eq!(forest.iter(comb).count(), TEETH as usize);
}
