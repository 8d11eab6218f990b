//! The scene of a saved map, as far as one path needs it.

use std::fmt;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use tobs_geom::{self as geom, Block, BlockId, Budget, Span, Stopped, Tick};
use tobs_map::{BlockSearch, Map};
use tobs_route::{Owner, Surroundings};
use tobs_timetable::{Folded, Hull, Timetable, Visitor};
use tobs_zone::ZoneSearch;

use super::{legend, rules};
use crate::MapError;
use crate::folded::FoldedRule;
use crate::pieces::Rule;
use crate::units::Units;

/// A search for a route copies the blocks near it. But it reads the whole scene, once for all routes, if that is small; or
/// if it is not large, and the route's length is a good share of its width and height.
const SMALL_SCENE: usize = 1 << 10;
const LARGE_SCENE: usize = 1 << 15;
const GOOD_SHARE: Tick = 8;

/// The repeats and tracks of a map.
pub(super) struct StoredRules {
    /// Each under the number of the map's block that stands for it.
    pub(super) rules: Vec<(BlockId, Rule)>,
    /// Its blocks are numbered by their places in `rules`.
    timetable: Timetable,
    /// Each under the number of the map's block that stands for it.
    folded: Vec<(BlockId, Arc<dyn Folded>)>,
    /// The cells of the whole scene, on which routes are chosen.
    zones: OnceCell<ZoneSearch>,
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
        let timetable = Timetable::with_folded(scene, folded.clone());
        let folded = rules.iter().zip(folded).map(|((block, _), (_, rule))| (*block, rule)).collect();
        Ok(StoredRules { rules, timetable, folded, zones: OnceCell::new() })
    }
}

/// The blocks of a map during one trip, read in place.
pub(super) struct StoredScene<'a> {
    pub(super) map: &'a Map,
    pub(super) rules: &'a StoredRules,
    /// From the departure to the arrival.
    pub(super) during: Span,
    /// The length of the trip.
    pub(super) distance: Tick,
    pub(super) allows_search: bool,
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

    fn size(&self) -> usize {
        self.map.scene_size()
    }

    fn allows_search(&self) -> bool {
        self.allows_search
    }

    fn zones(&self, budget: &Budget) -> Result<Option<&ZoneSearch>, tobs_map::Error> {
        let read =
            || Ok(ZoneSearch::over(Timetable::with_folded(self.map.scene()?, self.rules.folded.clone()), budget)?);
        let extent = self.map.extent();
        let is_long = self.distance >= extent.lo.distance(extent.hi) / GOOD_SHARE;
        (self.size() <= if is_long { LARGE_SCENE } else { SMALL_SCENE })
            .then(|| self.rules.zones.get_or_try_init(read))
            .transpose()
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
