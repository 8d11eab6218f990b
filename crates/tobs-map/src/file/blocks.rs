//! Bytes that are used in place, in blocks whose checksums are verified on first use.

use std::fs::File;
use std::io::Read;
use std::marker::PhantomData;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use memmap2::{Mmap, MmapMut};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::FileError;

/// The bytes under one checksum: a page, which is the least that the system reads anyway.
const BLOCK: usize = 4096;

/// The bytes of one checksum.
const CHECKSUM: usize = 4;

/// A type that is the same bytes in a file and in memory, at any address.
pub(crate) trait Row: FromBytes + IntoBytes + Immutable + KnownLayout + Unaligned + Copy {}

impl<T: FromBytes + IntoBytes + Immutable + KnownLayout + Unaligned + Copy> Row for T {}

/// Where a run of rows lies in the body.
#[derive(Clone, Copy)]
pub(crate) struct Table<T> {
    start: usize,
    rows: usize,
    /// What errors call it.
    name: &'static str,
    row: PhantomData<T>,
}

impl<T> Table<T> {
    pub(crate) fn rows(&self) -> usize {
        self.rows
    }
}

/// A body, followed by the CRC-32 of each of its blocks.
pub(crate) struct Blocks {
    bytes: Mmap,
    body: usize,
    /// Two threads may verify one block twice, which does no harm.
    verified: Box<[AtomicBool]>,
}

/// The length of a file whose body has `body` bytes.
pub(super) fn sealed_length(body: u64) -> u64 {
    body.saturating_add(body.div_ceil(BLOCK as u64) * CHECKSUM as u64)
}

/// Writes the checksums behind the body of a whole file.
pub(crate) fn seal(bytes: &mut [u8]) {
    let (body, checksums) = bytes.split_at_mut(body_length(bytes.len()));
    for (block, checksum) in body.chunks(BLOCK).zip(checksums.chunks_exact_mut(CHECKSUM)) {
        checksum.copy_from_slice(&crc32fast::hash(block).to_le_bytes());
    }
}

fn body_length(sealed: usize) -> usize {
    sealed.saturating_sub(sealed.div_ceil(BLOCK + CHECKSUM) * CHECKSUM)
}

/// The bytes of a file. A pipe, which cannot be mapped, is read to its end.
pub(crate) fn map_file(path: &Path) -> Result<Mmap, FileError> {
    let mut file = File::open(path)?;
    if !file.metadata()?.is_file() {
        let mut bytes = Vec::new();
        file.by_ref().take(super::MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes == super::MAGIC {
            file.read_to_end(&mut bytes)?;
        }
        return map_copy(&bytes);
    }
    // SAFETY: Mapping is what lets one query read a few pages of a large file. It is sound while nobody changes the
    // file in place: maps are only ever replaced by renaming, and `Map::open` states the condition.
    #[expect(unsafe_code)]
    Ok(unsafe { Mmap::map(&file) }?)
}

/// A copy of `bytes` that starts on a page, as a mapped file does.
pub(crate) fn map_copy(bytes: &[u8]) -> Result<Mmap, FileError> {
    let mut copy = MmapMut::map_anon(bytes.len())?;
    copy.copy_from_slice(bytes);
    Ok(copy.make_read_only()?)
}

impl Blocks {
    pub(crate) fn new(bytes: Mmap) -> Blocks {
        let body = body_length(bytes.len());
        Blocks { bytes, body, verified: (0..body.div_ceil(BLOCK)).map(|_| AtomicBool::new(false)).collect() }
    }

    /// The whole file, once every block has been verified.
    pub(crate) fn all(&self) -> Result<&[u8], FileError> {
        self.bytes(0..self.body)?;
        Ok(&self.bytes)
    }

    pub(crate) fn file_length(&self) -> usize {
        self.bytes.len()
    }

    /// The bytes that have been verified, and so the most that can have been used.
    pub(crate) fn bytes_read(&self) -> usize {
        self.verified.iter().filter(|block| block.load(Relaxed)).count() * BLOCK
    }

    /// The table in the `length` bytes from `start`, if they lie within the body.
    pub(super) fn table<T>(&self, start: u64, length: u64, name: &'static str) -> Result<Table<T>, FileError> {
        let fits = start.checked_add(length).is_some_and(|end| end <= self.body as u64);
        if !fits || !length.is_multiple_of(size_of::<T>() as u64) || !start.is_multiple_of(super::ALIGNMENT as u64) {
            return Err(FileError::Content(name));
        }
        Ok(Table { start: start as usize, rows: length as usize / size_of::<T>(), name, row: PhantomData })
    }

    #[inline]
    pub(crate) fn row<T: Row>(&self, table: &Table<T>, index: usize) -> Result<&T, FileError> {
        self.run(table, index).map(|[row]| row)
    }

    /// The `N` rows from `index` on, which must be less than a block in all.
    #[inline]
    pub(crate) fn run<T: Row, const N: usize>(&self, table: &Table<T>, index: usize) -> Result<&[T; N], FileError> {
        const { assert!(0 < size_of::<[T; N]>() && size_of::<[T; N]>() <= BLOCK) };
        if index >= table.rows.saturating_sub(N - 1) {
            return Err(FileError::Content(table.name));
        }
        let start = table.start + index * size_of::<T>();
        let end = start + size_of::<[T; N]>();
        self.require(start / BLOCK)?;
        if N > 1 || !super::ALIGNMENT.is_multiple_of(size_of::<T>()) {
            self.require((end - 1) / BLOCK)?;
        }
        <[T; N]>::ref_from_bytes(&self.bytes[start..end]).map_err(|_| FileError::Content(table.name))
    }

    pub(crate) fn rows<T: Row>(&self, table: &Table<T>, range: Range<usize>) -> Result<&[T], FileError> {
        if range.start > range.end || range.end > table.rows {
            return Err(FileError::Content(table.name));
        }
        let [start, end] = [range.start, range.end].map(|index| table.start + index * size_of::<T>());
        <[T]>::ref_from_bytes(self.bytes(start..end)?).map_err(|_| FileError::Content(table.name))
    }

    fn bytes(&self, range: Range<usize>) -> Result<&[u8], FileError> {
        (range.start / BLOCK..range.end.div_ceil(BLOCK)).try_for_each(|block| self.require(block))?;
        Ok(&self.bytes[range])
    }

    #[inline]
    fn require(&self, block: usize) -> Result<(), FileError> {
        if self.verified[block].load(Relaxed) || self.verify(block) {
            Ok(())
        } else {
            Err(FileError::Checksum((block * BLOCK) as u64))
        }
    }

    #[cold]
    fn verify(&self, block: usize) -> bool {
        let content = &self.bytes[block * BLOCK..self.body.min((block + 1) * BLOCK)];
        let holds = self.bytes[self.body + block * CHECKSUM..][..CHECKSUM] == crc32fast::hash(content).to_le_bytes();
        self.verified[block].store(holds, Relaxed);
        holds
    }
}
