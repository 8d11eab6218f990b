//! Cuts the area within an outline into rectangles.

use std::collections::BTreeMap;

use tobs_geom::{Axis, Sign, Slots};

use super::tile::{Edge, Tile};

/// Tiles that fill an outline without overlap, given its `edges` that are square to `axis`, in order.
///
/// Every cut carries an edge on, so each edge makes at most two tiles. Costs O(n log n).
pub(crate) fn cells(edges: impl Iterator<Item = Edge>, axis: Axis) -> Vec<Tile> {
    let mut sweep = Sweep { axis, strips: BTreeMap::new(), cells: Vec::new() };
    for Edge { line, across, inward } in edges {
        if inward == Sign::Plus {
            let before = sweep.close(across.start - 1, line).map_or(across.start, |strip| strip.start);
            let after = sweep.close(across.end, line).map_or(across.end, |strip| strip.end);
            sweep.open(Slots { start: before, end: after }, line);
        } else if let Some(strip) = sweep.close(across.start, line) {
            sweep.open(Slots { start: strip.start, end: across.start }, line);
            sweep.open(Slots { start: across.end, end: strip.end }, line);
        }
    }
    sweep.cells
}

struct Sweep {
    axis: Axis,
    /// The parts of the sweep line that are inside, by their first slot.
    strips: BTreeMap<i64, Strip>,
    cells: Vec<Tile>,
}

#[derive(Clone, Copy)]
struct Strip {
    across: Slots,
    since: i64,
}

impl Sweep {
    fn open(&mut self, across: Slots, since: i64) {
        if !across.is_empty() {
            self.strips.insert(across.start, Strip { across, since });
        }
    }

    /// Ends the strip that holds `slot`, if there is one, and returns what it covered.
    fn close(&mut self, slot: i64, line: i64) -> Option<Slots> {
        let (_, &Strip { across, since }) =
            self.strips.range(..=slot).next_back().filter(|(_, strip)| strip.across.contains(slot))?;
        self.strips.remove(&across.start);
        if since < line {
            let mut cell = Tile([across; 2]);
            cell.0[self.axis as usize] = Slots { start: since, end: line };
            self.cells.push(cell);
        }
        Some(across)
    }
}
