//! Faces and isochrones, against point queries.

use tobs_geom::{Budget, Point, Rect, Tick};
use tobs_map::{Face, Map, Vertex};
use tobs_testkit::Case;
use tobs_testkit::reference::Arrivals;

use crate::for_each_map;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Inside,
    OnEdge,
    Outside,
}

fn turn(a: Vertex, b: Vertex, c: Vertex) -> i128 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

fn is_between(a: Vertex, b: Vertex, at: Vertex) -> bool {
    turn(a, b, at) == 0 && a.min(b) <= at && at <= a.max(b)
}

fn edges(ring: &[Vertex]) -> impl Iterator<Item = (Vertex, Vertex)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

fn doubled_area(ring: &[Vertex]) -> i128 {
    edges(ring).map(|(a, b)| turn(ring[0], a, b)).sum()
}

fn place(face: &Face, point: Point) -> Place {
    let (at, mut inside) = (Vertex::from(point), false);
    for (a, b) in face.rings.iter().flat_map(|ring| edges(ring)) {
        if is_between(a, b, at) {
            return Place::OnEdge;
        }
        inside ^= (a.y <= at.y) != (b.y <= at.y) && (turn(a, b, at) > 0) == (a.y < b.y);
    }
    if inside { Place::Inside } else { Place::Outside }
}

fn lattice(view: Rect) -> impl Iterator<Item = Point> {
    (view.lo.x..=view.hi.x).flat_map(move |x| (view.lo.y..=view.hi.y).map(move |y| Point::new(x, y)))
}

/// A view that cuts through the scene, of no more than 30 ticks a side.
fn view_of(case: &Case) -> Rect {
    let area = Arrivals::new(&case.scene, case.query.start, case.query.depart).area();
    let centre = area.nearest(case.query.goal);
    Rect::new(centre, centre).grown(Point::new(15, 14)).intersection(area).unwrap()
}

fn faces_of(map: &Map, view: Rect) -> Vec<Face> {
    map.faces(view, &Budget::unlimited()).unwrap()
}

#[test]
fn faces_cover_what_is_reached_once_and_agree_with_queries() {
    for_each_map(120, |case, map| {
        let (view, solver) = (view_of(case), map.solver());
        let faces = faces_of(map, view);
        for point in lattice(view) {
            let time = map.arrival(point).unwrap();
            let at = |wanted| faces.iter().filter(move |face| place(face, point) == wanted);
            let (inside, on_edge): (Vec<_>, Vec<_>) = (at(Place::Inside).collect(), at(Place::OnEdge).collect());
            let holds = |face: &&Face| Some(face.time.at(point)) == time;
            // A face ends just short of its edge where an obstacle appears as the robot gets there.
            let ends_short = |face: &&Face| time.is_none_or(|time| face.time.at(point) < time);
            let agrees = inside.iter().chain(&on_edge).any(holds)
                || on_edge.iter().any(ends_short)
                || inside.is_empty() && (time.is_none() || !view.grown(Point::new(-1, -1)).contains(point));
            assert!(agrees, "{solver:?} at {point:?}, {time:?}: {inside:?} and {on_edge:?} in {case}");
            let with_area = on_edge.iter().filter(|face| face.rings[0].len() > 2).count();
            assert!(inside.is_empty() || inside.len() + with_area == 1, "{solver:?} at {point:?} in {case}");
            if let ([face], []) = (inside.as_slice(), on_edge.as_slice()) {
                let from = face.origins.iter().map(|from| from.time + from.place.nearest(point).distance(point));
                assert_eq!(from.min(), time, "{solver:?}: the origin of {point:?} in {case}");
            }
        }
    });
}

#[test]
fn rings_are_simple_oriented_and_tile_the_view() {
    for_each_map(200, |case, map| {
        let view = view_of(case);
        let mut total = 0;
        for face in faces_of(map, view).iter().filter(|face| face.rings[0].len() > 2) {
            for (index, ring) in face.rings.iter().enumerate() {
                assert_eq!(doubled_area(ring) > 0, index == 0, "{face:?} in {case}");
                assert!(edges(ring).zip(ring.iter().cycle().skip(2)).all(|((a, b), &c)| turn(a, b, c) != 0));
                assert!(ring.iter().all(|vertex| ring.iter().filter(|&other| other == vertex).count() == 1));
                total += doubled_area(ring);
            }
        }
        let whole = doubled_area(&view.corners().map(Vertex::from));
        let all_is_reached = everything_goes(case) && map.arrival(Point::new(1 << 40, 0)).unwrap().is_some();
        assert!(total <= whole && (total == whole || !all_is_reached), "{total} of {whole} in {case}");
    });
}

fn everything_goes(case: &Case) -> bool {
    case.scene.blocks().all(|block| block.windows.iter().all(|window| window.disappear < 1 << 40))
}

#[test]
fn isochrones_hold_the_points_of_their_time_and_no_others() {
    for_each_map(60, |case, map| {
        let view = view_of(case);
        let faces = faces_of(map, view);
        let times: Vec<Tick> = (0..40).map(|step| case.query.depart + 3 * step).collect();
        let isochrones = map.isochrones(view, &times, &Budget::unlimited()).unwrap();
        let is_plain = |&point: &Point| faces.iter().all(|face| place(face, point) != Place::OnEdge);
        // A corridor that touches the view in one point is no face of it.
        for point in lattice(view.grown(Point::new(-1, -1))).filter(is_plain) {
            for isochrone in &isochrones {
                let mut segments = isochrone.lines.iter().flat_map(|line| line.windows(2));
                let is_on = segments.any(|ends| is_between(ends[0], ends[1], point.into()));
                assert_eq!(
                    is_on,
                    map.arrival(point).unwrap() == Some(isochrone.time),
                    "{point:?} at {} in {case}",
                    isochrone.time
                );
            }
        }
    });
}
