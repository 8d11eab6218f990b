//! What a planner was told beside its scene.

use crate::pieces::Cutter;
use crate::{Lattice, Solver, Variant};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) solver: Solver,
    pub(crate) lattice: Lattice,
    pub(crate) variant: Variant,
    pub(crate) cutter: Cutter<'static>,
    pub(crate) queries: usize,
}
