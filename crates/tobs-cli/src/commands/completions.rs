//! `tobs completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::failure::{Exit, Failure};
use crate::output::OutputArgs;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  tobs completions bash -o ~/.local/share/bash-completion/completions/tobs")]
pub(crate) struct Args {
    /// The shell that will read it
    shell: Shell,
    #[command(flatten)]
    output: OutputArgs,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "tobs", &mut script);
    args.output.save(|out| out.write_all(&script)).map(|()| Exit::Done)
}
