//! What a replay tells of a sweep.

use tobs_geom::{Budget, FOREVER, Heading, Point, Rect, Scene, Tick, Waypoint, Window};
use tobs_testkit::reference::Arrivals;
use tobs_testkit::solids::{self, Kind};
use tobs_testkit::{Case, Rng, cases, small};
use tobs_wave::replay::{Replay, WaveletKind};
use tobs_wave::{Variant, Wavefront};

use crate::support::{prepare, walls};

fn replay(case: &Case, variant: Variant, most: usize) -> Option<Replay> {
    let start = Waypoint::new(case.query.start, case.query.depart);
    prepare(case).replay(start, variant, most, &Budget::unlimited()).unwrap()
}

fn earliest(replay: &Replay, point: Point) -> Option<Tick> {
    let parts = replay.wavelets.iter().flat_map(|wavelet| &wavelet.parts).filter(|part| part.rect.contains(point));
    parts.filter(|part| part.time_at(point) < part.until).map(|part| part.time_at(point)).min()
}

#[track_caller]
fn assert_is_true(replay: &Replay, case: &Case) {
    let arrivals = Arrivals::new(&case.scene, case.query.start, case.query.depart);
    for (point, expected) in arrivals.iter() {
        assert_eq!(earliest(replay, point), expected, "at {point:?} in {case}");
    }
    for corner in &replay.corners {
        assert_eq!(Some(corner.time), arrivals.at(corner.at), "at {corner:?} in {case}");
    }
    let under =
        |at: Point| case.scene.blocks().filter(move |block| block.rect.grown(case.scene.half_size()).contains(at));
    for stop in &replay.stops {
        assert!(under(stop.contact.lo).count().min(under(stop.contact.hi).count()) > 0, "{stop:?} in {case}");
        assert_eq!(stop.time - stop.from.time, stop.from.at.distance(stop.contact.lo));
    }
    for release in &replay.releases {
        let goes = |at: Point| under(at).flat_map(|block| block.windows).any(|window| window.disappear == release.time);
        assert!(release.stretches.iter().all(|stretch| goes(stretch.lo) && goes(stretch.hi)), "{release:?} in {case}");
    }
}

#[test]
fn a_replay_among_walls_has_the_times_of_the_reference() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let case = small::paper(rng);
        assert_is_true(&replay(&case, rng.pick(&Variant::ALL), usize::MAX).unwrap(), &case);
    }
}

#[test]
fn a_replay_among_solids_has_the_times_of_the_reference() {
    for seed in 0..cases(300) {
        let (rng, budget) = (&mut Rng::new(seed), Budget::unlimited());
        let (kind, variant) = (rng.pick(&Kind::ALL), rng.pick(&Variant::ALL));
        let solid = solids::case(rng, kind);
        let wavefront = Wavefront::with_solids(&solid.case.scene, &|block| solid.owner(block), &budget).unwrap();
        let start = Waypoint::new(solid.case.query.start, solid.case.query.depart);
        assert_is_true(&wavefront.replay(start, variant, usize::MAX, &budget).unwrap().unwrap(), &solid.case);
    }
}

#[test]
fn a_box_releases_the_robots_at_its_side_and_not_those_that_come_out() {
    let (mut scene, budget) = (Scene::new(), Budget::unlimited());
    scene.add(Rect::new(Point::new(-30, 2), Point::new(30, 5)), [Window::new(0, 6), Window::new(20, 25)]);
    let wavefront = Wavefront::with_solids(&scene, &|_| 0, &budget).unwrap();
    let replay = wavefront.replay(Waypoint::new(Point::default(), 0), Variant::Narrowing, usize::MAX, &budget);
    let replay = replay.unwrap().unwrap();
    let first: Vec<_> = replay.releases.iter().filter(|release| release.time < 25).collect();
    assert_eq!(first.len(), 1);
    assert_eq!((first[0].time, &first[0].stretches[..]), (6, &[Rect::new(Point::new(-4, 2), Point::new(4, 2))][..]));
    let inside = replay.wavelets.iter().find(|wavelet| wavelet.kind == WaveletKind::Inside).unwrap();
    assert_eq!(inside.parts.iter().map(|part| part.until).collect::<Vec<_>>(), [20; 3]);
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
