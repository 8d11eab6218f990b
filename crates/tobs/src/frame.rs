//! A scene in ticks, and the way back from its blocks to the user's obstacles.

use std::ops::Range;
use std::sync::Arc;

use tobs_geom::{self as geom, BlockId, Budget, MAX_TIME, Tick};
use tobs_route::{Owner, Surroundings};
use tobs_timetable::{Timetable, Visitor};

use crate::compile::{Compiled, Notes, compile};
use crate::exact::Round;
use crate::pieces::Cutter;
use crate::roster::{Key, Newcomer, Roster};
use crate::units::{Units, is_visible};
use crate::{Error, Number, Point, Scene};

/// More parts of agents' routes than this, of 32 cells each, are a crowd, among which no route is searched for.
const CROWD: usize = 64;

/// The obstacles of a roster, compiled in one choice of units. Clones share their memory.
///
/// What a schedule says about times past [`MAX_TIME`] is left out, which only ever opens ways. So an unreachable goal is
/// truly unreachable, and an earlier arrival is exact; a later one has to be sought in coarser units.
#[derive(Clone)]
pub(crate) struct Frame {
    pub(crate) units: Units,
    pub(crate) timetable: Timetable,
    /// The notes on the roster's base.
    pub(crate) base: Arc<Notes>,
    /// The obstacles of the base that are gone.
    removed: Vec<Key>,
    /// By rising key, and so by rising block.
    added: Vec<Addition>,
    /// How many blocks are part of a cover.
    covers: usize,
    /// Whether a coarse tick moved a value.
    pub(crate) is_rounded: bool,
}

#[derive(Clone)]
struct Addition {
    key: Key,
    blocks: Range<BlockId>,
    notes: Arc<Notes>,
}

impl Frame {
    /// Compiles the base of a surveyed roster, and then makes its changes.
    pub(crate) fn compile(roster: &Roster, cutter: Cutter, units: Units, budget: &Budget) -> Result<Frame, Error> {
        let (setting, is_moved) = setting(&roster.base, &units);
        let Compiled { timetable, notes } = compile(&roster.base, cutter, units, setting, budget)?;
        let (covers, is_rounded) = (notes.covers.len(), notes.is_rounded || is_moved);
        let (base, removed, added) = (Arc::new(notes), Vec::new(), Vec::new());
        let mut frame = Frame { units, timetable, base, removed, added, covers, is_rounded };
        frame.remove(&roster.removed);
        roster.added.iter().try_for_each(|newcomer| frame.add(newcomer, cutter, budget))?;
        Ok(frame)
    }

    pub(crate) fn add(&mut self, newcomer: &Newcomer, cutter: Cutter, budget: &Budget) -> Result<(), Error> {
        let Compiled { timetable, notes } = compile(&newcomer.scene, cutter, self.units, geom::Scene::new(), budget)?;
        let first = self.timetable.next_block();
        self.timetable = self.timetable.with_blocks_of(&timetable);
        self.covers += notes.covers.len();
        self.is_rounded |= notes.is_rounded;
        self.added.push(Addition {
            key: newcomer.key,
            blocks: first..self.timetable.next_block(),
            notes: Arc::new(notes),
        });
        Ok(())
    }

    pub(crate) fn remove(&mut self, keys: &[Key]) {
        for &key in keys {
            let blocks = match self.added.binary_search_by_key(&key, |addition| addition.key) {
                Ok(place) => {
                    let Addition { blocks, notes, .. } = self.added.remove(place);
                    self.covers -= notes.covers.len();
                    blocks
                }
                Err(_) => {
                    let (blocks, covers) = (self.base_blocks(key), &self.base.covers);
                    self.covers -=
                        covers.partition_point(|&at| at < blocks.end) - covers.partition_point(|&at| at < blocks.start);
                    self.removed.push(key);
                    blocks
                }
            };
            self.timetable = self.timetable.without_blocks(blocks);
        }
    }

