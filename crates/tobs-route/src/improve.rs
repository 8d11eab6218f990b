//! Runs a search on a path: on all of it if the allowance permits, and otherwise piece by piece.

use tobs_geom::internal::Sides;
use tobs_geom::{Budget, Heading, Leg, Path, Query, Stopped, Tick, Waypoint};
use tobs_map::Error;
use tobs_zone::ZoneSearch;
use tobs_zone::internal::Terrain;

use crate::collide::Walker;
use crate::search::effort::{Effort, Finding};
use crate::search::excerpt::{excerpt, may_wait};
use crate::search::stretch::{Joint, Stretch, lull};
use crate::search::{shortest, straightest};
use crate::surroundings::Surroundings;

/// The steps that a search may take on a whole path. If it gives up, all pieces together may take as many again.
const ALLOWANCE: usize = 1 << 18;

/// One piece may take this share of the allowance.
const SHARES: usize = 4;

/// The most legs of a piece. A piece on which the search gives up is halved, unless it has no more than the fewest.
const MOST_LEGS: usize = 24;
const FEWEST_LEGS: usize = 4;

/// Up to this [size](Surroundings::size) of a scene, the whole of every path is searched for a shorter one.
///
/// That costs about as much as the solver did. So in a larger scene the search ends soon after the last wait, and a path
/// that never waits is left alone. From there on the robot has no time to spare, and a shorter route would need a wait
/// that takes exactly as long as the detour round it, which is rare.
const SMALL_SCENE: usize = 1024;

/// That search goes on for this many legs after the last wait, so that it can choose another place to wait.
const LEGS_AFTER_WAIT: usize = 2;

/// It goes on to the goal if that is no more than one part in so many of the distance away.
const NEAR_GOAL: Tick = 8;

/// On a path of more legs than this, a saving of one part in [`NEGLIGIBLE`] is left to local changes. To rule it out
/// would take several times the work.
const MANY_LEGS: usize = 64;
const NEGLIGIBLE: Tick = 100;

/// What is to be lessened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    Distance,
    /// The distance stays as it is.
    Turns,
}

pub(crate) struct Improved {
    /// `None` if the path stays as it was.
    pub(crate) path: Option<Path>,
    /// Whether the search went through, so that local changes would gain nothing.
    pub(crate) is_best: bool,
}

pub(crate) struct Improver<'a> {
    walker: Walker<'a>,
    budget: &'a Budget,
    aim: Aim,
    stay: bool,
    allowance: usize,
    /// The steps that are left of it.
    left: usize,
}

/// What became of one stretch.
enum Verdict {
    /// A legal route, and the copies of its end that it can be on.
    Better(Path, Sides),
    Best,
    /// A search of smaller pieces may gain something.
    Open,
}

/// Where a piece ends.
#[derive(Clone, Copy)]
enum Ending {
    Goal,
    /// The path goes on from there, with this heading if it moves again.
    Joint(Option<Heading>),
}

