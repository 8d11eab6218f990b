//! Chooses, among equally fast paths, one that reads well.

use std::borrow::Cow;

use tobs_geom::{BlockId, Budget, Leg, Path};
use tobs_map::Error;

use crate::polish::draft::Draft;
use crate::polish::{corners, slivers, waits};
use crate::surroundings::Surroundings;

/// A chosen path and its waits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// It has the ends and the arrival of the path that was given.
    pub path: Path,
    /// Its waits, in order.
    pub waits: Vec<Pause>,
}

/// A wait, and the block that it is for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Pause {
    /// Where and when the robot waits.
    pub leg: Leg,
    /// What it would meet if it moved on sooner, if anything.
    pub cause: Option<BlockId>,
}

/// Whether the robot stands still somewhere on `path`.
fn has_wait(path: &Path) -> bool {
    path.legs().any(|leg| leg.length() == 0)
}

/// A fastest path without detours that only pass the time: as long as the one that [`choose`] gives, and cheaper to find.
pub fn shorten<'a>(
    around: &dyn Surroundings,
    path: &'a Path,
    stay: bool,
    budget: &Budget,
) -> Result<Cow<'a, Path>, Error> {
    let waypoints = path.waypoints();
    if !has_wait(path) || path.distance() == waypoints[0].at.distance(waypoints[waypoints.len() - 1].at) {
        return Ok(Cow::Borrowed(path));
    }
    let mut draft = Draft::new(around, path, stay, budget)?;
    draft.run(corners::shorten)?;
    Ok(Cow::Owned(draft.into_path()))
}

/// Tidies a fastest path. Its ends and its arrival stay the same.
pub fn choose(around: &dyn Surroundings, path: &Path, stay: bool, budget: &Budget) -> Result<Route, Error> {
    let mut waits = Vec::new();
    if path.legs().len() < 3 && !has_wait(path) {
        return Ok(Route { path: path.clone(), waits });
    }
    let mut draft = Draft::new(around, &*shorten(around, path, stay, budget)?, stay, budget)?;
    for pass in [corners::straighten, waits::postpone, waits::gather, slivers::round_place, slivers::round_time] {
        draft.run(pass)?;
    }
    draft.visit(|draft| {
        if let Some(leg) = draft.leg(0).filter(|leg| leg.length() == 0) {
            waits.push(Pause {
                leg,
                cause: [1, leg.duration()].into_iter().find_map(|gain| waits::cause(draft, 0, gain)),
            });
        }
    })?;
    Ok(Route { path: draft.into_path(), waits })
}
