//! Finds two obstacles that touch.

use std::collections::BTreeMap;

use tobs_geom::{Axis, BlockId, Rect, Span, Tick};

use super::tile::Tile;

/// A part of an obstacle, named by that obstacle's first block.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// A closed tile. The parts of one obstacle do not overlap.
    pub(super) tile: Tile,
    pub(super) id: BlockId,
}

/// Two obstacles that touch, the earlier first.
pub(super) type Pair = [BlockId; 2];

fn pair(a: BlockId, b: BlockId) -> Option<Pair> {
    Some([a.min(b), a.max(b)])
}

/// Looks for two parts that overlap, by a sweep from west to east. It calls `step` for each. Costs O(n log n).
pub(super) fn among_parts<E>(mut parts: Vec<Part>, mut step: impl FnMut() -> Result<(), E>) -> Result<Option<Pair>, E> {
    parts.sort_unstable_by_key(|part| part.tile.on(Axis::X).start);
    // The parts that have begun, by their first slot of y. One that has ended is removed when another finds it.
    let mut begun: BTreeMap<i64, &Part> = BTreeMap::new();
    for part in &parts {
        step()?;
        let (x, y) = (part.tile.on(Axis::X), part.tile.on(Axis::Y));
        while let Some((&key, other)) = begun.range(..y.end).next_back()
            && other.tile.on(Axis::Y).overlaps(y)
        {
            if other.tile.on(Axis::X).overlaps(x) {
                return Ok(pair(other.id, part.id));
            }
            begun.remove(&key);
        }
        begun.insert(y.start, part);
    }
    Ok(None)
}

pub(super) fn any_overlap<E>(tiles: &[Tile], step: impl FnMut() -> Result<(), E>) -> Result<bool, E> {
    let parts = tiles.iter().map(|&tile| Part { tile, id: BlockId(0) }).collect();
    Ok(among_parts(parts, step)?.is_some())
}

/// A wall that lies on `line` and covers `span` of it.
#[derive(Clone, Copy)]
struct Segment {
    line: Tick,
    span: Span,
    id: BlockId,
}

/// As [`among_parts`] for walls alone, where walls of one direction need only a sort.
pub(super) fn among_walls<E>(
    walls: impl Iterator<Item = (Rect, BlockId)>,
    mut step: impl FnMut() -> Result<(), E>,
) -> Result<Option<Pair>, E> {
    let (mut horizontal, mut vertical) = (Vec::new(), Vec::new());
    for (rect, id) in walls {
        match (rect.span(Axis::X), rect.span(Axis::Y)) {
            (x, y) if y.length() == 0 => horizontal.push(Segment { line: y.lo, span: x, id }),
            (x, y) => vertical.push(Segment { line: x.lo, span: y, id }),
        }
    }
    let on_one_line = sort_and_check_lines(&mut horizontal).or_else(|| sort_and_check_lines(&mut vertical));
    if on_one_line.is_some() || vertical.is_empty() {
        return Ok(on_one_line);
    }
    horizontal.sort_unstable_by_key(|wall| wall.span.lo);
    let mut ahead = horizontal.iter().peekable();
    // On each line, the last wall that has begun. One that has ended is removed when a vertical wall finds it.
    let mut begun = BTreeMap::new();
    for upright in &vertical {
        step()?;
        while let Some(wall) = ahead.next_if(|wall| wall.span.lo <= upright.line) {
            step()?;
            begun.insert(wall.line, wall);
        }
        while let Some((_, &wall)) = begun.range(upright.span.lo..=upright.span.hi).next() {
            if upright.line <= wall.span.hi {
                return Ok(pair(wall.id, upright.id));
            }
            begun.remove(&wall.line);
        }
    }
    Ok(None)
}

/// Sorts walls of one direction, and looks for two that touch on one line.
fn sort_and_check_lines(walls: &mut [Segment]) -> Option<Pair> {
    walls.sort_unstable_by_key(|wall| (wall.line, wall.span.lo));
    let both = walls.windows(2).find(|both| both[0].line == both[1].line && both[1].span.lo <= both[0].span.hi)?;
    pair(both[0].id, both[1].id)
}