impl<'a> Improver<'a> {
    pub(crate) fn new(around: &'a dyn Surroundings, aim: Aim, stay: bool, budget: &'a Budget) -> Improver<'a> {
        Improver { walker: Walker::new(around, budget), budget, aim, stay, allowance: ALLOWANCE, left: ALLOWANCE }
    }

    pub(crate) fn run(mut self, path: &Path) -> Result<Improved, Error> {
        if !self.walker.around.allows_search() {
            return Ok(Improved { path: None, is_best: false });
        }
        let start = Joint { waypoint: path.waypoints()[0], sides: Sides::ALL, heading: None };
        let (head, tail) = path.waypoints().split_at(self.searched_legs(path) + 1);
        let (head, ending) =
            (Path::through(head.iter().copied()), if tail.is_empty() { Ending::Goal } else { Ending::Joint(None) });
        let to = self.end_of(&head, start, ending);
        let is_rough = self.aim == Aim::Distance && path.legs().len() > MANY_LEGS && has_wait(path);
        let negligible = if is_rough { path.distance() / NEGLIGIBLE } else { 0 };
        Ok(match self.attempt(&Stretch { from: start, to, known: &head, negligible }, ending, self.allowance)? {
            Verdict::Better(head, _) => {
                Improved { path: Some(Path::through([head.waypoints(), tail].concat())), is_best: true }
            }
            Verdict::Best => Improved { path: None, is_best: !is_rough },
            Verdict::Open => Improved { path: Some(self.piece_by_piece(path, start)?), is_best: false },
        })
    }

    /// How many legs of `path` the first search takes in; see [`SMALL_SCENE`].
    fn searched_legs(&self, path: &Path) -> usize {
        let all = path.legs().len();
        if self.aim == Aim::Turns || self.walker.around.size() <= SMALL_SCENE {
            return all;
        }
        let Some(last_wait) = path.legs().rposition(|leg| leg.length() == 0) else { return 0 };
        let legs = all.min(last_wait + 1 + LEGS_AFTER_WAIT);
        if path.arrival() - path.waypoints()[legs].time <= path.distance() / NEAR_GOAL { all } else { legs }
    }

    fn piece_by_piece(&mut self, path: &Path, mut from: Joint) -> Result<Path, Error> {
        self.left = self.allowance;
        // The next piece is the last in the list.
        let (mut ahead, mut done) = (pieces(path), vec![from.waypoint]);
        while let Some(mut piece) = ahead.pop() {
            if self.left == 0 {
                done.extend(piece.waypoints());
                continue;
            }
            let onward = ahead.iter().rev().flat_map(Path::legs).find_map(Leg::heading);
            let ending = if ahead.is_empty() { Ending::Goal } else { Ending::Joint(onward) };
            let mut to = self.end_of(&piece, from, ending);
            match self.attempt(&Stretch { from, to, known: &piece, negligible: 0 }, ending, self.allowance / SHARES)? {
                Verdict::Better(better, sides) => (piece, to.sides) = (better, sides),
                Verdict::Open if piece.legs().len() > FEWEST_LEGS => {
                    ahead.extend(pieces(&piece));
                    continue;
                }
                Verdict::Open | Verdict::Best => {}
            }
            done.extend(piece.waypoints());
            from = Joint { heading: piece.legs().rev().find_map(Leg::heading).or(from.heading), ..to };
        }
        Ok(Path::through(done))
    }

    /// The joint at the end of `piece`, with the copies of that point from which the rest of the trip is legal.
    fn end_of(&mut self, piece: &Path, from: Joint, ending: Ending) -> Joint {
        let waypoint = piece.waypoints()[piece.waypoints().len() - 1];
        let sides = match ending {
            // A robot with a size is never confined to one side of a line.
            _ if !self.walker.around.setting().has_point_robot() => Sides::ALL,
            Ending::Goal if self.stay => self.resting_sides(waypoint),
            Ending::Goal => Sides::ALL,
            Ending::Joint(_) => self.follow(from.sides, piece).unwrap_or(Sides::ALL),
        };
        Joint { waypoint, sides, heading: if let Ending::Joint(heading) = ending { heading } else { None } }
    }

    fn resting_sides(&mut self, goal: Waypoint) -> Sides {
        let copies = (0..9).map(|copy| Sides::from_fn(|each| each == copy));
        copies.filter(|&copy| self.walker.rest(copy, goal).is_ok()).fold(Sides::NONE, |all, copy| all | copy)
    }

    fn follow(&mut self, sides: Sides, path: &Path) -> Option<Sides> {
        // The walker follows a move at any speed, so that is checked here.
        let is_well_formed = |leg: &Leg| leg.duration() > 0 && [0, leg.duration()].contains(&leg.length());
        path.legs().try_fold(sides, |sides, leg| self.walker.follow(sides, Some(leg).filter(is_well_formed)?).ok())
    }

    /// Searches `stretch` with at most `steps`, and has the walker judge what that finds.
    fn attempt(&mut self, stretch: &Stretch, ending: Ending, steps: usize) -> Result<Verdict, Error> {
        self.walker.check()?;
        if !self.may_gain(stretch)? {
            return Ok(Verdict::Best);
        }
        let mut effort = Effort::new(steps.min(self.left), self.budget);
        let finding = self.search(stretch, &mut effort);
        self.left = self.left.saturating_sub(effort.spent);
        let route = match finding? {
            Finding::Better(route) => route,
            Finding::NoBetter => return Ok(Verdict::Best),
            Finding::Unknown => return Ok(Verdict::Open),
        };
        let is_better = match self.aim {
            Aim::Distance => route.distance() < stretch.known.distance(),
            Aim::Turns => {
                route.distance() == stretch.known.distance() && stretch.turns(&route) < stretch.turns(stretch.known)
            }
        };
        let (to, is_point) = (stretch.to, self.walker.around.setting().has_point_robot());
        // The shortest route is traced as a solver's is, so only the side of a wall on which it ends can be in doubt.
        let is_sure = self.aim == Aim::Distance && (!is_point || matches!(ending, Ending::Goal));
        let sides = if is_sure { Some(to.sides) } else { self.follow(stretch.from.sides, &route) };
        let sides = sides.filter(|&sides| match ending {
            _ if !is_point => true,
            Ending::Goal => !(sides & to.sides).is_empty(),
            Ending::Joint(_) => sides.includes(to.sides),
        });
        self.walker.check()?;
        Ok(sides.filter(|_| is_better).map_or(Verdict::Open, |sides| Verdict::Better(route, sides)))
    }

    /// Whether a search is worth its cost.
    fn may_gain(&self, stretch: &Stretch) -> Result<bool, Error> {
        let around = self.walker.around;
        Ok(match self.aim {
            Aim::Turns => stretch.known.distance() > 0 && stretch.turns(stretch.known) > 1,
            Aim::Distance if stretch.detour() == 0 => false,
            Aim::Distance if has_wait(stretch.known) => true,
            Aim::Distance => around.size() <= SMALL_SCENE && may_wait(around, stretch, self.budget)?,
        })
    }

    fn search(&self, stretch: &Stretch, effort: &mut Effort) -> Result<Finding, Error> {
        let around = self.walker.around;
        let local;
        let zones = match around.zones(self.budget)? {
            Some(zones) => zones,
            None => {
                let Some(scene) = excerpt(around, stretch, effort)? else { return Ok(Finding::Unknown) };
                local = ZoneSearch::new(&scene, self.budget)?;
                &local
            }
        };
        let search = |terrain: &Terrain| -> Result<Finding, Stopped> {
            match self.aim {
                Aim::Distance => shortest::search(terrain, stretch, effort),
                Aim::Turns => straightest::search(terrain, stretch, effort),
            }
        };
        Ok(zones.explore(&Query::new(stretch.from.waypoint.at, stretch.to.waypoint.at), self.budget, search)?)
    }
}

