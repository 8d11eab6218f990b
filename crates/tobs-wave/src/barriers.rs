//! All that can stop a wavelet in one search: walls, and the sides of solids.

use tobs_geom::{Budget, Heading, Sign, Span, Stopped, Tick};
use tobs_index::PlateId;

use crate::shadows::{Drag, Layer, ShadowRange, Shooter};
use crate::shapes::SolidId;
use crate::sides::SideSet;
use crate::walls::WallIndex;

/// The wall or side at which a ray or a segment stops, if any. The ids of all layers follow one another.
pub(crate) type StopPoint = Option<(PlateId, ShadowRange)>;

/// How a search takes boxes. It always stops its wavelets at a polygon, and carries them across cell by cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Boxes {
    /// Wavelets pass over a box, whose sides shut early. Their times are right only outside it.
    PassedOver,
    /// As polygons, which gives the times inside them too.
    Entered,
}

struct Sides<'a> {
    layer: Layer,
    shooter: Shooter<'a>,
    /// For each heading, the id of its first range.
    first_ids: [u32; 4],
}

pub(crate) struct Barriers<'a> {
    index: &'a WallIndex,
    boxes: Boxes,
    walls: Shooter<'a>,
    sides: Vec<Sides<'a>>,
    /// For each heading, the number of ranges in all layers.
    pub(crate) counts: [u32; 4],
}

impl<'a> Barriers<'a> {
    /// Builds the indexes of sides that no search has needed so far.
    pub(crate) fn new(index: &'a WallIndex, boxes: Boxes, budget: &'a Budget) -> Result<Barriers<'a>, Stopped> {
        let mut counts = index.shadows.by_heading.each_ref().map(|ranges| ranges.len() as u32);
        let of_boxes = match boxes {
            Boxes::PassedOver => (SideSet::BoxesByTime, Layer::BoxSides),
            Boxes::Entered => (SideSet::Boxes, Layer::Outlines),
        };
        let mut sides = Vec::new();
        for (set, layer) in [of_boxes, (SideSet::Polygons, Layer::Outlines)] {
            let Some(shadows) = index.sides.get(set, &index.solids, index.arena, budget)? else { continue };
            sides.push(Sides { layer, shooter: Shooter::new(shadows, budget), first_ids: counts });
            for (count, ranges) in counts.iter_mut().zip(&shadows.by_heading) {
                *count = count.checked_add(ranges.len() as u32).ok_or(Stopped::Memory)?;
            }
        }
        Ok(Barriers { index, boxes, walls: Shooter::new(&index.shadows, budget), sides, counts })
    }

    /// Whether wavelets stop at the outline of `solid`, even while it is absent.
    pub(crate) fn stops_at(&self, solid: SolidId) -> bool {
        self.boxes == Boxes::Entered || !self.index.solids[solid].is_box
    }

    /// Whether it can matter when a robot passes a place, and so whether it turns early or late.
    pub(crate) fn depend_on_time(&self) -> bool {
        self.index.has_timed_walls || self.boxes == Boxes::PassedOver && self.index.has_timed_boxes
    }

    #[inline]
    pub(crate) fn has_outlines(&self) -> bool {
        self.sides.last().is_some_and(|sides| sides.layer == Layer::Outlines)
    }

    /// The first thing that stops `drag`, which sets out at the depth `from`. A side counts even at that depth.
    #[inline]
    pub(crate) fn stop(&mut self, drag: &Drag, from: Tick) -> Result<StopPoint, Stopped> {
        let wall = self.walls.stop(drag, Sign::Plus)?;
        if self.sides.is_empty() {
            return Ok(wall);
        }
        let depths = Span { lo: from, hi: wall.map_or(drag.depths.hi, |(_, wall)| wall.depth - 1) };
        Ok(self.first_side(Drag { depths, ..*drag }, |_| true)?.or(wall))
    }

    /// The first side of an outline that stops `drag`.
    pub(crate) fn first_outline(&mut self, drag: Drag) -> Result<StopPoint, Stopped> {
        self.first_side(drag, |layer| layer == Layer::Outlines)
    }

    fn first_side(&mut self, mut drag: Drag, counts: impl Fn(Layer) -> bool) -> Result<StopPoint, Stopped> {
        let mut first = None;
        for Sides { layer, shooter, first_ids } in self.sides.iter_mut().filter(|sides| counts(sides.layer)) {
            if let Some((id, range)) = shooter.stop(&drag, Sign::Plus)? {
                drag.depths.hi = range.depth - 1;
                first = Some((PlateId(first_ids[drag.heading.index()] + id.0), ShadowRange { layer: *layer, ..range }));
            }
        }
        Ok(first)
    }

    #[inline]
    pub(crate) fn range(&self, heading: Heading, id: PlateId) -> ShadowRange {
        let Some(sides) = self.sides.iter().rfind(|sides| sides.first_ids[heading.index()] <= id.0) else {
            return self.index.shadows.range(heading, id);
        };
        let range = sides.shooter.index.range(heading, PlateId(id.0 - sides.first_ids[heading.index()]));
        ShadowRange { layer: sides.layer, ..range }
    }

    pub(crate) fn steps(&self) -> u64 {
        self.walls.steps() + self.sides.iter().map(|sides| sides.shooter.steps()).sum::<u64>()
    }
}
