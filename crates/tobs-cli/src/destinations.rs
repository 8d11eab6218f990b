//! All that one command will write, checked before the work begins so that no file is lost.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};

use tobs_file::Output;

use crate::failure::Failure;
use crate::limits;

/// The outputs of a command. Each may be written, and no two are one file.
#[derive(Default)]
pub(crate) struct Destinations {
    targets: Vec<Target>,
}

struct Target {
    /// The flag that names it, or else what is printed.
    role: &'static str,
    /// What messages call it.
    name: String,
    /// `None` for a terminal or another device, which any number of outputs may share.
    identity: Option<Identity>,
    /// `None` for `-`.
    output: Option<Output>,
}

impl Destinations {
    /// The outputs of a command that prints its answer.
    pub(crate) fn printing() -> Destinations {
        Destinations { targets: vec![Target::stdout("the answer")] }
    }

    /// Adds the `file` that `flag` names, if it was given. `-` is standard output.
    pub(crate) fn with<'a>(mut self, flag: &'static str, file: impl Into<Option<&'a Path>>) -> Result<Self, Failure> {
        let Some(file) = file.into() else { return Ok(self) };
        let target = if file == "-" { Target::stdout(flag) } else { Target::file(flag, file)? };
        if let Some(other) = self.find(target.identity.as_ref()) {
            let (name, other) = (&target.name, other.role);
            return Err(Failure::input(format!("{name}: {other} and {flag} go to the same file; give each its own")));
        }
        self.targets.push(target);
        Ok(self)
    }

    /// Refuses to write to one of `inputs`, or to the file on standard input, by any name or link.
    pub(crate) fn spare<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
        self.spare_only(inputs.into_iter().chain([Path::new("-")]))
    }

    /// Refuses to write to one of `inputs`, of which `-` is the file on standard input.
    pub(crate) fn spare_only<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
        let Some((target, input)) = inputs.into_iter().find_map(|input| Some((self.writing_to(input)?, input))) else {
            return Ok(());
        };
        let alias = match input.display().to_string() {
            input if input == target.name => String::new(),
            input if input == "-" => " on standard input".to_owned(),
            input => format!(" as {input}"),
        };
        Err(Failure::input(format!("{}: the command reads this file{alias}; name another file to write", target.name)))
    }

    /// The output that will take the place of the file `input`, if there is one. Adding to a file is not replacing it.
    pub(crate) fn replacing(&self, input: &Path) -> Option<&Path> {
        self.writing_to(input)?.output.as_ref().filter(|output| output.is_file()).map(Output::path)
    }

    /// The work is done, so the limits end here. But a pipe may never be read, so they last until that is written.
    pub(crate) fn end_limits(&self) {
        if !self.targets.iter().flat_map(|target| &target.output).any(Output::is_stream) {
            limits::decide();
        }
    }

    fn writing_to(&self, input: &Path) -> Option<&Target> {
        let found = if input == "-" { open_file(io::stdin()) } else { input.metadata().ok() };
        self.find(Identity::of(&found.filter(Metadata::is_file)?, input).as_ref())
    }

    fn find(&self, identity: Option<&Identity>) -> Option<&Target> {
        self.targets.iter().find(|target| identity.is_some() && target.identity.as_ref() == identity)
    }
}

impl Target {
    fn stdout(role: &'static str) -> Target {
        let identity = open_file(io::stdout()).and_then(|found| Identity::of(&found, Path::new("-")));
        Target { role, name: "standard output".to_owned(), identity, output: None }
    }

    fn file(role: &'static str, file: &Path) -> Result<Target, Failure> {
        let name = file.display().to_string();
        let output = Output::at(file).map_err(|error| {
            Failure::input(format!("{name}: cannot be written: {error}; {}", tobs_file::remedy(&error)))
        })?;
        let identity = match output.path().metadata() {
            Ok(found) => Identity::of(&found, output.path()),
            Err(_) => Some(Identity::Path(output.path().to_owned())),
        };
        Ok(Target { role, name, identity, output: Some(output) })
    }
}

/// What all the names of one file have in common.
#[derive(PartialEq)]
enum Identity {
    #[cfg(unix)]
    Inode { device: u64, number: u64 },
    /// For a file that does not exist yet, and where files have no numbers.
    Path(PathBuf),
}

impl Identity {
    #[cfg(unix)]
    fn of(found: &Metadata, _: &Path) -> Option<Identity> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};
        (!found.file_type().is_char_device()).then(|| Identity::Inode { device: found.dev(), number: found.ino() })
    }

    #[cfg(not(unix))]
    fn of(_: &Metadata, path: &Path) -> Option<Identity> {
        path.canonicalize().ok().map(Identity::Path)
    }
}

/// What a standard stream is connected to.
#[cfg(unix)]
fn open_file(stream: impl std::os::fd::AsFd) -> Option<Metadata> {
    std::fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()
}

#[cfg(not(unix))]
fn open_file<T>(_: T) -> Option<Metadata> {
    None
}
