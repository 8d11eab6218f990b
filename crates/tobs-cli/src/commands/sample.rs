//! `tobs sample`

use crate::failure::{Exit, Failure};
use crate::output::OutputArgs;

/// A link to the repository's first example, which `cargo package` turns into a copy.
const WAREHOUSE: &str = include_str!("../../warehouse.json");

#[derive(clap::Args)]
#[command(after_help = "Example:\n  tobs sample -o warehouse.json\n  tobs path warehouse.json")]
pub(crate) struct Args {
    #[command(flatten)]
    output: OutputArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    args.output.save(|out| out.write_all(WAREHOUSE.as_bytes())).map(|()| Exit::Done)
}
