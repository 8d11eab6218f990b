//! How large a scene may be.

/// The most copies of one obstacle's windows that [`Planner::pieces`](crate::Planner::pieces) lists one by one.
///
/// A repeat itself has no limit.
pub const MAX_REPEATS: usize = 1_000_000;

/// The most windows in a scene, counting each window of each piece of a polygon or a staircase.
///
/// The copies of a repeat and the pieces of a track do not count.
pub const MAX_WINDOWS: usize = 10_000_000;
