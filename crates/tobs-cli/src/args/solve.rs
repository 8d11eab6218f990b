//! The choice of solver.

use tobs::{Budget, Planner, PlannerBuilder};

use crate::terminal;

#[derive(clap::Args)]
#[command(next_help_heading = "Solver")]
pub(crate) struct SolveArgs {
    /// The algorithm; all give the same arrival. wave covers walls, boxes and polygons that do not touch
    #[arg(long, default_value = "auto")]
    solver: Solver,
    /// Which of the wavefront's three algorithms runs [default: narrowing]
    #[arg(long)]
    variant: Option<Variant>,
    /// Print counts of work, times and peak memory to standard error
    #[arg(long)]
    pub(crate) stats: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Solver {
    Auto,
    Wave,
    Zone,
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
        Planner::builder().solver(self.solver()).variant(variant).budget(budget)
    }
}
