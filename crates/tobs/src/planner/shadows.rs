//! The paper's shadow ranges, for rays in a scene where they tell the whole story.

use tobs_geom::{self as geom, Axis, Budget, Heading, Stopped, Tick};
use tobs_timetable::Timetable;
use tobs_wave::{PrepareError, Shadows, Stop};

/// The shadows of a scene in which each wall stops a ray on its own.
pub(super) struct ShadowCaster {
    shadows: Shadows,
    /// For each axis, whether some wall runs along it. A segment meets such a wall end on, and it casts no shadow.
    has_walls_along: [bool; 2],
}

impl ShadowCaster {
    /// `None` unless the scene is a plain list of walls that do not touch, and that exist for more than an instant.
    pub(super) fn new(timetable: &Timetable, budget: &Budget) -> Result<Option<ShadowCaster>, Stopped> {
        let scene = timetable.base();
        if !timetable.is_plain() || scene.blocks().flat_map(|block| block.windows).any(|window| window.is_instant()) {
            return Ok(None);
        }
        match tobs_wave::covers_within(scene, budget) {
            Ok(()) => {}
            Err(PrepareError::NotCovered(_)) => return Ok(None),
            Err(PrepareError::Stopped(stopped)) => return Err(stopped),
        }
        let has_walls_along =
            Axis::BOTH.map(|axis| scene.blocks().any(|block| block.rect.span(axis.other()).length() == 0));
        Ok(Some(ShadowCaster { shadows: Shadows::new(scene, budget)?, has_walls_along }))
    }

    /// Whether its shadows hold for a ray of this heading and width.
    pub(super) fn serves(&self, heading: Heading, half_width: Tick) -> bool {
        half_width == 0 || !self.has_walls_along[heading.axis as usize]
    }

    /// The first wall that a ray meets whose middle leaves `from`.
    pub(super) fn stop(&self, from: geom::Waypoint, heading: Heading, half_width: Tick) -> Option<Stop> {
        let corner = geom::Rect::new(from.at, from.at).grown(geom::Point::on(heading.axis, 0, half_width)).lo;
        self.shadows.stop_segment(geom::Waypoint::new(corner, from.time), 2 * half_width, heading)
    }
}
