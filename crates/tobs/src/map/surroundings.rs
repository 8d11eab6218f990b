//! The scene of a saved map, as far as one path needs it.

use std::cell::OnceCell;

use tobs_geom::{self as geom, Block, BlockId, Span};
use tobs_map::{BlockSearch, Map};

use super::legend;
use crate::collide::{Hull, Probe, Surroundings};
use crate::{Error, MapError, ObstacleName};

/// Reads blocks and names in place. Its users cannot fail, so it keeps the first damage for [`Along::finish`].
pub(super) struct Along<'a> {
    map: &'a Map,
    /// From the departure to the arrival.
    during: Span,
    damage: OnceCell<MapError>,
}

impl<'a> Along<'a> {
    pub(super) fn new(map: &'a Map, path: &geom::Path) -> Along<'a> {
        Along { map, during: Span::new(map.depart(), path.arrival()), damage: OnceCell::new() }
    }

    pub(super) fn name(&self, obstacle: usize) -> ObstacleName {
        let name = self.keep_damage(legend::name(self.map, obstacle));
        name.unwrap_or(ObstacleName { index: obstacle, id: None, source: None })
    }

    /// `result`, unless it rests on something that could not be read.
    pub(super) fn finish<T>(self, result: Result<T, geom::Stopped>) -> Result<T, Error> {
        self.damage.into_inner().map_or(Ok(result?), |damage| Err(damage.into()))
    }

    fn keep_damage<T>(&self, result: Result<T, MapError>) -> Option<T> {
        result.map_err(|damage| self.damage.set(damage)).ok()
    }
}

impl Surroundings for Along<'_> {
    fn setting(&self) -> &geom::Scene {
        self.map.setting()
    }

    fn search(&self, probe: &mut dyn Probe) -> usize {
        self.keep_damage(self.map.search_blocks(self.during, &mut Search(probe))).unwrap_or(1)
    }

    fn owner(&self, block: BlockId) -> usize {
        self.keep_damage(legend::owner(self.map, block)).map_or(0, |owner| owner.obstacle)
    }
}

struct Search<'a>(&'a mut dyn Probe);

impl BlockSearch for Search<'_> {
    fn entry(&self, rect: geom::Rect, time: Span) -> Option<i128> {
        self.0.entry(Hull { rect, time })
    }

    fn visit(&mut self, block: Block<'_>) {
        self.0.visit(block);
    }
}
