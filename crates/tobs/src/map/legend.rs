//! What a map holds beside its ticks: the units, and the way from blocks back to the user's obstacles.
//!
//! Note 0 is the [`Legend`], and note 1 + i the id of obstacle i. `docs/map.md` gives the bytes.

use tobs_geom::BlockId;
use tobs_map::{Map, Notes};

use crate::collide::Surroundings;
use crate::frame::Frame;
use crate::units::Units;
use crate::{MapError, Number, ObstacleName, Planner, Point};

#[derive(Debug)]
pub(super) struct Legend {
    pub(super) units: Units,
    pub(super) is_grid: bool,
    pub(super) has_cover: bool,
    pub(super) meta: String,
}

/// What a block is a piece of.
pub(super) struct Owner {
    pub(super) obstacle: usize,
    pub(super) is_cover: bool,
}

/// The byte before an id, which tells an empty id from none.
const HAS_ID: u8 = 1;

pub(super) fn notes(planner: &Planner, frame: &Frame, meta: &str) -> Notes {
    let scene = planner.scene();
    let mut is_cover = vec![false; scene.obstacles().len()];
    if frame.has_cover {
        planner.pieces().for_each(|piece| is_cover[piece.obstacle] |= piece.is_cover);
    }
    let owners = frame.scene.blocks().map(|block| frame.owner(block.id));
    let mut notes = Notes::new(owners.map(|owner| 2 * owner as u32 + u32::from(is_cover[owner])).collect());

    let Units { origin, epoch, speed, tick } = frame.units;
    let numbers = [origin.x, origin.y, epoch, speed, tick].map(|number| number.picos().to_le_bytes());
    notes.push(&[numbers.as_flattened(), &[scene.is_grid().into(), frame.has_cover.into()], meta.as_bytes()].concat());
    for obstacle in scene.obstacles() {
        notes.push(&obstacle.id().map_or(Vec::new(), |id| [&[HAS_ID], id.as_bytes()].concat()));
    }
    notes
}

impl Legend {
    pub(super) fn read(map: &Map) -> Result<Legend, MapError> {
        Legend::parse(map.note(0)?).ok_or(MapError::Content("units"))
    }

    fn parse(bytes: &[u8]) -> Option<Legend> {
        let (numbers, rest) = bytes.split_first_chunk::<80>()?;
        let (&[is_grid, has_cover], meta) = rest.split_first_chunk()?;
        let numbers: [_; 5] =
            std::array::from_fn(|at| Number::from_picos(i128::from_le_bytes(numbers.as_chunks().0[at])));
        let [x, y, epoch, speed, tick] = numbers;
        let is_sound =
            numbers.iter().all(|number| number.is_finite()) && speed.min(tick) > Number::ZERO && tick <= Number::ONE;
        let units = is_sound.then_some(Units { origin: Point::new(x, y), epoch, speed, tick })?;
        Some(Legend {
            units,
            is_grid: is_grid != 0,
            has_cover: has_cover != 0,
            meta: str::from_utf8(meta).ok()?.into(),
        })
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
