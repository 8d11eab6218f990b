//! What a replay tells of a sweep.

use tobs_geom::{Budget, FOREVER, Heading, Point, Rect, Tick, Waypoint};
use tobs_testkit::reference::Arrivals;
use tobs_testkit::{Case, Rng, cases, small};
use tobs_wave::Variant;
use tobs_wave::replay::{Replay, WaveletKind};

use crate::support::{prepare, walls};

fn replay(case: &Case, variant: Variant, most: usize) -> Option<Replay> {
    let start = Waypoint::new(case.query.start, case.query.depart);
    prepare(case).replay(start, variant, most, &Budget::unlimited()).unwrap()
}

fn earliest(replay: &Replay, point: Point) -> Option<Tick> {
    let parts = replay.wavelets.iter().flat_map(|wavelet| &wavelet.parts).filter(|part| part.rect.contains(point));
    parts.map(|part| part.time_at(point)).min()
}

#[test]
fn wavelets_and_corners_have_the_times_of_the_reference() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let (case, variant) = (small::paper(rng), rng.pick(&Variant::ALL));
        let replay = replay(&case, variant, usize::MAX).unwrap();
        let arrivals = Arrivals::new(&case.scene, case.query.start, case.query.depart);
        for (point, expected) in arrivals.iter() {
            assert_eq!(earliest(&replay, point), expected, "{variant:?} at {point:?} in {case}");
        }
        for corner in &replay.corners {
            assert_eq!(Some(corner.time), arrivals.at(corner.at), "{variant:?} at {corner:?} in {case}");
        }
        for stop in &replay.stops {
            let is_on_wall = case.scene.blocks().any(|wall| wall.rect.intersection(stop.contact) == Some(stop.contact));
            assert!(is_on_wall, "{variant:?}: {stop:?} in {case}");
            assert_eq!(stop.time - stop.from.time, stop.from.at.distance(stop.contact.lo));
        }
    }
}

/// Two slits, under a shutter that goes at 13, under a roof.
fn slits() -> Case {
    let slits = [[-30, 2, -6, 2], [-5, 2, 5, 2], [6, 2, 30, 2], [-40, 9, 40, 9]].map(|ends| (ends, -FOREVER, FOREVER));
    walls([0, 0], &[&slits[..], &[([-30, 5, 30, 5], 0, 13)]].concat())
}

#[test]
fn stretches_leave_as_a_comb_unless_the_variant_is_naive() {
    let stretches = |y| [(-8, -2), (2, 8)].map(|(west, east)| Rect::new(Point::new(west, y), Point::new(east, y)));
    for (variant, kinds) in
        [(Variant::Naive, &[WaveletKind::Beam; 2][..]), (Variant::Expanding, &[WaveletKind::Comb][..])]
    {
        let replay = replay(&slits(), variant, usize::MAX).unwrap();
        let [release] = &replay.releases[..] else { panic!("{:?}", replay.releases) };
        assert_eq!((release.heading, release.time), (Heading::NORTH, 13));
        assert_eq!(release.stretches, stretches(5));
        let segments = replay.wavelets.iter().map(|wavelet| wavelet.kind);
        assert!(
            segments.filter(|kind| matches!(kind, WaveletKind::Beam | WaveletKind::Comb)).eq(kinds.iter().copied())
        );
        let stop_segments = replay.stops.iter().filter(|stop| stop.contact.lo != stop.contact.hi);
        assert!(stop_segments.map(|stop| (stop.contact, stop.time)).eq(stretches(9).map(|contact| (contact, 17))));
    }
}

#[test]
fn a_sweep_with_too_many_parts_is_not_told() {
    let whole = replay(&slits(), Variant::Expanding, usize::MAX).unwrap();
    let parts = whole.wavelets.iter().map(|wavelet| wavelet.parts.len()).sum();
    assert!(replay(&slits(), Variant::Expanding, parts).is_some());
    assert!(replay(&slits(), Variant::Expanding, parts - 1).is_none());
}
