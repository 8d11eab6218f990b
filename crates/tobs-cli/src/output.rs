//! Where results go: standard output, or a file that appears whole or not at all.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tobs_file::Output;

use crate::destinations::Destinations;
use crate::failure::Failure;
use crate::limits;
use crate::terminal::PlainLines;

/// The one file that a command writes.
#[derive(clap::Args)]
pub(crate) struct OutputArgs {
    /// The file to write; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
}

impl OutputArgs {
    pub(crate) fn destinations(&self) -> Result<Destinations, Failure> {
        Destinations::default().with("-o", &*self.output)
    }

    /// The extension of the file's name, in small letters.
    pub(crate) fn extension(&self) -> String {
        self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub(crate) fn is_stdout(&self) -> bool {
        is_stdout(&self.output)
    }

    pub(crate) fn save(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        save(&self.output, write)
    }

    /// Refuses a name that promises another format than JSON, and may well be that of an input.
    pub(crate) fn expect_json(&self) -> Result<(), Failure> {
        const OTHERS: [&str; 9] = ["csv", "tsv", "geojson", "map", "scen", "pgm", "png", "svg", "html"];
        let extension = self.output.extension().unwrap_or_default();
        if OTHERS.iter().any(|other| extension.eq_ignore_ascii_case(other)) {
            let name = self.output.display();
            return Err(Failure::input(format!("{name}: a scene is written as JSON; give a name that ends in .json")));
        }
        Ok(())
    }
}

/// Lets `write` print to standard output. A closed pipe ends the printing, and is no failure.
///
/// `write` may fail for a reason of its own by wrapping a [`Failure`] in [`io::Error::other`].
pub(crate) fn print(write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>) -> Result<(), Failure> {
    let stdout = io::stdout();
    let sink: Box<dyn Write + Send> =
        if stdout.is_terminal() { Box::new(PlainLines(stdout)) } else { Box::new(stdout) };
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.downcast().unwrap_or_else(|error| {
            Failure::input(format!("standard output: cannot be written: {error}; send it to a place that has room"))
        })),
        _ => Ok(()),
    }
}

/// Lets `write` fill the file at `path`, or standard output for `-`. What was there stays until all is written.
pub(crate) fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    if is_stdout(path) {
        return print(|out| write(out));
    }
    Ok(tobs_io::write_file(path, |out| {
        write(out)?;
        out.flush()?;
        // No limit may end the process while the file is being put in its place.
        limits::decide();
        Ok(())
    })?)
}

/// Whether `path` stands for standard output, and that is a terminal.
pub(crate) fn is_terminal(path: &Path) -> bool {
    is_stdout(path) && io::stdout().is_terminal()
}

fn is_stdout(path: &Path) -> bool {
    path == "-" || Output::at(path).is_ok_and(|output| output.is_stdout())
}
