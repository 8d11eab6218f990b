//! What can go wrong with a map.

use tobs_geom::Stopped;

use crate::file::VERSION;

/// Why a map could not be built, opened or read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read or written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The bytes are not those of a saved map.
    #[error("this is not a saved map")]
    NotAMap,
    /// The file has a format that this release does not know.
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
    /// A block does not match its checksum.
    #[error("the map is damaged in the block at byte {0}; copy it or build it again")]
    Checksum(u64),
    /// The checksums hold, but no map was ever written with this content.
    #[error("the map is damaged: its {0} make no sense; build it again")]
    Content(&'static str),
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}
