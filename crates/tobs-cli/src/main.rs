//! The `tobs` command: arguments and printing only, one file a command.

mod args;
mod commands;
mod destinations;
mod failure;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod limits;
mod lines;
mod output;
mod picture;
mod rows;
mod saved;
mod stats;
mod terminal;
mod verdict;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;

const AFTER_HELP: &str = "\
Example:
  tobs sample -o warehouse.json
  tobs path warehouse.json

Exit status:
  0  done
  1  the goal is unreachable, the fleet has no plan, or the path is illegal
  2  bad input
  3  stopped by the time or memory limit";

/// Exact fastest paths for an axis-parallel robot among obstacles that come and go on a schedule
#[derive(Parser)]
#[command(name = "tobs", version, after_help = AFTER_HELP, max_term_width = 120)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::prepare();
    let outcome = Cli::parse_from(args::words()).command.run();
    limits::decide();
    let exit = outcome.unwrap_or_else(|failure| {
        terminal::note(format_args!("error: {failure}"));
        failure.exit()
    });
    ExitCode::from(exit as u8)
}
