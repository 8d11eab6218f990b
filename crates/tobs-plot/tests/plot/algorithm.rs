//! The figures of `docs/algorithm.md`. Paths, maps, stop points and wavelets are the solver's own.

use tobs::{ArrivalMap, Budget, Heading, Obstacle, Planner, Polygon, Rect, Scene, Solver};
use tobs_geom::{self as geom, FOREVER, Tick};
use tobs_plot::{Mark, Picture};
use tobs_wave::{Shadows, Variant, Wavefront};

use crate::support::solved;

/// Its ends, and the times at which it appears and disappears.
type Wall = ([Tick; 4], Tick, Tick);

fn permanent(ends: [Tick; 4]) -> Wall {
    (ends, -FOREVER, FOREVER)
}

/// Walls about a start at the origin, and the part of the plane to show.
struct Figure {
    walls: Vec<Wall>,
    view: [Tick; 4],
    marks: Vec<Mark>,
}

impl Figure {
    fn new(walls: &[Wall], view: [Tick; 4]) -> Figure {
        Figure { walls: walls.to_vec(), view, marks: Vec::new() }
    }

    fn marked(mut self, marks: impl IntoIterator<Item = Mark>) -> Figure {
        self.marks.extend(marks);
        self
    }

    fn scene(&self) -> Scene {
        let end = |time: Tick| (time.abs() < FOREVER).then(|| time.into());
        let wall = |&([x1, y1, x2, y2], appear, disappear): &Wall| {
            Obstacle::wall((x1, y1), (x2, y2)).with_windows([tobs::Window::with_ends(end(appear), end(disappear))])
        };
        Scene::new().with_obstacles(self.walls.iter().map(wall)).with_start((0, 0))
    }

    fn in_ticks(&self) -> geom::Scene {
        let mut scene = geom::Scene::new();
        for &([x1, y1, x2, y2], appear, disappear) in &self.walls {
            let rect = geom::Rect::new(geom::Point::new(x1, y1), geom::Point::new(x2, y2));
            scene.add(rect, [geom::Window::new(appear, disappear)]);
        }
        scene
    }

    fn finish(&self, picture: Picture, caption: &str) -> String {
        let [x1, y1, x2, y2] = self.view;
        let picture = picture.with_view(Rect::new((x1, y1), (x2, y2))).with_marks(self.marks.clone());
        picture.with_caption(caption).with_width(680).svg().unwrap()
    }

    fn plain(&self, caption: &str) -> String {
        self.finish(Picture::of_scene(&Planner::new(self.scene()).unwrap()), caption)
    }

    fn path(&self, goal: (Tick, Tick), caption: &str) -> String {
        self.finish(solved(&Planner::new(self.scene().with_goal(goal)).unwrap()), caption)
    }

    fn map(&self, caption: &str) -> String {
        let map = ArrivalMap::build(&Planner::new(self.scene()).unwrap(), (0, 0)).unwrap();
        self.finish(Picture::of_map(&map), caption)
    }

    /// Adds the ray from the start, up to its stop point or out of the view.
    fn with_ray(self, heading: Heading) -> Figure {
        let start = geom::Waypoint::new(geom::Point::new(0, 0), 0);
        let stop = Shadows::new(&self.in_ticks(), &Budget::unlimited()).unwrap().stop_point(start, heading);
        let end = stop.map_or(start.at.moved(heading, 1000), |stop| stop.contact.lo);
        let dot = stop.map(|stop| Mark::dot((end.x, end.y)).labelled(format!("stop point, t = {}", stop.time)));
        self.marked([Mark::arrow((0, 0), (end.x, end.y))].into_iter().chain(dot))
    }

    /// Adds the region of each wavelet that runs to the north-east.
    fn with_wavelets(self, variant: Variant) -> Figure {
        let wavefront = Wavefront::new(&self.in_ticks(), &Budget::unlimited()).unwrap();
        let flood = wavefront.flood(geom::Point::new(0, 0), 0, variant, &Budget::unlimited()).unwrap();
        let rects = flood.patches.iter().filter(|patch| patch.slope == geom::Point::new(1, 1)).map(|patch| patch.rect);
        self.marked(rects.map(|rect| Mark::area((rect.lo.x, rect.lo.y), (rect.hi.x.min(99), rect.hi.y.min(99)))))
    }
}

