//! Polygons: cut into few rectangles as drawing tools leave them, or refused if their rings cross.

use tobs::{Flaw, Obstacle, Planner, Point, Polygon, Query, Rect, Scene};
use tobs_testkit::{Rng, cases};

use crate::support::planner;

pub(crate) type Ring = Vec<(i64, i64)>;

/// The ring through each of `corners`, going level first and then upright.
fn rectilinear(corners: &[(i64, i64)]) -> Ring {
    let next = corners.iter().cycle().skip(1);
    corners.iter().zip(next).flat_map(|(from, to)| [*from, (to.0, from.1)]).collect()
}

/// How many times `ring` winds anticlockwise round the middle of the cell north-east of `(x, y)`.
fn winding(ring: &Ring, x: i64, y: i64) -> i64 {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    sides.filter(|(a, b)| a.0 > x && a.1.min(b.1) <= y && y < a.1.max(b.1)).map(|(a, b)| (b.1 - a.1).signum()).sum()
}

#[test]
fn random_rings_are_tiled_exactly_or_refused() {
    let mut accepted = 0;
    for seed in 0..cases(4000) {
        let rng = &mut Rng::new(seed);
        let mut ring = |most| {
            rectilinear(&(0..rng.range(2, most)).map(|_| (rng.range(0, 12), rng.range(0, 12))).collect::<Vec<_>>())
        };
        let (outline, holes) = match seed % 3 {
            0 => (rectilinear(&[(0, 0), (12, 12)]), vec![ring(3), ring(2)]),
            1 => (ring(3), vec![ring(2)]),
            _ => (ring(6), Vec::new()),
        };
        let obstacle = Obstacle::polygon(holes.iter().cloned().fold(Polygon::new(outline.clone()), Polygon::with_hole));
        if obstacle.validate().is_err() {
            continue;
        }
        accepted += 1;
        let pieces: Vec<_> = planner([obstacle]).pieces().collect();
        assert!(
            pieces.len() <= holes.iter().fold(outline.len(), |sum, hole| sum + hole.len()),
            "{outline:?} {holes:?}"
        );
        for (x, y) in (0..12).flat_map(|x| (0..12).map(move |y| (x, y))) {
            let depth = holes.iter().chain([&outline]).map(|ring| winding(ring, x, y).abs()).sum::<i64>();
            let solid = depth % 2;
            let middle = Point::new(x as f64 + 0.5, y as f64 + 0.5);
            assert_eq!(
                pieces.iter().filter(|piece| piece.rect.contains(middle)).count() as i64,
                solid,
                "{outline:?} {holes:?}"
            );
        }
    }
    assert!(accepted > cases(4000) / 8, "too few rings were simple: {accepted}");
}

