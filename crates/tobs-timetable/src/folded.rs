//! Blocks whose windows are made when they are asked for.

use tobs_geom::{Rect, Tick, Window};

use crate::hull::Hull;

/// A rule that stands for any number of *pieces*, each a rectangle during a window: a repeat, or a moving box.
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
