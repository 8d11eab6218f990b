//! Shorthands, and the bridge between the test kit's integer cases and the library's scenes.

use tobs::{Number, Obstacle, Path, Planner, Point, Query, Rect, Scene, Waypoint, Window};
use tobs_geom::{self as geom, FOREVER, Tick};
use tobs_testkit::{Case, Rng};

pub(crate) const OPEN: f64 = f64::INFINITY;

pub(crate) fn number(text: &str) -> Number {
    text.parse().unwrap()
}

pub(crate) fn scene(obstacles: impl IntoIterator<Item = Obstacle>) -> Scene {
    Scene::new().with_obstacles(obstacles)
}

pub(crate) fn planner(obstacles: impl IntoIterator<Item = Obstacle>) -> Planner {
    Planner::new(scene(obstacles)).unwrap()
}

/// The fastest path, which must pass the checker and agree with the summary.
pub(crate) fn fastest(planner: &Planner, query: Query) -> Option<Path> {
    let path = planner.fastest(query).unwrap().into_path();
    assert_eq!(planner.summary(query).unwrap().summary(), path.as_ref().map(Path::summary));
    if let Some(path) = &path {
        assert_eq!(planner.check(path.waypoints()).unwrap(), None, "{path:?}");
    }
    path
}

pub(crate) fn arrival(planner: &Planner, query: Query) -> Option<Number> {
    fastest(planner, query).map(|path| path.arrival())
}

/// A way to write an integer case in a user's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    /// The length of one step of the case.
    pub(crate) unit: Number,
    pub(crate) origin: Point,
    pub(crate) epoch: Number,
    pub(crate) speed: Number,
}

impl Spelling {
    pub(crate) fn plain() -> Spelling {
        Spelling { unit: Number::ONE, origin: Point::default(), epoch: Number::ZERO, speed: Number::ONE }
    }

    /// Map coordinates, Unix times, and speeds at which every time has a finite decimal.
    pub(crate) fn random(rng: &mut Rng) -> Spelling {
        Spelling {
            unit: rng.pick(&[0.001, 0.1, 1.0, 1.7, 1000.0]).into(),
            origin: rng.pick(&[(0.0, 0.0), (-3.25, 0.1), (387_000.5, 5_816_987.7)]).into(),
            epoch: rng.pick(&[0.0, -12.5, 1_797_811_200.25]).into(),
            speed: rng.pick(&[0.5, 0.8, 1.0, 1.25, 2.0]).into(),
        }
    }

    pub(crate) fn point(self, point: geom::Point) -> Point {
        Point::new(self.origin.x + self.unit * point.x.into(), self.origin.y + self.unit * point.y.into())
    }

    pub(crate) fn time(self, time: Tick) -> Number {
        self.epoch + self.unit * time.into() / self.speed
    }

    pub(crate) fn waypoint(self, waypoint: geom::Waypoint) -> Waypoint {
        Waypoint::new(self.point(waypoint.at), self.time(waypoint.time))
    }

    /// One obstacle for each block, in the same order.
    pub(crate) fn scene(self, case: &Case) -> Scene {
        let end = |time: Tick| (time.abs() != FOREVER).then(|| self.time(time));
        let obstacles = case.scene.blocks().map(|block| {
            let windows =
                block.windows.iter().map(|window| Window::with_ends(end(window.appear), end(window.disappear)));
            Obstacle::rect(self.point(block.rect.lo), self.point(block.rect.hi)).with_windows(windows)
        });
        let half = case.scene.half_size();
        let scene = scene(obstacles)
            .with_speed(self.speed)
            .with_robot((self.unit * (2 * half.x).into(), self.unit * (2 * half.y).into()));
        match case.scene.bounds() {
            Some(bounds) => scene.with_bounds(Rect::new(self.point(bounds.lo), self.point(bounds.hi))),
            None => scene,
        }
    }

    pub(crate) fn query(self, case: &Case) -> Query {
        let geom::Query { start, goal, depart, stay, .. } = case.query;
        Query::new(self.point(start), self.point(goal)).departing(self.time(depart)).staying(stay)
    }
}

/// The steps of a case in a unit, for [`billionths`].
pub(crate) const BILLION: Tick = 1_000_000_000;

/// A plainly spelt path, for the referee to judge against its case scaled by a [`BILLION`].
pub(crate) fn billionths(path: &Path) -> Vec<geom::Waypoint> {
    let ticks = |value: Number| (value * BILLION.into()).to_i64().unwrap();
    let convert =
        |next: &Waypoint| geom::Waypoint::new(geom::Point::new(ticks(next.at.x), ticks(next.at.y)), ticks(next.time));
    path.waypoints().iter().map(convert).collect()
}