#[test]
fn a_ring_may_be_closed_run_either_way_and_have_spare_corners() {
    let ring = [(0, 0), (2, 0), (4, 0), (4, 0), (4, 2), (2, 2), (2, 4), (0, 4), (0, 1), (0, 0)];
    let pieces = |polygon| {
        planner([Obstacle::polygon(polygon)]).pieces().map(|piece| piece.rect.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(pieces(Polygon::new(ring)), ["[0, 0, 2, 4]", "[2, 0, 4, 2]"]);
    assert_eq!(pieces(Polygon::new(ring.into_iter().rev())), pieces(Polygon::new(ring)));
}

fn pieces(polygon: Polygon) -> Vec<Rect> {
    planner([Obstacle::polygon(polygon)]).pieces().map(|piece| piece.rect).collect()
}

#[test]
fn a_spike_is_a_wall_unless_it_lies_in_the_solid() {
    let block = Rect::new((0, 0), (4, 4));
    for (spike, walls) in [
        (vec![(2, 4), (2, 7), (2, 4)], vec![Rect::new((2, 4), (2, 7))]),
        (vec![(2, 4), (2, 1), (2, 4)], vec![]),
        (vec![(-3, 4), (-3, 4)], vec![Rect::new((-3, 4), (0, 4))]),
        (vec![(2, 4), (2, 6), (-5, 6), (2, 6), (2, 4)], vec![Rect::new((2, 4), (2, 6)), Rect::new((-5, 6), (2, 6))]),
    ] {
        let mut ring = [vec![(0, 0), (4, 0), (4, 4)], spike, vec![(0, 4)]].concat();
        for turn in 0..2 * ring.len() {
            ring.rotate_left(1);
            if turn == ring.len() {
                ring.reverse();
            }
            assert_eq!(pieces(Polygon::new(ring.clone())), [vec![block], walls.clone()].concat(), "{ring:?}");
        }
    }
}

#[test]
fn a_slit_to_a_hole_adds_nothing_and_a_flush_hole_is_a_notch() {
    let (outline, hole) = (rectilinear(&[(0, 0), (9, 9)]), [(3, 3), (3, 6), (6, 6), (6, 3)]);
    let keyhole = [&outline[..], &[(0, 3)], &hole, &[(3, 3), (0, 3)]].concat();
    assert_eq!(pieces(Polygon::new(keyhole)), pieces(Polygon::new(outline.clone()).with_hole(hole)));
    let notched = Polygon::new(outline).with_hole(rectilinear(&[(3, 3), (9, 6)]));
    assert!(pieces(notched).iter().all(|piece| !piece.contains(Point::new(9, 4))));
    let mut corner = rectilinear(&[(0, 0), (3, 3)]);
    for _ in 0..4 {
        corner.rotate_left(1);
        let notched = Polygon::new(rectilinear(&[(0, 0), (9, 9)])).with_hole(corner.clone());
        assert_eq!(pieces(notched), [Rect::new((0, 3), (3, 9)), Rect::new((3, 0), (9, 9))]);
    }
}

/// Every line of a ring is in the way, and nothing else is but the area.
#[test]
fn all_of_a_ring_lies_in_its_pieces() {
    let mut with_spikes = 0;
    for seed in 0..cases(4000) {
        let rng = &mut Rng::new(seed);
        let mut ring =
            rectilinear(&(0..rng.range(2, 6)).map(|_| (rng.range(0, 5), rng.range(0, 5))).collect::<Vec<_>>());
        let start = rng.range(0, 3) as usize;
        ring.rotate_left(start);
        if Obstacle::polygon(Polygon::new(ring.clone())).validate().is_err() {
            continue;
        }
        let pieces = pieces(Polygon::new(ring.clone()));
        with_spikes += u64::from(pieces.iter().any(|piece| piece.size().width.min(piece.size().height) == 0.into()));
        let sides: Vec<Rect> = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| Rect::new(a, b)).collect();
        for (x, y) in (0..=10).flat_map(|x| (0..=10).map(move |y| (x, y))) {
            let point = Point::new(x as f64 / 2.0, y as f64 / 2.0);
            let is_solid = winding(&ring, x / 2, y / 2) != 0 || sides.iter().any(|side| side.contains(point));
            assert_eq!(pieces.iter().any(|piece| piece.contains(point)), is_solid, "{point} in {ring:?}");
        }
    }
    assert!(with_spikes > cases(4000) / 8, "too few rings had spikes: {with_spikes}");
}

/// Boxes are accepted if each two are apart or nested, and whatever is accepted is tiled by its depth.
#[test]
fn holes_in_holes_are_islands_at_any_depth() {
    let mut with_islands = 0;
    for seed in 0..cases(4000) {
        let rng = &mut Rng::new(seed);
        let mut boxes = vec![[0, 0, 12, 12]];
        for _ in 0..rng.range(2, 4) {
            let [west, south, east, north] = boxes[rng.range(0, boxes.len() as i64 - 1) as usize];
            let (x, y) = (rng.range(west, (west + east - 1) / 2), rng.range(south, (south + north - 1) / 2));
            boxes.push([x, y, rng.range(x + 1, east), rng.range(y + 1, north)]);
        }
        let turns = seed as usize % (boxes.len() - 1);
        boxes[1..].rotate_left(turns);
        let holds = |a: &[i64; 4], b: &[i64; 4]| a != b && a[0] <= b[0] && a[1] <= b[1] && b[2] <= a[2] && b[3] <= a[3];
        let fits = |a: &[i64; 4], b: &[i64; 4]| a[2] <= b[0] || a[3] <= b[1] || holds(a, b);
        let is_nested =
            (0..boxes.len()).all(|at| boxes[..at].iter().all(|a| fits(a, &boxes[at]) || fits(&boxes[at], a)));

        let rings: Vec<Ring> = boxes.iter().map(|&[a, b, c, d]| rectilinear(&[(a, b), (c, d)])).collect();
        let polygon = rings[1..].iter().cloned().fold(Polygon::new(rings[0].clone()), Polygon::with_hole);
        if Obstacle::polygon(polygon.clone()).validate().is_err() {
            assert!(!is_nested, "{boxes:?}");
            continue;
        }
        with_islands += u64::from(boxes[1..].iter().any(|a| boxes.iter().any(|b| holds(a, b))));
        let pieces = pieces(polygon);
        for (x, y) in (0..12).flat_map(|x| (0..12).map(move |y| (x, y))) {
            let depth = rings.iter().filter(|ring| winding(ring, x, y) != 0).count();
            let middle = Point::new(x as f64 + 0.5, y as f64 + 0.5);
            assert_eq!(pieces.iter().filter(|piece| piece.contains(middle)).count(), depth % 2, "{boxes:?}");
        }
    }
    assert!(with_islands > cases(4000) / 8, "too few polygons had islands: {with_islands}");
}

#[test]
fn a_cover_holds_spikes_and_islands() {
    let diamond = |size: i64| [(size, 0), (0, size), (-size, 0), (0, -size)];
    let yard = Polygon::new(diamond(30)).with_hole(diamond(20)).with_hole(diamond(4));
    let spiked = Polygon::new([(40, 0), (44, 0), (42, 2), (46, 8), (42, 2), (42, 9), (42, 2)]);
    let scene = Scene::new().with_obstacles([yard, spiked].map(Obstacle::polygon));
    let planner = Planner::builder().cover(0.25).build(scene).unwrap();
    let is_covered = |point: (i64, i64)| planner.pieces().any(|piece| piece.rect.contains(point.into()));
    assert_eq!([(0, 0), (1, 1), (25, 0), (44, 5), (42, 8)].map(is_covered), [true; 5]);
    assert_eq!([(10, 0), (5, 5), (43, 7)].map(is_covered), [false; 3]);
}

#[test]
fn a_spike_that_closes_a_corridor_is_waited_for() {
    let gate = Polygon::new([(4, 0), (6, 0), (6, 1), (5, 1), (5, 4), (5, 1), (4, 1)]);
    let scene = Scene::new().with_bounds(Rect::new((0, 0), (10, 4)));
    let planner = Planner::new(scene.with_obstacles([Obstacle::polygon(gate).during(0, 20)])).unwrap();
    assert_eq!(planner.fastest(Query::new((1, 2), (8, 2))).unwrap().path().unwrap().arrival(), 23.into());
}

#[test]
fn noise_slants_no_side() {
    for (low, noisy, high) in [(5_819_000.3, 5_819_000.300_000_001, 5_819_002.0), (20.3, 20.300_000_000_2, 22.0)] {
        let ring = [(0.0, low), (5.0, noisy), (5.0, high), (0.0, high), (1e-11, noisy)];
        assert_eq!(pieces(Polygon::new(ring)), [Rect::new((0, low), (5, high))]);
    }
    let slanted = Polygon::new([(0.0, 5_819_000.3), (5.0, 5_819_000.300_001), (5.0, 5_819_002.0), (0.0, 5_819_002.0)]);
    assert!(Planner::new(Scene::new().with_obstacles([Obstacle::polygon(slanted)])).is_err());
}

#[test]
fn a_comb_has_one_piece_for_each_tooth() {
    let teeth = 5000;
    let edge = (0..teeth).flat_map(|y| [(1, 2 * y), (10 + y, 2 * y), (10 + y, 2 * y + 1), (1, 2 * y + 1)]);
    let comb = Polygon::new([(0, 0)].into_iter().chain(edge).chain([(0, 2 * teeth - 1)]));
    assert_eq!(planner([Obstacle::polygon(comb)]).pieces().count(), teeth + 1);
}

#[test]
fn rings_that_are_not_simple_are_refused() {
    let square = || Polygon::new([(0, 0), (9, 0), (9, 9), (0, 9)]);
    let tangled = [
        Polygon::new([(0, 0), (2, 0), (2, 4), (4, 4), (4, 2), (0, 2)]),
        Polygon::new([(0, 0), (9, 9), (9, 0), (0, 9)]),
        square().with_hole([(20, 0), (22, 0), (22, 2), (20, 2)]),
        square().with_hole([(20, 0), (22, 0), (22, 2)]),
        square().with_hole([(5, 5), (12, 5), (12, 6), (5, 6)]),
        square().with_hole([(1, 1), (5, 1), (5, 5), (1, 5)]).with_hole([(4, 4), (6, 4), (6, 6), (4, 6)]),
        square().with_hole([(1, 1), (5, 1), (5, 5), (1, 5)]).with_hole([(5, 5), (5, 1), (1, 1), (1, 5)]),
        Polygon::new(rectilinear(&[(0, 0), (9, 2), (2, 9)])).with_hole(rectilinear(&[(5, 5), (7, 7)])),
    ];
    for polygon in tangled {
        assert!(matches!(Obstacle::polygon(polygon.clone()).validate(), Err(Flaw::TangledRings(_))), "{polygon:?}");
    }
    for ring in [&[][..], &[(1, 1)], &[(0, 0), (5, 0), (0, 0)], &[(0, 0), (3, 3), (6, 6)]] {
        assert_eq!(Obstacle::polygon(Polygon::new(ring.iter().copied())).validate(), Err(Flaw::FlatRing));
    }
}

pub(crate) fn turn(a: (i64, i64), b: (i64, i64), c: (i64, i64)) -> i128 {
    (i128::from(b.0 - a.0) * i128::from(c.1 - a.1) - i128::from(b.1 - a.1) * i128::from(c.0 - a.0)).signum()
}

#[test]
fn a_slanted_ring_is_refused_just_if_two_sides_cross() {
    for seed in 0..cases(3000) {
        let rng = &mut Rng::new(seed);
        let ring: Ring = (0..rng.range(3, 7)).map(|_| (rng.range(0, 999_999), rng.range(0, 999_999))).collect();
        let sides: Vec<_> = ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)).collect();
        let parts = |(a, b), (c, d)| turn(a, b, c) * turn(a, b, d) < 0;
        let crosses = sides.iter().any(|&one| sides.iter().any(|&other| parts(one, other) && parts(other, one)));
        assert_eq!(Obstacle::polygon(Polygon::new(ring.clone())).validate().is_err(), crosses, "{ring:?}");
    }
}
