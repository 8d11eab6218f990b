//! Dynamic range minimum (Lemma 6 of the paper).

mod kd_tree;
mod range_tree;

use std::convert::Infallible;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use tobs_geom::{Axis, Budget, Point, Rect, Stopped};

use crate::Effort;
use kd_tree::KdTree;
use range_tree::{LowerBounds, RangeTree};

/// The number of a point in its index. It is less than the number of points, and nearby points get nearby numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointId(pub u32);

/// The eight directions in which a query can order points. The least weights for the first four give a bounding box.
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

/// The index of `slope` in [`SLOPES`].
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

/// What a query with this slope minimises. The *lightest* point is the one with the least weight.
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
    /// Built by the first query that needs it, for all clones.
    range_tree: Arc<OnceCell<RangeTree>>,
    lower_bounds: LowerBounds,
}

impl RangeMin {
    /// Indexes fewer than 2³² points, all live, in O(n log n) time and 26 bytes each. Also returns their ids.
    pub fn new(points: &[Point], budget: &Budget) -> Result<(RangeMin, Vec<PointId>), Stopped> {
        let (kd_tree, ids) = KdTree::new(points, budget)?;
        Ok((RangeMin { kd_tree, range_tree: Arc::default(), lower_bounds: LowerBounds::default() }, ids))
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
            tree.reinsert(self.kd_tree.point(id), id, &mut self.lower_bounds);
        }
    }

    /// A live point of `rect` with the least `slope · point`. Each part of `slope` is -1, 0 or 1, and not both are 0.
    #[inline]
    pub fn lightest(&mut self, rect: Rect, slope: Point, effort: &mut Effort) -> Option<PointId> {
        let Ok(found) = self.find(rect, slope, effort, |_| Ok::<(), Infallible>(()));
        found
    }

    /// As [`RangeMin::lightest`], but if the query has to build the range tree, that stops when `budget` ends.
    #[inline]
    pub fn lightest_within(
        &mut self,
        rect: Rect,
        slope: Point,
        effort: &mut Effort,
        budget: &Budget,
    ) -> Result<Option<PointId>, Stopped> {
        self.find(rect, slope, effort, |bytes| budget.check(bytes))
    }

    #[inline]
    fn find<E>(
        &mut self,
        rect: Rect,
        slope: Point,
        effort: &mut Effort,
        check_budget: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Option<PointId>, E> {
        // The kind of a query is the logarithm of its rectangle's aspect ratio, in steps of 16 times.
        let zeros = |axis| rect.span(axis).length().leading_zeros() as usize;
        let aspect = (zeros(Axis::X) + 63 - zeros(Axis::Y).min(63)) / 4;
        if let Some(found) = effort.attempt(aspect, |fuel| self.kd_tree.lightest(rect, slope, fuel)) {
            return Ok(found);
        }
        let tree = self.range_tree.get_or_try_init(|| RangeTree::new(&self.kd_tree, check_budget))?;
        Ok(tree.lightest(rect, slope, &self.kd_tree, &mut self.lower_bounds, effort))
    }

    /// The memory that it shares with its clones.
    pub fn shared_bytes(&self) -> usize {
        self.kd_tree.shared_bytes() + self.range_tree.get().map_or(0, RangeTree::bytes)
    }

    /// The memory that it holds alone.
    pub fn own_bytes(&self) -> usize {
        self.kd_tree.own_bytes() + self.lower_bounds.bytes()
    }
}
