//! The paths of the page, as one tree in which paths share their beginnings.
//!
//! The page does not plan, so a map's page holds the library's path to each point of a lattice.

use std::collections::HashMap;

use serde::Serialize;
use tobs::{ArrivalMap, Number, Point};

use super::coder::{CodedLattice, Coder, JsonNumber};
use crate::Error;
use crate::content::{Lattice, Trip};

const MOST_GOALS: usize = 20_000;
/// Among more pieces than this, searching for the best route to every goal would take many seconds.
const MOST_PIECES_TO_SEARCH: usize = 1000;
const MOST_NODES: usize = 70_000;
/// The most waypoints that are traced, over all paths.
const MOST_WORK: usize = 400_000;
/// The most windows that are kept for the timeline, over all causes.
const MOST_WINDOWS: usize = 30_000;

#[derive(Default, Serialize)]
pub(super) struct Paths {
    nodes: Vec<Node>,
    causes: Vec<Cause>,
    /// The last node of the picture's own path.
    shown: Option<usize>,
    lattice: Option<CodedLattice>,
    /// The last node of the path to each point of the lattice.
    ends: Vec<Option<usize>>,
    #[serde(skip)]
    known_nodes: HashMap<Node, usize>,
    #[serde(skip)]
    known_causes: HashMap<(usize, Option<Point>), usize>,
    #[serde(skip)]
    windows: usize,
    #[serde(skip)]
    work: usize,
}

/// A waypoint in the tree: the node before it, x, y, the time, and the cause of the wait that ends here.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
struct Node(
    Option<usize>,
    JsonNumber,
    JsonNumber,
    JsonNumber,
    #[serde(skip_serializing_if = "Option::is_none")] Option<usize>,
);

#[derive(Serialize)]
struct Cause {
    /// The first obstacle of its family, which shares a row of the timeline.
    family: usize,
    name: String,
    windows: Vec<[JsonNumber; 2]>,
}

impl Paths {
    pub(super) fn new(coder: &Coder, notes: &mut Vec<String>) -> Result<Paths, Error> {
        let content = coder.content;
        let mut paths = Paths::default();
        if let Some(map) = content.picture.reach.filter(|_| content.is_map()) {
            let lattice;
            (paths, lattice) = Paths::to_many_goals(coder, map)?;
            notes.extend(match lattice {
                Some(lattice) if content.stage.is_grid && lattice.step == Number::ONE => None,
                Some(lattice) => {
                    Some(format!("Paths are stored for points {} apart, and a click takes the nearest.", lattice.step))
                }
                None => Some("Left out: the paths, which have too many turns.".to_owned()),
            });
        }
        paths.shown = paths.add(coder, content.trip);
        Ok(paths)
    }

    /// The paths to the finest lattice that there is time and room for. A trial with about 50 goals estimates their
    /// cost.
    fn to_many_goals(coder: &Coder, map: &ArrivalMap) -> Result<(Paths, Option<Lattice>), Error> {
        let lattice = |most| Lattice::new(coder.content.view, most, &coder.content.stage);
        let Some(trial) = Paths::to_lattice(coder, map, lattice(50))? else { return Ok((Paths::default(), None)) };
        let mut most = (MOST_WORK * trial.ends.len() / trial.work.max(1)).min(MOST_GOALS);
        while most > trial.ends.len() {
            let lattice = lattice(most);
            if let Some(paths) = Paths::to_lattice(coder, map, lattice)? {
                return Ok((paths, Some(lattice)));
            }
            most = most.min(lattice.columns * lattice.rows) / 2;
        }
        Ok((trial, Some(lattice(50))))
    }

    fn to_lattice(coder: &Coder, map: &ArrivalMap, lattice: Lattice) -> Result<Option<Paths>, Error> {
        let mut paths = Paths { lattice: Some(coder.lattice(lattice)), ..Paths::default() };
        for goal in lattice.points() {
            coder.content.picture.budget.check(0)?;
            let is_large = coder.content.stage.pieces.len() > MOST_PIECES_TO_SEARCH;
            let end = match if is_large { map.rough_path(goal) } else { map.path(goal) } {
                Ok(Some(path)) => paths.add(coder, &Trip::fastest(&path)),
                Ok(None) | Err(tobs::Error::Query(_)) => None,
                Err(error) => return Err(error.into()),
            };
            paths.ends.push(end);
            if paths.nodes.len() > MOST_NODES {
                return Ok(None);
            }
        }
        Ok(Some(paths))
    }

    /// Adds the path of `trip` to the tree, and returns its last node.
    fn add(&mut self, coder: &Coder, trip: &Trip) -> Option<usize> {
        let causes: HashMap<Number, usize> =
            trip.pauses.iter().filter_map(|pause| Some((pause.until, pause.obstacle?))).collect();
        self.work += trip.waypoints.len();
        trip.course().iter().fold(None, |before, waypoint| {
            let cause = causes.get(&waypoint.time).map(|&obstacle| self.cause(coder, obstacle, waypoint.at));
            let [x, y] = coder.point(waypoint.at);
            let node = Node(before, x, y, coder.time(waypoint.time), cause);
            Some(*self.known_nodes.entry(node).or_insert_with(|| {
                self.nodes.push(node);
                self.nodes.len() - 1
            }))
        })
    }

    /// The number of the timeline's row for `obstacle`, as a robot at `at` meets it.
    pub(super) fn cause(&mut self, coder: &Coder, obstacle: usize, at: Point) -> usize {
        let (content, family) = (coder.content, coder.families().of(obstacle));
        // Only a family of several pieces has other windows at other places.
        let place = family.is_some_and(|family| family.pieces.len() > 1).then_some(at);
        *self.known_causes.entry((obstacle, place)).or_insert_with(|| {
            let listed = family.filter(|_| self.windows < MOST_WINDOWS);
            let windows = listed.map_or(Vec::new(), |family| coder.windows(&family.windows_at(&content.stage, at)));
            self.windows += windows.len();
            let family = family.map_or(obstacle, |family| family.head);
            self.causes.push(Cause { family, name: content.name(obstacle), windows });
            self.causes.len() - 1
        })
    }
}
