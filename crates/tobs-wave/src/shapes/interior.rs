//! The inside of one solid, as rectangles and the ways from one to the next.

use std::ops::{Index, Range};

use tobs_geom::{Axis, Heading, Point, Rect, Span};

use super::cells::cells;
use super::solids::{SideId, SolidId, Solids};
use super::tile::Edge;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CellId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DoorId(u32);

/// What a door leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Beyond {
    Cell(CellId),
    /// The outside, through this side of the solid.
    Side(SideId),
}

/// A part of a cell's border with one thing beyond it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Door {
    pub(crate) cell: CellId,
    /// The heading that leads out of the cell through it.
    pub(crate) heading: Heading,
    pub(crate) rect: Rect,
    pub(crate) beyond: Beyond,
}

impl Door {
    pub(crate) fn span(&self) -> Span {
        self.rect.span(self.heading.axis.other())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) rect: Rect,
    doors: Range<u32>,
}

/// The cells and doors of a solid, as far as they lie within the bounds.
#[derive(Debug)]
pub(crate) struct Interior {
    cells: Vec<Cell>,
    doors: Vec<Door>,
    /// The doors to the outside, by side and in order along it.
    entrances: Vec<(SideId, DoorId)>,
}

impl Interior {
    /// Costs O(m log m) for a solid with m sides.
    pub(crate) fn new(solids: &Solids, solid: SolidId, arena: Rect) -> Interior {
        let edges = |axis| solids.sides_of(solid).filter(move |(_, side)| side.axis == axis).map(|(_, side)| side.edge);
        // Sides on one line may all open into one cell, and a cell costs the square of its doors.
        let crowding = |axis| {
            let lines: Vec<i64> = edges(axis).map(|edge| edge.line).collect();
            lines.chunk_by(i64::eq).map(|line| line.len().pow(2)).sum::<usize>()
        };
        let axis = if crowding(Axis::X) <= crowding(Axis::Y) { Axis::X } else { Axis::Y };
        let mut tiles = cells(edges(axis), axis);
        tiles.retain(|tile| tile.rect().intersection(arena).is_some());

        // For each heading, the edges through which it leads into a cell or out of the solid.
        let onward = Heading::ALL.map(|Heading { axis, sign }| {
            let inner = tiles.iter().zip(0..).map(|(tile, index)| (tile.edge(axis, sign), Beyond::Cell(CellId(index))));
            let outer = solids.sides_of(solid).filter(|(_, side)| side.inward() == Heading { axis, sign: -sign });
            let mut all: Vec<(Edge, Beyond)> =
                inner.chain(outer.map(|(id, side)| (side.edge, Beyond::Side(id)))).collect();
            all.sort_unstable_by_key(|(edge, _)| edge.order());
            all
        });
        let mut interior = Interior { cells: Vec::new(), doors: Vec::new(), entrances: Vec::new() };
        for (tile, index) in tiles.iter().zip(0..) {
            let first = interior.doors.len() as u32;
            for (heading, edges) in Heading::ALL.into_iter().zip(&onward) {
                let border = tile.edge(heading.axis, -heading.sign);
                let from = edges.partition_point(|(edge, _)| [edge.line, edge.across.end] <= border.order());
                let is_met =
                    |(edge, _): &&(Edge, Beyond)| edge.line == border.line && edge.across.overlaps(border.across);
                for &(edge, beyond) in edges[from..].iter().take_while(is_met) {
                    let shared = Edge { across: edge.across.common(border.across), ..edge }.rect(heading.axis);
                    let door = |rect| Door { cell: CellId(index), heading, rect, beyond };
                    interior.doors.extend(shared.intersection(arena).map(door));
                }
            }
            let rect = tile.rect().intersection(arena).unwrap_or(arena);
            interior.cells.push(Cell { rect, doors: first..interior.doors.len() as u32 });
        }
        let entrance = |(door, index): (&Door, u32)| match door.beyond {
            Beyond::Side(side) => Some((side, DoorId(index))),
            Beyond::Cell(_) => None,
        };
        let mut entrances: Vec<_> = interior.doors.iter().zip(0..).filter_map(entrance).collect();
        entrances.sort_unstable_by_key(|&(side, door)| (side, interior[door].span().lo, interior[door].span().hi));
        Interior { entrances, ..interior }
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn doors_of(&self, cell: CellId) -> impl Iterator<Item = DoorId> + use<> {
        self[cell].doors.clone().map(DoorId)
    }

    /// The doors in `side` that touch `span` of it.
    pub(crate) fn entrances(&self, side: SideId, span: Span) -> impl Iterator<Item = DoorId> {
        let first = self.entrances.partition_point(|&(each, door)| (each, self[door].span().hi) < (side, span.lo));
        let ahead = self.entrances[first..].iter();
        ahead.take_while(move |&&(each, door)| each == side && self[door].span().lo <= span.hi).map(|&(_, door)| door)
    }

    /// A cell that holds `point`. Costs O(m).
    pub(crate) fn cell_at(&self, point: Point) -> Option<CellId> {
        self.cells.iter().position(|cell| cell.rect.contains(point)).map(|index| CellId(index as u32))
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.doors) + size_of_val(&*self.entrances)
    }
}

impl Index<CellId> for Interior {
    type Output = Cell;

    fn index(&self, id: CellId) -> &Cell {
        &self.cells[id.0 as usize]
    }
}

impl Index<DoorId> for Interior {
    type Output = Door;

    fn index(&self, id: DoorId) -> &Door {
        &self.doors[id.0 as usize]
    }
}
