//! What a path leads to, and whether it may be written.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

use crate::replace::replace;

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// The place that a path leads to, once its links have been followed.
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// A plain file, which need not exist yet.
    File,
    Stdout,
    Stderr,
    /// A device, a pipe, or a file that is already open, as `/dev/fd/3` is.
    Stream,
}

impl Output {
    /// Finds where `path` leads, and changes nothing there.
    ///
    /// It refuses a folder, a file in a folder that is missing, and a read-only file, even for the superuser.
    pub fn at(path: impl AsRef<Path>) -> io::Result<Output> {
        let mut path = path.as_ref().to_owned();
        for _ in 0..MOST_LINKS {
            let name = file_name(&path).ok_or_else(is_a_folder)?;
            let folder = Path::new(".").join(&path).with_file_name(".").canonicalize()?;
            path = folder.join(name);
            if lists_descriptors(&folder) {
                return descriptor(path);
            }
            let kind = match fs::symlink_metadata(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => Kind::File,
                Err(error) => return Err(error),
                Ok(found) if found.is_symlink() => {
                    path = folder.join(fs::read_link(&path)?);
                    continue;
                }
                Ok(found) if found.is_dir() => return Err(is_a_folder()),
                Ok(found) if !found.is_file() => Kind::Stream,
                Ok(found) if found.permissions().readonly() => return Err(is_read_only()),
                // A rename would replace even a file that only its owner may write, so the system is asked first.
                Ok(_) => File::options().write(true).open(&path).map(|_| Kind::File)?,
            };
            return Ok(Output { path, kind });
        }
        Err(io::Error::new(ErrorKind::InvalidInput, "its links lead round in a circle"))
    }

    /// The absolute path that will be written. All spellings of one file give the same, but for hard links.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether it is a plain file, which writing creates or replaces.
    pub fn is_file(&self) -> bool {
        self.kind == Kind::File
    }

    /// Whether it is the standard output of this process, by a name such as `/dev/stdout`.
    pub fn is_stdout(&self) -> bool {
        self.kind == Kind::Stdout
    }

    /// Whether it is a pipe, a device or an open file other than the standard streams. Writing may then wait for ever.
    pub fn is_stream(&self) -> bool {
        self.kind == Kind::Stream
    }

    /// Writes what `fill` writes. A plain file is replaced in one step, or else stays as it was; all else is added to.
    ///
    /// A file that may be written but not replaced, as in a read-only folder, is overwritten once the whole content
    /// is ready. That is refused while someone holds a [lock](File::lock_shared) on it.
    pub fn write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match self.kind {
            Kind::File => replace(&self.path, |out| buffered(out, fill)),
            Kind::Stdout => buffered(&mut io::stdout().lock(), fill),
            Kind::Stderr => buffered(&mut io::stderr(), fill),
            Kind::Stream => buffered(&mut File::options().append(true).open(&self.path)?, fill),
        }
    }
}

/// What a user can do about an error of [`Output::at`] or [`Output::write`].
pub fn remedy(error: &io::Error) -> &'static str {
    match error.kind() {
        ErrorKind::IsADirectory => "give the name of a file",
        ErrorKind::PermissionDenied => "name another file, or allow writing to this one and its folder",
        ErrorKind::InvalidFilename | ErrorKind::InvalidInput | ErrorKind::ResourceBusy => "name another file",
        _ => "check that its folder exists, may be written to and has room",
    }
}

/// The last part of `path`, unless it is written as a folder. [`Path::file_name`] overlooks a final `/` or `/.`.
fn file_name(path: &Path) -> Option<&OsStr> {
    let text = path.as_os_str().to_string_lossy();
    let last = text.rsplit(path::is_separator).next()?;
    path.file_name().filter(|_| !matches!(last, "" | "."))
}

/// Whether the entries of `folder` stand for the open files of a process.
fn lists_descriptors(folder: &Path) -> bool {
    folder == "/dev/fd" || folder.starts_with("/proc") && folder.ends_with("fd")
}

/// Whoever opened the file goes on using it, so it must be neither replaced nor emptied.
fn descriptor(path: PathBuf) -> io::Result<Output> {
    // Linux gives the entry the permissions with which the file was opened.
    if fs::symlink_metadata(&path)?.permissions().readonly() {
        return Err(is_read_only());
    }
    let ours = ["/proc/self/fd", "/dev/fd"].into_iter().find_map(|folder| fs::canonicalize(folder).ok());
    let kind = match ours.and_then(|folder| path.strip_prefix(folder).ok()?.to_str()) {
        Some("1") => Kind::Stdout,
        Some("2") => Kind::Stderr,
        _ => Kind::Stream,
    };
    Ok(Output { path, kind })
}

fn buffered(out: &mut dyn Write, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    fill(&mut out)?;
    out.flush()
}

fn is_a_folder() -> io::Error {
    io::Error::new(ErrorKind::IsADirectory, "it names a folder")
}

fn is_read_only() -> io::Error {
    io::Error::new(ErrorKind::PermissionDenied, "it is read-only")
}
