//! Stored trails that cannot be trusted.

use tobs_geom::{FOREVER, MAX_COORDINATE};
use tobs_testkit::{Rng, cases, families, small};
use tobs_wave::{Damaged, Trail, Variant};

use crate::support::flood;

#[test]
fn a_trail_that_is_cut_or_of_another_version_does_not_open() {
    let mut words = flood(&small::paper(&mut Rng::new(1)), Variant::Narrowing).trail;
    assert!((0..words.len()).all(|length| Trail::open(&words[..length]).is_err()));
    words[0] = 3;
    assert_eq!(Trail::open(&*words).err(), Some(Damaged));
}

/// Overflow checks are on in tests, so arithmetic on a wild value would panic here.
#[test]
fn wild_words_give_an_error_or_a_path_to_the_goal() {
    let (mut refused, mut traced) = (0, 0);
    for seed in 0..cases(1500) / 10 {
        let rng = &mut Rng::new(seed);
        let case = if rng.one_in(3) { families::named("peel").unwrap().case(24, seed) } else { small::paper(rng) };
        let flood = flood(&case, Variant::Narrowing);
        for _ in 0..20 {
            let mut words = flood.trail.clone();
            for _ in 0..rng.range(1, words.len() as i64 / 20 + 1) {
                let at = rng.range(0, words.len() as i64 - 1) as usize;
                let (flipped, other) = (words[at] ^ 1 << rng.range(0, 63), rng.pick(&words));
                words[at] = rng.pick(&[flipped, other, 0, -1, i64::MIN, i64::MAX, FOREVER, -MAX_COORDINATE]);
            }
            let Ok(trail) = Trail::open(&*words) else { continue };
            for patch in (0..10).map(|_| rng.pick(&flood.patches)) {
                let goal = patch.rect.nearest(case.query.goal);
                let gap = trail.gap_after(patch.source, goal.x);
                assert!(gap.into_iter().flatten().all(|gap| gap.lo < gap.hi));
                match trail.origin(patch.source).and_then(|_| trail.path(patch.source, goal)) {
                    Ok(path) => {
                        assert_eq!(path.waypoints().last().map(|last| last.at), Some(goal));
                        traced += 1;
                    }
                    Err(Damaged) => refused += 1,
                }
            }
        }
    }
    assert!(refused > 0 && traced > 0);
}