fn stop_points() -> String {
    let walls = [
        ([3, -2, 3, 1], 0, 2),
        ([9, -2, 9, 4], 6, 12),
        ([-3, 3, 2, 3], 5, 9),
        ([-4, 6, 5, 6], 4, 10),
        ([-6, -2, -6, 2], 0, 9),
    ];
    let figure = Heading::ALL.into_iter().fold(Figure::new(&walls, [-9, -3, 13, 8]), Figure::with_ray);
    figure.plain(
        "A ray passes the walls that are gone or not yet there, and stops at the first that exists when it arrives.",
    )
}

fn expanding() -> String {
    let slits = [[-30, 2, -6, 2], [-5, 2, 5, 2], [6, 2, 30, 2]].map(permanent);
    let figure = Figure::new(&[&slits[..], &[([-30, 5, 30, 5], 0, 13)]].concat(), [-12, -2, 12, 10]);
    let map = ArrivalMap::build(&Planner::new(figure.scene()).unwrap(), (0, 0)).unwrap();
    let faces = map.faces(Rect::new((-12, 6), (12, 10)), &Budget::unlimited()).unwrap();
    let marks = faces.iter().filter(|face| face.heading() == [0, 1]).flat_map(|face| {
        let xs = || face.rings()[0].iter().map(|corner| corner.x);
        let (west, east) = (xs().min().unwrap(), xs().max().unwrap());
        let arrow = |x| Mark::arrow((x, 5), (x, 9));
        [Mark::area((west, 5), (east, 9)).labelled("a stretch"), arrow(west), arrow(east)]
    });
    let walks = [-1, 1]
        .into_iter()
        .flat_map(|side| [Mark::arrow((0, 0), (5 * side, 0)), Mark::arrow((5 * side, 0), (5 * side, 5))]);
    figure.marked(marks).marked(walks).plain("The robot meets the upper wall at 10, and walks along it while it waits. At 13 all the stretches that it can have reached leave together.")
}

/// The worked example, in which so many wavelets run north-east.
fn narrowing(variant: Variant, wavelets: usize, caption: &str) -> String {
    let walls = [[2, 6, 4, 6], [6, 4, 8, 4], [11, 1, 11, 3], [13, 7, 15, 7]].map(permanent);
    let figure = Figure::new(&walls, [-2, -2, 20, 10]).with_wavelets(variant);
    assert_eq!(figure.marks.len(), wavelets, "docs/algorithm.md counts them");
    let map = ArrivalMap::build(&Planner::new(figure.scene()).unwrap(), (0, 0)).unwrap();
    let end = |(x, y)| Mark::dot((x, y)).labelled(format!("({x}, {y}) at {}", map.arrival((x, y)).unwrap().unwrap()));
    figure.marked([(2, 6), (4, 6)].map(end)).plain(caption)
}

fn caged() -> String {
    let scene = Scene::new().with_obstacles([Obstacle::rect((2, -9), (6, 9)).during(4, 9)]);
    let planner = Planner::new(scene.with_start((0, 0)).with_goal((8, 0))).unwrap();
    let figure =
        Figure::new(&[], [-3, -3, 11, 3]).marked([Mark::dot((4, 0)).labelled("caught here at 4, had it gone in")]);
    figure
        .finish(solved(&planner), "A box is more than its sides: the robot must wait outside, at the side it came to.")
}

fn polygon_figure(
    ring: &[(Tick, Tick)],
    windows: &[tobs::Window],
    goal: (Tick, Tick),
    figure: Figure,
    caption: &str,
) -> String {
    let polygon = Obstacle::polygon(Polygon::new(ring.iter().copied())).with_windows(windows.iter().copied());
    let scene = Scene::new().with_obstacles([polygon]).with_start((0, 0)).with_goal(goal);
    figure.finish(solved(&Planner::builder().solver(Solver::Wave).build(scene).unwrap()), caption)
}

