//! Where the robot's centre may be, and what a block forbids there.

use tobs_geom::{Axis, MAX_COORDINATE, Point, Rect, Scene, Tick};

/// The rectangle that the robot's centre stays in. No wavelet leaves it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arena {
    pub(crate) rect: Rect,
    half_size: Point,
    is_bounded: bool,
}

impl Arena {
    pub(super) fn of(scene: &Scene) -> Arena {
        let half_size = scene.half_size();
        let plane = Rect::new(Point::new(-MAX_COORDINATE, -MAX_COORDINATE), Point::new(MAX_COORDINATE, MAX_COORDINATE));
        let grown = (!scene.has_point_robot()).then(|| scene.extent()).flatten().map(|extent| extent.grown(half_size));
        let rect = scene.centre_bounds().unwrap_or(grown.map_or(plane, |grown| grown.hull(plane)));
        Arena { rect, half_size, is_bounded: scene.bounds().is_some() }
    }

    /// `block` grown by half the robot; `None` if that is in nobody's way.
    ///
    /// Where it leaves no way between itself and the bounds, it ends one tick beyond them. No wavelet gets to a corner
    /// there, so none goes round it.
    #[inline]
    pub(super) fn place(&self, block: Rect) -> Option<Rect> {
        let mut rect = block.grown(self.half_size);
        if !self.is_bounded {
            return Some(rect);
        }
        for axis in Axis::BOTH {
            let (span, room) = (rect.span(axis), self.rect.span(axis));
            // A point is sealed in by what touches the bounds. A robot with a size passes there.
            let seals = Tick::from(self.half_size[axis] == 0);
            // A point can stay just inside the bounds, unless they have no inside.
            let reach = if room.length() == 0 { seals } else { 0 };
            if span.hi + reach <= room.lo || room.hi + reach <= span.lo || room.length() < 0 {
                return None;
            }
            if span.lo - seals < room.lo {
                rect.lo[axis] = room.lo - 1;
            }
            if span.hi + seals > room.hi {
                rect.hi[axis] = room.hi + 1;
            }
        }
        Some(rect)
    }
}
