//! Polygons: cut into few rectangles, or refused if their rings are not simple.

use tobs::{Flaw, Obstacle, Point, Polygon};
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
            let solid =
                holes.iter().fold(winding(&outline, x, y).abs(), |solid, hole| solid - winding(hole, x, y).abs());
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
        Polygon::new([(0, 0), (9, 0), (4, 0), (4, 4), (0, 4)]),
        Polygon::new([(0, 0), (9, 9), (9, 0), (0, 9)]),
        square().with_hole([(20, 0), (22, 0), (22, 2), (20, 2)]),
        square().with_hole([(20, 0), (22, 0), (22, 2)]),
        square().with_hole([(5, 5), (12, 5), (12, 6), (5, 6)]),
        square().with_hole([(1, 1), (5, 1), (5, 5), (1, 5)]).with_hole([(4, 4), (6, 4), (6, 6), (4, 6)]),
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
