//! What the caller keeps in a map beside the integer scene, such as units and the names of obstacles.

use tobs_geom::Stopped;
use zerocopy::little_endian::U32;

use crate::FileError;
use crate::file::{Header, Pages, Section, Table, Writer};

/// The caller's own data: a number (*tag*) for each block, and a list of byte strings.
///
/// A map stores them, and can read any one without reading the rest.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub(crate) tags: Vec<u32>,
    ends: Vec<U32>,
    bytes: Vec<u8>,
}

impl Notes {
    /// No strings yet, and a tag for each block of the scene, in order.
    pub fn new(tags: Vec<u32>) -> Notes {
        Notes { tags, ..Notes::default() }
    }

    /// Adds the next string. They are numbered from 0.
    pub fn push(&mut self, note: &[u8]) {
        self.bytes.extend_from_slice(note);
        self.ends.push(U32::new(self.bytes.len() as u32));
    }

    pub(crate) fn write(self, writer: &mut Writer) -> Result<(), Stopped> {
        writer.add(Section::NoteEnds, self.ends)?;
        writer.add(Section::NoteBytes, self.bytes)
    }
}

pub(crate) struct StoredNotes {
    ends: Table<U32>,
    bytes: Table<u8>,
}

impl StoredNotes {
    pub(crate) fn open(header: &Header, pages: &Pages) -> Result<StoredNotes, FileError> {
        let ends = header.table(pages, Section::NoteEnds)?;
        Ok(StoredNotes { ends, bytes: header.table(pages, Section::NoteBytes)? })
    }

    pub(crate) fn get<'a>(&self, pages: &'a Pages, index: usize) -> Result<&'a [u8], FileError> {
        let end = |index| pages.row(&self.ends, index).map(|end| end.get() as usize);
        pages.rows(&self.bytes, index.checked_sub(1).map_or(Ok(0), end)?..end(index)?)
    }
}
