//! Random scenes that are small enough for the [reference search](crate::reference).
//!
//! Coordinates and times come from narrow ranges, so that ties are the rule. In every case the start is free at
//! departure, start and goal are within the bounds, and `stay` is off.

use tobs_geom::{Axis, FOREVER, Point, Query, Rect, Scene, Span, Tick, Window};

use crate::{Case, Rng, referee};

/// A case of any kind in this module.
pub fn any(rng: &mut Rng) -> Case {
    rng.pick(&[paper, general, general, grid])(rng)
}

/// A case in the paper's model: [`disjoint_walls`] or [`shutters`].
pub fn paper(rng: &mut Rng) -> Case {
    if rng.one_in(3) { shutters(rng) } else { disjoint_walls(rng) }
}

/// Walls that do not touch in the plane, for a point robot without bounds.
pub fn disjoint_walls(rng: &mut Rng) -> Case {
    let size = rng.pick(&[8, 14, 20, 30]);
    let (longest, horizon, upright_tenths) =
        (rng.range(size / 2, 3 * size), rng.range(size, 3 * size), rng.range(0, 10));
    let mut scene = Scene::new();
    for _ in 0..rng.range(size, 5 * size) {
        let axis = if rng.range(1, 10) <= upright_tenths { Axis::Y } else { Axis::X };
        let (middle, length) = (rng.range(0, size), rng.range(1, longest));
        let along = Span::new((middle - length / 2).max(0), (middle + (length + 1) / 2).min(size));
        add_apart(&mut scene, wall(axis, along, rng.range(0, size)), windows(rng, horizon));
    }
    ask(rng, scene, size, 1)
}

/// Rows of long shutters that open just as the front comes by, with slits and posts: many waits and early crossings.
pub fn shutters(rng: &mut Rng) -> Case {
    let (width, rows, opening) = (rng.range(12, 50), rng.range(5, 20), rng.range(3, 40));
    let across = Span::new(-width, 2 * width);
    let mut scene = Scene::new();
    scene.add(wall(Axis::X, across, 0), [Window::new(0, opening)]);
    for _ in 0..rng.range(0, 3) {
        add_post(rng, &mut scene, Point::new(width, rows), opening);
    }
    // About when the front reaches the row in hand.
    let mut front = opening;
    for y in 1..=rows {
        front += rng.pick(&[1, 1, 2]);
        let spans = match if y == 1 { 0 } else { rng.range(0, 5) } {
            0 => slats(rng, width),
            1 | 2 => vec![across],
            3 => vec![Span::new(rng.range(-5, width), rng.range(0, 2 * width))],
            _ => Vec::new(),
        };
        for span in spans {
            let window = match rng.range(0, 5) {
                choice if span != across && (y == 1 || choice == 0) => Window::ALWAYS,
                1 | 2 => Window::new(front + rng.range(0, 4), front + rng.range(5, 120)),
                _ => Window::new(0, front + rng.range(0, 3)),
            };
            add_apart(&mut scene, wall(Axis::X, span, y), vec![window]);
        }
    }
    for _ in 0..rng.range(0, 25) {
        add_post(rng, &mut scene, Point::new(width, rows), opening);
    }
    let query = Query::new(Point::new(rng.range(0, width), -1), Point::new(rng.range(0, width), rows + 1));
    Case { scene, query }.turned(rng)
}

/// Walls and boxes that touch and overlap freely, with or without bounds and a robot with a size.
pub fn general(rng: &mut Rng) -> Case {
    let size = rng.pick(&[5, 8, 12, 18]);
    let half_size =
        if rng.one_in(3) { Point::new(rng.pick(&[1, 1, 2]), rng.pick(&[1, 1, 2])) } else { Point::default() };
    let bounds = rng.one_in(2).then(|| Rect::new(Point::default(), Point::new(size, size)).grown(half_size));
    let mut scene = Scene::new().with_bounds(bounds).with_half_size(half_size);
    for _ in 0..rng.range(1, 2 * size) {
        let (axis, lo) = (rng.pick(&Axis::BOTH), Point::new(rng.range(-1, size), rng.range(-1, size)));
        let (length, thickness) =
            if rng.one_in(3) { (rng.range(1, size), 0) } else { (rng.range(1, size / 2), rng.range(1, size / 2)) };
        let rect = Rect::new(lo, Point::on(axis, lo[axis] + length, lo[axis.other()] + thickness));
        let appear = rng.range(0, 2 * size);
        let passing = vec![Window::new(appear, appear + rng.range(0, size))];
        scene.add(rect, if rng.one_in(2) { passing } else { windows(rng, 3 * size) });
    }
    ask(rng, scene, size, 1)
}

