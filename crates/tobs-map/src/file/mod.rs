//! The bytes of a map, which are the same in memory and on disk. `docs/map.md` describes them.

mod format;
mod header;
mod pages;
mod storage;
mod writer;

use std::path::Path;

use tobs_file::Output;
use tobs_geom::{MAX_COORDINATE, Point, Rect, Tick};
use zerocopy::little_endian::I64;

pub(crate) use format::{MAGIC, MAX_ROWS, SOLIDS_VERSION, VERSION};
pub(crate) use header::{Header, Section};
pub(crate) use pages::{Pages, Row, Table, seal};
pub(crate) use storage::{copy, map_file};
pub(crate) use writer::Writer;

use crate::FileError;

/// Writes `bytes` to `path`, whole or not at all.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    Ok(Output::at(path)?.write(|out| out.write_all(bytes))?)
}

/// A stored number, which must be no larger than `limit` in magnitude: hostile bytes must not overflow any sum.
pub(crate) fn bounded(value: I64, limit: Tick, name: &'static str) -> Result<Tick, FileError> {
    if (-limit..=limit).contains(&value.get()) { Ok(value.get()) } else { Err(FileError::Content(name)) }
}

/// A rectangle as it is stored: west, south, east, north.
pub(crate) type StoredRect = [I64; 4];

pub(crate) fn store_point(point: Point) -> [I64; 2] {
    [point.x, point.y].map(I64::new)
}

pub(crate) fn load_point([x, y]: [I64; 2]) -> Result<Point, FileError> {
    Ok(Point::new(bounded(x, MAX_COORDINATE, "coordinates")?, bounded(y, MAX_COORDINATE, "coordinates")?))
}

pub(crate) fn store_rect(rect: Rect) -> StoredRect {
    [rect.lo.x, rect.lo.y, rect.hi.x, rect.hi.y].map(I64::new)
}

pub(crate) fn load_rect([west, south, east, north]: StoredRect) -> Result<Rect, FileError> {
    Ok(Rect::new(load_point([west, south])?, load_point([east, north])?))
}
