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
    rules: Vec<u8>,
}

impl Notes {
    /// No strings yet, and a tag for each block of the scene, in order.
    pub fn new(tags: Vec<u32>) -> Notes {
        Notes { tags, ..Notes::default() }
    }

    /// Adds what the caller needs to make the windows of blocks that have none in the scene: repeats and tracks.
    ///
    /// A map with any is written as version 2, since a release that does not know of them must not use it.
    #[must_use]
    pub fn with_rules(self, rules: Vec<u8>) -> Notes {
        Notes { rules, ..self }
    }

    /// Adds the next string. They are numbered from 0.
    pub fn push(&mut self, note: &[u8]) {
        self.bytes.extend_from_slice(note);
        self.ends.push(U32::new(self.bytes.len() as u32));
    }

    pub(crate) fn write(self, writer: &mut Writer) -> Result<(), Stopped> {
        writer.add(Section::NoteEnds, self.ends)?;
        writer.add(Section::NoteBytes, self.bytes)?;
        if self.rules.is_empty() { Ok(()) } else { writer.add(Section::Rules, self.rules) }
    }
}

pub(crate) struct StoredNotes {
    ends: Table<U32>,
    bytes: Table<u8>,
    rules: Table<u8>,
}

impl StoredNotes {
    pub(crate) fn open(header: &Header, pages: &Pages) -> Result<StoredNotes, FileError> {
        let ends = header.table(pages, Section::NoteEnds)?;
        Ok(StoredNotes {
            ends,
            bytes: header.table(pages, Section::NoteBytes)?,
            rules: header.table(pages, Section::Rules)?,
        })
    }

    pub(crate) fn rules<'a>(&self, pages: &'a Pages) -> Result<&'a [u8], FileError> {
        pages.rows(&self.rules, 0..self.rules.rows())
    }

    pub(crate) fn count(&self) -> usize {
        self.ends.rows()
    }

    pub(crate) fn get<'a>(&self, pages: &'a Pages, index: usize) -> Result<&'a [u8], FileError> {
        let end = |index| pages.row(&self.ends, index).map(|end| end.get() as usize);
        pages.rows(&self.bytes, index.checked_sub(1).map_or(Ok(0), end)?..end(index)?)
    }
}
