//! Ray shooting and segment dragging, against a linear scan.

use tobs::{Heading, Obstacle, Planner, Polygon, Ray};
use tobs_geom::{self as geom, Block, Span, Tick};
use tobs_testkit::{Case, Rng, cases, small};

use crate::support::{Spelling, planner};

/// How far something that covers `across` gets before `block` stops it. No side of the block may be in line with it.
fn scan(block: Block<'_>, from: geom::Waypoint, heading: Heading, across: Span) -> Option<Tick> {
    let (span, along) = (block.rect.span(heading.axis.other()), block.rect.span(heading.axis));
    let [near, far] =
        [-heading.sign, heading.sign].map(|end| heading.sign.times(along.end(end) - from.at[heading.axis]));
    let is_in_line = span.lo < across.hi && across.lo < span.hi && far > 0;
    block.windows.iter().filter(|_| is_in_line).find_map(|window| {
        let length = near.max(0).max(window.appear - from.time);
        (length <= far && window.contains(from.time + length)).then_some(length)
    })
}

/// The same walls and boxes, twice the size, for a point in the open; with no instants, which a point can dodge.
fn doubled(case: &Case, keep: impl Fn(&Block<'_>) -> bool) -> Case {
    let (case, mut scene) = (case.scaled(2), geom::Scene::new());
    for block in case.scene.blocks().filter(keep) {
        scene.add(block.rect, block.windows.iter().copied().filter(|window| !window.is_instant()));
    }
    Case { scene, ..case }
}

#[test]
fn rays_and_segments_stop_where_a_linear_scan_says() {
    let mut hits = 0;
    for seed in 0..cases(400) {
        let rng = &mut Rng::new(seed);
        let only_level = rng.one_in(3);
        let case = doubled(&small::any(rng), |block| !only_level || block.rect.lo.y == block.rect.hi.y);
        let spelling = Spelling::random(rng);
        let planner = Planner::new(spelling.scene(&case)).unwrap();
        for _ in 0..20 {
            // A point starts on odd coordinates, so that it grazes nothing; the ends of a segment may.
            let at = geom::Point::new(2 * rng.range(-2, 15) + 1, 2 * rng.range(-2, 15) + 1);
            let (from, heading) = (geom::Waypoint::new(at, rng.range(-5, 40)), rng.pick(&Heading::ALL));
            let (middle, half) = (at[heading.axis.other()], rng.pick(&[0, 0, 1, 2, 5]));
            let stop = |block| scan(block, from, heading, Span::new(middle - half, middle + half));
            let wanted = case.scene.blocks().filter_map(stop).min();

            let ray = Ray::new(spelling.point(at), heading).departing(spelling.time(from.time));
            let hit = planner.shoot(ray.with_width(spelling.unit * (2 * half).into())).unwrap();
            let expected =
                wanted.map(|length| (spelling.point(at.moved(heading, length)), spelling.time(from.time + length)));
            assert_eq!(hit.as_ref().map(|hit| (hit.at, hit.time)), expected, "{case}\n{from:?} {heading:?} {half}");
            if let Some(hit) = hit {
                assert_eq!(stop(case.scene.block(geom::BlockId(hit.obstacle.index() as u32))), wanted);
                hits += 1;
            }
        }
    }
    assert!(hits > 2 * cases(400), "too few rays met anything: {hits}");
}

#[test]
fn a_ray_grazes_a_corner_but_does_not_slip_through_a_seam() {
    let north = |planner: &Planner, x| planner.shoot(Ray::new((x, -3), Heading::NORTH)).unwrap().map(|hit| hit.time);
    let ell = planner([Obstacle::polygon(Polygon::new([(0, 0), (4, 0), (4, 2), (2, 2), (2, 4), (0, 4)]))]);
    assert_eq!([0, 2, 4].map(|x| north(&ell, x)), [None, Some(3.into()), None]);
    let joint = planner([Obstacle::wall((0, 0), (2, 0)), Obstacle::wall((2, 0), (4, 0))]);
    assert_eq!([0, 2, 4].map(|x| north(&joint, x)), [None, Some(3.into()), None]);
}
