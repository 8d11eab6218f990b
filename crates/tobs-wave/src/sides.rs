//! The sides of solids as one-way walls: each stops moves into its solid, and lets all moves out.

use once_cell::sync::OnceCell;
use tobs_geom::{Axis, Budget, FOREVER, Rect, Sign, Span, Stopped, Tick, Window};
use tobs_index::Plate;

use crate::shadows::{ShadowIndex, depth, phases};
use crate::shapes::{Side, SideId, Solids};

/// Which sides an index holds, and when they are shut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SideSet {
    /// Those of boxes, shut whenever a robot would not be across before the box appears.
    BoxesByTime,
    /// Those of boxes, always shut.
    Boxes,
    /// Those of polygons, always shut.
    Polygons,
}

/// The index of each [`SideSet`], built when a search first needs it. The tag of a range is its [`SideId`].
#[derive(Debug, Default)]
pub(crate) struct SideIndexes([OnceCell<Option<ShadowIndex>>; 3]);

impl SideIndexes {
    /// `None` if the set is empty.
    pub(crate) fn get(
        &self,
        set: SideSet,
        solids: &Solids,
        arena: Rect,
        budget: &Budget,
    ) -> Result<Option<&ShadowIndex>, Stopped> {
        let build = || {
            let belongs = |side: &Side| solids[side.solid].is_box != (set == SideSet::Polygons);
            let sides = solids.sides.iter().zip(0..).filter(|(side, _)| belongs(side));
            let sides = sides.filter(|(side, _)| side.rect().intersection(arena).is_some());
            let plates_of = |heading| {
                let mut plates = Vec::new();
                for (side, id) in sides.clone().filter(|(side, _)| side.inward() == heading) {
                    let mut shut = |window| plates.push(plate(side, SideId(id), window));
                    if set == SideSet::BoxesByTime { shut_windows(side, solids, shut) } else { shut(Window::ALWAYS) }
                }
                plates
            };
            sides.clone().next().map(|_| ShadowIndex::of_plates(plates_of, budget)).transpose()
        };
        self.0[set as usize].get_or_try_init(build).map(Option::as_ref)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.iter().filter_map(OnceCell::get).flatten().map(ShadowIndex::bytes).sum()
    }
}

/// Calls `shut` with the times at which a robot may not set out through `side` to cross its box.
fn shut_windows(side: &Side, solids: &Solids, mut shut: impl FnMut(Window)) {
    let crossing = solids[side.solid].hull.span(side.axis).length() + solids.lead;
    let mut since = -FOREVER;
    for absence in solids.absences(side.solid).iter().filter(|absence| absence.from + crossing <= absence.until) {
        if since < absence.from {
            shut(Window::new(since, absence.from));
        }
        since = if absence.until == FOREVER { FOREVER } else { absence.until - crossing + 1 };
    }
    if since < FOREVER {
        shut(Window::new(since, FOREVER));
    }
}

/// A ray may graze a convex corner. One that slides into a concave corner stops there.
fn plate(side: &Side, id: SideId, window: Window) -> Plate {
    let slot = |sign: Sign| 2 * side.span().end(sign) - sign.times(Tick::from(side.corners[sign as usize].is_some()));
    let weight = depth(side.rect().lo, side.inward());
    let rect = Rect::on(Axis::X, Span { lo: slot(Sign::Minus), hi: slot(Sign::Plus) }, phases(window, weight));
    Plate { rect, weight, tag: id.0.into() }
}
