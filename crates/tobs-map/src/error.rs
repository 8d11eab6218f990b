//! What can go wrong with a map.

use std::io;

use tobs_geom::Stopped;

use crate::file::VERSION;

/// Why the file of a map could not be read or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The operating system gave an error of this kind, with this message.
    #[error("{1}")]
    Io(io::ErrorKind, Box<str>),
    /// The bytes are not those of a saved map.
    #[error("this is not a saved map")]
    NotAMap,
    /// The file has a version of the format that this release does not know.
    #[error("the map has format version {0}, and this release reads up to {VERSION}; upgrade, or build the map again")]
    Version(u32),
    /// The file has been cut short or added to.
    #[error("the map has {found} bytes and should have {expected}; copy it or build it again")]
    Length {
        /// The length that its header asks for.
        expected: u64,
        /// The length that it has.
        found: u64,
    },
    /// The page (4,096 bytes) that starts at this byte does not match its checksum.
    #[error("the map is damaged in the block at byte {0}; copy it or build it again")]
    Checksum(u64),
    /// The named part holds values that no writer produces.
    #[error("the map is damaged: its {0} make no sense; build it again")]
    Content(&'static str),
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> FileError {
        FileError::Io(error.kind(), error.to_string().into())
    }
}

/// Why work that has a budget gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The map is damaged.
    #[error(transparent)]
    File(#[from] FileError),
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}
