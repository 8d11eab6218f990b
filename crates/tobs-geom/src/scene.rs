//! The integer scene, and the question that is asked of it.

use crate::{Point, Rect, SlotBox, Tick, Window, window};

/// The number of a [`Block`], in the order in which blocks were added to their scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub u32);

/// A closed rectangle, flat for a wall, and the times at which it exists. An obstacle is one or more blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block<'a> {
    /// Its number in the scene.
    pub id: BlockId,
    /// Where it is.
    pub rect: Rect,
    /// When it exists: in order, and without overlap.
    pub windows: &'a [Window],
}

/// Blocks, bounds and the robot's size, all in ticks.
///
/// Solvers assume that values are within [`MAX_COORDINATE`](crate::MAX_COORDINATE) and [`MAX_TIME`](crate::MAX_TIME).
///
/// ```
/// use tobs_geom::{Point, Rect, Scene, Window};
///
/// let mut scene = Scene::new();
/// let door = Rect::new(Point::new(-20, 2), Point::new(20, 2));
/// let id = scene.add(door, [Window::new(3, 7), Window::new(0, 3)]);
/// assert_eq!(scene.block(id).windows, [Window::new(0, 7)]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scene {
    rects: Vec<Rect>,
    /// For each block, where its run of `windows` ends.
    window_ends: Vec<u32>,
    windows: Vec<Window>,
    bounds: Option<Rect>,
    half_size: Point,
}

impl Scene {
    /// An empty, unlimited plane with a point robot.
    pub fn new() -> Scene {
        Scene::default()
    }

    /// As [`Scene::new`], with room for this many blocks of one window each.
    pub fn with_capacity(blocks: usize) -> Scene {
        let (rects, windows) = (Vec::with_capacity(blocks), Vec::with_capacity(blocks));
        Scene { rects, window_ends: Vec::with_capacity(blocks), windows, ..Scene::default() }
    }

    /// Keeps the whole robot within `bounds`.
    pub fn with_bounds(mut self, bounds: Option<Rect>) -> Scene {
        self.bounds = bounds;
        self
    }

    /// Gives the robot half its width and half its height: both positive, or both zero for a point.
    pub fn with_half_size(mut self, half_size: Point) -> Scene {
        debug_assert!(half_size == Point::default() || half_size.x > 0 && half_size.y > 0);
        self.half_size = half_size;
        self
    }

    /// Adds a block. Its windows may overlap, meet or come in any order; with none it never exists.
    ///
    /// A scene holds fewer than 2³² blocks and windows.
    pub fn add(&mut self, rect: Rect, windows: impl IntoIterator<Item = Window>) -> BlockId {
        let first = self.windows.len();
        self.windows.extend(windows);
        window::join_tail(&mut self.windows, first);
        self.window_ends.push(self.windows.len() as u32);
        self.rects.push(rect);
        BlockId(self.rects.len() as u32 - 1)
    }

    /// The block that [`Scene::add`] gave this number.
    #[inline]
    pub fn block(&self, id: BlockId) -> Block<'_> {
        let index = id.0 as usize;
        let first = index.checked_sub(1).map_or(0, |before| self.window_ends[before]);
        Block { id, rect: self.rects[index], windows: &self.windows[first as usize..self.window_ends[index] as usize] }
    }

    /// All blocks, in the order in which they were added.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Block<'_>> + Clone {
        (0..self.rects.len() as u32).map(|index| self.block(BlockId(index)))
    }

    /// The number of windows of all blocks together: the `n` of every cost in these crates.
    pub fn window_count(&self) -> usize {
        self.windows.len()
    }

    /// The rectangle that the whole robot stays in, if there is one.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// Half the robot's width and height; zero for a point.
    pub fn half_size(&self) -> Point {
        self.half_size
    }

    /// Whether the robot has no size.
    pub fn has_point_robot(&self) -> bool {
        self.half_size == Point::default()
    }

    /// The rectangle that the robot's centre stays in. It holds no point if the robot is larger than the bounds.
    pub fn centre_bounds(&self) -> Option<Rect> {
        self.bounds.map(|bounds| bounds.grown(Point::new(-self.half_size.x, -self.half_size.y)))
    }

    /// The smallest rectangle around all blocks, if there are any. Costs O(n).
    pub fn extent(&self) -> Option<Rect> {
        self.rects.iter().copied().reduce(Rect::hull)
    }

    /// The slots that the robot's centre may not use on account of `rect` during `window`; see [`SlotBox::forbidden`].
    #[inline]
    pub fn forbidden(&self, rect: Rect, window: Window) -> SlotBox {
        SlotBox::forbidden(rect, window, self.half_size)
    }
}

/// What is the earliest that a robot which leaves `start` at `depart` can be at `goal`?
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// Where the robot's centre is at first.
    pub start: Point,
    /// Where it is to go.
    pub goal: Point,
    /// When it may leave.
    pub depart: Tick,
    /// Whether only an arrival counts from which the robot can rest on the goal for ever.
    pub stay: bool,
}

impl Query {
    /// The first arrival at `goal`, leaving `start` at time 0.
    pub const fn new(start: Point, goal: Point) -> Query {
        Query { start, goal, depart: 0, stay: false }
    }

    /// The same question for another departure.
    pub const fn departing(mut self, depart: Tick) -> Query {
        self.depart = depart;
        self
    }

    /// The same question, with or without the need to rest on the goal for ever.
    pub const fn staying(mut self, stay: bool) -> Query {
        self.stay = stay;
        self
    }
}
