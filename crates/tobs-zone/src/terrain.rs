//! The cells of a scene, lent to a search that asks for something other than the earliest arrival.

use std::ops::ControlFlow;

use tobs_geom::{Budget, Heading, Leg, Point, Query, Rect, SlotBox, Span, Stopped, Tick, Waypoint, Window, Zone};

use crate::cells::Cells;
use crate::floor::around;
use crate::guide::Guide;
use crate::landmarks::GoalBounds;
use crate::nooks::Bypassed;
use crate::portal::{self, CellId, Departure, Face, Lid, Portal};

/// A box of space-time that is free throughout. Its number differs from run to run, so no answer may depend on that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CellKey(u32);

/// Free space-time, and what is known of the way to one goal.
pub struct Terrain<'a> {
    cells: &'a Cells,
    goal: Point,
    bounds: Option<GoalBounds<'a>>,
    bypassed: Option<Bypassed>,
    budget: &'a Budget,
}

/// A cell that a zone gets into, and the zone in there.
pub struct Entry<'a> {
    /// The cell.
    pub cell: CellKey,
    /// Where and when it is.
    pub region: &'a SlotBox,
    /// The earliest time at each of its points.
    pub zone: Zone,
}

impl<'a> Terrain<'a> {
    pub(crate) fn new(
        cells: &'a Cells,
        guide: Option<&'a Guide>,
        query: &Query,
        budget: &'a Budget,
    ) -> Result<Terrain<'a>, Stopped> {
        let bounds = match guide.and_then(Guide::landmarks) {
            Some(landmarks) => {
                let mut starts = Vec::new();
                cells.floor.for_each(around(query.start, Window::ALWAYS), budget, |tile| starts.push(tile.id))?;
                landmarks.bounds(&cells.floor, &starts, query.goal, budget)?
            }
            None => None,
        };
        let bypassed =
            guide.map(|guide| guide.bypassed(&cells.floor, [query.start, query.goal], budget)).transpose()?;
        Ok(Terrain { cells, goal: query.goal, bounds, bypassed, budget })
    }

    /// The cells that hold or touch a waypoint.
    pub fn cells_at(&self, Waypoint { at, time }: Waypoint) -> Result<Vec<CellKey>, Stopped> {
        let mut found = Vec::new();
        self.cells
            .visit(around(at, Window::new(time, time)), self.budget, &mut |cell| found.push(CellKey(cell.id.0)))?;
        Ok(found)
    }

    /// Where and when `cell` is.
    #[inline]
    pub fn region(&self, cell: CellKey) -> &'a SlotBox {
        &self.cells.get(CellId(cell.0)).region
    }

    /// Whether `cell` is known to make no way to the goal faster or shorter. It may still save a turn.
    #[inline]
    pub fn is_nook(&self, cell: CellKey) -> bool {
        self.bypassed.as_ref().is_some_and(|bypassed| bypassed.contains(self.cells.get(CellId(cell.0)).tile))
    }

    /// A time before which `zone`, which lies in `cell`, cannot get to the goal.
    #[inline]
    pub fn bound(&self, cell: CellKey, zone: &Zone) -> Tick {
        let direct = zone.time_at(self.goal);
        self.bounds
            .as_ref()
            .map_or(direct, |bounds| direct.max(bounds.bound(self.cells.get(CellId(cell.0)).tile, zone)))
    }

    /// Hands `zone` from `cell` to each wanted neighbour that it can enter by `until`, while `enter` wants more.
    ///
    /// Returns the number of portals that were looked at.
    #[inline]
    pub fn spread(
        &self,
        cell: CellKey,
        zone: &Zone,
        until: Tick,
        is_wanted: impl Fn(CellKey) -> bool,
        mut enter: impl FnMut(Entry<'a>) -> ControlFlow<()>,
    ) -> Result<usize, Stopped> {
        let (cell, begins, mut steps) = (self.cells.get(CellId(cell.0)), zone.offsets[0], 0);
        let departure = Departure::new(&cell.region, zone);
        let mut next_page = Some(cell.region.time.start.max(2 * begins));
        while let Some(slot) = next_page.filter(|slot| slot >> 1 <= until) {
            let page = self.cells.portals(cell, slot, self.budget)?;
            steps += 1 + page.portals.len();
            let in_time = page.portals.iter().take_while(|portal| portal.open.lo <= until);
            for portal in in_time.filter(|portal| portal.open.hi >= begins && is_wanted(CellKey(portal.to.0))) {
                let region = &self.cells.get(portal.to).region;
                if let Some(zone) = departure.pass(portal, region)
                    && enter(Entry { cell: CellKey(portal.to.0), region, zone }).is_break()
                {
                    return Ok(steps);
                }
            }
            next_page = page.next;
        }
        Ok(steps)
    }
}

/// Where and when the robot can pass from one cell into another.
#[derive(Clone, Copy)]
pub struct Passage {
    /// The side that the cells share, or the ground on which one follows the other.
    pub rect: Rect,
    /// The ticks at which the robot can pass.
    pub open: Span,
    /// The way through a side; `None` if one cell follows the other in time.
    pub crossing: Option<Heading>,
    lid: Option<Lid>,
}

impl Passage {
    /// The none, one or two passages from the cell `from` into the cell `to`.
    pub fn between(from: &SlotBox, to: &SlotBox) -> impl Iterator<Item = Passage> {
        Portal::between(from, to, ()).into_iter().flatten().filter_map(|portal| {
            let (rect, crossing, lid) = match portal.face(from, to)? {
                Face::Side(side) => {
                    (Rect::on(side.axis, Span::new(side.at, side.at), side.across), portal::crossing(from, to), None)
                }
                Face::Lid(lid) => (lid.rect, None, Some(lid)),
            };
            Some(Passage { rect, open: portal.open, crossing, lid })
        })
    }

    /// Whether a robot that gets to `at` by `heading` in the very last tick is stopped there.
    #[inline]
    pub fn shuts_out(&self, at: Point, heading: Heading) -> bool {
        let to = Waypoint::new(at, self.open.hi);
        self.lid.is_some_and(|lid| lid.shuts_out(Leg { from: Waypoint::new(at.moved(heading, -1), to.time - 1), to }))
    }
}
