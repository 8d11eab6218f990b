//! The first bytes of a map: what it is, what it was built for, and where its sections lie.

use zerocopy::little_endian::{I64, U32, U64};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::format::{FIRST_VERSION, MAGIC, VERSION};
use super::pages::sealed_length;
use super::{Pages, Row, StoredRect, Table};
use crate::FileError;

/// The sections of the body, in the order of their entries in the header.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Section {
    Directory,
    Nodes,
    PlainTimes,
    Leaves,
    LeafRecords,
    Blocks,
    Windows,
    BlockOrder,
    BlockHulls,
    NoteEnds,
    NoteBytes,
    Records,
    Rules,
}

/// The header has room for this many sections. Unused entries are zero.
const SECTIONS: usize = 16;

impl Section {
    /// The name that error messages give it.
    fn name(self) -> &'static str {
        match self {
            Section::Directory | Section::Nodes => "nodes",
            Section::PlainTimes | Section::Leaves | Section::LeafRecords => "leaves",
            Section::Blocks | Section::Windows | Section::BlockOrder | Section::BlockHulls => "obstacles",
            Section::NoteEnds | Section::NoteBytes => "names",
            Section::Records => "paths",
            Section::Rules => "repeats and tracks",
        }
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(crate) struct Header {
    pub(super) magic: [u8; 8],
    pub(super) version: U32,
    pub(crate) solver: U32,
    pub(super) body_length: U64,
    pub(crate) start: [I64; 2],
    pub(crate) depart: I64,
    pub(crate) half_size: [I64; 2],
    /// The bounds if there are any, or else the rectangle around the start and all blocks.
    pub(crate) extent: StoredRect,
    pub(crate) is_bounded: U32,
    pub(crate) root: U32,
    pub(crate) tile_shifts: [U32; 2],
    pub(crate) tile_counts: [U32; 2],
    /// No first arrival is later.
    pub(crate) latest: I64,
    /// The number of cuts and cells in the tree, without the directory's copies.
    pub(crate) node_count: U64,
    /// The start and the length of each section, in bytes.
    pub(super) sections: [[U64; 2]; SECTIONS],
}

impl Header {
    /// Checks that `bytes` are a map of a known version, and have the length that their header states.
    ///
    /// The version is read before any checksum, because a later format may keep those elsewhere.
    pub(crate) fn check(bytes: &[u8]) -> Result<(), FileError> {
        let rest = bytes.strip_prefix(&MAGIC).ok_or(FileError::NotAMap)?;
        if let Some(version) = rest
            .first_chunk()
            .map(|&bytes| u32::from_le_bytes(bytes))
            .filter(|version| !(FIRST_VERSION..=VERSION).contains(version))
        {
            return Err(FileError::Version(version));
        }
        let found = bytes.len() as u64;
        let (header, _) = Header::read_from_prefix(bytes).map_err(|_| FileError::Content("first bytes"))?;
        let expected = sealed_length(header.body_length.get());
        if found == expected { Ok(()) } else { Err(FileError::Length { expected, found }) }
    }

    /// The verified header of `pages`.
    pub(crate) fn of(pages: &Pages) -> Result<Header, FileError> {
        pages.row(&pages.table(0, size_of::<Header>() as u64, "first bytes")?, 0).copied()
    }

    pub(crate) fn table<T: Row>(&self, pages: &Pages, section: Section) -> Result<Table<T>, FileError> {
        let [start, length] = self.sections[section as usize];
        pages.table(start.get(), length.get(), section.name())
    }
}
