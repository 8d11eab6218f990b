//! `tobs man`

use std::fs;
use std::path::PathBuf;

use clap::{CommandFactory, ValueHint};
use clap_mangen::Man;

use crate::failure::{Exit, Failure};
use crate::{Cli, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  tobs man | man -l -\n  tobs man --dir ~/.local/share/man/man1")]
pub(crate) struct Args {
    /// Write tobs.1, and a page for each command, into this folder [default: print tobs.1]
    #[arg(long, value_hint = ValueHint::DirPath)]
    dir: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let mut tobs = Cli::command().disable_help_subcommand(true);
    tobs.build();
    let Some(dir) = &args.dir else { return output::print(|out| Man::new(tobs).render(out)).map(|()| Exit::Done) };
    fs::create_dir_all(dir).map_err(|error| {
        Failure::input(format!("{}: cannot be created: {error}; choose another folder", dir.display()))
    })?;
    for command in [&tobs].into_iter().chain(tobs.get_subcommands()) {
        let page = Man::new(command.clone()).source(concat!("tobs ", env!("CARGO_PKG_VERSION")));
        output::save(&dir.join(page.get_filename()), |out| page.render(out))?;
    }
    Ok(Exit::Done)
}
