//! A tree of bounding boxes over plates, as one array of words.
//!
//! Each group is six rows of [`Lanes`]. The word after the last group is the number of plates.

use tobs_geom::{Point, Rect, Sign};

use super::{Plate, PlateId, Probe};
use crate::lanes::{Candidates, Lanes, Levels, NOTHING, WIDTH};
use crate::{Damaged, Words};

const WEST: usize = 0;
const SOUTH: usize = 1;
const LIGHTEST: usize = 2;
const EAST: usize = 3;
const NORTH: usize = 4;
/// A single plate has one weight, so on level 0 this row holds its tag.
const HEAVIEST: usize = 5;
const ROWS: usize = 6;
const GROUP_WORDS: usize = ROWS * WIDTH;

type Group = [Lanes; ROWS];

const EMPTY: Group =
    [[NOTHING; WIDTH], [NOTHING; WIDTH], [NOTHING; WIDTH], [-NOTHING; WIDTH], [-NOTHING; WIDTH], [-NOTHING; WIDTH]];

/// The words of the tree whose level 0 is `plates`.
pub(super) fn write(plates: impl ExactSizeIterator<Item = Plate>, levels: &Levels) -> Vec<i64> {
    let count = plates.len();
    let mut groups = Vec::with_capacity(levels.groups() + 1);
    groups.resize(levels.groups(), EMPTY);
    for (index, Plate { rect, weight, tag }) in plates.enumerate() {
        let column = [rect.lo.x, rect.lo.y, weight, rect.hi.x, rect.hi.y, tag];
        set_column(&mut groups[index / WIDTH], index % WIDTH, column);
    }
    for level in 0..levels.top {
        for index in 0..levels.groups_on(level) {
            let column = summary(&groups[levels.start(level) + index], level == 0);
            set_column(&mut groups[levels.start(level + 1) + index / WIDTH], index % WIDTH, column);
        }
    }
    let mut words = groups.into_flattened().into_flattened();
    words.push(count as i64);
    words
}

fn set_column(group: &mut Group, lane: usize, column: [i64; ROWS]) {
    for (row, value) in group.iter_mut().zip(column) {
        row[lane] = value;
    }
}

fn summary(group: &Group, of_plates: bool) -> [i64; ROWS] {
    let least = |row: usize| group[row].into_iter().fold(NOTHING, i64::min);
    let greatest = |row: usize| group[row].into_iter().filter(|&value| value != NOTHING).fold(-NOTHING, i64::max);
    let heaviest = greatest(if of_plates { LIGHTEST } else { HEAVIEST });
    [least(WEST), least(SOUTH), least(LIGHTEST), greatest(EAST), greatest(NORTH), heaviest]
}

/// The shape of a stored tree.
pub(super) fn levels_of(words: &(impl Words + ?Sized)) -> Result<Levels, Damaged> {
    let last = words.len().checked_sub(1).ok_or(Damaged)?;
    let [count] = words.read(last)?;
    let levels = Levels::over(u32::try_from(count).map_err(|_| Damaged)?);
    (levels.groups().checked_mul(GROUP_WORDS) == Some(last)).then_some(levels).ok_or(Damaged)
}

pub(super) struct BoxTree<'a, W: ?Sized> {
    pub(super) words: &'a W,
    pub(super) levels: &'a Levels,
}

/// A search in progress. Keys are weights, complemented when the heaviest is wanted, so that less is always better.
struct Search<'a> {
    probe: &'a Probe,
    least_key: i64,
    best_key: i64,
    best: Option<PlateId>,
    fuel: &'a mut u64,
}

/// A search has run out of fuel, or into words that are not a tree.
pub(super) struct GaveUp;

impl<W: Words + ?Sized> BoxTree<'_, W> {
    #[inline]
    pub(super) fn plate(&self, id: PlateId) -> Result<Plate, Damaged> {
        let (group, lane) = (id.0 as usize / WIDTH, id.0 as usize % WIDTH);
        let value = |row: usize| self.words.read(group * GROUP_WORDS + row * WIDTH + lane).map(|[value]| value);
        let rect = Rect { lo: Point::new(value(WEST)?, value(SOUTH)?), hi: Point::new(value(EAST)?, value(NORTH)?) };
        Ok(Plate { rect, weight: value(LIGHTEST)?, tag: value(HEAVIEST)? })
    }

    /// Each node that it visits takes one unit of `fuel`.
    pub(super) fn first(&self, probe: &Probe, fuel: &mut u64) -> Result<Option<PlateId>, GaveUp> {
        let mut search =
            Search { probe, least_key: probe.weights.lo, best_key: probe.weights.hi + 1, best: None, fuel };
        match probe.order {
            Sign::Plus => self.visit::<false>(self.levels.top, 0, &mut search)?,
            Sign::Minus => {
                (search.least_key, search.best_key) = (!probe.weights.hi, !probe.weights.lo + 1);
                self.visit::<true>(self.levels.top, 0, &mut search)?;
            }
        }
        Ok(search.best)
    }

    fn visit<const REVERSE: bool>(&self, level: usize, index: usize, search: &mut Search) -> Result<(), GaveUp> {
        *search.fuel = search.fuel.checked_sub(1).ok_or(GaveUp)?;
        let Probe { x, y, .. } = *search.probe;
        let mut candidates = self
            .words
            .view((self.levels.start(level) + index) * GROUP_WORDS, |group: &[i64; GROUP_WORDS]| {
                Candidates::judged(|lane| {
                    let row = |row: usize| group[row * WIDTH + lane];
                    let (lightest, heaviest) = (row(LIGHTEST), if level == 0 { row(LIGHTEST) } else { row(HEAVIEST) });
                    let (first, last) = if REVERSE { (!heaviest, !lightest) } else { (lightest, heaviest) };
                    let meets = (row(WEST) <= x.hi) & (x.lo <= row(EAST)) & (row(SOUTH) <= y) & (y <= row(NORTH));
                    (first.max(search.least_key), meets & (search.least_key <= last))
                })
            })
            .map_err(|_| GaveUp)?;
        while let Some((lane, key)) = candidates.next_under(search.best_key) {
            let child = index * WIDTH + lane;
            if level == 0 {
                (search.best_key, search.best) = (key, Some(PlateId(child as u32)));
                break;
            }
            if child >= self.levels.groups_on(level - 1) {
                return Err(GaveUp);
            }
            self.visit::<REVERSE>(level - 1, child, search)?;
        }
        Ok(())
    }
}
