//! Stabbing-max and rectilinear intersection (Lemmas 2 and 4 of the paper).

mod box_tree;
mod group;
mod layered;
mod layout;
mod lists;

use std::sync::OnceLock;

use tobs_geom::{Budget, Rect, Sign, Span, Stopped};

use crate::lanes::Levels;
use crate::{Damaged, Effort, Words};
use box_tree::BoxTree;
use layered::Layered;

/// A closed rectangle with a weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plate {
    /// What it covers.
    pub rect: Rect,
    /// What queries order it by.
    pub weight: i64,
    /// Any value of the caller's.
    pub tag: i64,
}

/// The number of a plate in its index. It is less than [`Stabbing::len`], and nearby plates get nearby numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlateId(pub u32);

/// A query to a [`Stabbing`]: a point or a horizontal segment, and the range of weights that count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    /// What it covers of the x axis.
    pub x: Span,
    /// Its place on the y axis.
    pub y: i64,
    /// Plates of other weights are passed over. If `lo > hi`, all are.
    pub weights: Span,
    /// `Plus` asks for the lightest plate, `Minus` for the heaviest.
    pub order: Sign,
}

impl Probe {
    #[inline]
    fn meets(&self, Plate { rect, weight, .. }: &Plate) -> bool {
        let on_x = (rect.lo.x <= self.x.hi) & (self.x.lo <= rect.hi.x);
        on_x & (rect.lo.y <= self.y) & (self.y <= rect.hi.y) & self.weights.contains(*weight)
    }
}

/// A fixed set of plates that finds the first one, by weight, that a point or a segment meets.
///
/// A query takes O(log³ n) amortized time. A tree of bounding boxes answers most in O(log n); where it would take up
/// to O(n), a layered tree of O(n log n) words is built, in O(n log² n) time, and answers.
///
/// ```
/// use tobs_geom::{Budget, Point, Rect, Sign, Span};
/// use tobs_index::{Effort, Plate, Probe, Stabbing};
///
/// let rect = Rect::new(Point::new(0, 0), Point::new(9, 9));
/// let plates = [3, 5, 8].map(|weight| Plate { rect, weight, tag: 0 });
/// let index = Stabbing::new(&plates, &Budget::unlimited())?;
/// let probe = Probe { x: Span::new(4, 4), y: 2, weights: Span::new(4, 100), order: Sign::Plus };
/// let found = index.first(&probe, &mut Effort::default(), &Budget::unlimited())?;
/// assert_eq!(found.map(|id| index.plate(id).weight), Some(5));
/// # Ok::<(), tobs_geom::Stopped>(())
/// ```
#[derive(Debug)]
pub struct Stabbing {
    words: Vec<i64>,
    levels: Levels,
    layered: OnceLock<Layered>,
}

impl Stabbing {
    /// Indexes fewer than 2³¹ plates in O(n log n) time and 69 bytes each.
    pub fn new(plates: &[Plate], budget: &Budget) -> Result<Stabbing, Stopped> {
        let count = i32::try_from(plates.len()).map_err(|_| Stopped::Memory)?;
        let levels = Levels::over(count as u32);
        let order = layout::order(plates, budget)?;
        let words = box_tree::write(plates, &order, &levels, budget)?;
        Ok(Stabbing { words, levels, layered: OnceLock::new() })
    }

    /// The lightest or the heaviest plate that `probe` meets, as its order asks.
    ///
    /// `budget` matters only if the query has to build the layered tree.
    #[inline]
    pub fn first(&self, probe: &Probe, effort: &mut Effort, budget: &Budget) -> Result<Option<PlateId>, Stopped> {
        let narrowness = probe.x.length().leading_zeros() as usize / 4;
        match effort.attempt(narrowness, |fuel| self.tree().first(probe, fuel)) {
            Some(found) => Ok(found),
            None => self.layered(budget)?.first(probe, effort, budget),
        }
    }

    fn layered(&self, budget: &Budget) -> Result<&Layered, Stopped> {
        get_or_build(&self.layered, || Layered::new((0..self.len() as u32).map(|id| self.plate(PlateId(id))), budget))
    }

    /// The plate that a query named.
    #[inline]
    pub fn plate(&self, id: PlateId) -> Plate {
        self.tree().plate(id).expect("the plate is of this index")
    }

    /// The number of plates.
    pub fn len(&self) -> usize {
        self.levels.lanes_on(0)
    }

    /// Whether there are no plates.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(self.words()) + self.layered.get().map_or(0, Layered::bytes)
    }

    /// The index as plain words, for [`Stabbing::first_stored`].
    pub fn words(&self) -> &[i64] {
        &self.words
    }

    /// [`Stabbing::first`] on a copy of [`Stabbing::words`], read in place. That holds only the box tree, so a query
    /// takes O(n) at worst.
    pub fn first_stored(words: &(impl Words + ?Sized), probe: &Probe) -> Result<Option<Plate>, Damaged> {
        let levels = box_tree::levels_of(words)?;
        let tree = BoxTree { words, levels: &levels };
        let mut fuel = u64::MAX;
        tree.first(probe, &mut fuel).ok_or(Damaged)?.map(|id| tree.plate(id)).transpose()
    }

    #[inline]
    fn tree(&self) -> BoxTree<'_, [i64]> {
        BoxTree { words: &self.words, levels: &self.levels }
    }
}

/// Threads that need a value at once may each build it, and one is kept. A build that is stopped leaves nothing.
fn get_or_build<T>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T, Stopped>) -> Result<&T, Stopped> {
    match cell.get() {
        Some(value) => Ok(value),
        None => build().map(|value| cell.get_or_init(|| value)),
    }
}
