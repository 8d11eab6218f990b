//! Where the bytes of a map lie: in a mapped file, or on the heap.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use bytes::Bytes;
use memmap2::Mmap;
use zerocopy::FromZeros;

use super::format::{ALIGNMENT, MAGIC};
use crate::FileError;

/// The bytes of a file. A pipe, which cannot be mapped, is read to its end.
pub(crate) fn map_file(path: &Path) -> Result<Bytes, FileError> {
    let mut file = File::open(path)?;
    if !file.metadata()?.is_file() {
        let mut bytes = Vec::new();
        file.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes == MAGIC {
            file.read_to_end(&mut bytes)?;
        }
        return copy(&bytes);
    }
    // A save that cannot rename overwrites the file, unless it finds this lock, which lasts as long as the mapping.
    // Not every file system has locks, and reading must work without.
    let _ = file.try_lock_shared();
    // SAFETY: Mapping is what lets one query read a few pages of a large file. It is sound while nobody changes the
    // file in place: a map that is open is only ever replaced by renaming, and `Map::open` states the condition.
    #[expect(unsafe_code)]
    Ok(Bytes::from_owner(unsafe { Mmap::map(&file) }?))
}

/// A copy of `bytes` that is aligned as a mapped file is.
pub(crate) fn copy(bytes: &[u8]) -> Result<Bytes, FileError> {
    let copy = on_heap(bytes.len(), |copy| copy.copy_from_slice(bytes));
    Ok(copy.ok_or(io::Error::from(io::ErrorKind::OutOfMemory))?)
}

/// `length` zeros as `fill` leaves them, if there is memory for them. They start at a multiple of [`ALIGNMENT`].
///
/// They come from the allocator and not straight from the system, so that a program that limits its memory sees them.
pub(super) fn on_heap(length: usize, fill: impl FnOnce(&mut [u8])) -> Option<Bytes> {
    let mut buffer = u8::new_vec_zeroed(length.checked_add(ALIGNMENT)?).ok()?;
    let start = buffer.as_ptr().addr().wrapping_neg() % ALIGNMENT;
    fill(&mut buffer[start..start + length]);
    Some(Bytes::from_owner(buffer).slice(start..start + length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_aligned() {
        for length in [1, 127, 128, 5000, 1 << 20] {
            let bytes: Vec<u8> = (0..length).map(|at| at as u8).collect();
            let copy = copy(&bytes).unwrap();
            assert!(copy == bytes && copy.as_ptr().addr().is_multiple_of(ALIGNMENT), "{length}");
        }
    }
}
