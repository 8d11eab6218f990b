//! A file's bytes, used in place. Each page has a checksum, which is verified when the page is first read.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bytes::Bytes;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::format::ALIGNMENT;
use crate::FileError;

/// The bytes that one checksum covers. It is a page of memory, the least that the system reads anyway.
const PAGE: usize = 4096;

/// The bytes of one checksum.
const CHECKSUM: usize = 4;

/// A type that can be read straight from the file: it has the same bytes there as in memory, and needs no alignment.
pub(crate) trait Row: FromBytes + IntoBytes + Immutable + KnownLayout + Unaligned + Copy {}

impl<T: FromBytes + IntoBytes + Immutable + KnownLayout + Unaligned + Copy> Row for T {}

/// Where an array of rows lies in the file. Its rows are read through [`Pages`].
#[derive(Clone, Copy)]
pub(crate) struct Table<T> {
    start: usize,
    rows: usize,
    /// The name that error messages give it.
    name: &'static str,
    row: PhantomData<T>,
}

impl<T> Table<T> {
    pub(crate) fn rows(&self) -> usize {
        self.rows
    }
}

/// A whole file: the *body*, followed by the CRC-32 of each page of the body.
pub(crate) struct Pages {
    bytes: Bytes,
    /// The length of the body.
    body: usize,
    /// Whether each page has passed its check. There is no lock: two threads may verify one page, which does no harm.
    verified: Box<[AtomicBool]>,
}

/// The length of a file whose body has `body` bytes, checksums included.
pub(super) fn sealed_length(body: u64) -> u64 {
    body.saturating_add(body.div_ceil(PAGE as u64) * CHECKSUM as u64)
}

/// Computes the checksums of a file's body, and writes them into the room that `bytes` has for them at its end.
pub(crate) fn seal(bytes: &mut [u8]) {
    let (body, checksums) = bytes.split_at_mut(body_length(bytes.len()));
    for (page, checksum) in body.chunks(PAGE).zip(checksums.chunks_exact_mut(CHECKSUM)) {
        checksum.copy_from_slice(&crc32fast::hash(page).to_le_bytes());
    }
}

/// The inverse of [`sealed_length`].
fn body_length(sealed: usize) -> usize {
    sealed.saturating_sub(sealed.div_ceil(PAGE + CHECKSUM) * CHECKSUM)
}

impl Pages {
    pub(crate) fn new(bytes: Bytes) -> Pages {
        let body = body_length(bytes.len());
        Pages { bytes, body, verified: (0..body.div_ceil(PAGE)).map(|_| AtomicBool::new(false)).collect() }
    }

    /// The whole file, once every page has been verified.
    pub(crate) fn all(&self) -> Result<&[u8], FileError> {
        self.bytes(0..self.body)?;
        Ok(&self.bytes)
    }

    pub(crate) fn file_length(&self) -> usize {
        self.bytes.len()
    }

    /// The bytes that have been verified, and so the most that can have been used.
    pub(crate) fn bytes_read(&self) -> usize {
        self.verified.iter().filter(|page| page.load(Relaxed)).count() * PAGE
    }

    /// The table in the `length` bytes from `start`, if they lie within the body.
    pub(super) fn table<T>(&self, start: u64, length: u64, name: &'static str) -> Result<Table<T>, FileError> {
        let fits = start.checked_add(length).is_some_and(|end| end <= self.body as u64);
        if !fits || !length.is_multiple_of(size_of::<T>() as u64) || !start.is_multiple_of(ALIGNMENT as u64) {
            return Err(FileError::Content(name));
        }
        Ok(Table { start: start as usize, rows: length as usize / size_of::<T>(), name, row: PhantomData })
    }

    #[inline]
    pub(crate) fn row<T: Row>(&self, table: &Table<T>, index: usize) -> Result<&T, FileError> {
        self.array(table, index).map(|[row]| row)
    }

    /// The `N` rows from `index` on. Together they must be no larger than a page.
    #[inline]
    pub(crate) fn array<T: Row, const N: usize>(&self, table: &Table<T>, index: usize) -> Result<&[T; N], FileError> {
        const { assert!(0 < size_of::<[T; N]>() && size_of::<[T; N]>() <= PAGE) };
        if index >= table.rows.saturating_sub(N - 1) {
            return Err(FileError::Content(table.name));
        }
        let start = table.start + index * size_of::<T>();
        let end = start + size_of::<[T; N]>();
        self.require(start / PAGE)?;
        // A single row whose size divides the alignment cannot reach into a second page.
        if N > 1 || !ALIGNMENT.is_multiple_of(size_of::<T>()) {
            self.require((end - 1) / PAGE)?;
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
        (range.start / PAGE..range.end.div_ceil(PAGE)).try_for_each(|page| self.require(page))?;
        Ok(&self.bytes[range])
    }

    #[inline]
    fn require(&self, page: usize) -> Result<(), FileError> {
        if self.verified[page].load(Relaxed) || self.verify(page) {
            Ok(())
        } else {
            Err(FileError::Checksum((page * PAGE) as u64))
        }
    }

    #[cold]
    fn verify(&self, page: usize) -> bool {
        let content = &self.bytes[page * PAGE..self.body.min((page + 1) * PAGE)];
        let holds = self.bytes[self.body + page * CHECKSUM..][..CHECKSUM] == crc32fast::hash(content).to_le_bytes();
        self.verified[page].store(holds, Relaxed);
        holds
    }
}
