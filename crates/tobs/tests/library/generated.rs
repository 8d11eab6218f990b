//! Random scenes with repeats and tracks that proptest can shrink, and their unfolding for the brute-force search.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tobs::{Number, Obstacle, Planner, PlannerBuilder, Query, Rect, Scene};
use tobs_geom::{self as geom, FOREVER, Point, Tick, Window};
use tobs_testkit::{Case, cases, referee, reference};

use crate::support::{BILLION, Spelling, billionths, fastest};

/// Coordinates run from 0 to this.
pub(crate) const SIZE: Tick = 12;

pub(crate) fn config(default: u64) -> Config {
    Config { cases: cases(default) as u32, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Repeat {
    pub(crate) every: Tick,
    pub(crate) until: Tick,
}

#[derive(Clone, Debug)]
pub(crate) enum Thing {
    Still {
        rect: geom::Rect,
        windows: Vec<Window>,
        repeat: Option<Repeat>,
    },
    /// A box of 2 by 2 that makes each of `moves` in one unit of time, from the time `begins` on.
    Moving {
        from: Point,
        begins: Tick,
        moves: Vec<Point>,
        repeat: Option<Repeat>,
    },
}

pub(crate) fn point() -> impl Strategy<Value = Point> {
    (0..=SIZE, 0..=SIZE).prop_map(|(x, y)| Point::new(x, y))
}

/// Walls and boxes, some of which reach across the whole floor.
pub(crate) fn rect() -> impl Strategy<Value = geom::Rect> {
    let side = || prop_oneof![2 => Just(0), 5 => 1..5_i64, 1 => Just(3 * SIZE)];
    (point(), side(), side()).prop_map(|(lo, width, height)| {
        let lo = Point::new(if width > SIZE { -SIZE } else { lo.x }, if height > SIZE { -SIZE } else { lo.y });
        geom::Rect::new(lo, Point::new(lo.x + width.max(Tick::from(height == 0)), lo.y + height))
    })
}

fn repeat(horizon: Tick) -> impl Strategy<Value = Repeat> {
    (2..24_i64, horizon / 2..horizon).prop_map(|(every, until)| Repeat { every, until })
}

pub(crate) fn permanent() -> impl Strategy<Value = Thing> {
    rect().prop_map(|rect| Thing::Still { rect, windows: vec![Window::ALWAYS], repeat: None })
}

pub(crate) fn one_off(horizon: Tick) -> impl Strategy<Value = Thing> {
    let window = prop_oneof![
        3 => (1..horizon).prop_map(|end| Window::new(0, end)),
        3 => (0..horizon, 0..horizon / 2).prop_map(|(appear, length)| Window::new(appear, appear + length)),
        1 => (0..horizon).prop_map(|appear| Window::new(appear, FOREVER)),
    ];
    (rect(), prop::collection::vec(window, 1..3)).prop_map(|(rect, windows)| Thing::Still {
        rect,
        windows,
        repeat: None,
    })
}

pub(crate) fn cycling(horizon: Tick) -> impl Strategy<Value = Thing> {
    let window = (0..20_i64, 0..9_i64).prop_map(|(appear, length)| Window::new(appear, appear + length));
    let parts = (rect(), prop::collection::vec(window, 1..3), repeat(horizon));
    parts.prop_map(|(rect, windows, repeat)| Thing::Still { rect, windows, repeat: Some(repeat) })
}

/// A box that drives a lap once, again and again by a repeat, or again and again in one long track.
pub(crate) fn moving(horizon: Tick) -> impl Strategy<Value = Thing> {
    let leg = (-1..=1_i64, -1..=1_i64, 1..5_usize).prop_map(|(x, y, length)| vec![Point::new(x, y); length]);
    let parts = (point(), 0..20_i64, prop::collection::vec(leg, 1..4), repeat(horizon), 0..3);
    parts.prop_map(move |(from, begins, legs, repeat, kind)| {
        let out = legs.concat();
        let lap = out.iter().copied().chain(out.iter().rev().map(|step| Point::new(-step.x, -step.y)));
        let moves = lap.cycle().take(if kind == 2 { repeat.until as usize } else { 2 * out.len() }).collect();
        Thing::Moving { from, begins, moves, repeat: (kind == 1).then_some(repeat) }
    })
}

impl Thing {
    pub(crate) fn obstacle(&self, spelling: Spelling) -> Obstacle {
        let end = |time: Tick| (time.abs() != FOREVER).then(|| spelling.time(time));
        let (once, repeat) = match self {
            Thing::Still { rect, windows, repeat } => {
                let windows =
                    windows.iter().map(|window| tobs::Window::with_ends(end(window.appear), end(window.disappear)));
                (Obstacle::rect(spelling.point(rect.lo), spelling.point(rect.hi)).with_windows(windows), repeat)
            }
            Thing::Moving { from, begins, moves, repeat } => {
                let mut points = vec![geom::Waypoint::new(*from, *begins)];
                for leg in moves.chunk_by(|a, b| a == b) {
                    let (geom::Waypoint { at, time }, length) = (points[points.len() - 1], leg.len() as Tick);
                    points.push(geom::Waypoint::new(
                        Point::new(at.x + length * leg[0].x, at.y + length * leg[0].y),
                        time + length,
                    ));
                }
                let side = spelling.unit * 2.into();
                (Obstacle::track(points.into_iter().map(|point| spelling.waypoint(point)), (side, side)), repeat)
            }
        };
        let every = |repeat: &Repeat| spelling.time(repeat.every) - spelling.time(0);
        repeat.iter().fold(once, |once, repeat| once.repeating(every(repeat), spelling.time(repeat.until)))
    }

    /// Adds it to `scene` with every copy and every step spelt out, as a cover of 1 has them.
    fn unfold(&self, scene: &mut geom::Scene) {
        let delays = |first: Tick, repeat: &Option<Repeat>| match repeat {
            Some(repeat) => (first..repeat.until).step_by(repeat.every as usize).map(|appear| appear - first).collect(),
            None => vec![0],
        };
        let later = |window: Window| move |delay: Tick| Window::new(window.appear + delay, window.disappear + delay);
        match self {
            Thing::Still { rect, windows, repeat } => {
                scene.add(
                    *rect,
                    windows.iter().flat_map(|&window| delays(window.appear, repeat).into_iter().map(later(window))),
                );
            }
            Thing::Moving { from, begins, moves, repeat } => {
                let mut at = *from;
                for (time, step) in (*begins..).zip(moves) {
                    let to = Point::new(at.x + step.x, at.y + step.y);
                    let windows = delays(*begins, repeat).into_iter().map(later(Window::new(time, time + 1)));
                    scene.add(geom::Rect::new(at, to).grown(Point::new(1, 1)), windows);
                    at = to;
                }
            }
        }
    }
}

/// The robot and its bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub(crate) has_size: bool,
    pub(crate) has_bounds: bool,
}

pub(crate) fn setting() -> impl Strategy<Value = Setting> {
    (any::<bool>(), prop::bool::weighted(0.8)).prop_map(|(has_size, has_bounds)| Setting { has_size, has_bounds })
}

impl Setting {
    fn bounds(self) -> Option<geom::Rect> {
        self.has_bounds.then(|| geom::Rect::new(Point::new(0, 0), Point::new(SIZE, SIZE)).grown(self.half_size()))
    }

    fn half_size(self) -> Point {
        Point::new(self.has_size.into(), self.has_size.into())
    }

    pub(crate) fn planner(
        self,
        builder: PlannerBuilder,
        spelling: Spelling,
        obstacles: impl Iterator<Item = Obstacle>,
    ) -> Planner {
        let side = spelling.unit * (2 * self.half_size().x).into();
        let scene = Scene::new().with_obstacles(obstacles).with_speed(spelling.speed).with_robot((side, side));
        let bounds = self.bounds().map(|bounds| Rect::new(spelling.point(bounds.lo), spelling.point(bounds.hi)));
        builder.cover(spelling.unit).build(bounds.into_iter().fold(scene, Scene::with_bounds)).unwrap()
    }

    pub(crate) fn unfolded<'a>(self, things: impl IntoIterator<Item = &'a Thing>) -> geom::Scene {
        let mut scene = geom::Scene::new().with_bounds(self.bounds()).with_half_size(self.half_size());
        things.into_iter().for_each(|thing| thing.unfold(&mut scene));
        scene
    }
}

