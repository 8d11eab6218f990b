//! Paths, traced back through the causes of sources: from a search in memory, or from its stored trail.

mod live;
mod stored;
mod straighten;
mod walk;

use tobs_geom::{Path, Point, Rect, Sign, Span, Tick, Waypoint};
use tobs_index::Stretches;

use crate::SourceId;
use crate::shadows::{Drag, ShadowRange};
use crate::source::{Cause, Front, Release, ReleaseId, Supply};
pub(crate) use live::live_path;
pub use stored::Trail;
pub(crate) use stored::write_trail;

/// What tracing needs to know of a source.
#[derive(Clone, Copy, Debug)]
enum Origin {
    Point(Waypoint, Cause),
    Front(Front),
}

/// The records of a search, in memory or stored, as far as tracing needs them.
trait History {
    type Error;

    /// The error for records that contradict each other.
    fn contradiction(&self) -> Self::Error;

    /// Fails if a trace that has taken `steps` steps must stop.
    fn check_steps(&self, steps: usize) -> Result<(), Self::Error>;

    fn origin(&self, id: SourceId) -> Result<Origin, Self::Error>;

    fn release(&self, id: ReleaseId) -> Result<Release, Self::Error>;

    fn supply(&self, index: u32) -> Result<Supply, Self::Error>;

    /// The first gap that ends after `across`.
    fn gap(&self, stretches: Stretches, across: Tick) -> Result<Option<Span>, Self::Error>;

    /// The first wall (`Plus`) or the last (`Minus`) that stops `drag`.
    fn stop(&self, drag: &Drag, order: Sign) -> Result<Option<ShadowRange>, Self::Error>;

    /// Of the boxes that wavelets passed over, the first (`Plus`) or the last (`Minus`) that `drag` enters at any time.
    fn box_in_the_way(&self, drag: &Drag, order: Sign) -> Result<Option<Rect>, Self::Error>;

    /// Whether the walls are all that a path must keep clear of.
    fn has_only_walls(&self) -> bool;
}

/// The path by which a wavelet of `source` reaches `goal`.
fn path<H: History>(history: &H, source: SourceId, goal: Point) -> Result<Path, H::Error> {
    let backwards = walk::back(history, source, goal)?;
    let path = Path::through(backwards.into_iter().rev());
    if history.has_only_walls() { straighten::straighten(history, &path) } else { Ok(path) }
}
