//! The faces and the contours of a map.

use std::io::{self, Write};

use tobs::{ArrivalMap, Budget, Error, Face, Isochrone, Number, Rect};
use tobs_io::Time;

pub struct Faces {
    faces: Vec<Face>,
    isochrones: Vec<Isochrone>,
    speed: Number,
}

impl Faces {
    /// Those within `view`, with the contours of `times`. The default view is the bounds, or all obstacles with a margin.
    pub fn of(map: &ArrivalMap, view: Option<Rect>, times: &[Time], budget: &Budget) -> Result<Faces, Error> {
        let view = view.or(map.bounds()).unwrap_or_else(|| with_margin(map));
        let times: Vec<Number> = times.iter().map(|time| time.seconds()).collect();
        let isochrones = if times.is_empty() { Vec::new() } else { map.isochrones(view, &times, budget)? };
        Ok(Faces { faces: map.faces(view, budget)?, isochrones, speed: map.speed() })
    }

    /// Writes them as GeoJSON.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        tobs_io::write_faces(out, &self.faces, &self.isochrones, self.speed)
    }
}

/// The obstacles and the start, with room for the robot to go round them and a tenth more.
fn with_margin(map: &ArrivalMap) -> Rect {
    let (extent, robot) = (map.extent(), map.robot().unwrap_or_default());
    let side = extent.size().width.max(extent.size().height);
    let room = robot.width.max(robot.height) + map.clearance();
    let margin = if side == Number::ZERO { Number::ONE } else { side / Number::from(10) } + room;
    Rect::new((extent.min().x - margin, extent.min().y - margin), (extent.max().x + margin, extent.max().y + margin))
}
