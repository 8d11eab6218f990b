//! Tracks and slanted shapes, judged by exact geometry that knows nothing of covers.

use tobs::{Number, Obstacle, Path, Planner, Point, Polygon, Query, Rect, Scene, Size};
use tobs_testkit::{Rng, cases};

use crate::polygons::Ring;
use crate::support::{arrival, fastest, number, planner, scene};

/// The fractions `u` from 0 to 1 that satisfy strict linear conditions; each bound is a numerator and a denominator.
struct Feasible {
    above: (i128, i128),
    below: (i128, i128),
    is_empty: bool,
}

impl Feasible {
    fn all() -> Feasible {
        Feasible { above: (0, 1), below: (1, 1), is_empty: false }
    }

    /// Keeps those at which the value that runs from `first` to `last` is positive.
    fn positive(&mut self, first: i128, last: i128) {
        match (first > 0, last > 0) {
            (false, false) => self.is_empty = true,
            (false, true) if is_less(self.above, (-first, last - first)) => self.above = (-first, last - first),
            (true, false) if is_less((first, first - last), self.below) => self.below = (first, first - last),
            _ => {}
        }
    }

    fn has_some(&self) -> bool {
        !self.is_empty && is_less(self.above, self.below)
    }
}

fn is_less(a: (i128, i128), b: (i128, i128)) -> bool {
    ethnum::I256::from(a.0) * b.1 < ethnum::I256::from(b.0) * a.1
}

const UNIT: i128 = 1_000_000_000_000;

/// Each leg of `path` as its two `[x, y, time]`, in picos.
fn legs(path: &Path) -> impl Iterator<Item = [[i128; 3]; 2]> {
    path.waypoints()
        .windows(2)
        .map(|pair| [pair[0], pair[1]].map(|end| [end.at.x, end.at.y, end.time].map(Number::picos)))
}

/// Whether a robot on `leg` comes nearer than `reach` on both axes to a centre that moves between two `[x, y, time]`.
fn meets_moving(leg: [[i128; 3]; 2], from: [i128; 3], to: [i128; 3], reach: [i128; 2]) -> bool {
    let mut feasible = Feasible::all();
    let mut require = |value: &dyn Fn([i128; 3]) -> i128| feasible.positive(value(leg[0]), value(leg[1]));
    require(&|at| at[2] - from[2] * UNIT);
    require(&|at| to[2] * UNIT - at[2]);
    let duration = to[2] - from[2];
    for axis in 0..2 {
        // The offset from the moving centre, times the duration.
        let offset = |at: [i128; 3]| {
            (at[axis] - from[axis] * UNIT) * duration - (to[axis] - from[axis]) * (at[2] - from[2] * UNIT)
        };
        require(&|at| reach[axis] * duration - offset(at));
        require(&|at| reach[axis] * duration + offset(at));
    }
    feasible.has_some()
}

/// Whether a robot of this half size on `leg` overlaps a triangle or a line: no axis parts them.
fn meets_convex(leg: [[i128; 3]; 2], corners: &Ring, half: i128) -> bool {
    let mut feasible = Feasible::all();
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    for (x, y) in sides.map(|(a, b)| (i128::from(b.1 - a.1), i128::from(a.0 - b.0))).chain([(1, 0), (0, 1)]) {
        let shadow = corners.iter().map(|corner| (x * i128::from(corner.0) + y * i128::from(corner.1)) * UNIT);

        let reach = (x.abs() + y.abs()) * half;
        let (low, high) = (shadow.clone().min().unwrap() - reach, shadow.max().unwrap() + reach);
        let [first, last] = leg.map(|at| x * at[0] + y * at[1]);
        feasible.positive(first - low, last - low);
        feasible.positive(high - first, high - last);
    }
    feasible.has_some()
}

fn random_planner(rng: &mut Rng, scene: Scene) -> (Planner, Number) {
    let side = Number::from(rng.pick(&[0.0, 0.3, 1.0]));
    let scene = scene.with_robot((side, side)).with_speed(rng.pick(&[0.5, 1.0, 2.5]));
    (Planner::builder().cover(rng.pick(&[0.37, 0.5, 2.0])).build(scene).unwrap(), side)
}

fn crossing(rng: &mut Rng) -> Query {
    Query::new((-4, rng.range(0, 12)), (16, rng.range(0, 12)))
}

#[test]
fn no_path_overlaps_a_moving_box() {
    let mut delayed = 0;
    for seed in 0..cases(200) {
        let rng = &mut Rng::new(seed);
        let mut track = || [0, 1, 2].map(|step| (rng.range(0, 12), rng.range(0, 12), 12 * step + rng.range(0, 10)));
        let (tracks, size) = ([track(), track(), track(), track()], Size::new(1.5, 3));
        let (planner, side) = random_planner(rng, scene(tracks.map(|track| Obstacle::track(track, size))));
        let query = crossing(rng);
        delayed += u64::from(planner.fastest(query).unwrap().rests_on_cover());

        let reach = [size.width, size.height].map(|length| (length + side).picos() / 2);
        let ends = tracks.map(|track| track.map(|(x, y, time)| [x, y, time].map(i128::from)));
        for leg in legs(&fastest(&planner, query).unwrap()) {
            let mut stretches = ends.iter().flat_map(|track| track.windows(2));
            assert!(!stretches.any(|pair| meets_moving(leg, pair[0], pair[1], reach)), "seed {seed}");
        }
    }
    assert!(delayed > cases(200) / 10, "too few tracks were in the way: {delayed}");
}