/// Whether the robot stands still somewhere on `path`.
pub(crate) fn has_wait(path: &Path) -> bool {
    path.legs().any(|leg| leg.length() == 0)
}

/// `path` cut into pieces, the last first: round the middle of a long wait, or else into two or more of equal legs.
fn pieces(path: &Path) -> Vec<Path> {
    let waypoints = path.waypoints();
    if let Some(lull) = lull(path) {
        let (before, after) = waypoints.split_at(waypoints.partition_point(|waypoint| waypoint.time < lull.from.time));
        return vec![
            Path::through([lull.to].iter().chain(after).copied()),
            Path::through([lull.from, lull.to]),
            Path::through(before.iter().chain([&lull.from]).copied()),
        ];
    }
    let legs = path.legs().len();
    let count = legs.div_ceil(MOST_LEGS).max(2);
    let piece =
        |index: usize| Path::through(waypoints[index * legs / count..=(index + 1) * legs / count].iter().copied());
    (0..count).rev().map(piece).collect()
}

#[cfg(test)]
mod tests {
    use tobs_testkit::routes::Cost;
    use tobs_testkit::{Rng, cases, referee, small};
    use tobs_timetable::Timetable;

    use super::*;

    #[test]
    fn a_path_that_is_bettered_piece_by_piece_stays_legal() {
        let (budget, mut bettered) = (Budget::unlimited(), 0);
        for seed in 0..cases(4000) {
            let rng = &mut Rng::new(seed);
            let case = small::any(rng).scaled(1000);
            let (query, around) = (case.query.staying(rng.one_in(3)), Timetable::new(case.scene.clone()));
            let found = ZoneSearch::new(&case.scene, &budget).unwrap().fastest(&query, &budget).unwrap().path;
            let Some(found) = found.filter(|path| path.legs().len() > 1) else { continue };
            let start = Joint { waypoint: found.waypoints()[0], sides: Sides::ALL, heading: None };
            let (aim, allowance) = (rng.pick(&[Aim::Distance, Aim::Turns]), rng.pick(&[500, 20_000, ALLOWANCE]));
            let mut improver = Improver { allowance, ..Improver::new(&around, aim, query.stay, &budget) };
            let path = improver.piece_by_piece(&found, start).unwrap();

            assert_eq!(referee::judge(&case.scene, &query, path.waypoints()), Ok(()), "{case}\n{path:?}");
            let [before, after] = [&found, &path].map(|path| Cost::of(path.waypoints()));
            assert!(path.arrival() == found.arrival() && after <= before, "{case}\n{found:?}\n{path:?}");
            assert!(aim == Aim::Distance || after.distance == before.distance, "{case}");
            bettered += u64::from(after < before);
        }
        assert!(bettered >= cases(4000) / 100, "only {bettered} paths were bettered");
    }
}
