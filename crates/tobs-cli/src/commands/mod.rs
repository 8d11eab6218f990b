//! One file a command.

mod batch;
mod check;
mod completions;
mod convert;
mod fleet;
mod man;
mod map;
mod path;
mod plot;
mod query;
mod sample;
mod schema;
mod stream;

use crate::failure::{Exit, Failure};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Find the fastest path from a start to a goal
    Path(path::Args),
    /// Answer many queries about one scene
    Batch(batch::Args),
    /// Plan many robots together, clear of each other
    Fleet(fleet::Args),
    /// Answer questions and take changes to the scene, one JSON line at a time
    Stream(stream::Args),
    /// Save the arrival times from one start to everywhere
    Map(map::Args),
    /// Look up arrival times in a saved map
    Query(query::Args),
    /// Tell whether a timed path, or the plan of a fleet, is legal
    Check(check::Args),
    /// Draw a scene and its path, or a saved map
    Plot(plot::Args),
    /// Write any input as one JSON scene
    Convert(convert::Args),
    /// Write a sample scene to try, or jobs for it
    Sample(sample::Args),
    /// Write the JSON Schema of scene files
    Schema(schema::Args),
    /// Write a completion script for a shell
    Completions(completions::Args),
    /// Write the manual pages
    Man(man::Args),
}

impl Command {
    pub(crate) fn run(&self) -> Result<Exit, Failure> {
        match self {
            Command::Path(args) => path::run(args),
            Command::Batch(args) => batch::run(args),
            Command::Fleet(args) => fleet::run(args),
            Command::Stream(args) => stream::run(args),
            Command::Map(args) => map::run(args),
            Command::Query(args) => query::run(args),
            Command::Check(args) => check::run(args),
            Command::Plot(args) => plot::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Sample(args) => sample::run(args),
            Command::Schema(args) => schema::run(args),
            Command::Completions(args) => completions::run(args),
            Command::Man(args) => man::run(args),
        }
    }
}