fn random_convex(rng: &mut Rng) -> Ring {
    loop {
        let corners: Ring = (0..rng.range(2, 3)).map(|_| (rng.range(0, 12), rng.range(0, 12))).collect();
        if corners[0].0 != corners[1].0 && corners[0].1 != corners[1].1 && convex(&corners).validate().is_ok() {
            return corners;
        }
    }
}

fn convex(corners: &Ring) -> Obstacle {
    match corners[..] {
        [from, to] => Obstacle::wall(from, to),
        _ => Obstacle::polygon(Polygon::new(corners.clone())),
    }
}

#[test]
fn no_path_overlaps_a_slanted_shape() {
    for seed in 0..cases(200) {
        let rng = &mut Rng::new(seed);
        let shapes = [random_convex(rng), random_convex(rng), random_convex(rng)];
        let (planner, side) = random_planner(rng, scene(shapes.iter().map(convex)));
        let path = fastest(&planner, crossing(rng)).unwrap();
        assert!(
            !legs(&path).any(|leg| shapes.iter().any(|shape| meets_convex(leg, shape, side.picos() / 2))),
            "seed {seed}"
        );
    }
}

#[test]
fn a_point_cannot_slip_between_the_steps_of_a_staircase() {
    for top in [(4, 4), (7, 4), (-1, 4)] {
        let corridor = scene([Obstacle::wall((0, 0), top)]).with_bounds(Rect::new((-9, 0), (9, 4)));
        assert_eq!(arrival(&Planner::builder().cover(1).build(corridor).unwrap(), Query::new((-9, 2), (9, 2))), None);
    }
}

#[test]
fn a_staircase_holds_all_of_a_shape_and_reaches_no_farther_than_the_cover() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let (shape, cover) = (random_convex(rng), Number::from(rng.pick(&[0.37, 0.5, 2.0, 50.0])));
        let planner = Planner::builder().cover(cover).build(scene([convex(&shape)])).unwrap();
        let rects: Vec<Rect> = planner.pieces().map(|piece| piece.rect).collect();
        let is_near = |at: Point, reach| meets_convex([[at.x.picos(), at.y.picos(), 0]; 2], &shape, reach);
        for (min, max) in rects.iter().map(|rect| (rect.min(), rect.max())) {
            let corners = [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)];
            assert!(corners.into_iter().all(|corner| is_near(corner, cover.picos() + 1)), "{shape:?}, cover {cover}");
        }
        for _ in 0..200 {
            let at = Point::new(rng.range(0, 96) as f64 / 8.0, rng.range(0, 96) as f64 / 8.0);
            assert!(!is_near(at, 1) || rects.iter().any(|rect| rect.contains(at)), "{shape:?}, cover {cover}, at {at}");
        }
    }
}

#[test]
fn the_boxes_of_a_track_are_at_most_a_cover_larger_than_it() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let points = [(0, 0, 0), (rng.range(-30, 30), rng.range(-30, 30), rng.range(1, 40))];
        let pieces: Vec<_> = planner([Obstacle::track(points, (1.2, 2))]).pieces().collect();
        assert!(
            pieces
                .iter()
                .map(|piece| piece.rect.size())
                .all(|size| size.width <= 1.5.into() && size.height <= 2.3.into())
        );
        assert!(pieces.windows(2).all(|pair| pair[0].windows[0].disappear() == pair[1].windows[0].appear()));
    }
}

#[track_caller]
fn converges(scene: Scene, query: Query, best: Number) {
    let excesses = ["1", "0.1", "0.01"].map(number).map(|cover| {
        let excess = arrival(&Planner::builder().cover(cover).build(scene.clone()).unwrap(), query).unwrap() - best;
        assert!(Number::ZERO <= excess && excess <= cover * 4.into(), "cover {cover}: {excess} late");
        excess
    });
    assert!(excesses[0] > excesses[1] && excesses[1] > excesses[2], "{excesses:?}");
}

/// A box 2 high, rising at speed 1/2, clears the line y = 0 at time 8. The robot waits at x = 4 and has 6 to go.
#[test]
fn the_arrival_behind_a_crossing_vehicle_approaches_the_true_one() {
    let vehicle = Obstacle::track([(5.0, -0.777, 4.446), (5.0, 7.0, 20.0)], (2, 2));
    converges(
        scene([vehicle]).with_bounds(Rect::new((0, 0), (10, 0))),
        Query::new((0, 0), (10, 0)).departing(1),
        14.into(),
    );
}

/// The ramp keeps the robot above y = x / 3 until it goes at time 20, when the robot is at best at (9, 3).
#[test]
fn the_arrival_beyond_a_slanted_wall_approaches_the_true_one() {
    let ramp = Obstacle::wall((-29.331, -9.777), (60, 20)).during(0, 20);
    converges(scene([ramp]), Query::new((0, 5), (9, 0)), 23.into());
}

