//! The names of the solvers.

use std::fmt;

/// Which algorithm answers. All give the same arrival.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// The zone search; but where the wavefront covers the scene, it takes over once the search grows long.
    #[default]
    Auto,
    /// The paper's wavefront: for walls, boxes and polygons that do not touch, once grown by half the robot.
    Wave,
    /// The zone search: for every scene, and quadratic on hostile ones.
    Zone,
}

/// Whether the zone solver works on bitmaps of cells, which pays on a crowded grid. Arrivals are the same either way.
///
/// The lattice answers single trips on a grid scene whose obstacles keep to the edges of cells and to whole steps.
/// Maps, trips with stops and the reasons for an unreachable goal never use it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lattice {
    /// Where it covers the scene and the query, and is likely to be the faster.
    #[default]
    Auto,
    /// Always. A scene or a query that it does not cover is an error.
    On,
    /// Never.
    Off,
}

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Solver::Auto => "auto",
            Solver::Wave => "wave",
            Solver::Zone => "zone",
        })
    }
}
