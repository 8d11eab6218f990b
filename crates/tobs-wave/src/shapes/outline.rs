//! The outline of a union of tiles.

use std::ops::Range;

use tobs_geom::{Axis, Sign, Slots};

use super::tile::{Edge, Tile};
use super::touch::any_overlap;

/// The edges of the union of `tiles` that are square to each axis, in order and each as long as it can be.
///
/// The tiles may overlap. Costs O(log n) for each tile and each edge. It calls `step` for each, and stops if that fails.
pub(crate) fn outline<E>(tiles: &[Tile], mut step: impl FnMut() -> Result<(), E>) -> Result<[Vec<Edge>; 2], E> {
    if let [tile] = tiles {
        return Ok(Axis::BOTH.map(|axis| vec![tile.edge(axis, Sign::Plus), tile.edge(axis, Sign::Minus)]));
    }
    let edges = if any_overlap(tiles, &mut step)? { edges_of_overlapping } else { edges_of_disjoint };
    Ok([edges(tiles, Axis::X, &mut step)?, edges(tiles, Axis::Y, &mut step)?])
}

/// Where a border of a tile begins or ends on its line.
#[derive(Clone, Copy)]
struct Mark {
    line: i64,
    slot: i64,
    /// By how much it changes the count of tiles after the line, less those before it.
    change: i64,
}

/// Tiles that do not overlap need no tree: their borders cancel at each seam, and what is left is the outline.
fn edges_of_disjoint<E>(tiles: &[Tile], axis: Axis, step: &mut impl FnMut() -> Result<(), E>) -> Result<Vec<Edge>, E> {
    let borders = tiles.iter().flat_map(|tile| Sign::BOTH.map(|sign| tile.edge(axis, sign)));
    let ends = |Edge { line, across, inward }: Edge| {
        [(across.start, 1), (across.end, -1)].map(|(slot, change)| Mark { line, slot, change: inward.times(change) })
    };
    let mut marks: Vec<Mark> = borders.flat_map(ends).collect();
    marks.sort_unstable_by_key(|mark| (mark.line, mark.slot));
    let (mut edges, mut balance, mut start) = (Vec::new(), 0, 0);
    for together in marks.chunk_by(|a, b| (a.line, a.slot) == (b.line, b.slot)) {
        step()?;
        let (Mark { line, slot, .. }, change) = (together[0], together.iter().map(|mark| mark.change).sum::<i64>());
        if change != 0 {
            edges.extend((balance != 0).then(|| Edge {
                line,
                across: Slots { start, end: slot },
                inward: Sign::of(balance),
            }));
            (balance, start) = (balance + change, slot);
        }
    }
    Ok(edges)
}

/// The edges of the union of `tiles` that are square to `axis`, by a sweep over a segment tree.
pub(crate) fn edges_of_overlapping<E>(
    tiles: &[Tile],
    axis: Axis,
    step: &mut impl FnMut() -> Result<(), E>,
) -> Result<Vec<Edge>, E> {
    let mut borders: Vec<Edge> = tiles.iter().flat_map(|tile| Sign::BOTH.map(|sign| tile.edge(axis, sign))).collect();
    // A tile that begins where another ends must be in place first, or their seam would count as an edge.
    borders.sort_unstable_by_key(|border| (border.line, border.inward == Sign::Minus));
    let (mut cover, mut edges) = (Cover::over(&borders), Vec::new());
    for border in borders {
        let (range, known) = (cover.range_of(border.across), edges.len());
        if border.inward == Sign::Minus {
            cover.add(cover.root(), &range, -1);
        }
        cover.bare_parts(cover.root(), &range, &mut |across| edges.push(Edge { across, ..border }));
        if border.inward == Sign::Plus {
            cover.add(cover.root(), &range, 1);
        }
        (known..=edges.len()).try_for_each(|_| step())?;
    }
    edges.sort_unstable_by_key(Edge::order);
    edges.dedup_by(|next, last| {
        let goes_on = (next.line, next.across.start, next.inward) == (last.line, last.across.end, last.inward);
        if goes_on {
            last.across.end = next.across.end;
        }
        goes_on
    });
    Ok(edges)
}

/// How many tiles cover each part of the sweep line.
struct Cover {
    /// The slots at which one part ends and the next begins.
    breaks: Vec<i64>,
    states: Vec<State>,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// The tiles that cover all of this node, and not all of its parent.
    count: i32,
    is_full: bool,
    is_touched: bool,
}

/// A node of the tree, and the parts of the line under it.
#[derive(Clone, Copy)]
struct Node {
    index: usize,
    first: usize,
    end: usize,
}

impl Node {
    fn children(self) -> [Node; 2] {
        let middle = self.first.midpoint(self.end);
        let second = self.index + 2 * (middle - self.first);
        [Node { index: self.index + 1, end: middle, ..self }, Node { index: second, first: middle, ..self }]
    }

    fn misses(self, range: &Range<usize>) -> bool {
        range.end <= self.first || self.end <= range.start
    }
}

impl Cover {
    fn over(borders: &[Edge]) -> Cover {
        let mut breaks: Vec<i64> = borders.iter().flat_map(|border| [border.across.start, border.across.end]).collect();
        breaks.sort_unstable();
        breaks.dedup();
        Cover { states: vec![State::default(); 2 * breaks.len()], breaks }
    }

    fn root(&self) -> Node {
        Node { index: 0, first: 0, end: self.breaks.len() - 1 }
    }

    fn range_of(&self, slots: Slots) -> Range<usize> {
        let index = |slot| self.breaks.partition_point(|&each| each < slot);
        index(slots.start)..index(slots.end)
    }

    fn add(&mut self, node: Node, range: &Range<usize>, tiles: i32) {
        if node.misses(range) {
            return;
        }
        if range.start <= node.first && node.end <= range.end {
            self.states[node.index].count += tiles;
        } else {
            node.children().into_iter().for_each(|child| self.add(child, range, tiles));
        }
        let is_leaf = node.end - node.first == 1;
        let [low, high] =
            if is_leaf { Default::default() } else { node.children().map(|child| self.states[child.index]) };
        let state = &mut self.states[node.index];
        state.is_full = state.count > 0 || low.is_full && high.is_full;
        state.is_touched = state.count > 0 || low.is_touched || high.is_touched;
    }

    /// Reports what no tile covers of `range`.
    fn bare_parts(&self, node: Node, range: &Range<usize>, report: &mut impl FnMut(Slots)) {
        let state = self.states[node.index];
        if node.misses(range) || state.is_full {
            return;
        }
        if state.is_touched {
            return node.children().into_iter().for_each(|child| self.bare_parts(child, range, report));
        }
        report(Slots { start: self.breaks[node.first.max(range.start)], end: self.breaks[node.end.min(range.end)] });
    }
}
