//! Dynamic range minimum (Lemma 6 of the paper).

mod kd_tree;
mod range_tree;

use std::sync::{Arc, OnceLock};

use tobs_geom::{Axis, Budget, Point, Rect, Stopped};

use crate::Effort;
use kd_tree::KdTree;
use range_tree::{Minima, RangeTree};

/// The place of a point in its index: less than the number of points, and close for points that are close.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointId(pub u32);

/// The eight slopes. The first four bound a box: west, east, south, north.
const SLOPES: [Point; 8] = [
    Point::new(-1, 0),
    Point::new(1, 0),
    Point::new(0, -1),
    Point::new(0, 1),
    Point::new(-1, -1),
    Point::new(-1, 1),
    Point::new(1, -1),
    Point::new(1, 1),
];

/// The place of `slope` in [`SLOPES`].
#[inline]
fn row_of(slope: Point) -> usize {
    let (east, north) = (usize::from(slope.x > 0), usize::from(slope.y > 0));
    let row = match (slope.x, slope.y) {
        (_, 0) => east,
        (0, _) => 2 + north,
        _ => 4 + 2 * east + north,
    };
    debug_assert_eq!(SLOPES[row], slope);
    row
}

#[inline]
fn weight(slope: Point, point: Point) -> i64 {
    slope.x * point.x + slope.y * point.y
}

/// A fixed set of points, each live or not, that finds the lightest live point of a rectangle.
///
/// Queries and updates take O(log² n) amortized time. A k-d tree answers most queries in O(log n); where it would
/// take up to O(√n), as for long thin rectangles, a range tree of O(n log n) words is built and answers.
///
/// A clone shares the points and has its own live set, at 10 bytes a point.
///
/// ```
/// use tobs_geom::{Budget, Point, Rect};
/// use tobs_index::{Effort, RangeMin};
///
/// let (mut index, ids) = RangeMin::new(&[Point::new(1, 1), Point::new(2, 5)], &Budget::unlimited())?;
/// let (region, north_east) = (Rect::new(Point::new(0, 0), Point::new(9, 9)), Point::new(1, 1));
/// let effort = &mut Effort::default();
/// assert_eq!(index.lightest(region, north_east, effort), Some(ids[0]));
/// index.set_live(ids[0], false);
/// assert_eq!(index.lightest(region, north_east, effort), Some(ids[1]));
/// # Ok::<(), tobs_geom::Stopped>(())
/// ```
#[derive(Clone, Debug)]
pub struct RangeMin {
    kd_tree: KdTree,
    range_tree: Arc<OnceLock<RangeTree>>,
    minima: Minima,
}

impl RangeMin {
    /// Indexes fewer than 2³² points, all live, in O(n log n) time and 26 bytes each. Also returns their ids.
    pub fn new(points: &[Point], budget: &Budget) -> Result<(RangeMin, Vec<PointId>), Stopped> {
        let (kd_tree, ids) = KdTree::new(points, budget)?;
        Ok((RangeMin { kd_tree, range_tree: Arc::default(), minima: Minima::default() }, ids))
    }

    /// Where a point is.
    #[inline]
    pub fn point(&self, id: PointId) -> Point {
        self.kd_tree.point(id)
    }

    /// Deletes a point, or inserts it again.
    #[inline]
    pub fn set_live(&mut self, id: PointId, live: bool) {
        self.kd_tree.set_live(id, live);
        if live && let Some(tree) = self.range_tree.get() {
            tree.reinsert(self.kd_tree.point(id), id, &mut self.minima);
        }
    }

    /// A live point of `rect` with the least `slope · point`. Each part of `slope` is -1, 0 or 1, and not both are 0.
    #[inline]
    pub fn lightest(&mut self, rect: Rect, slope: Point, effort: &mut Effort) -> Option<PointId> {
        let zeros = |axis| rect.span(axis).length().leading_zeros() as usize;
        let aspect = (zeros(Axis::X) + 63 - zeros(Axis::Y).min(63)) / 4;
        effort.attempt(aspect, |fuel| self.kd_tree.lightest(rect, slope, fuel)).unwrap_or_else(|| {
            let tree = self.range_tree.get_or_init(|| RangeTree::new(&self.kd_tree));
            tree.lightest(rect, slope, &self.kd_tree, &mut self.minima, effort)
        })
    }

    /// The memory that it shares with its clones.
    pub fn shared_bytes(&self) -> usize {
        self.kd_tree.shared_bytes() + self.range_tree.get().map_or(0, RangeTree::bytes)
    }

    /// The memory that it holds alone.
    pub fn own_bytes(&self) -> usize {
        self.kd_tree.own_bytes() + self.minima.bytes()
    }
}