pub(crate) fn query(latest: Tick) -> impl Strategy<Value = geom::Query> {
    let parts = (point(), point(), 0..latest, prop::bool::weighted(0.3));
    parts.prop_map(|(start, goal, depart, stay)| geom::Query::new(start, goal).departing(depart).staying(stay))
}

/// Holds the answer of a plainly spelt planner against the brute-force search and the referee. Returns the arrival.
///
/// A start that is blocked is passed over, since the planner may find it clear of the true shape of a track.
pub(crate) fn judge(planner: &Planner, case: &Case) -> Result<Option<Tick>, TestCaseError> {
    if referee::starts_blocked(&case.scene, &case.query) {
        return Ok(None);
    }
    let (path, wanted) =
        (fastest(planner, Spelling::plain().query(case)), reference::arrival(&case.scene, &case.query));
    prop_assert_eq!(path.as_ref().map(|path| path.arrival()), wanted.map(Number::from), "{:?}", case.query);
    if let Some(path) = path {
        let scaled = case.scaled(BILLION);
        prop_assert_eq!(referee::judge(&scaled.scene, &scaled.query, &billionths(&path)), Ok(()), "{:?}", path);
    }
    Ok(wanted)
}

pub(crate) fn plain_query(query: geom::Query) -> Query {
    Spelling::plain().query(&Case { scene: geom::Scene::new(), query })
}
