//! What a map holds beside its ticks: the units, and the way from blocks back to the user's obstacles.
//!
//! Note 0 is the [`Legend`], and note 1 + i the id of obstacle i. A clearance is one more note after those.
//! `docs/map.md` gives the bytes.

use tobs_geom::{Block, BlockId};
use tobs_map::{Map, Notes};

use super::rules;
use crate::frame::Frame;
use crate::units::Units;
use crate::{MapError, Number, ObstacleName, Scene, Size};

#[derive(Debug)]
pub(super) struct Legend {
    pub(super) units: Units,
    pub(super) is_grid: bool,
    pub(super) has_cover: bool,
    pub(super) meta: String,
    pub(super) clearance: Option<Clearance>,
}

/// The two parts of the size that the map was built for, where one of them is a clearance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clearance {
    pub(super) gap: Number,
    pub(super) robot: Size,
}

/// What a block is a piece of.
pub(super) struct Owner {
    pub(super) obstacle: usize,
    pub(super) is_cover: bool,
}

/// The byte before an id, which tells an empty id from none.
const HAS_ID: u8 = 1;

/// The byte before the clearance, which tells that note from the id of the last obstacle.
const CLEARANCE: u8 = 2;

/// The notes on a frame of `scene` that has no changes.
pub(super) fn notes(scene: &Scene, frame: &Frame, meta: &str) -> Notes {
    let tag = |block: Block| 2 * frame.key(block.id).0 + u32::from(frame.is_cover(block.id));
    let rules = rules::write(frame.base.rules.iter().map(|(block, folded)| (*block, &folded.rule)));
    let mut notes = Notes::new(frame.timetable.base().blocks().map(tag).collect()).with_rules(rules);

    let numbers = frame.units.to_numbers().map(|number| number.picos().to_le_bytes());
    notes
        .push(&[numbers.as_flattened(), &[scene.is_grid().into(), frame.has_cover().into()], meta.as_bytes()].concat());
    for obstacle in scene.obstacles() {
        notes.push(&obstacle.id().map_or(Vec::new(), |id| [&[HAS_ID], id.as_bytes()].concat()));
    }
    if scene.clearance() > Number::ZERO {
        let robot = scene.robot().unwrap_or_default();
        let numbers = [scene.clearance(), robot.width, robot.height].map(|number| number.picos().to_le_bytes());
        notes.push(&[&[CLEARANCE], numbers.as_flattened()].concat());
    }
    notes
}

impl Legend {
    pub(super) fn read(map: &Map) -> Result<Legend, MapError> {
        Legend::parse(map.note(0)?, clearance(map)?).ok_or(MapError::Content("units"))
    }

    fn parse(bytes: &[u8], clearance: Option<Clearance>) -> Option<Legend> {
        let (numbers, rest) = bytes.split_first_chunk::<80>()?;
        let (&[is_grid, has_cover], meta) = rest.split_first_chunk()?;
        let numbers: [_; 5] =
            std::array::from_fn(|at| Number::from_picos(i128::from_le_bytes(numbers.as_chunks().0[at])));
        Some(Legend {
            units: Units::from_numbers(numbers)?,
            is_grid: is_grid != 0,
            has_cover: has_cover != 0,
            meta: str::from_utf8(meta).ok()?.into(),
            clearance,
        })
    }
}

fn clearance(map: &Map) -> Result<Option<Clearance>, MapError> {
    if map.setting().has_point_robot() || map.note_count() < 2 {
        return Ok(None);
    }
    let Some(bytes) = map.note(map.note_count() - 1)?.strip_prefix(&[CLEARANCE]) else { return Ok(None) };
    let numbers = bytes.as_chunks().0.iter().map(|&word| Number::from_picos(i128::from_le_bytes(word)));
    match numbers.filter(|&number| number.is_finite() && number >= Number::ZERO).collect::<Vec<_>>()[..] {
        [gap, width, height] => Ok(Some(Clearance { gap, robot: Size::new(width, height) })),
        _ => Err(MapError::Content("units")),
    }
}

pub(super) fn owner(map: &Map, block: BlockId) -> Result<Owner, MapError> {
    map.tag(block).map(|tag| Owner { obstacle: tag as usize / 2, is_cover: tag % 2 == 1 })
}

pub(super) fn name(map: &Map, obstacle: usize) -> Result<ObstacleName, MapError> {
    let id = map.note(obstacle.saturating_add(1))?.strip_prefix(&[HAS_ID]).map(str::from_utf8);
    let id = id.transpose().map_err(|_| MapError::Content("names"))?;
    Ok(ObstacleName { index: obstacle, id: id.map(Box::from), source: None })
}
