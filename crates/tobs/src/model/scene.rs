//! The scene, and the question that is asked of it.

use super::{Number, Obstacle, ObstacleName, Point, Rect, Size};

/// Obstacles, the robot and its bounds, and optionally the trip that a scene file asks about.
///
/// ```
/// use tobs::{Obstacle, Rect, Scene};
///
/// let mut scene = Scene::new().with_speed(1.5).with_robot((0.8, 0.6)).with_bounds(Rect::new((0, 0), (60, 40)));
/// scene.add(Obstacle::wall((10, 4), (10, 7)).during(0, 12));
/// scene.extend((0..5).map(|aisle| Obstacle::rect((20 + 6 * aisle, 5), (24 + 6 * aisle, 30))));
/// assert_eq!(scene.obstacles().len(), 6);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
pub struct Scene {
    obstacles: Vec<Obstacle>,
    speed: Option<Number>,
    robot: Option<Size>,
    bounds: Option<Rect>,
    start: Option<Point>,
    goal: Option<Point>,
    depart: Option<Number>,
    stay: bool,
    meta: Option<String>,
    clearance: Number,
}

impl Scene {
    /// An empty, unlimited plane with a point robot of speed 1.
    pub fn new() -> Scene {
        Scene::default()
    }

    /// Adds an obstacle.
    #[inline]
    pub fn add(&mut self, obstacle: Obstacle) {
        self.obstacles.push(obstacle);
    }

    /// Adds obstacles. A `Vec` that is given to an empty scene is not copied.
    pub fn with_obstacles(mut self, obstacles: impl IntoIterator<Item = Obstacle>) -> Scene {
        if self.obstacles.is_empty() {
            self.obstacles = obstacles.into_iter().collect();
        } else {
            self.obstacles.extend(obstacles);
        }
        self
    }

    /// Sets the robot's top speed, in units of length per unit of time.
    pub fn with_speed(mut self, speed: impl Into<Number>) -> Scene {
        self.speed = Some(speed.into());
        self
    }

    /// Makes the robot a rectangle, placed by its centre; or a point, if both sides are zero.
    pub fn with_robot(mut self, size: impl Into<Size>) -> Scene {
        self.robot = Some(size.into());
        self
    }

    /// Keeps the robot this far from all obstacles and from the bounds, along each axis.
    ///
    /// ```
    /// use tobs::{Obstacle, Planner, Query, Scene};
    ///
    /// let scene = Scene::new().with_clearance(0.25).with_obstacles([Obstacle::wall((-1, 2), (1, 2))]);
    /// let answer = Planner::new(scene)?.summary(Query::new((0, 0), (0, 4)))?;
    /// assert_eq!(answer.summary().map(|summary| summary.distance), Some(6.5.into()));
    /// # Ok::<(), tobs::Error>(())
    /// ```
    pub fn with_clearance(mut self, clearance: impl Into<Number>) -> Scene {
        self.clearance = clearance.into();
        self
    }

    /// Keeps the whole robot within `bounds`.
    pub fn with_bounds(mut self, bounds: Rect) -> Scene {
        self.bounds = Some(bounds);
        self
    }

    /// Sets the start of the scene's own trip.
    pub fn with_start(mut self, start: impl Into<Point>) -> Scene {
        self.start = Some(start.into());
        self
    }

    /// Sets the goal of the scene's own trip.
    pub fn with_goal(mut self, goal: impl Into<Point>) -> Scene {
        self.goal = Some(goal.into());
        self
    }

    /// Sets the departure of every query that gives none.
    pub fn with_depart(mut self, depart: impl Into<Number>) -> Scene {
        self.depart = Some(depart.into());
        self
    }

    /// Sets whether the robot must be able to rest on the goal for ever, for every query that does not say.
    pub fn with_stay(mut self, stay: bool) -> Scene {
        self.stay = stay;
        self
    }

    /// Attaches JSON text, which is kept and never read.
    pub fn with_meta(mut self, json: impl Into<String>) -> Scene {
        self.meta = Some(json.into());
        self
    }

