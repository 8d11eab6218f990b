//! The constants of the file format.

/// The first bytes of every map. No text file starts with the first of them, whatever its encoding claims.
pub(crate) const MAGIC: [u8; 8] = *b"\x89TOBSMAP";

/// The latest version of the format. A map is written in the first version that can hold it, so that as many earlier
/// releases as possible read it.
pub(crate) const VERSION: u32 = SOLIDS_VERSION;
pub(super) const FIRST_VERSION: u32 = 1;
/// It adds a section for repeats and tracks.
pub(super) const RULES_VERSION: u32 = 2;
/// It adds trails of the wavefront among boxes and polygons.
pub(crate) const SOLIDS_VERSION: u32 = 3;

/// Every section starts at a multiple of this, so that a row whose size divides it touches no more cache lines than
/// it must, and never lies on two pages.
pub(super) const ALIGNMENT: usize = 128;

/// The most rows in a section. A link of the tree is 32 bits, of which two name a table and 30 a row.
pub(crate) const MAX_ROWS: u32 = 1 << 30;
