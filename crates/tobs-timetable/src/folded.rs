//! Blocks whose windows are made when they are asked for.

use std::ops::ControlFlow;

use tobs_geom::{FOREVER, Point, Rect, Tick, Window};

use crate::hull::Hull;
use crate::ruler::Ruler;
use crate::walk::Walk;

/// A rule that stands for any number of *pieces*, each a rectangle during a window: a repeat, a moving box or an agent.
///
/// The same request must always give the same pieces, in the same order.
pub trait Folded: Send + Sync {
    /// A box around all its pieces.
    fn hull(&self) -> Hull;

    /// About how many pieces appear or disappear within the request. It may stop counting at `most`.
    ///
    /// This must be cheap, and so it may guess high for a long span of time.
    fn count(&self, request: Request, most: usize) -> usize;

    /// Calls `visit` with each piece that meets the request, and perhaps with a few that are near it.
    ///
    /// `visit` answers with the latest time that is still of interest, so that later pieces need not be made.
    fn unfold(&self, request: Request, visit: &mut dyn FnMut(Rect, Window) -> Tick);

    /// The part of an agent's route that it is, if it is one.
    #[doc(hidden)]
    fn as_walk(&self) -> Option<&Walk> {
        None
    }

    /// Whether its pieces are known to come and go at whole steps of `ruler`, and to lie on the edges of its cells if
    /// their hull does.
    #[doc(hidden)]
    fn keeps_to(&self, _ruler: Ruler) -> bool {
        false
    }
}

impl Folded for Walk {
    fn hull(&self) -> Hull {
        self.hull
    }

    fn count(&self, Request { within, shortest, .. }: Request, most: usize) -> usize {
        let mut count = 0;
        self.pieces(within, shortest, |_, window| {
            count += usize::from(within.time.lo < window.appear || window.disappear < within.time.hi);
            if count < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        count
    }

    fn unfold(&self, request: Request, visit: &mut dyn FnMut(Rect, Window) -> Tick) {
        let mut until = FOREVER;
        self.pieces(request.within, request.shortest, |rect, window| {
            if window.appear > until {
                return ControlFlow::Break(());
            }
            until = until.min(visit(rect, window));
            ControlFlow::Continue(())
        });
    }

    fn as_walk(&self) -> Option<&Walk> {
        Some(self)
    }

    fn keeps_to(&self, ruler: Ruler) -> bool {
        let cell = self.ruler.rect(Rect::new(Point::new(-1, -1), Point::new(1, 1)));
        let is_in_step = ruler.is_on_step(self.ruler.epoch) && self.ruler.step % ruler.step == 0;
        self.ruler.half == ruler.half && ruler.is_on_edges(cell) && is_in_step
    }
}

/// Which pieces of a [`Folded`] block are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// Where and when.
    pub within: Hull,
    /// If this is above zero, pieces that last for less time are left out. Others may be left out too, or joined.
    pub shortest: Tick,
    /// Whether the first copies of each repeated piece are enough. They tell all the places that it ever takes.
    pub first_copies: bool,
}

impl Request {
    /// All pieces that meet `within`.
    pub const fn all(within: Hull) -> Request {
        Request { within, shortest: 0, first_copies: false }
    }
}
