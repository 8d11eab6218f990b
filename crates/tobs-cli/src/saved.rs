//! Saved maps, and the way to speak of their times.

use std::io::{self, Read};
use std::path::Path;

use tobs::{ArrivalMap, Error, MapError, Number};
use tobs_io::Time;

use crate::directions::Style;
use crate::failure::Failure;

/// What a map keeps so that its answers are spelt as its scene was: the departure, in that spelling.
pub(crate) fn meta(style: Style, depart: Number) -> String {
    style.time(depart)
}

/// The map in `file`, or on standard input for `-`.
pub(crate) fn open(file: &Path) -> Result<(ArrivalMap, Style), Failure> {
    let map = if file == "-" { read_input() } else { ArrivalMap::open(file) }.map_err(|error| failure(file, error))?;
    let spelling = map.meta().parse().map(Time::spelling).unwrap_or_default();
    let style = Style { spelling, rows_run_down: map.is_grid() };
    Ok((map, style))
}

fn read_input() -> Result<ArrivalMap, Error> {
    let mut bytes = Vec::new();
    io::stdin().by_ref().take(8).read_to_end(&mut bytes).map_err(MapError::from)?;
    if ArrivalMap::has_signature(&bytes) {
        io::stdin().read_to_end(&mut bytes).map_err(MapError::from)?;
    }
    ArrivalMap::from_bytes(&bytes)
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
