//! `tobs schema`

use crate::failure::{Exit, Failure};
use crate::output::OutputArgs;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  tobs schema -o scene.schema.json")]
pub(crate) struct Args {
    #[command(flatten)]
    output: OutputArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    args.output.save(|out| out.write_all(tobs_io::SCENE_SCHEMA.as_bytes())).map(|()| Exit::Done)
}
