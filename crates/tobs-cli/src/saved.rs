//! Opening saved maps.

use std::io;
use std::path::Path;

use tobs::{ArrivalMap, Error, MapError};
use tobs_front::{Style, map_style, read_map};

use crate::failure::Failure;

/// The map in `file`, or on standard input for `-`.
pub(crate) fn open(file: &Path) -> Result<(ArrivalMap, Style), Failure> {
    let map = if file == "-" { read_map(io::stdin()) } else { ArrivalMap::open(file) };
    let map = map.map_err(|error| failure(file, error))?;
    let style = map_style(&map);
    Ok((map, style))
}

/// `error` with the name of the map's file.
pub(crate) fn failure(file: &Path, error: Error) -> Failure {
    let file = if file == "-" { "standard input".to_owned() } else { file.display().to_string() };
    Failure::input(match error {
        Error::Stopped(cause) => return cause.into(),
        Error::Map(MapError::Io(..)) => format!("{file}: cannot be read: {error}; check the name"),
        Error::Map(MapError::NotAMap) => format!("{file}: {error}; make one with tobs map SCENE -o FILE"),
        _ => format!("{file}: {error}"),
    })
}
