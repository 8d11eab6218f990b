//! Trips by brute force: one [lattice search](crate::reference) for each leg, all stepping through time together.
//!
//! It knows nothing of reversed time. It finds the latest departure by trying each tick.

use std::collections::VecDeque;
use std::fmt;

use tobs_geom::{FOREVER, Point, Query, Rect, Scene, Stop, Tick, Trip, Waypoint, Window};

use crate::barrier::{Barrier, barriers};
use crate::copies::Copies;
use crate::referee::{self, Fault, can_rest, rested};
use crate::reference::Search;
use crate::{Case, Rng, small};

/// A scene and a trip in it. It displays as a scene file and the flags for `tobs path`.
#[derive(Clone, Debug)]
pub struct TripCase {
    /// The blocks, the bounds and the robot.
    pub scene: Scene,
    /// The question.
    pub trip: Trip,
}

/// The departure and the arrival of a best trip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    /// When it leaves.
    pub depart: Tick,
    /// When it ends.
    pub arrival: Tick,
}

impl TripCase {
    /// A [small] scene with up to three stops and four goals, and sometimes a deadline.
    ///
    /// Half of the places lie on the outline of a block or within it, where traps and sides are.
    pub fn random(rng: &mut Rng) -> TripCase {
        let Case { mut scene, query } =
            rng.pick(&[small::general, small::general, small::grid, small::disjoint_walls])(rng);
        let area = scene.centre_bounds().or(scene.extent()).unwrap_or(Rect::new(query.start, query.goal));
        let mut trip = Trip::from(query.staying(rng.one_in(4)));
        trip.stops = (0..rng.range(0, 3))
            .map(|_| Stop { at: place(rng, &scene, area), dwell: rng.pick(&[0, 0, 1, 2, 7]) })
            .collect();
        trip.goals.extend((0..rng.pick(&[0, 0, 1, 3])).map(|_| place(rng, &scene, area)));
        if let Some(stop) = trip.stops.first().filter(|_| rng.one_in(3)) {
            add_press(rng, &mut scene, stop.at, &query);
        }
        trip.arrive_by = rng.one_in(3).then(|| trip.depart + rng.range(-2, 70));
        TripCase { scene, trip }
    }

    /// The best that can be done; `None` if the trip cannot be made.
    pub fn best(&self) -> Option<Times> {
        let Some(deadline) = self.trip.arrive_by else {
            let depart = self.trip.depart;
            return self.progress(depart, FOREVER).ok().map(|arrival| Times { depart, arrival });
        };
        let attempt = |depart| Some(Times { depart, arrival: self.progress(depart, deadline).ok()? });
        (self.trip.depart..=deadline).rev().find_map(attempt)
    }

    /// The earliest arrival up to `deadline` for a robot that leaves at `depart`, or else how many stops it can make.
    pub fn progress(&self, depart: Tick, deadline: Tick) -> Result<Tick, usize> {
        let (Trip { start, stops, goals, stay, .. }, barriers) = (&self.trip, barriers(&self.scene));
        let places = stops.iter().map(|stop| stop.at).chain(goals.iter().copied());
        let area = places.fold(Rect::new(*start, *start), |area, at| area.hull(Rect::new(at, at)));
        let mut legs: Vec<Search> = (0..=stops.len()).map(|_| Search::empty(&self.scene, area, depart)).collect();
        legs[0].put(*start, Copies::of(1));
        // For each stop, the copies that the robot had there at each of the last ticks.
        let mut visits = vec![VecDeque::new(); stops.len()];
        let last_change = barriers.iter().flat_map(Barrier::changes).max().unwrap_or(depart);
        let (longest_dwell, mut stops_made) = (stops.iter().map(|stop| stop.dwell).max().unwrap_or(0), 0);
        let mut last_news = depart.max(last_change);
        for time in depart..=deadline {
            for (index, &Stop { at, dwell }) in stops.iter().enumerate() {
                visits[index].push_back(legs[index].copies_at(at));
                if time - depart >= dwell {
                    let arrived = visits[index].pop_front().unwrap_or_default();
                    let ready = rested(arrived, &barriers, Waypoint::new(at, time - dwell), time);
                    stops_made = stops_made.max(if ready == Copies::NONE { 0 } else { index + 1 });
                    last_news = last_news.max(if legs[index + 1].put(at, ready) { time } else { depart });
                }
            }
            let has_arrived = |&goal: &Point| {
                let copies = legs[stops.len()].copies_at(goal);
                copies != Copies::NONE && (!stay || can_rest(copies, &barriers, Waypoint::new(goal, time)))
            };
            if goals.iter().any(has_arrived) {
                return Ok(time);
            } else if time > last_news + longest_dwell + 2 {
                break;
            }
            for leg in &mut legs {
                last_news = last_news.max(if leg.tick() { time + 1 } else { depart });
            }
        }
        Err(stops_made)
    }

