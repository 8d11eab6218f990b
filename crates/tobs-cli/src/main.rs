//! The `tobs` command: arguments and printing only, one file a command.

mod args;
mod commands;
mod destinations;
mod failure;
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
    reuse_freed_buffers();
    let outcome = Cli::parse_from(args::words()).command.run();
    limits::decide();
    let exit = outcome.unwrap_or_else(|failure| {
        terminal::note(format_args!("error: {failure}"));
        failure.exit()
    });
    ExitCode::from(exit as u8)
}

/// glibc gives each large buffer fresh pages, until one has been freed; from then on it reuses the memory of those up to
/// that size. Freeing one first saves a short run a twentieth of its time in page faults.
fn reuse_freed_buffers() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 << 20)));
}
