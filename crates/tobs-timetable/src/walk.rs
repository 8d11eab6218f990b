//! A part of an agent's route, kept as the cells that it visits.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use tobs_geom::internal::Stay;
use tobs_geom::{Point, Rect, TrafficRule, Visit, Window};

use crate::hull::Hull;
use crate::ruler::Ruler;

/// A few stays of one agent in a row, each of which ends. They are few, so that the box around them is small.
#[derive(Clone, Debug)]
pub struct Walk {
    /// All visits of the agent.
    visits: Arc<Vec<Visit>>,
    /// The places in `visits` of those that begin its stays.
    stays: Range<usize>,
    /// What the stays block.
    pub rule: TrafficRule,
    /// Where its cells and steps lie.
    pub ruler: Ruler,
    pub(crate) hull: Hull,
}

impl Walk {
    /// The most stays in a walk. Longer walks make fewer blocks, but each question then reads more stays.
    const STAYS: usize = 32;

    /// The walks that hold every stay of an agent but its last. The steps of `visits` must rise.
    pub fn all(visits: &Arc<Vec<Visit>>, rule: TrafficRule, ruler: Ruler) -> impl Iterator<Item = Walk> {
        let last = visits.len().saturating_sub(1);
        (0..last).step_by(Walk::STAYS).map(move |first| {
            let stays = first..last.min(first + Walk::STAYS);
            let centre = |visit: &Visit| Point::new(2 * i64::from(visit.x), 2 * i64::from(visit.y));
            let centres = visits[stays.clone()].iter().map(centre).map(|at| Rect { lo: at, hi: at });
            let rect = centres.reduce(Rect::hull).expect("a walk has a stay").grown(Point::new(1, 1));
            let steps = Window::new(Stay::at(visits, first).blocked(rule).appear, visits[stays.end].step.into());
            let hull = Hull::during(ruler.rect(rect), ruler.window(steps));
            Walk { visits: Arc::clone(visits), stays, rule, ruler, hull }
        })
    }

    /// Its stays, in order.
    #[inline]
    pub fn stays(&self) -> impl Iterator<Item = Stay> {
        self.visits[self.stays.start..=self.stays.end]
            .windows(2)
            .map(|pair| Stay { visit: pair[0], next: Some(pair[1]) })
    }

    /// Calls `visit` with its pieces that meet `within` and last for `shortest` or more, in
    /// the order in which they appear, until it breaks.
    #[inline]
    pub(crate) fn pieces(&self, within: Hull, shortest: i64, mut visit: impl FnMut(Rect, Window) -> ControlFlow<()>) {
        let Walk { rule, ruler, .. } = *self;
        let near = within.rect.grown(Point::new(ruler.half, ruler.half));
        for stay in self.stays() {
            let at = ruler.point(Point::new(2 * i64::from(stay.visit.x), 2 * i64::from(stay.visit.y)));
            if !((near.lo.x <= at.x) & (at.x <= near.hi.x) & (near.lo.y <= at.y) & (at.y <= near.hi.y)) {
                continue;
            }
            for claim in stay.claims(rule) {
                let (rect, window) = (ruler.rect(claim.rect), ruler.window(claim.window));
                let is_wanted =
                    window.disappear - window.appear >= shortest && Hull::during(rect, window).meets(within);
                if window.appear > within.time.hi || is_wanted && visit(rect, window).is_break() {
                    return;
                }
            }
        }
    }
}