    /// Whether `path` is legal, begins at the start, rests on each stop in turn for its dwell, and ends on a goal.
    pub fn judge(&self, path: &[Waypoint]) -> Result<(), Fault> {
        let (first, last) = path.first().zip(path.last()).ok_or(Fault::WrongEnds)?;
        if !self.trip.goals.contains(&last.at) || !makes_stops(path, &self.trip.stops) {
            return Err(Fault::WrongEnds);
        }
        let query = Query::new(self.trip.start, last.at).departing(first.time).staying(self.trip.stay);
        referee::judge(&self.scene, &query, path)
    }
}

/// Whether `path` is on each stop for its dwell, one after another. It takes the first chance for each.
fn makes_stops(path: &[Waypoint], stops: &[Stop]) -> bool {
    let legs: Vec<&[Waypoint]> = if path.len() == 1 { vec![path] } else { path.windows(2).collect() };
    let visit = |since: Tick, stop: &Stop| {
        legs.iter().find_map(|leg| {
            let (from, to) = (leg[0], leg[leg.len() - 1]);
            let passes = from.time + from.at.distance(stop.at);
            let (arrives, leaves) = if from.at == to.at { (from.time.max(since), to.time) } else { (passes, passes) };
            let fits = Rect::new(from.at, to.at).contains(stop.at) && arrives >= since;
            (fits && arrives + stop.dwell <= leaves).then_some(arrives + stop.dwell)
        })
    };
    stops.iter().try_fold(path[0].time, visit).is_some()
}

fn place(rng: &mut Rng, scene: &Scene, area: Rect) -> Point {
    let blocks: Vec<Rect> = scene.blocks().map(|block| block.rect.grown(scene.half_size())).collect();
    let within = if blocks.is_empty() || rng.one_in(2) { area } else { rng.pick(&blocks) };
    area.nearest(Point::new(rng.range(within.lo.x, within.hi.x), rng.range(within.lo.y, within.hi.y)))
}

/// Adds a box that comes down over `stop` again and again, so that many visits are traps.
fn add_press(rng: &mut Rng, scene: &mut Scene, stop: Point, query: &Query) {
    let rect = Rect::new(stop, stop).grown(Point::new(rng.range(0, 3), rng.range(1, 3)));
    if !rect.grown(scene.half_size()).contains(query.start) {
        let (down, up) = (rng.range(0, 2), rng.range(2, 8));
        let first = query.depart + rng.range(0, 8);
        let appears = (0..rng.range(1, 14)).map(|cycle| first + cycle * (down + up));
        scene.add(rect, appears.map(|appear| Window::new(appear, appear + down)));
    }
}

impl fmt::Display for TripCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Trip { start, stops, goals, depart, arrive_by, stay, .. } = &self.trip;
        let query = Query::new(*start, goals[0]).departing(*depart).staying(*stay);
        writeln!(f, "{}", Case { scene: self.scene.clone(), query })?;
        stops.iter().try_for_each(|stop| write!(f, " --via {},{},{}", stop.at.x, stop.at.y, stop.dwell))?;
        goals.iter().try_for_each(|goal| write!(f, " --to {},{}", goal.x, goal.y))?;
        arrive_by.iter().try_for_each(|deadline| write!(f, " --arrive-by {deadline}"))
    }
}
