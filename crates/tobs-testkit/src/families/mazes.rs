//! Walls that wind, nest and zigzag.

use tobs_geom::{Axis, Heading, Point, Rect, Scene, Span, Window};

use super::{STANDING, case, horizontal, vertical};
use crate::{Case, Rng};

pub(super) fn nested(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, rings) = (Scene::new(), walls / 4);
    for ring in 1..=rings {
        let radius = 4 * ring;
        for heading in Heading::ALL {
            let line = heading.sign.times(radius);
            let side = Rect::on(heading.axis, Span::new(line, line), Span::new(1 - radius, radius - 1));
            scene.add(side, [Window::new(rng.range(0, 1) * 5 * ring, 5 * ring + rng.range(1, 9))]);
        }
    }
    case(scene, Point::new(0, 0), Point::new(8 * rings, 8 * rings))
}

pub(super) fn spiral(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, mut corner) = (Scene::new(), Point::new(-1, -1));
    let turns = [Heading::EAST, Heading::NORTH, Heading::WEST, Heading::SOUTH];
    for (arm, heading) in (0..walls).zip(turns.into_iter().cycle()) {
        let length = 4 + 2 * arm;
        let appear = rng.range(0, 1) * rng.range(0, 2 * length);
        let wall = Rect::new(corner.moved(heading, 1), corner.moved(heading, length));
        scene.add(wall, [Window::new(appear, appear + rng.range(1, 2 * length))]);
        corner = corner.moved(heading, length);
    }
    case(scene, Point::new(0, 0), Point::new(2 * walls, 2 * walls))
}

pub(super) fn staircase(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, top) = (Scene::new(), 10 * (walls / 2));
    for step in (0..top).step_by(10) {
        for wall in [horizontal(step + 1, step + 9, step), vertical(step + 10, step + 1, step + 9)] {
            let appear = (2 * step + rng.range(-20, 20)).max(0);
            scene.add(wall, [Window::new(appear, appear + rng.range(1, 30))]);
        }
    }
    case(scene, Point::new(0, -3), Point::new(top, top + 3))
}

/// The arrival is 3 × `walls` + 1.
pub(super) fn slalom(_: &mut Rng, walls: i64) -> Case {
    let mut scene = Scene::new();
    for row in 1..=walls {
        let side = if row % 2 == 0 { 1 } else { -1 };
        scene.add(horizontal(side, -side * 10 * walls, row), [STANDING]);
    }
    case(scene, Point::new(0, 0), Point::new(0, walls + 1))
}

pub(super) fn rooms(rng: &mut Rng, walls: i64) -> Case {
    let (mut scene, side) = (Scene::new(), (walls * 1_000_000).isqrt());
    let floor = Rect::new(Point::new(-side, -side), Point::new(side, side));
    let mut undivided = vec![(floor, walls)];
    while let Some((room, walls)) = undivided.pop() {
        let (width, height) = (room.span(Axis::X).length(), room.span(Axis::Y).length());
        let axis = if rng.range(1, width + height) <= width { Axis::X } else { Axis::Y };
        let (along, across) = (room.span(axis), room.span(axis.other()));
        if walls == 0 || width.min(height) < 8 {
            continue;
        }
        let line = along.lo + rng.range(along.length() / 4, 3 * along.length() / 4);
        let wall = Rect::on(axis, Span::new(line, line), Span::new(across.lo + 1, across.hi - 1));
        let due = wall.nearest(Point::new(0, 0)).distance(Point::new(0, 0));
        let appear = due + rng.range(-across.length(), across.length() / 2);
        scene.add(wall, [Window::new(appear, appear + rng.range(1, 2 * across.length()))]);
        let below = (walls - 1) * (line - along.lo) / along.length();
        undivided.push((Rect::on(axis, Span::new(along.lo, line), across), below));
        undivided.push((Rect::on(axis, Span::new(line, along.hi), across), walls - 1 - below));
    }
    case(scene, Point::new(0, 0), floor.hi)
}
