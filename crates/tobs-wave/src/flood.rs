//! The result of sweeping the whole plane.

use tobs_geom::{Axis, Point, Rect, Span, Tick};

use crate::{SourceId, Stats};

/// A closed rectangle, and a time at which the robot can be at each of its points.
///
/// That time is `offset + slope · p`. A *comb* is a patch with gaps, which lie along the axis on which its slope is 0.
/// Within a gap, add the distance to the gap's nearer end (see [`Trail::gap_after`](crate::Trail::gap_after)).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Patch {
    /// Where it holds. In open space it reaches [`MAX_COORDINATE`](tobs_geom::MAX_COORDINATE).
    pub rect: Rect,
    /// Each part is -1, 0 or 1, and not both are 0.
    pub slope: Point,
    /// The time that the slope would give at the origin.
    pub offset: Tick,
    /// The length of a comb's widest gap; 0 for any other patch.
    pub widest_gap: Tick,
    /// It holds only where its time is before this. That is [`FOREVER`](tobs_geom::FOREVER), except inside a solid that
    /// is yet to appear.
    pub until: Tick,
    /// What [`Trail::path`](crate::Trail::path) traces back from.
    pub source: SourceId,
}

impl Patch {
    /// The patches of robots that spread over `cell` from the segment `from`, which they leave at `time`.
    pub(crate) fn spreading(
        from: Rect,
        time: Tick,
        cell: Rect,
        until: Tick,
        source: SourceId,
    ) -> impl Iterator<Item = Patch> {
        // On each axis the cell has a part before the segment, one beside it and one after it.
        let parts = move |axis: Axis| {
            let (from, cell) = (from.span(axis), cell.span(axis));
            let all = [(-1, Span { hi: from.lo, ..cell }), (0, from), (1, Span { lo: from.hi, ..cell })];
            // Bounds as tight as the robot leave a cell without width.
            all.into_iter().filter(move |&(slope, span)| span.length() > 0 || cell.length() == 0 && slope == 1)
        };
        parts(Axis::X).flat_map(move |(east, x)| {
            parts(Axis::Y).map(move |(north, y)| {
                let (rect, slope) = (Rect::on(Axis::X, x, y), Point::new(east, north));
                let nearest = from.nearest(rect.lo);
                let offset = time + nearest.distance(rect.lo) - slope.x * rect.lo.x - slope.y * rect.lo.y;
                Patch { rect, slope, offset, widest_gap: 0, until, source }
            })
        })
    }
}

/// Earliest arrivals everywhere, from one start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flood {
    /// The earliest arrival at a point is the least time of the patches that hold it. Without one, it is never reached.
    pub patches: Vec<Patch>,
    /// All that tracing a path needs, as plain words to store and to give to [`Trail::open`](crate::Trail::open).
    pub trail: Vec<i64>,
    /// What the search did.
    pub stats: Stats,
}
