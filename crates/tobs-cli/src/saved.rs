//! Saved maps, and the way to speak of their times.

use std::io::{self, Read};
use std::path::Path;

use tobs::{ArrivalMap, Error, MapError, Scene, Source};
use tobs_io::Time;

use crate::directions::Style;
use crate::failure::Failure;

/// The last line of the text of a map whose lengths are metres.
const METRES: &str = "\nmetres";

/// What a map keeps so that it is spoken of as its scene was: the departure in the scene's spelling, and the unit.
pub(crate) fn meta(style: Style, scene: &Scene) -> String {
    let is_ros_map = scene.obstacles().iter().any(|obstacle| obstacle.source().and_then(Source::pixels).is_some());
    style.time(scene.depart().unwrap_or_default()) + if is_ros_map { METRES } else { "" }
}

pub(crate) fn is_in_metres(map: &ArrivalMap) -> bool {
    map.meta().ends_with(METRES)
}

/// The map in `file`, or on standard input for `-`.
pub(crate) fn open(file: &Path) -> Result<(ArrivalMap, Style), Failure> {
    let map = if file == "-" { read_input() } else { ArrivalMap::open(file) }.map_err(|error| failure(file, error))?;
    let spelling = map.meta().trim_end_matches(METRES).parse().map(Time::spelling).unwrap_or_default();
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
