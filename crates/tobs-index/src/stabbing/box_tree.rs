//! A tree of bounding boxes over plates, as one array of words: the groups, the plates, and the number of plates.

use tobs_geom::{Budget, Point, Rect, Sign, Stopped};

use super::group::{self, Bounds, ChildrenMet};
use super::{Plate, PlateId, Probe};
use crate::checkpoint::checkpoint;
use crate::lanes::{Levels, WIDTH};
use crate::{Damaged, Words};

const PLATE_WORDS: usize = 6;

/// The words of the tree over `plates` in the order of `indexes`.
pub(super) fn write(plates: &[Plate], indexes: &[u32], levels: &Levels, budget: &Budget) -> Result<Vec<i64>, Stopped> {
    let mut words = Vec::with_capacity(word_count(levels) as usize);
    words.resize(levels.groups() * group::WORDS, 0);
    let mut level = Vec::with_capacity(plates.len());
    for (step, &index) in indexes.iter().enumerate() {
        checkpoint(budget, step)?;
        let Plate { rect, weight, tag } = plates[index as usize];
        words.extend([rect.lo.x, rect.lo.y, rect.hi.x, rect.hi.y, weight, tag]);
        level.push(Bounds::new(rect, weight));
    }
    words.push(plates.len() as i64);
    for index in 0..=levels.top {
        let groups = words[levels.start(index) * group::WORDS..].chunks_mut(group::WORDS);
        for (step, (siblings, words)) in level.chunks(WIDTH).zip(groups).enumerate() {
            checkpoint(budget, step)?;
            words.copy_from_slice(&group::pack(siblings));
        }
        level = level.chunks(WIDTH).map(Bounds::around).collect();
    }
    Ok(words)
}

fn word_count(levels: &Levels) -> u64 {
    levels.groups() as u64 * group::WORDS as u64 + levels.lanes_on(0) as u64 * PLATE_WORDS as u64 + 1
}

/// The shape of a stored tree.
pub(super) fn levels_of(words: &(impl Words + ?Sized)) -> Result<Levels, Damaged> {
    let [count] = words.read(words.len().checked_sub(1).ok_or(Damaged)?)?;
    let levels = Levels::over(u32::try_from(count).map_err(|_| Damaged)?);
    (word_count(&levels) == words.len() as u64).then_some(levels).ok_or(Damaged)
}

pub(super) struct BoxTree<'a, W: ?Sized> {
    pub(super) words: &'a W,
    pub(super) levels: &'a Levels,
}

struct Search<'a> {
    /// Its weights shrink to those that would be better than `best`.
    probe: Probe,
    best: Option<PlateId>,
    fuel: &'a mut u64,
}

impl<W: Words + ?Sized> BoxTree<'_, W> {
    #[inline]
    pub(super) fn plate(&self, id: PlateId) -> Result<Plate, Damaged> {
        let at = self.levels.groups() * group::WORDS + id.0 as usize * PLATE_WORDS;
        let [west, south, east, north, weight, tag] = self.words.read::<PLATE_WORDS>(at)?;
        Ok(Plate { rect: Rect { lo: Point::new(west, south), hi: Point::new(east, north) }, weight, tag })
    }

    /// The first plate that `probe` meets. The outer `None` means that a read failed or that `fuel` ran out; each node
    /// takes one unit.
    pub(super) fn first(&self, probe: &Probe, fuel: &mut u64) -> Option<Option<PlateId>> {
        let mut search = Search { probe: *probe, best: None, fuel };
        if self.levels.lanes_on(0) > 0 {
            match probe.order {
                Sign::Plus => self.visit::<false>(self.levels.top, 0, &mut search)?,
                Sign::Minus => self.visit::<true>(self.levels.top, 0, &mut search)?,
            }
        }
        Some(search.best)
    }

    fn visit<const HEAVIEST: bool>(&self, level: usize, index: usize, search: &mut Search) -> Option<()> {
        *search.fuel = search.fuel.checked_sub(1)?;
        let count = WIDTH.min(self.levels.lanes_on(level) - index * WIDTH);
        let at = (self.levels.start(level) + index) * group::WORDS;
        let mut met = self.words.view(at, |words| ChildrenMet::new(words, count, &search.probe, HEAVIEST)).ok()?;
        while let Some(lane) = met.next(search.probe.weights, HEAVIEST) {
            let child = index * WIDTH + lane;
            if level > 0 {
                self.visit::<HEAVIEST>(level - 1, child, search)?;
                continue;
            }
            let plate = self.plate(PlateId(child as u32)).ok()?;
            if search.probe.meets(&plate) {
                search.best = Some(PlateId(child as u32));
                let weights = &mut search.probe.weights;
                if HEAVIEST { weights.lo = plate.weight + 1 } else { weights.hi = plate.weight - 1 }
            }
        }
        Some(())
    }
}
