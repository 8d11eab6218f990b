//! Chooses, among equally fast paths, one that reads well.
//!
//! Each pass makes local changes and keeps only those that the [`Walker`](crate::collide::Walker) finds legal. All
//! passes share an allowance of work that is in proportion to that of checking the path once; past it, the path stays as it is.

mod draft;
mod slivers;
mod turns;
mod waits;

use std::borrow::Cow;

use tobs_geom::{BlockId, Budget, Leg, Path};

use crate::Error;
use crate::collide::Surroundings;
use draft::Draft;

/// A tidied path and its waits.
pub(crate) struct Tidied {
    pub(crate) path: Path,
    pub(crate) waits: Vec<Pause>,
}

/// A wait, and the block that it is for.
pub(crate) struct Pause {
    pub(crate) leg: Leg,
    pub(crate) cause: Option<BlockId>,
}

/// Whether the robot stands still somewhere on `path`.
fn has_wait(path: &Path) -> bool {
    path.legs().any(|leg| leg.length() == 0)
}

/// A fastest path without detours that only pass the time: as long as the one that [`tidy`] gives, and cheaper to find.
pub(crate) fn shorten<'a>(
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
    draft.run(turns::shorten)?;
    Ok(Cow::Owned(draft.into_path()))
}

/// Tidies a fastest path. Its ends and its arrival stay the same.
pub(crate) fn tidy(around: &dyn Surroundings, path: &Path, stay: bool, budget: &Budget) -> Result<Tidied, Error> {
    let mut waits = Vec::new();
    if path.legs().len() < 3 && !has_wait(path) {
        return Ok(Tidied { path: path.clone(), waits });
    }
    let mut draft = Draft::new(around, &*shorten(around, path, stay, budget)?, stay, budget)?;
    for pass in [turns::straighten, waits::postpone, waits::gather, slivers::round_place, slivers::round_time] {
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
    Ok(Tidied { path: draft.into_path(), waits })
}