    /// Its obstacles, in the order in which they were added.
    pub fn obstacles(&self) -> &[Obstacle] {
        &self.obstacles
    }

    pub(crate) fn obstacles_mut(&mut self) -> &mut [Obstacle] {
        &mut self.obstacles
    }

    /// Removes its obstacles and returns them.
    pub fn take_obstacles(&mut self) -> Vec<Obstacle> {
        std::mem::take(&mut self.obstacles)
    }

    /// A copy of all but its obstacles.
    pub(crate) fn without_obstacles(&self) -> Scene {
        Scene { obstacles: Vec::new(), meta: self.meta.clone(), ..*self }
    }

    /// The name by which answers refer to the obstacle at `index`.
    ///
    /// # Panics
    ///
    /// If there is no such obstacle.
    pub fn name(&self, index: usize) -> ObstacleName {
        self.obstacles[index].name(index)
    }

    /// The robot's top speed; 1 unless it was set.
    pub fn speed(&self) -> Number {
        self.speed.unwrap_or(Number::ONE)
    }

    /// The robot's size, if it was set.
    pub fn robot(&self) -> Option<Size> {
        self.robot
    }

    /// The gap that the robot keeps on every side; 0 unless it was set.
    pub fn clearance(&self) -> Number {
        self.clearance
    }

    /// The size of the robot with its clearance on every side: what must fit between obstacles.
    pub fn footprint(&self) -> Size {
        let (robot, gaps) = (self.robot.unwrap_or_default(), self.clearance + self.clearance);
        Size::new(robot.width + gaps, robot.height + gaps)
    }

    /// The rectangle that the whole robot stays in, if there is one.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// The start of its own trip, if it was set.
    pub fn start(&self) -> Option<Point> {
        self.start
    }

    /// The goal of its own trip, if it was set.
    pub fn goal(&self) -> Option<Point> {
        self.goal
    }

    /// The default departure, if it was set; otherwise queries leave at 0.
    pub fn depart(&self) -> Option<Number> {
        self.depart
    }

    /// Whether, by default, the robot must be able to rest on the goal for ever.
    pub fn stay(&self) -> bool {
        self.stay
    }

    /// The JSON text attached to it, if any.
    pub fn meta(&self) -> Option<&str> {
        self.meta.as_deref()
    }

    /// Whether the robot is 1 by 1 and the bounds lie on the edges of cells.
    pub fn is_grid(&self) -> bool {
        let on_edges = |corner: Point| [corner.x, corner.y].iter().all(|&v| (v + Number::HALF).to_i64().is_some());
        self.robot == Some(Size::CELL) && self.bounds.is_some_and(|b| on_edges(b.min()) && on_edges(b.max()))
    }
}

impl Extend<Obstacle> for Scene {
    fn extend<I: IntoIterator<Item = Obstacle>>(&mut self, obstacles: I) {
        self.obstacles.extend(obstacles);
    }
}

/// What is the earliest that a robot which leaves `start` can be at `goal`?
///
/// ```
/// let query = tobs::Query::new((2, 2), (55, 31.5)).departing(28_800).staying(true);
/// assert_eq!(query.goal.to_string(), "(55, 31.5)");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Query {
    /// Where the robot's centre is at first.
    pub start: Point,
    /// Where it is to go.
    pub goal: Point,
    /// When it may leave; `None` for the scene's departure.
    pub depart: Option<Number>,
    /// Whether it must be able to rest on the goal for ever; `None` for the scene's setting.
    pub stay: Option<bool>,
}

impl Query {
    /// The trip from `start` to `goal`, with the scene's departure and its rule for staying.
    pub fn new(start: impl Into<Point>, goal: impl Into<Point>) -> Query {
        Query { start: start.into(), goal: goal.into(), depart: None, stay: None }
    }

    /// The same question for another departure.
    pub fn departing(mut self, depart: impl Into<Number>) -> Query {
        self.depart = Some(depart.into());
        self
    }

    /// The same question, with or without the need to rest on the goal for ever.
    pub fn staying(mut self, stay: bool) -> Query {
        self.stay = Some(stay);
        self
    }
}
