//! Where the bytes come from.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::syntax::gzip;

/// What messages call standard input.
pub(crate) const STANDARD_INPUT: &str = "standard input";

/// A file, standard input, or bytes in memory. Any of them may be compressed with gzip.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) name: String,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    File(PathBuf),
    Stdin,
    Memory { bytes: Vec<u8>, image: Option<Vec<u8>> },
}

impl Input {
    /// The file at `path`, or standard input if `path` is `-`. It is opened when it is read.
    pub fn file(path: impl AsRef<Path>) -> Input {
        match path.as_ref() {
            path if path == Path::new("-") => Input { name: STANDARD_INPUT.to_owned(), content: Content::Stdin },
            path => Input { name: path.display().to_string(), content: Content::File(path.to_owned()) },
        }
    }

    /// The content of a file that messages call `name`. Reading it never touches the disk.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Input {
        Input { name: name.into(), content: Content::Memory { bytes: bytes.into(), image: None } }
    }

    /// A ROS map in memory: its YAML file, and the image that the YAML file names.
    pub fn ros_map(name: impl Into<String>, yaml: impl Into<Vec<u8>>, image: impl Into<Vec<u8>>) -> Input {
        Input { name: name.into(), content: Content::Memory { bytes: yaml.into(), image: Some(image.into()) } }
    }

    /// Whether the name ends in one of these extensions, in any letter case, and with `.gz` after it or not.
    pub(crate) fn has_extension(&self, extensions: &[&str]) -> bool {
        let name = Path::new(&self.name);
        let is_packed = name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let name = name.file_stem().filter(|_| is_packed).map_or(name, Path::new);
        let extension = name.extension().unwrap_or_default();
        extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    /// The content, unpacked if it is compressed.
    pub(crate) fn take_bytes(&mut self, context: &mut Context) -> Result<Vec<u8>> {
        let bytes = self.take_stored_bytes(context)?;
        if gzip::is_packed(&bytes) { gzip::unpack(&bytes, context) } else { Ok(bytes) }
    }

    fn take_stored_bytes(&mut self, context: &mut Context) -> Result<Vec<u8>> {
        match &mut self.content {
            Content::File(path) => {
                context.files.push(path.clone());
                read_file(path, context)
            }
            Content::Stdin => read_stream(io::stdin().lock(), 0, context),
            Content::Memory { bytes, .. } => check_size(bytes.len(), context).map(|()| std::mem::take(bytes)),
        }
    }

    /// The image that this ROS map names, by a path that is absolute or relative to the map.
    pub(crate) fn image(&mut self, name: &str) -> Result<Input> {
        let path = match &mut self.content {
            Content::File(path) => path.with_file_name(name),
            Content::Stdin => Path::new(".").join(name),
            Content::Memory { image, .. } => {
                let missing = || Error::new("the image of a ROS map in memory is missing", "use Input::ros_map");
                return Ok(Input::bytes(name, image.take().ok_or_else(missing)?));
            }
        };
        // A pipe or a device could block for ever, and it was not the user who named it.
        if !path.is_file() {
            let cause = format!("there is no image file at {:?}", path.display().to_string());
            return Err(Error::of_kind(
                ErrorKind::Io,
                cause,
                "put the image beside the YAML file, or correct its name",
            ));
        }
        Ok(Input { name: path.display().to_string(), content: Content::File(path) })
    }
}

fn read_file(path: &Path, context: &Context) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(unreadable)?;
    let size = usize::try_from(file.metadata().map_err(unreadable)?.len()).unwrap_or(usize::MAX);
    check_size(size, context)?;
    read_stream(file, size, context)
}

/// Reads in pieces, so that the limits and the budget hold for a stream of unknown length too.
fn read_stream(mut stream: impl Read, expected: usize, context: &Context) -> Result<Vec<u8>> {
    const PIECE: u64 = 8 << 20;
    let mut bytes = Vec::with_capacity(expected + 1);
    while stream.by_ref().take(PIECE).read_to_end(&mut bytes).map_err(unreadable)? as u64 == PIECE {
        check_size(bytes.len(), context)?;
    }
    check_size(bytes.len(), context).map(|()| bytes)
}

fn check_size(size: usize, context: &Context) -> Result<()> {
    if size > context.limits.file_bytes {
        return Err(Error::past_limit(context.limits.file_bytes, "bytes in a file", "split it into several files"));
    }
    Ok(context.budget.check(size)?)
}

fn unreadable(error: io::Error) -> Error {
    let (cause, remedy) = match error.kind() {
        io::ErrorKind::NotFound => ("no such file".to_owned(), "check its name and the current folder"),
        io::ErrorKind::IsADirectory => ("this is a folder".to_owned(), "name a file in it"),
        _ => (format!("cannot be read: {error}"), "check the file and its permissions"),
    };
    Error::of_kind(ErrorKind::Io, cause, remedy)
}
