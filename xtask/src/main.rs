//! Development tasks, one a file. Run them as `cargo xtask TASK`.

mod api;
mod baseline;
mod bench;
mod browser;
mod ci;
mod conformance;
mod figures;
mod fuzz;
mod measure;
mod package;
mod python;
mod shell;
mod snapshots;
mod soak;

use clap::Parser;

/// Development tasks for tobs.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the checks that a change must pass
    Ci(ci::Args),
    /// Compare output with its snapshots and with the docs, or update them
    Snapshots(snapshots::Args),
    /// Draw the figures of the README and the docs again
    Figures,
    /// Lint the script of the HTML page, and test the page in Chromium
    Browser,
    /// Run the property tests on many more scenes
    Soak(soak::Args),
    /// Time tobs beside other planners, and print Markdown tables
    Bench(Box<bench::Args>),
    /// Compare the public API of the published crates with its snapshots, or update them
    Api(api::Args),
    /// Build the packages, then install and use them outside the checkout
    Package(package::Args),
    /// Check, install or time the Python package
    #[command(subcommand)]
    Python(python::Task),
    /// Feed every reader random input, and stop at a panic, a hang or runaway memory
    Fuzz(fuzz::Args),
    #[command(hide = true)]
    Baseline(baseline::Args),
    #[command(hide = true)]
    Measure(measure::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Ci(args) => ci::run(&args),
        Task::Snapshots(args) => snapshots::run(&args),
        Task::Figures => figures::run(),
        Task::Browser => browser::run(),
        Task::Soak(args) => soak::run(&args),
        Task::Bench(args) => bench::run(*args),
        Task::Api(args) => api::run(&args),
        Task::Package(args) => package::run(&args),
        Task::Python(task) => python::run(&task),
        Task::Fuzz(args) => fuzz::run(&args),
        Task::Baseline(args) => baseline::run(&args),
        Task::Measure(args) => measure::run(&args),
    }
}
