//! Makes the coordinates of a scene agree where only the noise of floats sets them apart.
//!
//! A value moves only if the scene gives a reason. So one that is shifted as a whole keeps all its digits.

use tobs_geom::Axis;

use crate::model::noise;
use crate::{Number, Point, Polygon, Rect, Scene, Segment, Shape};

impl Scene {
    /// The scene as it was drawn. Costs O(n), and O(n log n) if it lies far out and has values of many digits.
    pub(crate) fn without_noise(mut self) -> Scene {
        let mut is_noisy = false;
        self.visit_points(|point| is_noisy |= noise::may_be_noisy(point.x) || noise::may_be_noisy(point.y));
        if is_noisy {
            let [x, y] = Axis::BOTH.map(|axis| Corrections::along(&self, axis));
            self = self.with_points_moved(|point| Point::new(x.apply(point.x), y.apply(point.y)));
        }
        for obstacle in self.obstacles_mut() {
            if let Shape::Wall(wall) = obstacle.shape_mut()
                && wall.is_slanted_by_noise()
            {
                *wall = Segment::new(wall.from.settled(), wall.to.settled());
            }
        }
        self
    }

    /// Calls `visit` with the corners of the bounds and of all that stands still, and with the start and the goal.
    fn visit_points(&self, mut visit: impl FnMut(Point)) {
        let bounds = self.bounds().into_iter().flat_map(|bounds| [bounds.min(), bounds.max()]);
        bounds.chain(self.start()).chain(self.goal()).for_each(&mut visit);
        for obstacle in self.obstacles() {
            match obstacle.shape() {
                Shape::Wall(wall) => [wall.from, wall.to].into_iter().for_each(&mut visit),
                Shape::Box(rect) | Shape::Cells(rect) => [rect.min(), rect.max()].into_iter().for_each(&mut visit),
                Shape::Polygon(polygon) => polygon.rings().flatten().copied().for_each(&mut visit),
                Shape::Track(_) | Shape::Agent(_) => {}
            }
        }
    }

    fn with_points_moved(mut self, moved: impl Fn(Point) -> Point + Copy) -> Scene {
        let moved_rect = |rect: Rect| Rect::new(moved(rect.min()), moved(rect.max()));
        for obstacle in self.obstacles_mut() {
            match obstacle.shape_mut() {
                Shape::Wall(wall) => *wall = Segment::new(moved(wall.from), moved(wall.to)),
                Shape::Box(rect) | Shape::Cells(rect) => *rect = moved_rect(*rect),
                Shape::Polygon(polygon) => {
                    let holes = polygon.holes().iter().map(|hole| hole.iter().copied().map(moved));
                    *polygon =
                        holes.fold(Polygon::new(polygon.outline().iter().copied().map(moved)), Polygon::with_hole);
                }
                Shape::Track(_) | Shape::Agent(_) => {}
            }
        }
        self = self.bounds().map(moved_rect).into_iter().fold(self, Scene::with_bounds);
        self = self.start().map(moved).into_iter().fold(self, Scene::with_start);
        self.goal().map(moved).into_iter().fold(self, Scene::with_goal)
    }
}

/// The values on one axis that move, in rising order.
struct Corrections(Vec<Correction>);

struct Correction {
    written: Number,
    meant: Number,
}

impl Corrections {
    fn along(scene: &Scene, axis: Axis) -> Corrections {
        let mut values = Vec::new();
        scene.visit_points(|point| values.extend(Some(point[axis]).filter(|&value| noise::is_far(value))));
        values.sort_unstable();
        values.dedup();
        let miss = |value: Number| value - noise::meant(value);
        let is_shifted_as_a_whole = values.iter().all(|&value| miss(value) == miss(values[0]));

        let mut corrections = Vec::new();
        for group in values.chunk_by(|&low, &high| noise::are_near(low, high)) {
            let meant = match *group {
                [value] if is_shifted_as_a_whole => value,
                [value] => noise::meant(value),
                _ => group
                    .iter()
                    .copied()
                    .map(noise::meant)
                    .min_by_key(|&value| noise::places(value))
                    .unwrap_or_default(),
            };
            let moves =
                |&value: &Number| value != meant && noise::are_near(value, meant) && noise::is_printed_float(value);
            corrections.extend(group.iter().copied().filter(moves).map(|written| Correction { written, meant }));
        }
        Corrections(corrections)
    }

    fn apply(&self, value: Number) -> Number {
        self.0.binary_search_by_key(&value, |correction| correction.written).map_or(value, |at| self.0[at].meant)
    }
}
