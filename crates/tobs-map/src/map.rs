//! The map itself: opening, saving, and what it holds beside its subdivision.

use std::fmt;
use std::path::Path;

use bytes::Bytes;
use tobs_geom::{BlockId, MAX_TIME, Point, Rect, Scene, Span, Tick};
use zerocopy::little_endian::I64;

use crate::FileError;
use crate::file::{self, Header, MAGIC, Pages, Section, Table, bounded, load_point};
use crate::leaf::{Leaf, LeafRecords};
use crate::nodes::Nodes;
use crate::notes::StoredNotes;
use crate::scene::{BlockSearch, StoredScene};
use crate::solver::Records;

/// The earliest arrival from one start at every point of the plane.
///
/// A map is the bytes of its file, used in place. Each page of them is verified when it is first read, so any method
/// may find damage and return a [`FileError`]. It is `Send + Sync`.
pub struct Map {
    pub(crate) pages: Pages,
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
    /// The number of cuts and cells in its tree.
    pub nodes: u64,
    /// The number of cells that hold a patch.
    pub leaves: usize,
    /// The length of its file.
    pub bytes: usize,
    /// How much of that has been read so far, in whole pages of 4,096 bytes.
    pub bytes_read: usize,
}

impl Map {
    /// Opens a saved map in O(1): only its first page is read now.
    ///
    /// The file is mapped into memory. It may be replaced or deleted while the map is open, as [`Map::save`] does,
    /// but it must not be changed in place.
    pub fn open(path: impl AsRef<Path>) -> Result<Map, FileError> {
        Map::from_storage(file::map_file(path.as_ref())?)
    }

    /// The map in a copy of `bytes`, which are those of a saved file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Map, FileError> {
        Map::from_storage(file::copy(bytes)?)
    }

    /// Whether `bytes` begin with the eight bytes that mark a saved map. Nothing else is checked.
    pub fn has_signature(bytes: &[u8]) -> bool {
        bytes.starts_with(&MAGIC)
    }

    pub(crate) fn from_storage(bytes: Bytes) -> Result<Map, FileError> {
        Header::check(&bytes)?;
        let pages = Pages::new(bytes);
        let header = Header::of(&pages)?;
        Ok(Map {
            nodes: Nodes::open(&header, &pages)?,
            plain_times: header.table(&pages, Section::PlainTimes)?,
            leaves: header.table(&pages, Section::Leaves)?,
            leaf_records: header.table(&pages, Section::LeafRecords)?,
            records: Records::open(&header, &pages)?,
            scene: StoredScene::open(&header, &pages)?,
            notes: StoredNotes::open(&header, &pages)?,
            start: load_point(header.start)?,
            depart: bounded(header.depart, MAX_TIME, "first bytes")?,
            latest: header.latest.get(),
            node_count: header.node_count.get(),
            pages,
        })
    }

    /// The bytes of its file. All of them are verified first.
    pub fn as_bytes(&self) -> Result<&[u8], FileError> {
        self.pages.all()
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

    /// The number of blocks or of windows in its scene, whichever is greater.
    pub fn scene_size(&self) -> usize {
        self.scene.size()
    }

    /// The whole scene that it was built for. Costs O(n).
    pub fn scene(&self) -> Result<Scene, FileError> {
        self.scene.load(&self.pages)
    }

    /// Calls [`BlockSearch::visit`] with the blocks that `search` may touch, roughly from near to far. Returns the
    /// number of nodes and blocks that were examined.
    ///
    /// Each block comes with only those of its windows that touch the time `during`. Few other blocks and windows are
    /// read.
    pub fn search_blocks(&self, during: Span, search: &mut impl BlockSearch) -> Result<usize, FileError> {
        self.scene.search(&self.pages, during, search)
    }

    /// The tag that its [`Notes`](crate::Notes) gave `block`.
    pub fn tag(&self, block: BlockId) -> Result<u32, FileError> {
        self.scene.tag(&self.pages, block)
    }

    /// The string of its [`Notes`](crate::Notes) with this number.
    pub fn note(&self, index: usize) -> Result<&[u8], FileError> {
        self.notes.get(&self.pages, index)
    }

    /// How many strings its [`Notes`](crate::Notes) have.
    pub fn note_count(&self) -> usize {
        self.notes.count()
    }

    /// The [rules](crate::Notes::with_rules) of its notes; none in a map of version 1. Costs O(n).
    pub fn rules(&self) -> Result<&[u8], FileError> {
        self.notes.rules(&self.pages)
    }

    /// Its size.
    pub fn stats(&self) -> Stats {
        let (bytes, leaves) = (self.pages.file_length(), self.leaves.rows().saturating_sub(1));
        Stats { nodes: self.node_count, leaves, bytes, bytes_read: self.pages.bytes_read().min(bytes) }
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Map");
        fields.field("start", &self.start).field("depart", &self.depart).field("stats", &self.stats());
        fields.finish_non_exhaustive()
    }
}

/// Recomputes the checksums of a changed file, so that a fuzzer's changes get past them to the code that reads it.
#[doc(hidden)]
pub fn reseal(bytes: &mut [u8]) {
    file::seal(bytes);
}
