//! Takes needless turns out of a traced path.

use tobs_geom::{Leg, Path, Point, Sign, Span, Tick, Waypoint};

use super::History;
use crate::shadows::{Drag, depth};

/// Turns each step of a staircase into a single corner, where no wall is in the way. Times stay as they are.
pub(super) fn straighten<H: History>(history: &H, path: &Path) -> Result<Path, H::Error> {
    let all = path.waypoints();
    let ends = [all[0], all[all.len() - 1]];
    let mut kept: Vec<Waypoint> = Vec::with_capacity(all.len());
    for (step, &next) in all.iter().enumerate() {
        history.check_steps(step + 1)?;
        push(&mut kept, next);
        while let [.., a, b, c, d] = kept[..]
            && let Some(corner) = shortcut(history, [a, b, c, d], ends)?
        {
            kept.truncate(kept.len() - 3);
            push(&mut kept, corner);
            push(&mut kept, d);
        }
    }
    Ok(Path::through(kept))
}

/// Adds a waypoint, in place of the last one if that would then lie within a leg.
fn push(kept: &mut Vec<Waypoint>, next: Waypoint) {
    if let [.., from, last] = kept[..]
        && (Leg { from, to: last }).heading() == (Leg { from: last, to: next }).heading()
    {
        kept.pop();
    }
    kept.push(next);
}

/// A single corner to replace `b` and `c`, if the first and the last of the three moves go the same way and no wall is
/// in the way.
fn shortcut<H: History>(
    history: &H,
    [a, b, c, d]: [Waypoint; 4],
    ends: [Waypoint; 2],
) -> Result<Option<Waypoint>, H::Error> {
    let [first, middle, last] = [(a, b), (b, c), (c, d)].map(|(from, to)| Leg { from, to }.heading());
    if first != last || first.zip(middle).is_none_or(|(first, middle)| first.axis == middle.axis) {
        return Ok(None);
    }
    for [from, turn, to] in [[b, c, d], [a, b, c]] {
        let at = Point::new(from.at.x + to.at.x - turn.at.x, from.at.y + to.at.y - turn.at.y);
        let corner = Waypoint::new(at, from.time + from.at.distance(at));
        if is_free(history, Leg { from, to: corner }, ends)? && is_free(history, Leg { from: corner, to }, ends)? {
            return Ok(Some(corner));
        }
    }
    Ok(None)
}

/// Whether a move meets no wall, even at its own ends, so that it does not matter which side the robot is on there.
///
/// A wall through one of the path's two `ends` is ignored, since a start or a goal counts as being on both sides of it.
fn is_free<H: History>(history: &H, leg: Leg, ends: [Waypoint; 2]) -> Result<bool, H::Error> {
    let Some(heading) = leg.heading() else { return Ok(true) };
    let depths = Span {
        lo: depth(leg.from.at, heading) + Tick::from(leg.from == ends[0]),
        hi: depth(leg.to.at, heading) - Tick::from(leg.to == ends[1]),
    };
    Ok(history.stop(&Drag { depths, ..Drag::ray(leg.from, heading) }, Sign::Plus)?.is_none())
}
