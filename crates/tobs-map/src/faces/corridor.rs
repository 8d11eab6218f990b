//! Faces without area: the lines along which a robot passes a gap of exactly its own size.

use tobs_geom::{Axis, Budget, Point, Slots, Tick};

use super::cells::{diagonal_sides, sides};
use super::convex::{HalfPlane, Vertex, vertex_units};
use crate::patch::{Patch, RecordId};
use crate::region::{Region, SlotRect, common};
use crate::{Error, Linear, Map};

/// An axis-parallel line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    along: Axis,
    across: Tick,
}

/// The two ends of a segment of a [`Line`], as coordinates along it in the unit of a [`Vertex`].
type Extent = [i128; 2];

impl Line {
    /// The line that `area` lies on, if it has no width or no height.
    fn containing(area: SlotRect) -> Option<Line> {
        let rect = area.closure();
        let flat = Axis::BOTH.into_iter().find(|&axis| rect.span(axis).length() == 0)?;
        Some(Line { along: flat.other(), across: rect.lo[flat] })
    }

    fn vertex(self, along: i128) -> Vertex {
        Vertex::on(self.along, along, vertex_units(self.across))
    }

    /// A standard form of `time`, which is the same for all functions that agree with it on this line.
    fn restrict(self, time: Linear) -> Linear {
        let across = self.along.other();
        match time.slope()[self.along] {
            0 => Linear::new(Point::on(across, 1, 0), time.offset + (time.slope()[across] - 1) * self.across),
            slope => Linear::new(Point::on(self.along, slope, 0), time.offset + time.slope()[across] * self.across),
        }
    }

    fn clip(self, extent: Extent, halves: impl IntoIterator<Item = HalfPlane>) -> Option<Extent> {
        halves.into_iter().try_fold(extent, |[lo, hi], half| {
            let (depth, rise) = (half.depth(self.vertex(0)), i128::from(half.normal[self.along]));
            let [lo, hi] = match rise.signum() {
                1 => [lo.max(-depth / rise), hi],
                -1 => [lo, hi.min(-depth / rise)],
                _ => [lo, if depth < 0 { lo } else { hi }],
            };
            (lo < hi).then_some([lo, hi])
        })
    }

    fn subtract(self, parts: &mut Vec<Extent>, hole: impl Iterator<Item = HalfPlane> + Clone) {
        let rest = |&[lo, hi]: &Extent| match self.clip([lo, hi], hole.clone()) {
            Some([from, to]) => [[lo, from], [to, hi]],
            None => [[lo, hi], [hi, hi]],
        };
        *parts = parts.iter().flat_map(rest).filter(|[lo, hi]| lo < hi).collect();
    }
}

/// A segment that is reached earlier than the points on both sides of it.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corridor {
    line: Line,
    pub(super) time: Linear,
    extent: Extent,
    /// The record and the function of each patch that it was joined from. The functions agree on the line.
    pub(super) sources: Vec<(RecordId, Linear)>,
}

impl Corridor {
    pub(super) fn ends(&self) -> [Vertex; 2] {
        self.extent.map(|along| self.line.vertex(along))
    }
}

impl Map {
    /// Adds the corridors among `patches`, which are those of `cell` within `view`.
    pub(super) fn find_corridors(
        &self,
        (cell, patches): (&Region, &[Patch]),
        view: SlotRect,
        budget: &Budget,
        found: &mut Vec<Corridor>,
    ) -> Result<(), Error> {
        for (place, patch) in patches.iter().enumerate() {
            let Some(line) = Line::containing(patch.area) else { continue };
            let (time, mut parts) = (line.restrict(patch.time), earliest_parts(line, cell, patches, place));
            if parts.is_empty() {
                continue;
            }
            // Where a patch with area has the same time on the line, the line is only an edge of that patch's face.
            let mut beside = patch.area;
            let across = line.along.other() as usize;
            beside.0[across] = common(Slots::around(line.across), view.0[across]);
            self.for_each_cell(beside, budget, |cell, others| {
                for other in others.iter().filter(|other| Line::containing(other.area).is_none()) {
                    if line.restrict(other.time) == time {
                        line.subtract(&mut parts, sides(other).chain(diagonal_sides(other, cell)));
                    }
                }
                Ok(())
            })?;
            let corridor = |extent| Corridor { line, time, extent, sources: vec![(patch.record, patch.time)] };
            found.extend(parts.into_iter().map(corridor));
        }
        Ok(())
    }
}

/// Where on `line` the flat patch at `place` is the earliest of its cell.
fn earliest_parts(line: Line, cell: &Region, patches: &[Patch], place: usize) -> Vec<Extent> {
    let patch = &patches[place];
    let (time, span) = (line.restrict(patch.time), patch.area.closure().span(line.along));
    let whole = line.clip([vertex_units(span.lo), vertex_units(span.hi)], diagonal_sides(patch, cell));
    let mut parts = Vec::from_iter(whole.filter(|[lo, hi]| lo < hi));
    for (other, rival) in patches.iter().enumerate().filter(|(_, rival)| !rival.area.common(patch.area).is_empty()) {
        let theirs = line.restrict(rival.time);
        let bisector = HalfPlane::no_later(theirs, time);
        if bisector.is_some() || (theirs.offset, other) < (time.offset, place) {
            line.subtract(&mut parts, sides(rival).chain(bisector));
        }
    }
    parts
}

/// Joins corridors that meet and share a function.
pub(super) fn join_corridors(corridors: &mut Vec<Corridor>) {
    corridors.sort_unstable();
    corridors.dedup_by(|next, last| {
        let continues = (next.line, next.time, next.extent[0]) == (last.line, last.time, last.extent[1]);
        if continues {
            last.extent[1] = next.extent[1];
            last.sources.append(&mut next.sources);
        }
        continues
    });
}
