//! Saved maps, and the way to speak of their times.

use std::io::Read;

use tobs::{ArrivalMap, Error, MapError, Scene, Source};
use tobs_io::Time;
use tobs_plot::Picture;

use crate::directions::Style;

/// The last line of the text of a map whose lengths are metres.
const METRES: &str = "\nmetres";

/// What a map keeps so that it is spoken of as its scene was: the departure in the scene's spelling, and the unit.
pub fn map_meta(style: Style, scene: &Scene) -> String {
    let is_ros_map = scene.obstacles().iter().any(|obstacle| obstacle.source().and_then(Source::pixels).is_some());
    style.time(scene.depart().unwrap_or_default()) + if is_ros_map { METRES } else { "" }
}

/// How the scene of `map` was spoken of.
pub fn map_style(map: &ArrivalMap) -> Style {
    let spelling = map.meta().trim_end_matches(METRES).parse().map(Time::spelling).unwrap_or_default();
    Style { spelling, rows_run_down: map.is_grid() }
}

/// The arrival times of `map` as colour, in the unit of its scene.
pub fn picture_of_map(map: &ArrivalMap) -> Picture<'_> {
    let picture = Picture::of_map(map);
    if map.meta().ends_with(METRES) { picture.in_metres() } else { picture }
}

/// The map in `stream`. What does not begin like a map is not read to its end.
pub fn read_map(mut stream: impl Read) -> Result<ArrivalMap, Error> {
    let mut bytes = Vec::new();
    stream.by_ref().take(8).read_to_end(&mut bytes).map_err(MapError::from)?;
    if ArrivalMap::has_signature(&bytes) {
        stream.read_to_end(&mut bytes).map_err(MapError::from)?;
    }
    ArrivalMap::from_bytes(&bytes)
}
