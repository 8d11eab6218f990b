//! What a search did.

use std::time::Duration;

/// The work of one search. The counts are the same on every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Point wavelets from the start and from wall ends.
    pub point_wavelets: u64,
    /// Point wavelets that carry another one on, round the end of the wall that stopped it.
    pub round_wavelets: u64,
    /// Point wavelets that spread sideways from the outer ends of the stretches that leave a wall.
    pub flank_wavelets: u64,
    /// Point wavelets that stand for a part of another, which a solid has cut.
    pub cut_wavelets: u64,
    /// Wavelets that cross one cell of a solid while that is absent.
    pub inside_wavelets: u64,
    /// Segment wavelets of one stretch.
    pub beams: u64,
    /// Segment wavelets of several stretches.
    pub combs: u64,
    /// Events taken from the queue.
    pub events: u64,
    /// Stabbing queries: rays shot.
    pub stop_point_queries: u64,
    /// Intersection queries: segments dragged.
    pub stop_segment_queries: u64,
    /// Range-minimum queries: searches for the next wall end.
    pub range_min_queries: u64,
    /// Nodes that stop-point and stop-segment queries visited.
    pub shadow_steps: u64,
    /// Nodes that range-minimum queries visited.
    pub range_min_steps: u64,
    /// Nodes made in the persistent tree.
    pub tree_nodes: u64,
    /// The size of the indexes and of the search's own tables at its end, when they are largest.
    pub bytes: u64,
    /// The time that [`Wavefront::new`](crate::Wavefront::new) took, once for all searches.
    pub prepare_time: Duration,
    /// The time spent moving the wavefront.
    pub sweep_time: Duration,
    /// The time spent tracing the path, or writing out a flood.
    pub trace_time: Duration,
}

impl Stats {
    /// The index queries of all three kinds.
    pub fn queries(&self) -> u64 {
        self.stop_point_queries + self.stop_segment_queries + self.range_min_queries
    }

    /// Each count with the name of its field, for printing.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        [
            ("point_wavelets", self.point_wavelets),
            ("round_wavelets", self.round_wavelets),
            ("flank_wavelets", self.flank_wavelets),
            ("cut_wavelets", self.cut_wavelets),
            ("inside_wavelets", self.inside_wavelets),
            ("beams", self.beams),
            ("combs", self.combs),
            ("events", self.events),
            ("stop_point_queries", self.stop_point_queries),
            ("stop_segment_queries", self.stop_segment_queries),
            ("range_min_queries", self.range_min_queries),
            ("shadow_steps", self.shadow_steps),
            ("range_min_steps", self.range_min_steps),
            ("tree_nodes", self.tree_nodes),
            ("bytes", self.bytes),
        ]
        .into_iter()
    }

    /// The name and the time of each phase, for printing.
    pub fn phases(&self) -> impl Iterator<Item = (&'static str, Duration)> + use<> {
        [("prepare", self.prepare_time), ("sweep", self.sweep_time), ("trace", self.trace_time)].into_iter()
    }
}
