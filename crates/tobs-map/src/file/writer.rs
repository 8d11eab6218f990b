//! Assembling a file from its header, its sections and their checksums.

use bytes::Bytes;
use tobs_geom::Stopped;
use zerocopy::little_endian::U64;
use zerocopy::{FromZeros, IntoBytes};

use super::format::{ALIGNMENT, FIRST_VERSION, MAGIC, MAX_ROWS, RULES_VERSION};
use super::pages::sealed_length;
use super::storage::on_heap;
use super::{Header, Row, Section, seal};

/// A vector of rows of any one type.
trait Rows {
    fn bytes(&self) -> &[u8];
}

impl<T: Row> Rows for Vec<T> {
    fn bytes(&self) -> &[u8] {
        self.as_slice().as_bytes()
    }
}

pub(crate) struct Writer {
    pub(crate) header: Header,
    sections: Vec<(usize, Box<dyn Rows>)>,
    length: usize,
}

impl Writer {
    pub(crate) fn new() -> Writer {
        let header = Header { magic: MAGIC, version: FIRST_VERSION.into(), ..Header::new_zeroed() };
        Writer { header, sections: Vec::new(), length: size_of::<Header>() }
    }

    /// Marks the file as one that only releases which know `version` may read.
    pub(crate) fn require_version(&mut self, version: u32) {
        self.header.version.set(version.max(self.header.version.get()));
    }

    /// Appends a section. One with more than [`MAX_ROWS`] rows is refused as needing too much memory.
    pub(crate) fn add<T: Row + 'static>(&mut self, section: Section, rows: Vec<T>) -> Result<(), Stopped> {
        if rows.len() > MAX_ROWS as usize {
            return Err(Stopped::Memory);
        }
        let (start, length) = (self.length.next_multiple_of(ALIGNMENT), rows.bytes().len());
        self.header.sections[section as usize] = [start, length].map(|value| U64::new(value as u64));
        if let Section::Rules = section {
            self.require_version(RULES_VERSION);
        }
        self.sections.push((start, Box::new(rows)));
        self.length = start + length;
        Ok(())
    }

    /// The length of the body so far.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    pub(crate) fn finish(mut self) -> Result<Bytes, Stopped> {
        self.header.body_length.set(self.length as u64);
        let fill = |file: &mut [u8]| {
            file[..size_of::<Header>()].copy_from_slice(self.header.as_bytes());
            for (start, rows) in self.sections {
                file[start..][..rows.bytes().len()].copy_from_slice(rows.bytes());
            }
            seal(file);
        };
        on_heap(sealed_length(self.length as u64) as usize, fill).ok_or(Stopped::Memory)
    }
}
