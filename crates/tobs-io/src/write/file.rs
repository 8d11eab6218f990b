//! Output files that appear whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use tobs_file::Output;

use crate::error::{Error, ErrorKind, Result};

/// Creates or replaces the file at `path` with what `fill` writes. If anything fails, the old file stays as it was.
///
/// The path `-` is standard output. A link is followed, and a read-only file is refused. A device, a pipe or a file
/// that is already open, such as `/dev/stdout`, is written to and not replaced.
///
/// ```no_run
/// tobs_io::write_file("empty.json", |out| tobs_io::write_scene(out, &tobs::Scene::new(), Default::default()))?;
/// # Ok::<(), tobs_io::Error>(())
/// ```
pub fn write_file(path: impl AsRef<Path>, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let path = path.as_ref();
    let written = if path == Path::new("-") {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        fill(&mut out).and_then(|()| out.flush())
    } else {
        Output::at(path).and_then(|output| output.write(fill))
    };
    match written {
        // Whoever closed the pipe has read all that they want.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let (cause, remedy) = (format!("cannot be written: {error}"), tobs_file::remedy(&error));
            Err(Error::of_kind(ErrorKind::Io, cause, remedy).in_file(&path.display().to_string()))
        }
        _ => Ok(()),
    }
}
