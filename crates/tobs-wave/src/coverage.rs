//! Which scenes are in the paper's model.

use std::collections::BTreeMap;

use tobs_geom::{Axis, BlockId, Scene, Span, Tick};

/// Why a scene is outside the paper's model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotCovered {
    /// The scene has bounds.
    #[error("the scene has bounds")]
    Bounds,
    /// The robot is not a point.
    #[error("the robot has a size")]
    RobotSize,
    /// This block has an area.
    #[error("block {} is not a wall", .0.0)]
    Solid(BlockId),
    /// These two walls, of which the first was added first, share a point of the plane.
    #[error("walls {} and {} touch", .0.0, .1.0)]
    Touching(BlockId, BlockId),
}

/// A wall that lies on `line` and covers `span` of it.
#[derive(Clone, Copy)]
struct Segment {
    line: Tick,
    span: Span,
    id: BlockId,
}

/// Whether the wavefront covers `scene`: a point robot, no bounds, and only walls that do not touch.
///
/// Blocks without windows never exist, and do not count. Costs O(n log n).
pub fn covers(scene: &Scene) -> Result<(), NotCovered> {
    if scene.bounds().is_some() {
        return Err(NotCovered::Bounds);
    }
    if !scene.has_point_robot() {
        return Err(NotCovered::RobotSize);
    }
    let (mut horizontal, mut vertical) = (Vec::new(), Vec::new());
    for block in scene.blocks().filter(|block| !block.windows.is_empty()) {
        let (x, y) = (block.rect.span(Axis::X), block.rect.span(Axis::Y));
        match (x.length(), y.length()) {
            (_, 0) => horizontal.push(Segment { line: y.lo, span: x, id: block.id }),
            (0, _) => vertical.push(Segment { line: x.lo, span: y, id: block.id }),
            _ => return Err(NotCovered::Solid(block.id)),
        }
    }
    sort_and_check_lines(&mut horizontal)?;
    sort_and_check_lines(&mut vertical)?;
    check_crossings(horizontal, &vertical)
}

fn touching(a: &Segment, b: &Segment) -> NotCovered {
    NotCovered::Touching(a.id.min(b.id), a.id.max(b.id))
}

fn sort_and_check_lines(walls: &mut [Segment]) -> Result<(), NotCovered> {
    walls.sort_unstable_by_key(|wall| (wall.line, wall.span.lo));
    let pair = walls.windows(2).find(|pair| pair[0].line == pair[1].line && pair[1].span.lo <= pair[0].span.hi);
    pair.map_or(Ok(()), |pair| Err(touching(&pair[0], &pair[1])))
}

/// Sweeps from west to east over `vertical`, which is sorted.
fn check_crossings(mut horizontal: Vec<Segment>, vertical: &[Segment]) -> Result<(), NotCovered> {
    if vertical.is_empty() {
        return Ok(());
    }
    horizontal.sort_unstable_by_key(|wall| wall.span.lo);
    let mut ahead = horizontal.iter().peekable();
    // On each line, the last wall that has begun. One that has ended leaves when a vertical wall next finds it.
    let mut begun = BTreeMap::new();
    for post in vertical {
        while let Some(wall) = ahead.next_if(|wall| wall.span.lo <= post.line) {
            begun.insert(wall.line, wall);
        }
        while let Some((_, &wall)) = begun.range(post.span.lo..=post.span.hi).next() {
            if post.line <= wall.span.hi {
                return Err(touching(wall, post));
            }
            begun.remove(&wall.line);
        }
    }
    Ok(())
}
