use tobs_geom::{Axis, Budget, Rect, Sign, Span, Stopped};
use tobs_index::{Effort, Plate, Probe, Stabbing};
use tobs_testkit::{Rng, cases};

use crate::any_span;

fn meets(plate: &Plate, probe: &Probe) -> bool {
    plate.rect.span(Axis::X).intersection(probe.x).is_some()
        && plate.rect.span(Axis::Y).contains(probe.y)
        && probe.weights.contains(plate.weight)
}

fn random_plates(rng: &mut Rng, count: i64, size: i64) -> Vec<Plate> {
    let rect = |rng: &mut Rng| Rect::on(Axis::X, any_span(rng, size), any_span(rng, size));
    (0..count).map(|tag| Plate { rect: rect(rng), weight: rng.range(-size, size), tag }).collect()
}

fn random_probe(rng: &mut Rng, size: i64) -> Probe {
    let x = any_span(rng, size);
    let x = if rng.one_in(2) { x } else { Span::new(x.lo, x.lo) };
    let weights = Span { lo: rng.range(-2 * size, size), hi: rng.range(-size, 2 * size) };
    Probe { x, y: rng.range(-size, size), weights, order: rng.pick(&Sign::BOTH) }
}

/// Plates that flank a corridor on alternate sides, so that every bounding box spans it, and a probe down it.
fn corridor(count: i64) -> (Vec<Plate>, Probe) {
    let plate = |weight: i64| {
        let side = if weight % 2 == 0 { Span::new(1, 9) } else { Span::new(-9, -1) };
        let rect = Rect::on(if weight % 4 < 2 { Axis::X } else { Axis::Y }, side, Span::new(-9, 9));
        Plate { rect, weight, tag: weight }
    };
    let probe = Probe { x: Span::new(0, 0), y: 0, weights: Span::new(0, count), order: Sign::Plus };
    ((0..count).map(plate).collect(), probe)
}

#[test]
fn both_trees_and_the_stored_words_agree_with_a_scan() {
    let budget = Budget::unlimited();
    for seed in 0..cases(3000) / 20 {
        let rng = &mut Rng::new(seed);
        let (most, size) = (rng.pick(&[9, 70, 1500]), rng.pick(&[4, 100, 1 << 58]));
        let count = rng.range(0, most);
        let plates = random_plates(rng, count, size);
        let index = Stabbing::new(&plates, &budget).unwrap();
        for _ in 0..60 {
            let probe = random_probe(rng, size);
            let met = plates.iter().filter(|plate| meets(plate, &probe));
            let expected = met.map(|plate| plate.weight).min_by_key(|&weight| probe.order.times(weight));
            let ask = |mut effort| index.first(&probe, &mut effort, &budget).unwrap().map(|id| index.plate(id));
            let stored = Stabbing::first_stored(index.words(), &probe).unwrap();
            for found in [ask(Effort::default()), ask(Effort::none()), stored] {
                assert_eq!(found.map(|plate| plate.weight), expected, "seed {seed}: {probe:?}");
                assert!(found.is_none_or(|plate| plate == plates[plate.tag as usize] && meets(&plate, &probe)));
            }
        }
    }
}

#[test]
fn probes_that_miss_narrowly_stay_cheap() {
    let (plates, probe) = corridor(20_000);
    let (index, mut effort) = (Stabbing::new(&plates, &Budget::unlimited()).unwrap(), Effort::default());
    for _ in 0..2000 {
        assert_eq!(index.first(&probe, &mut effort, &Budget::unlimited()), Ok(None));
    }
    assert!(effort.steps() < 2000 * 50, "{} steps", effort.steps());
}

#[test]
fn building_either_tree_heeds_the_budget() {
    let (plates, probe) = corridor(2000);
    let tight = Budget::unlimited().with_memory_limit(100);
    assert_eq!(Stabbing::new(&plates, &tight).err(), Some(Stopped::Memory));
    let index = Stabbing::new(&plates, &Budget::unlimited()).unwrap();
    assert_eq!(index.first(&probe, &mut Effort::none(), &tight), Err(Stopped::Memory));
    assert_eq!(index.first(&probe, &mut Effort::none(), &Budget::unlimited()), Ok(None));
}
