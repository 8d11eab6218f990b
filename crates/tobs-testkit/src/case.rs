//! A scene with its question, and the changes to both that leave the answer known.

use std::fmt;

use tobs_geom::{Axis, Block, FOREVER, Point, Query, Rect, Scene, Tick, Window};

use crate::Rng;

/// A scene and one question about it. It displays as a scene file, so that a failure can be replayed with `tobs path`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The blocks, the bounds and the robot.
    pub scene: Scene,
    /// The start, the goal and the departure.
    pub query: Query,
}

impl Case {
    /// With every coordinate on `axis` negated. The arrival is the same.
    pub fn mirrored(&self, axis: Axis) -> Case {
        self.mapped(|point| Point::on(axis, -point[axis], point[axis.other()]), |time| time)
    }

    /// With x and y exchanged. The arrival is the same.
    pub fn swapped(&self) -> Case {
        self.mapped(|point| Point::new(point.y, point.x), |time| time)
    }

    /// Moved by `offset`, and `delay` later. The arrival is `delay` later.
    pub fn shifted(&self, offset: Point, delay: Tick) -> Case {
        self.mapped(|point| Point::new(point.x + offset.x, point.y + offset.y), |time| time + delay)
    }

    /// With every length and time multiplied by a positive `factor`, as is the arrival.
    pub fn scaled(&self, factor: Tick) -> Case {
        self.mapped(|point| Point::new(point.x * factor, point.y * factor), |time| time * factor)
    }

    /// With the blocks in a random order. The arrival is the same.
    pub fn shuffled(&self, rng: &mut Rng) -> Case {
        let mut blocks: Vec<Block> = self.scene.blocks().collect();
        rng.shuffle(&mut blocks);
        let mut scene = Scene::new().with_bounds(self.scene.bounds()).with_half_size(self.scene.half_size());
        for block in blocks {
            scene.add(block.rect, block.windows.iter().copied());
        }
        Case { scene, query: self.query }
    }

    /// Mirrored and swapped at random. The arrival is the same.
    pub fn turned(&self, rng: &mut Rng) -> Case {
        let (axis, x_sign, y_sign) = (rng.pick(&Axis::BOTH), rng.pick(&[-1, 1]), rng.pick(&[-1, 1]));
        self.mapped(|point| Point::on(axis, x_sign * point.x, y_sign * point.y), |time| time)
    }

    fn mapped(&self, place: impl Fn(Point) -> Point, time: impl Fn(Tick) -> Tick) -> Case {
        let rect = |rect: Rect| Rect::new(place(rect.lo), place(rect.hi));
        let end = |end: Tick| if end.abs() == FOREVER { end } else { time(end) };
        let quarter = rect(Rect::new(Point::default(), self.scene.half_size()));
        let half_size = Point::new(quarter.span(Axis::X).length(), quarter.span(Axis::Y).length());
        let mut scene = Scene::new().with_bounds(self.scene.bounds().map(rect)).with_half_size(half_size);
        for block in self.scene.blocks() {
            scene.add(rect(block.rect), block.windows.iter().map(|w| Window::new(end(w.appear), end(w.disappear))));
        }
        let Query { start, goal, depart, stay, .. } = self.query;
        Case { scene, query: Query::new(place(start), place(goal)).departing(time(depart)).staying(stay) }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let corners = |Rect { lo, hi }| [lo.x, lo.y, hi.x, hi.y];
        let end = |end: Tick| if end.abs() == FOREVER { "null".to_owned() } else { end.to_string() };
        let Query { start, goal, depart, stay, .. } = self.query;
        write!(f, r#"{{"start": {:?}, "goal": {:?}, "#, [start.x, start.y], [goal.x, goal.y])?;
        write!(f, r#""depart": {depart}, "stay": {stay}, "#)?;
        if let Some(bounds) = self.scene.bounds() {
            write!(f, r#""bounds": {:?}, "#, corners(bounds))?;
        }
        if !self.scene.has_point_robot() {
            write!(f, r#""robot": {:?}, "#, [2 * self.scene.half_size().x, 2 * self.scene.half_size().y])?;
        }
        write!(f, r#""obstacles": ["#)?;
        for Block { id, rect, windows } in self.scene.blocks() {
            let comma = if id.0 == 0 { "" } else { "," };
            let kind = if (rect.lo.x == rect.hi.x) != (rect.lo.y == rect.hi.y) { "wall" } else { "box" };
            let during: Vec<_> = windows.iter().map(|w| format!("[{}, {}]", end(w.appear), end(w.disappear))).collect();
            write!(f, "{comma}\n  {{\"{kind}\": {:?}, \"during\": [{}]}}", corners(rect), during.join(", "))?;
        }
        write!(f, "]}}")
    }
}
