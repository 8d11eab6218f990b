//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use crate::error::{Error, ErrorKind, Result};

/// Creates or replaces the file at `path` with what `fill` writes. If anything fails, the old file stays as it was.
///
/// The path `-` is standard output. A link is followed, and a device or a pipe is written to and not replaced.
///
/// ```no_run
/// tobs_io::write_file("empty.json", |out| tobs_io::write_scene(out, &tobs::Scene::new(), Default::default()))?;
/// # Ok::<(), tobs_io::Error>(())
/// ```
pub fn write_file(path: impl AsRef<Path>, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let path = path.as_ref();
    let written = if path == Path::new("-") {
        buffered(io::stdout().lock(), fill)
    } else if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        File::create(path).and_then(|file| buffered(file, fill))
    } else {
        replace(&fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()), fill)
    };
    match written {
        // Whoever closed the pipe has read all that they want.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let remedy = "check that its folder exists, may be written to and has room";
            Err(Error::of_kind(ErrorKind::Io, format!("cannot be written: {error}"), remedy)
                .in_file(&path.display().to_string()))
        }
        _ => Ok(()),
    }
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut file = AtomicWriteFile::open(path)?;
    buffered(&mut file, fill)?;
    file.commit()
}

fn buffered(out: impl Write, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    fill(&mut out)?;
    out.flush()
}
