//! Which way time runs for a search.

use tobs_geom::{FOREVER, Rect, Scene, SlotBox, Slots, Span, Tick, Window};

/// A search for the latest departure is a search for the earliest arrival in which time runs backward: the tick t of the
/// scene is the tick -t of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    Forward,
    Backward,
}

impl Clock {
    /// The slots of the search that the robot of `scene` may not use on account of `rect` during `window`.
    #[inline]
    pub(crate) fn forbidden(self, scene: &Scene, rect: Rect, window: Window) -> SlotBox {
        let forward = scene.forbidden(rect, window);
        if self == Clock::Forward {
            return forward;
        }
        let time = if scene.has_point_robot() {
            // A wall holds a point back at the ticks from `appear` to `disappear - 1`, so it is those that are negated.
            Slots::during(Window::new(mirrored(window.disappear, FOREVER), mirrored(window.appear, FOREVER)))
        } else {
            Slots { start: mirrored(forward.time.end, 2 * FOREVER), end: mirrored(forward.time.start, 2 * FOREVER) }
        };
        SlotBox { time, ..forward }
    }

    /// The time of the scene in which the windows lie that meet a `span` of the search.
    #[inline]
    pub(crate) fn span(self, span: Span) -> Span {
        match self {
            Clock::Forward => span,
            Clock::Backward => Span { lo: -span.hi.min(FOREVER), hi: mirrored(span.lo, FOREVER) },
        }
    }
}

/// What an end of a half-open range becomes when all values in the range are negated. One at `infinity` stays open.
fn mirrored(end: Tick, infinity: Tick) -> Tick {
    if end.abs() >= infinity { -end.signum() * infinity } else { 1 - end }
}
