//! Which scenes are in the paper's model.

use std::collections::BTreeMap;

use tobs_geom::{Axis, BlockId, Budget, Scene, Span, Stopped, Tick};

/// The budget is checked once in this many walls.
const WALLS_PER_CHECK: usize = 1024;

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

/// Why a scene could not be prepared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PrepareError {
    /// The scene is outside the paper's model.
    #[error(transparent)]
    NotCovered(#[from] NotCovered),
    /// The budget ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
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
    check_scene(scene, |_| Ok(()))
}

/// As [`covers`], but stops when `budget` ends.
pub fn covers_within(scene: &Scene, budget: &Budget) -> Result<(), PrepareError> {
    check_scene(scene, |bytes| Ok(budget.check(bytes)?))
}

/// Calls `check_budget` now and then with the bytes in use, and stops if that fails.
fn check_scene<E: From<NotCovered>>(scene: &Scene, check_budget: impl Fn(usize) -> Result<(), E>) -> Result<(), E> {
    if scene.bounds().is_some() {
        return Err(NotCovered::Bounds.into());
    }
    if !scene.has_point_robot() {
        return Err(NotCovered::RobotSize.into());
    }
    let (mut horizontal, mut vertical) = (Vec::new(), Vec::new());
    for (count, block) in scene.blocks().filter(|block| !block.windows.is_empty()).enumerate() {
        if count.is_multiple_of(WALLS_PER_CHECK) {
            check_budget(count * size_of::<Segment>())?;
        }
        let (x, y) = (block.rect.span(Axis::X), block.rect.span(Axis::Y));
        match (x.length(), y.length()) {
            (_, 0) => horizontal.push(Segment { line: y.lo, span: x, id: block.id }),
            (0, _) => vertical.push(Segment { line: x.lo, span: y, id: block.id }),
            _ => return Err(NotCovered::Solid(block.id).into()),
        }
    }
    let bytes = size_of_val(&*horizontal) + size_of_val(&*vertical);
    for walls in [&mut horizontal, &mut vertical] {
        sort_and_check_lines(walls)?;
        check_budget(bytes)?;
    }
    check_crossings(horizontal, &vertical, || check_budget(bytes))
}

fn touching(a: &Segment, b: &Segment) -> NotCovered {
    NotCovered::Touching(a.id.min(b.id), a.id.max(b.id))
}

/// Sorts walls of one direction, and looks for two that touch on one line.
fn sort_and_check_lines(walls: &mut [Segment]) -> Result<(), NotCovered> {
    walls.sort_unstable_by_key(|wall| (wall.line, wall.span.lo));
    let pair = walls.windows(2).find(|pair| pair[0].line == pair[1].line && pair[1].span.lo <= pair[0].span.hi);
    pair.map_or(Ok(()), |pair| Err(touching(&pair[0], &pair[1])))
}

/// Looks for a horizontal wall that touches a vertical one, by a sweep from west to east. `vertical` is sorted.
fn check_crossings<E: From<NotCovered>>(
    mut horizontal: Vec<Segment>,
    vertical: &[Segment],
    check_budget: impl Fn() -> Result<(), E>,
) -> Result<(), E> {
    if vertical.is_empty() {
        return Ok(());
    }
    horizontal.sort_unstable_by_key(|wall| wall.span.lo);
    let mut ahead = horizontal.iter().peekable();
    // On each line, the last wall that has begun. One that has ended is removed when a vertical wall finds it.
    let mut begun = BTreeMap::new();
    let mut steps = 0_usize;
    let mut step = || {
        steps += 1;
        if steps.is_multiple_of(WALLS_PER_CHECK) { check_budget() } else { Ok(()) }
    };
    for upright in vertical {
        step()?;
        while let Some(wall) = ahead.next_if(|wall| wall.span.lo <= upright.line) {
            step()?;
            begun.insert(wall.line, wall);
        }
        while let Some((_, &wall)) = begun.range(upright.span.lo..=upright.span.hi).next() {
            if upright.line <= wall.span.hi {
                return Err(touching(wall, upright).into());
            }
            step()?;
            begun.remove(&wall.line);
        }
    }
    Ok(())
}
