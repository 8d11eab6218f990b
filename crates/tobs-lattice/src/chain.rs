//! Legs one after another, through stops.
//!
//! A robot that has made a stop can rest there until the cell is next shut. So of all visits during one *opening* of the
//! cell only the first matters. A later opening is in doubt: the leg is searched from its beginning, and only if that
//! would be faster is the leg before asked when the robot can really be there.

use tobs_geom::FOREVER;

use crate::board::{Cell, Step};
use crate::leg::{Arrival, Halt, Leg, Searcher};

/// A chain gives up after this many searches for each of its legs and origins.
const SEARCHES_A_LEG: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) cell: Cell,
    pub(crate) dwell: Step,
}

/// Where and when a chain may begin.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub(crate) cells: &'a [Cell],
    pub(crate) step: Step,
    /// Whether the robot may set out at any step from `step` on at which the cell is open. Else it leaves at that step.
    pub(crate) is_open_ended: bool,
}

/// Where a leg ends, and which arrivals count.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    /// With a dwell there is only one.
    pub(crate) cells: &'a [Cell],
    pub(crate) dwell: Step,
    pub(crate) stay: bool,
    /// As in a [`Leg`].
    pub(crate) not_before: Step,
    pub(crate) latest: Step,
}

impl<'a> Target<'a> {
    /// The first arrival at any of `cells`, unless that is after `latest`.
    pub(crate) fn by(cells: &'a [Cell], latest: Step) -> Target<'a> {
        Target { cells, dwell: 0, stay: false, not_before: -FOREVER, latest }
    }

    fn visit(stop: &'a Stop, latest: Step) -> Target<'a> {
        Target { dwell: stop.dwell, ..Target::by(std::slice::from_ref(&stop.cell), latest) }
    }
}

/// A leg that has been found, and the place in [`Chain::links`] of the one before it.
struct Link {
    arrival: Arrival,
    before: Option<usize>,
}

struct Chain<'a, 'b> {
    searcher: &'b mut Searcher<'a>,
    origin: Origin<'b>,
    stops: &'b [Stop],
    links: Vec<Link>,
    /// For each stop that has been made, the link of its earliest visit.
    firsts: Vec<usize>,
    searches_left: usize,
}

/// The legs of the fastest way from `origin` through `stops` to `target`, if there is one.
pub(crate) fn fastest(
    searcher: &mut Searcher,
    origin: Origin,
    stops: &[Stop],
    target: Target,
) -> Result<Option<Vec<Arrival>>, Halt> {
    let searches_left = SEARCHES_A_LEG * (origin.cells.len() + stops.len());
    let mut chain = Chain { searcher, origin, stops, links: Vec::new(), firsts: Vec::new(), searches_left };
    for (made, stop) in stops.iter().enumerate() {
        let Some(first) = chain.reach(made, Target::visit(stop, target.latest), 0)? else { return Ok(None) };
        chain.firsts.push(first);
    }
    let Some(last) = chain.reach(stops.len(), target, 0)? else { return Ok(None) };
    let backward = std::iter::successors(Some(last), |&link| chain.links[link].before);
    let mut legs: Vec<Arrival> = backward.map(|link| chain.links[link].arrival.clone()).collect();
    legs.reverse();
    Ok(Some(legs))
}

impl Chain<'_, '_> {
    /// A question about a stop may need one about the stop before. This many may wait on each other.
    const NESTING: usize = 16;

    /// The last link of the fastest way to `target` through the first `stops`, all of which can be made.
    fn reach(&mut self, stops: usize, mut target: Target, nesting: usize) -> Result<Option<usize>, Halt> {
        let Some(last) = stops.checked_sub(1) else { return self.set_out(target) };
        if nesting > Chain::NESTING {
            return Err(Halt::GaveUp);
        }
        let (stop, mut visit, mut best) = (self.stops[last], Some(self.firsts[last]), None);
        let Some(distance) = self.searcher.distance(stop.cell, target.cells) else { return Ok(None) };
        while let Some(before) = visit.take() {
            let mut from = self.links[before].arrival.step;
            if let Some(arrival) = self.leg(stop.cell, from + stop.dwell, target)? {
                target.latest = arrival.step - 1;
                best = Some(self.link(arrival, Some(before)));
            }
            let latest = target.latest - distance - stop.dwell;
            while let Some(opening) = self.next_opening(stop, from, latest)? {
                if self.leg(stop.cell, opening + stop.dwell, target)?.is_some() {
                    let later = Target { not_before: opening, ..Target::visit(&stop, latest) };
                    visit = self.reach(last, later, nesting + 1)?;
                    break;
                }
                from = opening;
            }
        }
        Ok(best)
    }

    /// The fastest way from the origin straight to `target`.
    fn set_out(&mut self, mut target: Target) -> Result<Option<usize>, Halt> {
        let (Origin { cells, step, is_open_ended }, mut best) = (self.origin, None);
        let with_distance = |&cell: &Cell| Some((self.searcher.distance(cell, target.cells)?, cell));
        let mut starts: Vec<(i64, Cell)> = cells.iter().filter_map(with_distance).collect();
        starts.sort_by_key(|&(distance, _)| distance);
        for (distance, cell) in starts {
            let place = Stop { cell, dwell: 0 };
            let mut next = if is_open_ended { self.fit(place, step, target.latest - distance)? } else { Some(step) };
            while let Some(depart) = next.take() {
                if let Some(arrival) = self.leg(cell, depart, target)? {
                    target.latest = arrival.step - 1;
                    best = Some(self.link(arrival, None));
                }
                if is_open_ended {
                    next = self.next_opening(place, depart, target.latest - distance)?;
                }
            }
        }
        Ok(best)
    }

    fn link(&mut self, arrival: Arrival, before: Option<usize>) -> usize {
        self.links.push(Link { arrival, before });
        self.links.len() - 1
    }

    /// The first arrival at `target` after which its dwell fits.
    fn leg(&mut self, start: Cell, depart: Step, target: Target) -> Result<Option<Arrival>, Halt> {
        let Target { cells, dwell, stay, mut not_before, latest } = target;
        loop {
            if self.searches_left == 0 || depart > self.searcher.terrain.board.horizon() {
                return Err(Halt::GaveUp);
            }
            self.searches_left -= 1;
            let found = self.searcher.fastest(Leg { start, depart, goals: cells, not_before, latest, stay })?;
            let Some(arrival) = found.as_ref().map(|found| found.step).filter(|_| dwell > 0) else { return Ok(found) };
            match self.fit(Stop { cell: cells[0], dwell }, arrival, latest)? {
                Some(fit) if fit > arrival => not_before = fit,
                fit => return Ok(fit.and(found)),
            }
        }
    }

    /// The first step up to `latest` at which the dwell of `stop` fits, once its cell has been shut after `step`.
    fn next_opening(&self, stop: Stop, step: Step, latest: Step) -> Result<Option<Step>, Halt> {
        let shut = self.searcher.timeline(stop.cell).next_shut(step + 1, latest)?;
        shut.map_or(Ok(None), |shut| self.fit(stop, shut, latest))
    }

    /// The first step from `from` to `latest` from which the cell of `stop` is open for its dwell.
    fn fit(&self, Stop { cell, dwell }: Stop, mut from: Step, latest: Step) -> Result<Option<Step>, Halt> {
        /// It gives up on a cell that is shut this often with no room for the dwell between.
        const MOST_TRIES: usize = 64;
        let (timeline, horizon) = (self.searcher.timeline(cell), self.searcher.terrain.board.horizon());
        for _ in 0..MOST_TRIES {
            if from > latest {
                return Ok(None);
            } else if from + dwell > horizon {
                break;
            }
            match timeline.next_shut(from, from + dwell)? {
                Some(shut) => from = timeline.opening(shut)?,
                None => return Ok(Some(from)),
            }
        }
        Err(Halt::GaveUp)
    }
}