#[test]
fn an_answer_rests_on_a_cover_only_if_one_could_have_delayed_it() {
    let ramp = Planner::builder().cover(0.5).build(scene([Obstacle::wall((2, -2), (4, 2))])).unwrap();
    let rests = |planner: &Planner, goal| planner.fastest(Query::new((0, 0), goal)).unwrap().rests_on_cover();
    assert!(rests(&ramp, (9, 0)) && !rests(&ramp, (-9, 0)));
    let through = ramp.check(&[(0, 0, 0).into(), (9, 0, 9).into()]).unwrap().unwrap();
    assert!(through.to_string().starts_with("leg 1 collides with the cover of obstacle 1 at"));
    assert!(!rests(&planner([Obstacle::wall((2, -2), (2, 2))]), (9, 0)));
}

#[test]
fn the_plain_scene_needs_no_settings_and_gives_the_same_arrival() {
    for seed in 0..cases(60) {
        let rng = &mut Rng::new(seed);
        let obstacles = [
            convex(&random_convex(rng)).during(0, 9).repeating(12, 40),
            Obstacle::track([(3, 0, 0), (rng.range(0, 12), 12, 7)], (2, 2)).repeating(9, 30).with_id("cart"),
            Obstacle::rect((13, -20), (14, 30)).with_risk([(0, 0.9), (rng.range(10, 40), 0.0)]),
            Obstacle::cells((0, 0), (0, 9)),
        ];
        let planner = Planner::builder().cover(0.7).max_risk(0.3).build(scene(obstacles)).unwrap();
        let (plain, query) = (Planner::new(planner.plain_scene()).unwrap(), crossing(rng));
        assert_eq!(arrival(&plain, query), arrival(&planner, query));
        assert!(plain.scene().obstacles().iter().any(|obstacle| obstacle.id() == Some("cart")));
    }
}

#[test]
fn a_start_just_ahead_of_a_moving_box_gets_away() {
    for (gap, speed) in [("0.1", "0.5"), ("0.001", "0.5"), ("0.000001", "0.85")] {
        let (start, speed) = (Number::ONE + number(gap), number(speed));
        for pusher in [0, 1].map(|lap| {
            let track = Obstacle::track([(Number::ZERO, 0, -20 * lap), (speed * 10.into(), 0, 10 - 20 * lap)], (1, 1));
            track.repeating(20, 1000)
        }) {
            let corridor = scene([pusher]).with_robot((1, 1)).with_bounds(Rect::new((-1, -0.5), (20, 0.5)));
            let planner = Planner::new(corridor).unwrap();
            assert_eq!(arrival(&planner, Query::new((start, 0), (19, 0))), Some(Number::from(19) - start), "{gap}");
            let map = tobs::ArrivalMap::build(&planner, (start, 0)).unwrap();
            assert_eq!(map.path((19, 0)).unwrap().map(|path| path.arrival()), Some(Number::from(19) - start));
            assert!(planner.fastest(Query::new((0.999, 0), (19, 0))).is_err());
        }
    }
}

#[test]
fn a_goal_beside_a_slanted_lane_is_not_delayed_by_its_cover() {
    let shuttle = Obstacle::track([(0, 0, 0), (10, 10, 10)], (1, 1)).repeating(10, 1000);
    let planner = Planner::builder().cover(2).build(scene([shuttle])).unwrap();
    assert_eq!(arrival(&planner, Query::new((9, 4.4), (5.5, 4.4)).staying(true)), Some(3.5.into()));
}

#[test]
fn ends_that_are_clear_of_a_slanted_shape_are_usable_and_no_others() {
    let mut in_cover = 0;
    for seed in 0..cases(300) {
        let rng = &mut Rng::new(seed);
        let shape = random_convex(rng);
        let (planner, side) = random_planner(rng, scene([convex(&shape)]));
        let at = Point::new(rng.range(0, 1200) as f64 / 100.0, rng.range(0, 1200) as f64 / 100.0);
        let overlaps = |margin| meets_convex([[at.x.picos(), at.y.picos(), 0]; 2], &shape, side.picos() / 2 + margin);
        if overlaps(0) {
            assert!(planner.fastest(Query::new(at, (-4, -4))).is_err(), "seed {seed}");
        } else if !overlaps(UNIT / 1000) {
            let reach = side * Number::HALF;
            let holds = |rect: Rect| {
                Rect::new((rect.min().x - reach, rect.min().y - reach), (rect.max().x + reach, rect.max().y + reach))
                    .contains(at)
            };
            in_cover += u64::from(planner.pieces().any(|piece| holds(piece.rect)));
            for query in [Query::new(at, (-4, -4)), Query::new((16, 16), at)] {
                let path = fastest(&planner, query).unwrap_or_else(|| panic!("seed {seed}"));
                assert!(!legs(&path).any(|leg| meets_convex(leg, &shape, side.picos() / 2)), "seed {seed}");
            }
        }
    }
    assert!(in_cover > cases(300) / 50, "too few ends lay in a cover: {in_cover}");
}
