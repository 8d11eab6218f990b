//! Turns a solver's path into the user's.

use tobs_geom::{self as geom, Budget};
use tobs_route::Surroundings;

use crate::roster::Key;
use crate::units::Units;
use crate::{Error, ObstacleName, Path, Summary, Wait};

/// A fastest path as the user gets it: along the chosen route, in the user's units, and with a cause for each wait.
pub(crate) fn present(
    path: &geom::Path,
    stay: bool,
    units: &Units,
    around: &dyn Surroundings,
    name: impl Fn(Key) -> Result<ObstacleName, Error>,
    budget: &Budget,
) -> Result<Path, Error> {
    let route = tobs_route::choose(around, path, stay, budget)?;
    let waits = route.waits.iter().map(|wait| {
        Ok(Wait {
            at: units.point(wait.leg.from.at),
            from: units.time(wait.leg.from.time),
            until: units.time(wait.leg.to.time),
            obstacle: wait.cause.map(|block| name(Key(around.owner(block)?.0))).transpose()?,
        })
    });
    Ok(Path {
        summary: units.summary(&route.path),
        waypoints: route.path.waypoints().iter().map(|&waypoint| units.waypoint(waypoint)).collect(),
        waits: waits.collect::<Result<_, Error>>()?,
        stops: Vec::new(),
    })
}

/// The figures of the path that [`present`] gives.
pub(crate) fn summarize(
    path: &geom::Path,
    stay: bool,
    units: &Units,
    around: &dyn Surroundings,
    budget: &Budget,
) -> Result<Summary, Error> {
    Ok(units.summary(&*tobs_route::shorten(around, path, stay, budget)?))
}

/// Whether no obstacle delays `path` at all, so that no finer cover could make it faster.
pub(crate) fn is_direct(path: &geom::Path) -> bool {
    let (first, last) = (path.waypoints()[0], path.waypoints()[path.waypoints().len() - 1]);
    last.time - first.time == first.at.distance(last.at)
}
