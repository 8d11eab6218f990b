//! Chooses, among equally fast and equally long paths, one that reads well.
//!
//! Each pass makes local changes and keeps only those that the [`Walker`](crate::collide::Walker) finds legal. All
//! passes share an allowance of work that is in proportion to that of checking the path once; past it, the path stays as it is.

mod draft;
mod slivers;
mod turns;
mod waits;

use tobs_geom::{BlockId, Budget, Leg, Path, Stopped};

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

/// Tidies a fastest path. Its ends, its arrival and its distance stay the same.
pub(crate) fn tidy(around: &dyn Surroundings, path: &Path, stay: bool, budget: &Budget) -> Result<Tidied, Stopped> {
    let mut waits = Vec::new();
    if path.legs().len() < 3 && path.legs().all(|leg| leg.length() > 0) {
        return Ok(Tidied { path: path.clone(), waits });
    }
    let mut draft = Draft::new(around, path, stay, budget)?;
    for pass in [turns::straighten, waits::postpone, waits::gather, slivers::round_place, slivers::round_time] {
        draft.run(pass)?;
    }
    draft.visit(|draft| {
        if let Some(leg) = draft.leg(0).filter(|leg| leg.length() == 0) {
            waits.push(Pause { leg, cause: waits::cause(draft, 0) });
        }
    })?;
    Ok(Tidied { path: draft.into_path(), waits })
}
