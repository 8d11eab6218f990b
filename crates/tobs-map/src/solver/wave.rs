//! Patches from the wavefront, and the stored trail from which their paths are traced.

use std::cell::Cell;

use tobs_geom::{Axis, FOREVER, Heading, Rect, Sign, Slots, Span, Stopped, Tick};
use tobs_wave::{Damaged, SourceId, Trail, Words};
use zerocopy::little_endian::I64;

use crate::file::{Header, Pages, Section, Table, Writer};
use crate::patch::{Combs, Patch, RecordId};
use crate::{FileError, Linear, Origin};

pub(crate) fn patches(patches: Vec<tobs_wave::Patch>) -> Vec<Patch> {
    let convert = |patch: tobs_wave::Patch| {
        let whole = Patch::new(patch.rect, Linear::new(patch.slope, patch.offset), RecordId(patch.source.0));
        let in_time = Slots { start: -2 * FOREVER, end: 2 * patch.until };
        let part = if patch.until < FOREVER && whole.latest() >= patch.until { whole.during(in_time) } else { whole };
        Patch { max_detour: (patch.widest_gap + 1) / 2, ..part }
    };
    patches.into_iter().map(convert).filter(|patch| !patch.area.is_empty()).collect()
}

/// The origin of the paths whose arrival time is `time`, given the `place` of their source and the time when the robot
/// `leaves` it.
pub(crate) fn origin((place, leaves): (Rect, Tick), time: Linear) -> Origin {
    // If the time also changes along the source, these paths enter a gap of a comb from the end of one stretch. That
    // end is the point of the source at which `time` equals `leaves`.
    let along = Axis::BOTH.into_iter().find(|&axis| place.span(axis).length() > 0 && time.slope()[axis] != 0);
    let end = along
        .map(|axis| place.lo.moved(Heading { axis, sign: Sign::of(time.slope()[axis]) }, leaves - time.at(place.lo)));
    Origin { time: leaves, place: end.map_or(place, |end| Rect::new(end, end)) }
}

pub(crate) fn damaged(_: Damaged) -> FileError {
    FileError::Content("paths")
}

impl Combs for Trail<'_, [i64]> {
    fn gap_after(&self, comb: RecordId, across: Tick) -> Result<Option<Span>, FileError> {
        Trail::gap_after(self, SourceId(comb.0), across).map_err(damaged)
    }
}

pub(crate) fn write(trail: Vec<i64>, writer: &mut Writer) -> Result<(), Stopped> {
    writer.add(Section::Records, trail.into_iter().map(I64::new).collect())
}

pub(crate) struct StoredTrail(Table<I64>);

impl StoredTrail {
    pub(crate) fn open(header: &Header, pages: &Pages) -> Result<StoredTrail, FileError> {
        header.table(pages, Section::Records).map(StoredTrail)
    }

    /// Opens the trail and calls `question` with it. A failed read is reported with its real cause.
    #[inline]
    pub(crate) fn ask<T>(
        &self,
        pages: &Pages,
        question: impl FnOnce(&Trail<'_, StoredWords<'_>>) -> Result<T, Damaged>,
    ) -> Result<T, FileError> {
        let words = StoredWords { pages, table: self.0, failure: Cell::new(None) };
        let answer = Trail::open(&words).and_then(|trail| question(&trail));
        answer.map_err(|error| words.failure.take().unwrap_or_else(|| damaged(error)))
    }
}

/// Lets `tobs_wave` read the trail from the file, with each page verified.
pub(crate) struct StoredWords<'a> {
    pages: &'a Pages,
    table: Table<I64>,
    /// Why a read failed. [`Damaged`] carries no detail, so the cause is kept here.
    failure: Cell<Option<FileError>>,
}

impl Words for StoredWords<'_> {
    #[inline]
    fn len(&self) -> usize {
        self.table.rows()
    }

    #[inline]
    fn read<const N: usize>(&self, at: usize) -> Result<[i64; N], Damaged> {
        self.pages.array::<I64, N>(&self.table, at).map(|words| words.map(I64::get)).map_err(|error| {
            self.failure.set(Some(error));
            Damaged
        })
    }
}
