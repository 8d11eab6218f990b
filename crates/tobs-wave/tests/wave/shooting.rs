//! Ray shooting and segment dragging, against a linear scan.

use tobs_geom::{Axis, Block, Budget, Heading, Point, Rect, Scene, Span, Tick, Waypoint};
use tobs_testkit::{Rng, cases, small};
use tobs_wave::Shadows;

/// When the segment meets the inside of `wall`, if the wall exists then.
fn meeting(wall: Block, from: Waypoint, width: Tick, heading: Heading) -> Option<Tick> {
    let (line, span) = (wall.rect.span(heading.axis), wall.rect.span(heading.axis.other()));
    let (distance, across) = (heading.sign.times(line.lo - from.at[heading.axis]), from.at[heading.axis.other()]);
    let in_the_way = line.length() == 0 && span.length() > 0 && span.lo < across + width && across < span.hi;
    let time = from.time + distance;
    (in_the_way && distance > 0 && wall.windows.iter().any(|window| window.contains(time))).then_some(time)
}

#[test]
fn the_first_wall_is_that_of_a_scan_even_where_walls_touch() {
    for seed in 0..cases(200) {
        let (rng, mut scene) = (&mut Rng::new(seed), Scene::new());
        for _ in 0..rng.pick(&[3, 30, 200]) {
            let (line, span) = (rng.range(-20, 20), Span::new(rng.range(-20, 20), rng.range(-20, 20)));
            scene.add(Rect::on(rng.pick(&Axis::BOTH), Span::new(line, line), span), small::windows(rng, 40));
        }
        let shadows = Shadows::new(&scene, &Budget::unlimited()).unwrap();
        for _ in 0..100 {
            let from = Waypoint::new(Point::new(rng.range(-22, 22), rng.range(-22, 22)), rng.range(-20, 60));
            let (heading, width) = (rng.pick(&Heading::ALL), rng.pick(&[0, 0, 1, 7]));
            let stop =
                if width == 0 { shadows.stop_point(from, heading) } else { shadows.stop_segment(from, width, heading) };
            let expected = scene.blocks().filter_map(|wall| meeting(wall, from, width, heading)).min();
            assert_eq!(stop.map(|stop| stop.time), expected, "seed {seed}: {from:?}, {width}, {heading:?}");
            let Some(stop) = stop else { continue };
            let (wall, front) = (scene.block(stop.block), from.at.moved(heading, stop.time - from.time));
            let segment =
                Rect::new(front, Point::on(heading.axis, front[heading.axis], front[heading.axis.other()] + width));
            assert_eq!(meeting(wall, from, width, heading), expected);
            assert_eq!(Some(stop.contact), wall.rect.intersection(segment));
            assert!(wall.windows.contains(&stop.window) && stop.window.contains(stop.time));
        }
    }
}
