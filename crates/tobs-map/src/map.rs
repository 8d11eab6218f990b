//! The map itself: opening, saving, and what it holds beside its subdivision.

use std::fmt;
use std::path::Path;

use memmap2::Mmap;
use tobs_geom::{BlockId, MAX_TIME, Point, Rect, Scene, Span, Tick};
use zerocopy::little_endian::I64;

use crate::FileError;
use crate::file::{self, Blocks, Header, MAGIC, Section, Table, bounded, load_point};
use crate::leaf::{Leaf, LeafRecords};
use crate::nodes::Nodes;
use crate::notes::StoredNotes;
use crate::scene::{BlockSearch, StoredScene};
use crate::solver::Records;

/// The earliest arrival from one start at every point of the plane.
///
/// A map is the bytes of its file, used in place. Each block of them is verified when it is first read, so any method
/// may find damage and return an [`FileError`]. It is `Send + Sync`.
pub struct Map {
    pub(crate) blocks: Blocks,
    pub(crate) nodes: Nodes,
    pub(crate) plain_times: Table<I64>,
    pub(crate) leaves: Table<Leaf>,
    pub(crate) leaf_records: Table<LeafRecords>,
    pub(crate) records: Records,
    scene: StoredScene,
    notes: StoredNotes,
    start: Point,
    depart: Tick,
    latest: Tick,
    node_count: u64,
}

/// The size of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The cuts and the cells of its subdivision.
    pub nodes: u64,
    /// The cells that hold a patch.
    pub leaves: usize,
    /// The length of its file.
    pub bytes: usize,
    /// How much of that has been read so far, in whole blocks.
    pub bytes_read: usize,
}

impl Map {
    /// Opens a saved map in O(1): only its first block is read now.
    ///
    /// The file is mapped into memory. It may be replaced or deleted while the map is open, as [`Map::save`] does,
    /// but it must not be changed in place.
    pub fn open(path: impl AsRef<Path>) -> Result<Map, FileError> {
        Map::over(file::map_file(path.as_ref())?)
    }

    /// The map in a copy of `bytes`, which are those of a saved file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Map, FileError> {
        Map::over(file::map_copy(bytes)?)
    }

    /// Whether a file that begins with `bytes` means to be a map. Eight bytes decide.
    pub fn has_signature(bytes: &[u8]) -> bool {
        bytes.starts_with(&MAGIC)
    }

    pub(crate) fn over(bytes: Mmap) -> Result<Map, FileError> {
        Header::check(&bytes)?;
        let blocks = Blocks::new(bytes);
        let header = Header::of(&blocks)?;
        Ok(Map {
            nodes: Nodes::open(&header, &blocks)?,
            plain_times: header.table(&blocks, Section::PlainTimes)?,
            leaves: header.table(&blocks, Section::Leaves)?,
            leaf_records: header.table(&blocks, Section::LeafRecords)?,
            records: Records::open(&header, &blocks)?,
            scene: StoredScene::open(&header, &blocks)?,
            notes: StoredNotes::open(&header, &blocks)?,
            start: load_point(header.start)?,
            depart: bounded(header.depart, MAX_TIME, "first bytes")?,
            latest: header.latest.get(),
            node_count: header.node_count.get(),
            blocks,
        })
    }

    /// The bytes of its file. All of them are verified first.
    pub fn as_bytes(&self) -> Result<&[u8], FileError> {
        self.blocks.all()
    }

    /// Writes it to `path`. The file there is replaced in one step, or else stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        file::write_atomically(path.as_ref(), self.as_bytes()?)
    }

    /// Where the robot starts.
    pub fn start(&self) -> Point {
        self.start
    }

    /// When it may leave.
    pub fn depart(&self) -> Tick {
        self.depart
    }

    /// A time by which every point that is ever reached has been reached. It need not be the earliest such time.
    pub fn latest(&self) -> Tick {
        self.latest
    }

    /// The scene's bounds if it has any, or else the rectangle around the start and all blocks.
    pub fn extent(&self) -> Rect {
        self.scene.extent
    }

    /// The scene's bounds and robot, without its blocks.
    pub fn setting(&self) -> &Scene {
        &self.scene.setting
    }

    /// The whole scene that it was built for. Costs O(n).
    pub fn scene(&self) -> Result<Scene, FileError> {
        self.scene.load(&self.blocks)
    }

    /// Shows `search` the blocks that it may touch, roughly from near to far, and returns the steps that this took.
    ///
    /// Each has only those of its windows that touch the time `during`. Few other blocks and windows are read.
    pub fn search_blocks(&self, during: Span, search: &mut impl BlockSearch) -> Result<usize, FileError> {
        self.scene.search(&self.blocks, during, search)
    }

    /// The tag that its [`Notes`](crate::Notes) gave `block`.
    pub fn tag(&self, block: BlockId) -> Result<u32, FileError> {
        self.scene.tag(&self.blocks, block)
    }

    /// The string of its [`Notes`](crate::Notes) with this number.
    pub fn note(&self, index: usize) -> Result<&[u8], FileError> {
        self.notes.get(&self.blocks, index)
    }

    /// Its size.
    pub fn stats(&self) -> Stats {
        let (bytes, leaves) = (self.blocks.file_length(), self.leaves.rows().saturating_sub(1));
        Stats { nodes: self.node_count, leaves, bytes, bytes_read: self.blocks.bytes_read().min(bytes) }
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Map");
        fields.field("start", &self.start).field("depart", &self.depart).field("stats", &self.stats());
        fields.finish_non_exhaustive()
    }
}

/// Makes the checksums of a changed file hold again, so that a fuzzer gets past them to the code that reads it.
#[doc(hidden)]
pub fn reseal(bytes: &mut [u8]) {
    file::seal(bytes);
}
