//! What the searches read of a scene directly: the pieces near one stretch.

use tobs_geom::{Block, BlockId, Budget, FOREVER, Point, Rect, Scene, Stopped, Tick, Window};
use tobs_map::Error;
use tobs_timetable::{Folded, Hull, Request, Visitor};

use super::effort::Effort;
use super::stretch::Stretch;
use crate::surroundings::Surroundings;

/// What it costs to copy a piece and cut the cells round it, in steps.
const PIECE_STEPS: usize = 32;

/// A scene with all that a route of `stretch` can touch; `None` if that is more than `effort` allows.
pub(crate) fn excerpt(
    around: &dyn Surroundings,
    stretch: &Stretch,
    effort: &mut Effort,
) -> Result<Option<Scene>, Error> {
    let (bounds, half_size) = (around.setting().bounds(), around.setting().half_size());
    let scene = Scene::new().with_bounds(bounds).with_half_size(half_size);
    let mut copier = Copier { within: stretch.reach(half_size), scene, most: effort.left() / (2 * PIECE_STEPS) };
    effort.spent += around.search(&mut copier, effort.budget)?;
    if copier.is_full() {
        return Ok(None);
    }
    effort.spent += copier.scene.window_count() * PIECE_STEPS;
    Ok(Some(copier.scene))
}

struct Copier {
    within: Hull,
    scene: Scene,
    most: usize,
}

impl Copier {
    fn is_full(&self) -> bool {
        self.scene.window_count() > self.most
    }
}

impl Visitor for Copier {
    fn entry(&self, hull: Hull) -> Option<i128> {
        (!self.is_full() && hull.meets(self.within)).then_some(0)
    }

    fn visit(&mut self, block: Block<'_>) {
        if self.entry(Hull::of(block)).is_some() {
            let windows = windows_during(block, self.within);
            self.scene.add(block.rect, windows.iter().copied().take(self.most + 1));
        }
    }

    fn visit_folded(&mut self, _: BlockId, folded: &dyn Folded) -> Result<(), Stopped> {
        if self.entry(folded.hull()).is_some() {
            folded.unfold(Request::all(self.within), &mut |rect, window| {
                self.scene.add(rect, [window]);
                if self.is_full() { -FOREVER } else { FOREVER }
            });
        }
        Ok(())
    }
}

/// Whether some obstacle goes at a time and place at which a shorter route might wait for it, and still be in time.
pub(crate) fn may_wait(around: &dyn Surroundings, stretch: &Stretch, budget: &Budget) -> Result<bool, Error> {
    let half_size = around.setting().half_size();
    let mut lookout = Lookout { stretch, within: stretch.reach(half_size), half_size, is_found: false };
    around.search(&mut lookout, budget)?;
    Ok(lookout.is_found)
}

struct Lookout<'a> {
    stretch: &'a Stretch<'a>,
    within: Hull,
    half_size: Point,
    is_found: bool,
}

impl Lookout<'_> {
    /// Whether the robot can be at `rect` before `time`, and get from there to the end if it leaves at `time`.
    fn can_await(&self, rect: Rect, time: Tick) -> bool {
        let (from, to, rect) = (self.stretch.from.waypoint, self.stretch.to.waypoint, rect.grown(self.half_size));
        let [there, onward] = [from.at, to.at].map(|end| end.distance(rect.nearest(end)));
        from.time + there <= time && time + onward <= to.time
    }
}

impl Visitor for Lookout<'_> {
    fn entry(&self, hull: Hull) -> Option<i128> {
        (!self.is_found && hull.meets(self.within)).then_some(0)
    }

    fn visit(&mut self, block: Block<'_>) {
        self.is_found |= self.entry(Hull::of(block)).is_some()
            && windows_during(block, self.within).iter().any(|window| self.can_await(block.rect, window.disappear));
    }

    fn visit_folded(&mut self, _: BlockId, folded: &dyn Folded) -> Result<(), Stopped> {
        self.is_found |= self.entry(folded.hull()).is_some();
        Ok(())
    }
}

fn windows_during<'a>(block: Block<'a>, Hull { time, .. }: Hull) -> &'a [Window] {
    let later = &block.windows[block.windows.partition_point(|window| window.disappear < time.lo)..];
    &later[..later.partition_point(|window| window.appear <= time.hi)]
}