    /// The blocks of an obstacle of the roster's base; none for any other.
    pub(crate) fn base_blocks(&self, key: Key) -> Range<BlockId> {
        let first_from = |owner: u32| BlockId(self.base.owners.partition_point(|&each| each < owner) as u32);
        first_from(key.0)..first_from(key.0 + 1)
    }

    fn addition(&self, block: BlockId) -> Option<&Addition> {
        self.added
            .get(self.added.partition_point(|addition| addition.blocks.end <= block))
            .filter(|addition| addition.blocks.contains(&block))
    }

    /// The obstacle of which `block` is a piece.
    pub(crate) fn key(&self, block: BlockId) -> Key {
        self.addition(block).map_or_else(|| Key(self.base.owners[block.0 as usize]), |addition| addition.key)
    }

    /// Whether `block` is larger than what it stands for.
    pub(crate) fn is_cover(&self, block: BlockId) -> bool {
        match self.addition(block) {
            Some(addition) => addition.notes.covers.binary_search(&BlockId(block.0 - addition.blocks.start.0)).is_ok(),
            None => self.base.covers.binary_search(&block).is_ok(),
        }
    }

    /// Whether some block is part of a cover.
    pub(crate) fn has_cover(&self) -> bool {
        self.covers > 0
    }

    /// A start or a goal in ticks. Rounding does not take it out of the bounds.
    pub(crate) fn place(&self, point: Point) -> geom::Point {
        let ticks = self.units.point_ticks(point, Round::Nearest);
        self.setting().centre_bounds().map_or(ticks, |bounds| bounds.nearest(ticks))
    }

    /// Whether nothing that was left out can matter up to `time`.
    pub(crate) fn is_exact_until(&self, time: Tick) -> bool {
        time < MAX_TIME || self.late().next().is_none()
    }

    /// Whether nothing that was left out can matter to a robot that rests at `point` for ever.
    pub(crate) fn is_exact_at(&self, point: geom::Point) -> bool {
        !self.late().any(|rect| rect.grown(self.setting().half_size()).contains(point))
    }

    /// The pieces of which late times were left out.
    fn late(&self) -> impl Iterator<Item = geom::Rect> {
        let in_base = self.base.late.iter().filter(|late| !self.removed.contains(&Key(late.owner)));
        in_base.chain(self.added.iter().flat_map(|addition| &addition.notes.late)).map(|late| late.rect)
    }
}

/// The bounds and the robot of `scene` in ticks, and whether a coarse tick moved them. The robot still fits if it did.
fn setting(scene: &Scene, units: &Units) -> (geom::Scene, bool) {
    let robot = scene.footprint();
    let half = units.half_size(robot);
    let is_moved = |side: Number, half: Tick| is_visible(side - units.length(2 * half));
    let moves_bounds = scene.bounds().is_some_and(|bounds| units.moves(bounds, &[]));
    let roomy = scene.bounds().map(|bounds| units.rect_ticks(bounds, false)).map(|bounds| {
        bounds.hull(geom::Rect::new(bounds.lo, geom::Point::new(bounds.lo.x + 2 * half.x, bounds.lo.y + 2 * half.y)))
    });
    let setting = geom::Scene::with_capacity(scene.obstacles().len()).with_half_size(half).with_bounds(roomy);
    (setting, units.is_coarse() && (is_moved(robot.width, half.x) || is_moved(robot.height, half.y) || moves_bounds))
}

impl Surroundings for Frame {
    fn setting(&self) -> &geom::Scene {
        self.timetable.base()
    }

    fn search(&self, visitor: &mut dyn Visitor, budget: &Budget) -> Result<usize, tobs_map::Error> {
        Ok(self.timetable.search(visitor, budget)?)
    }

    fn owner(&self, block: BlockId) -> Result<Owner, tobs_map::Error> {
        Ok(Owner(self.key(block).0))
    }

    fn size(&self) -> usize {
        self.timetable.size()
    }

    fn allows_search(&self) -> bool {
        self.base.walks <= CROWD
    }
}
