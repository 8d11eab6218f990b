//! The scene of a saved map, as far as one path needs it.

use std::fmt;
use std::sync::Arc;

use tobs_geom::{self as geom, Block, BlockId, Budget, Span, Stopped};
use tobs_map::{BlockSearch, Map};
use tobs_route::{Owner, Surroundings};
use tobs_timetable::{Folded, Hull, Timetable, Visitor};

use super::{legend, rules};
use crate::MapError;
use crate::folded::FoldedRule;
use crate::pieces::Rule;
use crate::units::Units;

/// The repeats and tracks of a map.
pub(super) struct StoredRules {
    /// Each under the number of the map's block that stands for it.
    pub(super) rules: Vec<(BlockId, Rule)>,
    /// Its blocks are numbered by their places in `rules`.
    timetable: Timetable,
}

impl fmt::Debug for StoredRules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.timetable.fmt(f)
    }
}

impl StoredRules {
    /// Reads all of them, in O(n).
    pub(super) fn read(map: &Map, units: Units) -> Result<StoredRules, MapError> {
        let rules = rules::read(map.rules()?).ok_or(MapError::Content("repeats and tracks"))?;
        let (mut scene, mut folded) = (geom::Scene::new(), Vec::new());
        for (_, rule) in &rules {
            let rule = FoldedRule::new(rule.clone(), units).ok_or(MapError::Content("repeats and tracks"))?;
            folded.push((scene.add(rule.hull().rect, []), Arc::new(rule) as Arc<dyn Folded>));
        }
        Ok(StoredRules { rules, timetable: Timetable::with_folded(scene, folded) })
    }
}

/// The blocks of a map during one trip, read in place.
pub(super) struct StoredScene<'a> {
    pub(super) map: &'a Map,
    pub(super) rules: &'a StoredRules,
    /// From the departure to the arrival.
    pub(super) during: Span,
}

impl Surroundings for StoredScene<'_> {
    fn setting(&self) -> &geom::Scene {
        self.map.setting()
    }

    fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, tobs_map::Error> {
        let mut adapter = Adapter { visitor, rules: &self.rules.rules };
        Ok(self.map.search_blocks(self.during, &mut adapter)? + self.rules.timetable.search(&mut adapter, budget)?)
    }

    fn owner(&self, block: BlockId) -> Result<Owner, tobs_map::Error> {
        Ok(Owner(legend::owner(self.map, block)?.obstacle as u32))
    }
}

/// Shows a visitor the listed blocks of a map and its folded ones, all under the map's numbers.
struct Adapter<'a> {
    visitor: &'a mut dyn Visitor,
    rules: &'a [(BlockId, Rule)],
}

impl BlockSearch for Adapter<'_> {
    fn entry(&self, rect: geom::Rect, time: Span) -> Option<i128> {
        self.visitor.entry(Hull { rect, time })
    }

    fn visit(&mut self, block: Block<'_>) {
        self.visitor.visit(block);
    }
}

impl Visitor for Adapter<'_> {
    fn entry(&self, hull: Hull) -> Option<i128> {
        self.visitor.entry(hull)
    }

    fn visit(&mut self, block: Block<'_>) {
        self.visitor.visit(block);
    }

    fn visit_folded(&mut self, id: BlockId, folded: &dyn Folded) -> Result<(), Stopped> {
        self.visitor.visit_folded(self.rules[id.0 as usize].0, folded)
    }
}