/// A bounded grid with blocked cells and timed closures. A cell is two ticks wide, and its centre is at even ticks.
pub fn grid(rng: &mut Rng) -> Case {
    let (last, half_cell) = (rng.range(2, 11), Point::new(1, 1));
    let cells = |lo: Point, hi: Point| Rect::new(Point::new(2 * lo.x, 2 * lo.y), Point::new(2 * hi.x, 2 * hi.y));
    let bounds = cells(Point::default(), Point::new(last, last)).grown(half_cell);
    let mut scene = Scene::new().with_bounds(Some(bounds)).with_half_size(half_cell);
    for _ in 0..rng.range(0, last * last / 3) {
        let cell = point(rng, last, 1);
        scene.add(cells(cell, cell).grown(half_cell), [Window::ALWAYS]);
    }
    for _ in 0..rng.range(1, 3 * last) {
        let (lo, appear) = (point(rng, last, 1), rng.range(0, 3 * last));
        let hi = Point::new(lo.x + rng.range(0, 2), lo.y + rng.range(0, 2));
        let disappear = if rng.one_in(12) { FOREVER } else { 2 * (appear + rng.range(0, last)) };
        scene.add(cells(lo, hi).grown(half_cell), [Window::new(2 * appear, disappear)]);
    }
    ask(rng, scene, last, 2)
}

/// One to four windows at about the times up to `horizon`: open ends, instants and negative times among them.
pub fn windows(rng: &mut Rng, horizon: Tick) -> Vec<Window> {
    let moment = rng.range(1, horizon);
    match rng.range(0, 11) {
        0 | 1 => vec![Window::ALWAYS],
        2..=4 => vec![Window::new(rng.pick(&[-FOREVER, -3, 0]), moment)],
        5 | 6 => vec![Window::new(moment, FOREVER)],
        7 | 8 => vec![Window::new(moment, moment + rng.range(1, horizon))],
        9 => vec![Window::new(moment / 2, moment / 2)],
        _ => {
            let mut appear = moment / 3;
            let series = (0..rng.range(2, 4)).map(|_| {
                let window = Window::new(appear, appear + rng.range(0, horizon / 2));
                appear = window.disappear + rng.range(0, 4);
                window
            });
            series.collect()
        }
    }
}

/// Adds a random question to `scene`, in multiples of `unit`; takes out the blocks on the start if it finds no free one.
fn ask(rng: &mut Rng, scene: Scene, size: Tick, unit: Tick) -> Case {
    let depart = if rng.one_in(4) { unit * rng.range(-4, size) } else { 0 };
    let mut query = Query::new(Point::default(), point(rng, size, unit)).departing(depart);
    for _ in 0..20 {
        query.start = point(rng, size, unit);
        if !referee::starts_blocked(&scene, &query) {
            return Case { scene, query };
        }
    }
    let mut cleared = Scene::new().with_bounds(scene.bounds()).with_half_size(scene.half_size());
    for block in scene.blocks().filter(|block| !block.rect.grown(scene.half_size()).contains(query.start)) {
        cleared.add(block.rect, block.windows.iter().copied());
    }
    Case { scene: cleared, query }
}

fn point(rng: &mut Rng, size: Tick, unit: Tick) -> Point {
    Point::new(unit * rng.range(0, size), unit * rng.range(0, size))
}

fn wall(axis: Axis, along: Span, across: Tick) -> Rect {
    Rect::on(axis, along, Span::new(across, across))
}

/// Adds `wall` unless it is a single point or touches another.
fn add_apart(scene: &mut Scene, wall: Rect, windows: Vec<Window>) {
    if wall.lo != wall.hi && scene.blocks().all(|block| block.rect.intersection(wall).is_none()) {
        scene.add(wall, windows);
    }
}

/// Adds a short upright wall south-west of `corner`, which matters at some time after `opening`.
fn add_post(rng: &mut Rng, scene: &mut Scene, corner: Point, opening: Tick) {
    let (foot, change) = (rng.range(1, corner.y), opening + rng.range(0, 2 * corner.y));
    let post = wall(Axis::Y, Span::new(foot, foot + rng.range(1, 5)), rng.range(0, corner.x));
    let appear = rng.pick(&[0, change]);
    let disappear = if rng.one_in(2) { FOREVER } else { change + rng.range(1, 2 * corner.y) };
    add_apart(scene, post, vec![Window::new(appear, disappear)]);
}

/// A row from `-width` to `2 * width`, with narrow slits in its middle third.
fn slats(rng: &mut Rng, width: Tick) -> Vec<Span> {
    let (mut slats, mut from, mut to) = (Vec::new(), -width, rng.range(0, 12));
    while to < width {
        slats.push(Span::new(from, to));
        from = to + rng.range(1, 2);
        to = from + rng.range(2, 14);
    }
    slats.push(Span::new(from, 2 * width));
    slats
}
