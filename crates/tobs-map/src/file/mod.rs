//! The bytes of a map, which are the same in memory and on disk. `docs/map.md` describes them.

mod format;
mod header;
mod pages;
mod writer;

use std::io::{self, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;
use tobs_geom::{MAX_COORDINATE, Point, Rect, Tick};
use zerocopy::little_endian::I64;

pub(crate) use format::{MAGIC, MAX_ROWS, VERSION};
pub(crate) use header::{Header, Section};
pub(crate) use pages::{Pages, Row, Table, map_copy, map_file, seal};
pub(crate) use writer::Writer;

use crate::FileError;

/// Replaces the file at `path` with `bytes` in one step, or leaves it as it was.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    // The rename must replace neither a link nor a device.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.exists() && !path.is_file() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "a map can only replace a plain file").into());
    }
    let mut file = AtomicWriteFile::open(path)?;
    file.write_all(bytes)?;
    Ok(file.commit()?)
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
