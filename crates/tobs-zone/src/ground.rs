//! The part of the plane that a flood has covered so far.

use tobs_geom::{Axis, Budget, Point, Rect, SlotBox, Stopped, Tick, Window, Zone};

use crate::floor::closed;
use crate::label::{Label, footprint};
use crate::pool::Pool;
use crate::tiles::Tiles;

/// It counts only whole rectangles, so it may miss some covered ground, but never claims any that is not.
pub(crate) struct Ground {
    covered: Vec<SlotBox>,
    /// The rest of the area that is of interest.
    uncovered: Tiles,
}

impl Ground {
    pub(crate) fn new(area: SlotBox) -> Ground {
        Ground { covered: Vec::new(), uncovered: Tiles::new(area, Pool::new(Vec::new())) }
    }

    pub(crate) fn area(&self) -> SlotBox {
        self.uncovered.everything()
    }

    /// Adds what `labels` reach before the time `until`.
    pub(crate) fn cover(&mut self, labels: &[Label], until: Tick, budget: &Budget) -> Result<(), Stopped> {
        let area = footprint(self.area());
        let mut rects: Vec<Rect> =
            labels.iter().filter(|label| !label.beaten).flat_map(|label| filled(label, area, until - 1)).collect();
        rects.sort_unstable();
        rects.dedup();
        for region in rects.into_iter().map(|rect| closed(rect, Window::ALWAYS)) {
            let mut is_new = false;
            self.uncovered.visit(region, budget, &mut |_| {
                is_new = true;
                Ok(())
            })?;
            self.covered.extend(is_new.then_some(region));
        }
        self.uncovered = Tiles::new(self.area(), Pool::new(self.covered.clone()));
        Ok(())
    }

    /// A time before which `label` reaches no uncovered ground; `None` if it never does.
    pub(crate) fn first_step_beyond(&self, label: &Label, budget: &Budget) -> Result<Option<Tick>, Stopped> {
        let (region, mut first) = (closed(label.rect(), Window::ALWAYS), None);
        self.uncovered.visit(region, budget, &mut |tile| {
            let time = first_touch(&label.zone, footprint(tile.region.common(region)));
            first = first.into_iter().chain((time <= label.last()).then_some(time)).min();
            Ok(())
        })?;
        Ok(first)
    }
}

/// Rectangles of which `label` reaches every point by `time`: all of its cell within `area`, or else a few large parts.
fn filled(label: &Label, area: Rect, time: Tick) -> impl Iterator<Item = Rect> {
    let time = time.min(label.last());
    let is_filled = move |rect: &Rect| rect.corners().into_iter().all(|corner| label.zone.time_at(corner) <= time);
    let [begins, e, w, n, s, ..] = label.zone.offsets;
    let source = Rect { lo: Point::new(w - begins, s - begins), hi: Point::new(begins - e, begins - n) };
    let spent = (time - begins).max(0);
    let margins = [Point::new(spent, 0), Point::new(0, spent), Point::new(spent / 2, spent / 2)];
    // Without bounds a cell may be endless, and is then never filled whole.
    let whole = label.rect().intersection(area).filter(is_filled);
    let parts = margins.into_iter().filter_map(move |margin| source.grown(margin).intersection(label.rect()));
    whole.into_iter().chain(parts.filter(move |part| whole.is_none() && is_filled(part)))
}

/// The time at which `zone` first touches `rect`.
fn first_touch(zone: &Zone, rect: Rect) -> Tick {
    let least = |slope: Point| Axis::BOTH.map(|axis| (slope[axis] * rect.lo[axis]).min(slope[axis] * rect.hi[axis]));
    let bounds =
        Zone::SLOPES.into_iter().zip(zone.offsets).map(|(slope, offset)| offset + least(slope).iter().sum::<Tick>());
    bounds.fold(Tick::MIN, Tick::max)
}
