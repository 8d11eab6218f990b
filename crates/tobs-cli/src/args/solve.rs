//! The choice of solver.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use tobs::{Budget, Planner, PlannerBuilder, Trip};
use tobs_front::Asker;

use crate::terminal;

#[derive(clap::Args)]
#[command(next_help_heading = "Solver")]
pub(crate) struct SolveArgs {
    /// The algorithm; all give the same arrival. wave serves walls, boxes and polygons that do not touch
    #[arg(long, default_value = "auto")]
    solver: Solver,
    /// Which of the wavefront's three algorithms runs [default: narrowing]
    #[arg(long)]
    variant: Option<Variant>,
    /// Whether the zone solver works on bitmaps, which is faster on a crowded grid
    #[arg(long, default_value = "auto")]
    lattice: Lattice,
    /// Print counts of work, times and peak memory to standard error
    #[arg(long)]
    pub(crate) stats: bool,
    #[arg(skip)]
    has_warned: AtomicBool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Solver {
    Auto,
    Wave,
    Zone,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Lattice {
    Auto,
    On,
    Off,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Variant {
    Narrowing,
    Expanding,
    Naive,
}

impl SolveArgs {
    pub(crate) fn solver(&self) -> tobs::Solver {
        match self.solver {
            Solver::Auto => tobs::Solver::Auto,
            Solver::Wave => tobs::Solver::Wave,
            Solver::Zone => tobs::Solver::Zone,
        }
    }

    pub(crate) fn asker(&self, wants_paths: bool) -> Asker {
        Asker::new(wants_paths, self.solver(), self.stats)
    }

    /// Warns once, if the lattice was asked for, that it has no part in `work`.
    pub(crate) fn warn_without_lattice(&self, work: &str) {
        if self.lattice == Lattice::On && !self.has_warned.swap(true, Relaxed) {
            terminal::warn(format_args!(
                "--lattice on applies only to a plain trip from a start to a goal; the zone search does {work}"
            ));
        }
    }

    /// The same, if `trip` is more than a start and a goal.
    pub(crate) fn warn_of_trip(&self, trip: &Trip) {
        if !trip.is_plain() {
            self.warn_without_lattice("any other trip that the lattice leaves");
        }
    }

    pub(crate) fn builder(&self, budget: Budget) -> PlannerBuilder {
        if self.variant.is_some() && self.solver != Solver::Wave {
            terminal::warn(
                "--variant applies only where the wavefront runs; add --solver wave to make sure that it does",
            );
        }
        self.settings(budget)
    }

    /// The builder for a command that runs the wavefront, whatever solves its query; `None` if that is ruled out.
    pub(crate) fn wavefront_builder(&self, budget: Budget) -> Option<PlannerBuilder> {
        (self.solver != Solver::Zone).then(|| self.settings(budget))
    }

    fn settings(&self, budget: Budget) -> PlannerBuilder {
        let variant = match self.variant {
            None | Some(Variant::Narrowing) => tobs::Variant::Narrowing,
            Some(Variant::Expanding) => tobs::Variant::Expanding,
            Some(Variant::Naive) => tobs::Variant::Naive,
        };
        let lattice = match self.lattice {
            Lattice::Auto => tobs::Lattice::Auto,
            Lattice::On => tobs::Lattice::On,
            Lattice::Off => tobs::Lattice::Off,
        };
        Planner::builder().solver(self.solver()).lattice(lattice).variant(variant).budget(budget)
    }
}
