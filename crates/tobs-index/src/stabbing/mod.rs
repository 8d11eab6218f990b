//! Stabbing-max and rectilinear intersection (Lemmas 2 and 4 of the paper).

mod box_tree;
mod layout;

use tobs_geom::{Budget, Rect, Sign, Span, Stopped};

use crate::lanes::Levels;
use crate::{Damaged, Words};
use box_tree::BoxTree;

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

/// The place of a plate in its index: less than [`Stabbing::len`], and close for plates that are close.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlateId(pub u32);

/// A point or a horizontal segment, and the weights that count.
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

/// A fixed set of plates that finds the first one, by weight, that a point or a segment meets.
///
/// ```
/// use tobs_geom::{Budget, Point, Rect, Sign, Span};
/// use tobs_index::{Plate, Probe, Stabbing};
///
/// let rect = Rect::new(Point::new(0, 0), Point::new(9, 9));
/// let plates = [3, 5, 8].map(|weight| Plate { rect, weight, tag: 0 });
/// let index = Stabbing::new(&plates, &Budget::unlimited())?;
/// let probe = Probe { x: Span::new(4, 4), y: 2, weights: Span::new(4, 100), order: Sign::Plus };
/// assert_eq!(index.first(&probe).map(|id| index.plate(id).weight), Some(5));
/// # Ok::<(), tobs_geom::Stopped>(())
/// ```
#[derive(Debug)]
pub struct Stabbing {
    words: Vec<i64>,
    levels: Levels,
    len: usize,
}

impl Stabbing {
    /// Indexes fewer than 2³¹ plates in O(n log n) time and 55 bytes each.
    pub fn new(plates: &[Plate], budget: &Budget) -> Result<Stabbing, Stopped> {
        let count = i32::try_from(plates.len()).map_err(|_| Stopped::Memory)?;
        let levels = Levels::over(count as u32);
        let order = layout::order(plates, budget)?;
        let words = box_tree::write(order.into_iter().map(|index| plates[index as usize]), &levels);
        Ok(Stabbing { words, levels, len: plates.len() })
    }

    /// The first plate in the probe's order that it meets.
    #[inline]
    pub fn first(&self, probe: &Probe) -> Option<PlateId> {
        self.tree().first(probe).expect("the tree is whole")
    }

    /// The plate that a query named.
    #[inline]
    pub fn plate(&self, id: PlateId) -> Plate {
        self.tree().plate(id).expect("the plate is of this index")
    }

    /// The number of plates.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no plates.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(self.words())
    }

    /// The index as plain words, for [`Stabbing::first_stored`].
    pub fn words(&self) -> &[i64] {
        &self.words
    }

    /// [`Stabbing::first`] on a copy of [`Stabbing::words`], read in place.
    pub fn first_stored(words: &(impl Words + ?Sized), probe: &Probe) -> Result<Option<Plate>, Damaged> {
        let levels = box_tree::levels_of(words)?;
        let tree = BoxTree { words, levels: &levels };
        tree.first(probe)?.map(|id| tree.plate(id)).transpose()
    }

    #[inline]
    fn tree(&self) -> BoxTree<'_, [i64]> {
        BoxTree { words: &self.words, levels: &self.levels }
    }
}
