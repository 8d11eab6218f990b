//! `tobs sample`

use crate::failure::{Exit, Failure};
use crate::output::OutputArgs;

// These are links to the repository's examples, which `cargo package` turns into copies.
const WAREHOUSE: &str = include_str!("../../warehouse.json");
const FLEET: &str = include_str!("../../fleet.csv");

const EXAMPLES: &str = "\
Examples:
  tobs sample -o warehouse.json
  tobs path warehouse.json
  tobs sample fleet -o fleet.csv
  tobs fleet warehouse.json fleet.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The scene of a warehouse, or the jobs of a fleet in it
    #[arg(default_value = "warehouse", ignore_case = true)]
    name: Name,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Name {
    Warehouse,
    Fleet,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let text = match args.name {
        Name::Warehouse => WAREHOUSE,
        Name::Fleet => FLEET,
    };
    args.output.save(|out| out.write_all(text.as_bytes())).map(|()| Exit::Done)
}
