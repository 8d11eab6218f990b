//! Patches from the zone search, and the stored labels from which their paths are traced.

use tobs_geom::{Axis, Budget, HORIZON, MAX_COORDINATE, Path, Point, Rect, Sign, SlotBox, Slots, Span, Stopped, Zone};
use tobs_zone::{Label, LabelId};
use zerocopy::little_endian::{I64, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::build::Layout;
use crate::faces::{KnownOrigins, Origin};
use crate::file::{Header, Pages, Section, Table, Writer, bounded};
use crate::patch::{Patch, RecordId};
use crate::region::{EVERY_SLOT, PLANE, Region, SlotRect, holds};
use crate::{FileError, Linear};

/// The linear patches of all labels.
///
/// A zone's time is the greatest of nine linear functions, and each of the eight that slope gives a patch. The constant
/// one is left out: where it is the greatest, the robot could have been there earlier, so it is no first arrival.
pub(crate) fn patches(labels: &[Label], budget: &Budget) -> Result<Vec<Patch>, Stopped> {
    let (mut patches, plane) = (Vec::new(), Region::of(SlotRect::closed(PLANE)));
    for (index, label) in labels.iter().enumerate() {
        if index.is_multiple_of(1024) {
            budget.check(size_of_val(labels) + 2 * size_of_val(patches.as_slice()))?;
        }
        if label.beaten {
            continue;
        }
        let parent = label.parent.map(|id| &labels[id.0 as usize]).filter(|parent| !parent.beaten);
        let sectors = sectors(label);
        for (place, sector) in sectors.iter().enumerate() {
            let Some((rect, time)) = *sector else { continue };
            // Skip a sector that lies within another. Of equal ones, the last is kept.
            let lies_in = |(other, sector): (usize, &Option<(Rect, Linear)>)| {
                sector.is_some_and(|(theirs, _)| theirs.hull(rect) == theirs && (theirs != rect || other > place))
            };
            if sectors.iter().enumerate().any(lies_in) {
                continue;
            }
            let times = Slots { start: 2 * label.zone.offsets[0], end: label.cell.time.end };
            let Some(mut patch) = Patch::new(rect, time, RecordId(index as u32)).during(times).within(&plane) else {
                continue;
            };
            if holds(patch.band, patch.area.range(time.form())) {
                patch.band = EVERY_SLOT;
            }
            if !parent.is_some_and(|parent| is_no_later(parent, label, patch.area.closure())) {
                patches.push(patch);
            }
        }
    }
    Ok(patches)
}

/// For each of the eight slopes, the *sector*: the rectangle of the label's cell in which that slope's function is the
/// greatest of the eight.
fn sectors(label: &Label) -> [Option<(Rect, Linear)>; 8] {
    std::array::from_fn(|index| {
        let time = Linear::new(Zone::SLOPES[index + 1], label.zone.offsets[index + 1]);
        let from = sector_origin(&label.zone, time.slope()).place;
        let [x, y] = Axis::BOTH.map(|axis| match time.slope()[axis] {
            0 => from.span(axis),
            1 => Span { lo: from.lo[axis], hi: MAX_COORDINATE },
            _ => Span { lo: -MAX_COORDINATE, hi: from.hi[axis] },
        });
        let rect = Rect::on(Axis::X, x, y).intersection(label.rect())?;
        let level = label.zone.offsets[0];
        debug_assert!(rect.corners().iter().all(|&corner| label.zone.time_at(corner) == time.at(corner).max(level)));
        Some((rect, time))
    })
}

fn offset(zone: &Zone, slope: Point) -> i64 {
    zone.offsets[Zone::SLOPES.iter().position(|&each| each == slope).expect("every slope is one of a zone's")]
}

/// The side or the corner from which the sector of `zone` with `slope` spreads.
fn sector_origin(zone: &Zone, slope: Point) -> Origin {
    // The coordinate on `axis` at which the sector that is constant along it meets the one that rises towards `sign`.
    let border = |axis: Axis, sign: Sign| {
        let [level, rising] = [0, sign.times(1)].map(|rise| offset(zone, Point::on(axis, rise, slope[axis.other()])));
        sign.times(level - rising)
    };
    let [x, y] = Axis::BOTH.map(|axis| match slope[axis] {
        0 => Span::new(border(axis, Sign::Minus), border(axis, Sign::Plus)),
        rise => Span::new(border(axis, Sign::of(rise)), border(axis, Sign::of(rise))),
    });
    let place = Rect::on(Axis::X, x, y);
    Origin { time: Linear::new(slope, offset(zone, slope)).at(place.lo), place }
}

/// Whether `parent` has reached all of `rect` by the time at which `label` begins, so that `label` adds nothing there.
fn is_no_later(parent: &Label, label: &Label, rect: Rect) -> bool {
    let by = label.zone.offsets[0].min(parent.last());
    rect.corners().into_iter().all(|corner| parent.rect().contains(corner) && parent.zone.time_at(corner) <= by)
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct LabelRow {
    /// The first slot and the one after the last, on x, y and time.
    cell: [[I64; 2]; 3],
    offsets: [I64; 9],
    /// The row of its parent, which comes before it. A label at the start has its own row here.
    parent: U32,
    unused: U32,
}

/// Stores the labels that the patches of `layout` descend from, and renumbers its records to match.
pub(crate) fn write(labels: &[Label], layout: &mut Layout, writer: &mut Writer) -> Result<(), Stopped> {
    let mut is_needed = vec![false; labels.len()];
    layout.for_each_record(|record| is_needed[record.0 as usize] = true);
    for (index, label) in labels.iter().enumerate().rev() {
        if let Some(parent) = label.parent.filter(|_| is_needed[index]) {
            is_needed[parent.0 as usize] = true;
        }
    }
    let (mut rows, mut numbers) = (Vec::new(), vec![0; labels.len()]);
    for (index, label) in labels.iter().enumerate().filter(|&(index, _)| is_needed[index]) {
        numbers[index] = rows.len() as u32;
        rows.push(LabelRow {
            cell: [label.cell.x, label.cell.y, label.cell.time].map(|slots| [slots.start, slots.end].map(I64::new)),
            offsets: label.zone.offsets.map(I64::new),
            parent: numbers[label.parent.map_or(index, |parent| parent.0 as usize)].into(),
            unused: 0.into(),
        });
    }
    layout.for_each_record(|record| record.0 = numbers[record.0 as usize]);
    writer.add(Section::Records, rows)
}

pub(crate) struct StoredLabels(Table<LabelRow>);

impl StoredLabels {
    pub(crate) fn open(header: &Header, pages: &Pages) -> Result<StoredLabels, FileError> {
        header.table(pages, Section::Records).map(StoredLabels)
    }

    fn label(&self, pages: &Pages, id: RecordId) -> Result<Label, FileError> {
        let row = pages.row(&self.0, id.0 as usize)?;
        row.offsets.iter().try_for_each(|&offset| bounded(offset, 2 * HORIZON, "paths").map(drop))?;
        let [x, y, time] = row.cell.map(|[start, end]| Slots { start: start.get(), end: end.get() });
        let parent = (row.parent.get() < id.0).then_some(LabelId(row.parent.get()));
        let zone = Zone { offsets: row.offsets.map(I64::get) };
        Ok(Label { cell: SlotBox { x, y, time }, zone, parent, beaten: false })
    }

    pub(crate) fn trace(&self, pages: &Pages, id: RecordId, goal: Point) -> Result<Path, FileError> {
        let mut chain = vec![self.label(pages, id)?];
        while let Some(parent) = chain[chain.len() - 1].parent {
            chain.push(self.label(pages, RecordId(parent.0))?);
        }
        tobs_zone::trace(&chain, goal).ok_or(FileError::Content("paths"))
    }

    /// Where the paths come from in the sector of label `id` whose function is `time`.
    ///
    /// A straight run gets a new label in each cell that it crosses, so this goes back to the oldest ancestor with the
    /// same function.
    pub(crate) fn origin(
        &self,
        pages: &Pages,
        id: RecordId,
        time: Linear,
        known: &mut KnownOrigins,
    ) -> Result<Origin, FileError> {
        let (mut passed, mut label) = (vec![id], self.label(pages, id)?);
        let origin = loop {
            if let Some(&origin) = known.get(&(passed[passed.len() - 1], time)) {
                break origin;
            }
            let parent = label.parent.map(|parent| RecordId(parent.0));
            match parent.map(|id| self.label(pages, id).map(|label| (id, label))).transpose()? {
                Some((id, parent)) if offset(&parent.zone, time.slope()) == time.offset => {
                    passed.push(id);
                    label = parent;
                }
                _ => break sector_origin(&label.zone, time.slope()),
            }
        };
        known.extend(passed.into_iter().map(|id| ((id, time), origin)));
        Ok(origin)
    }
}
