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

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Solver::Auto => "auto",
            Solver::Wave => "wave",
            Solver::Zone => "zone",
        })
    }
}
