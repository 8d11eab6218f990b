//! The stage itself: the least distance, then the fewest turns, then the places of the waits and round values.

use std::borrow::Cow;

use tobs_geom::{BlockId, Budget, Leg, Path};
use tobs_map::Error;

use crate::improve::{Aim, Improved, Improver, has_wait};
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

/// Whether `path` is longer than the distance between its ends.
fn has_detour(path: &Path) -> bool {
    let waypoints = path.waypoints();
    path.distance() > waypoints[0].at.distance(waypoints[waypoints.len() - 1].at)
}

/// A route as long as the one that [`choose`] gives, and cheaper to find. It has the ends and the arrival of `path`.
pub fn shorten<'a>(
    around: &dyn Surroundings,
    path: &'a Path,
    stay: bool,
    budget: &Budget,
) -> Result<Cow<'a, Path>, Error> {
    if around.is_shortened() || !has_detour(path) {
        return Ok(Cow::Borrowed(path));
    }
    let Improved { path: shorter, is_best } = Improver::new(around, Aim::Distance, stay, budget).run(path)?;
    let path = shorter.map_or(Cow::Borrowed(path), Cow::Owned);
    if is_best || !has_wait(&path) {
        return Ok(path);
    }
    let mut draft = Draft::new(around, &path, stay, budget)?;
    draft.run(corners::shorten)?;
    Ok(Cow::Owned(draft.into_path()))
}

/// The route to drive between the ends of a legal `path`, which stay the same in place and time.
///
/// With `stay`, the robot must be able to rest at the end for ever, as it can after `path`. The work is bounded by a
/// constant, plus a multiple of what it takes to check `path`.
pub fn choose(around: &dyn Surroundings, path: &Path, stay: bool, budget: &Budget) -> Result<Route, Error> {
    let mut waits = Vec::new();
    if path.legs().len() < 3 && !has_wait(path) && !has_detour(path) {
        return Ok(Route { path: path.clone(), waits });
    }
    let shortest = shorten(around, path, stay, budget)?;
    let Improved { path: straighter, is_best } = match around.straightest(&shortest, budget)? {
        None => Improver::new(around, Aim::Turns, stay, budget).run(&shortest)?,
        path => Improved { path, is_best: true },
    };
    let mut draft = Draft::new(around, straighter.as_ref().unwrap_or(&shortest), stay, budget)?;
    if !is_best {
        draft.run(corners::straighten)?;
    }
    for pass in [waits::postpone, waits::gather, slivers::round_place, slivers::round_time] {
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

#[cfg(test)]
mod tests {
    use tobs_geom::{Point, Rect, Scene, Waypoint, Window};
    use tobs_timetable::Timetable;

    use super::*;

    #[test]
    fn a_path_of_two_legs_that_passes_its_goal_and_comes_back_is_shortened() {
        let corridor = Rect::new(Point::new(-1, -1), Point::new(5, 1));
        let mut scene = Scene::new().with_half_size(Point::new(1, 1)).with_bounds(Some(corridor));
        scene.add(Rect::new(Point::new(1, -1), Point::new(3, 1)), [Window::new(4, 4)]);
        let path = Path::through([(0, 0), (4, 4), (2, 6)].map(|(x, time)| Waypoint::new(Point::new(x, 0), time)));
        let (around, budget) = (Timetable::new(scene), Budget::unlimited());
        assert_eq!(shorten(&around, &path, true, &budget).unwrap().distance(), 2);
        assert_eq!(choose(&around, &path, true, &budget).unwrap().path.distance(), 2);
    }

    #[test]
    fn a_robot_that_is_just_in_time_passes_beside_the_rim_of_a_box_that_appears() {
        let at = |x, y| Point::new(100 * x, 100 * y);
        let mut scene = Scene::new().with_half_size(at(1, 1)).with_bounds(Some(Rect::new(at(-1, -1), at(15, 15))));
        let boxes = [
            [13, 5, 15, 7, 0, 99],
            [7, 3, 9, 9, 28, 99],
            [11, 1, 17, 7, 28, 42],
            [9, 11, 11, 13, 36, 44],
            [11, 9, 17, 13, 26, 34],
            [9, 9, 15, 15, 16, 28],
        ];
        for [x1, y1, x2, y2, appear, disappear] in boxes {
            scene.add(Rect::new(at(x1, y1), at(x2, y2)), [Window::new(100 * appear, 100 * disappear)]);
        }
        let ending = [(10, 8, 20), (10, 8, 28), (10, 12, 32), (10, 12, 34), (12, 12, 36)];
        let after = |beginning: &[(i64, i64, i64)]| {
            Path::through(beginning.iter().chain(&ending).map(|&(x, y, time)| Waypoint::new(at(x, y), 100 * time)))
        };
        let given = after(&[(14, 2, 10), (14, 4, 12), (10, 4, 16)]);
        let chosen = choose(&Timetable::new(scene), &given, false, &Budget::unlimited()).unwrap().path;
        assert_eq!(chosen.waypoints(), after(&[(14, 2, 10), (10, 2, 14)]).waypoints());
    }
}