fn pocket() -> String {
    let marks = [Mark::area((0, 0), (99, 2)).labelled("the strip that heads north"), Mark::area((0, 0), (2, 99))];
    let (ring, figure) =
        ([(2, 2), (9, 2), (9, 3), (3, 3), (3, 8), (2, 8)], Figure::new(&[], [-3, -1, 17, 10]).marked(marks));
    let caption =
        "No ray from the start stops, yet the goal takes 16 and not 10. The polygon cuts the wavelet into strips.";
    polygon_figure(&ring, &[tobs::Window::ALWAYS], (5, 5), figure, caption)
}

fn notches() -> String {
    let ring =
        [(-9, -9), (-1, -9), (-1, 2), (1, 2), (1, -9), (20, -9), (20, 5), (4, 5), (4, 7), (20, 7), (20, 11), (-9, 11)];
    let windows = [(0, 6).into(), tobs::Window::with_ends(Some(14.into()), None)];
    let caption =
        "The polygon is absent from 6 to 14. No chord joins its two notches, so the way through turns inside.";
    polygon_figure(&ring, &windows, (9, 6), Figure::new(&[], [-6, -2, 14, 9]), caption)
}

pub(crate) fn figures() -> Vec<(&'static str, String)> {
    let round = Figure::new(&[([4, -12, 4, 1], 0, FOREVER), ([-12, 3, 20, 3], 4, FOREVER)], [-3, -2, 13, 7]);
    let behind = Figure::new(&[([-3, -2, 3, -2], -FOREVER, FOREVER), ([-2, 2, 3, 2], 0, FOREVER)], [-8, -3, 8, 5]);
    let unbounded = Figure::new(&[([2, 2, 4, 2], 0, FOREVER)], [-3, -1, 10, 6]);
    let sideways = Figure::new(&[([-8, 1, 8, 1], 0, 4), ([-20, 3, 20, 3], 7, FOREVER)], [-5, -2, 15, 7]);
    let beam = Figure::new(
        &[([-20, 1, 20, 1], 0, 9), ([-20, 3, -1, 3], 0, FOREVER), ([1, 3, 20, 3], 0, FOREVER)],
        [-10, -2, 10, 7],
    );
    let slits = [([-30, 2, -7, 2], 0, FOREVER), ([-6, 2, 6, 2], 0, FOREVER), ([7, 2, 30, 2], 0, FOREVER)];
    let shutters = [([-30, 1, 30, 1], 0, 9), ([-30, 4, 30, 4], 0, 13), ([-30, 6, 30, 6], 0, 16)];
    let comb = Figure::new(&[slits, shutters].concat(), [-13, -2, 13, 10]);
    let round = round.with_ray(Heading::EAST).marked([Mark::area((0, 0), (4, 99))]);
    let sideways = sideways.marked([Mark::area((-3, 1), (3, 7)).labelled("what leaves at 4")]);
    vec![
        ("stop-points", stop_points()),
        ("expanding", expanding()),
        ("narrowing-off", narrowing(Variant::Expanding, 9, "Without narrowing, nine wavelets run north-east. The ground is darker where more of them search it.")),
        ("narrowing-on", narrowing(Variant::Narrowing, 1, "With narrowing, those from the walls' ends yield to the first, which is as early everywhere.")),
        ("repair-round", round.path((10, 5), "The path crosses the long wall before it appears, and only then turns out of the region that the stop point bounds.")),
        ("repair-behind", behind.with_ray(Heading::NORTH).path((0, 4), "The wall behind the start casts a shadow too, but does not stop the ray.")),
        ("repair-unbounded", unbounded.with_ray(Heading::NORTH).with_ray(Heading::EAST).marked([Mark::area((0, 0), (99, 99))]).plain("Neither ray stops, so the region of the wavelet is the whole quadrant.")),
        ("repair-sideways", sideways.path((12, 4), "The path leaves the released stretch sideways.")),
        ("repair-beam", beam.marked([Mark::area((-8, 1), (8, 3)), Mark::area((-1, 3), (1, 7))]).path((6, 5), "A beam stops at both walls on one line, and goes on between them.")),
        ("repair-comb", comb.map("Each shutter splits the faces behind each slit again, so m slits and m shutters make m² faces.")),
        ("repair-polygon", caged()),
        ("repair-pocket", pocket()),
        ("repair-notches", notches()),
    ]
}
