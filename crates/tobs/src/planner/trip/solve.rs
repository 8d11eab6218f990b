//! From the user's trip to a search.

use tobs_geom::{self as geom, FOREVER, MAX_TIME, Span, Waypoint};
use tobs_route::internal::Walker;
use tobs_zone::Miss;

use crate::engine::Toured;
use crate::exact::Round;
use crate::frame::Frame;
use crate::planner::{Planner, Prepared, Scope};
use crate::setback::{Setback, SetbackKind};
use crate::{Answer, Error, Number, Query, QueryError, Rect, Solver, Stats, Trip, Window};

/// The legs of a trip, and what they were found in.
pub(super) struct Found<'a> {
    pub(super) prepared: &'a Prepared,
    pub(super) trip: &'a geom::Trip,
    pub(super) legs: &'a [geom::Path],
    /// Whether the legs are as short as is worth the cost.
    pub(super) is_shortened: bool,
    /// The numbers of the stops around which covers were refined.
    pub(super) covered_stops: &'a [usize],
}

type Legs = Result<Vec<geom::Path>, Miss>;

impl Planner {
    /// Solves `trip` in the finest units in which its answer is exact, and has `finish` present what it finds.
    pub(super) fn solve_trip<T>(
        &self,
        trip: &Trip,
        finish: impl Fn(Found) -> Result<T, Error>,
    ) -> Result<Answer<T>, Error> {
        self.in_finest_units(self.scope(trip)?, |prepared| {
            let Some(ticks) = self.trip_ticks(&prepared.frame, trip) else { return Ok(None) };
            let mut stats = Stats::default();
            let Toured { mut legs, mut is_shortened } = self.tour(prepared, &ticks, &mut stats)?;
            let rests_on_cover = |legs: &Legs| prepared.frame.has_cover() && !is_direct(&ticks, legs);
            let (mut refined, mut covered_stops) = (None, Vec::new());
            if rests_on_cover(&legs) {
                let until = legs.as_ref().ok().filter(|_| !ticks.stay).map(|legs| legs[legs.len() - 1].arrival());
                let time =
                    Span::new(ticks.depart, ticks.arrive_by.filter(|_| !ticks.stay).or(until).unwrap_or(FOREVER));
                covered_stops = self.in_cover(&prepared.frame, ticks.stops.iter().map(|stop| stop.at), time)?;
                if !covered_stops.is_empty() || self.has_an_end_in_cover(&prepared.frame, &ticks, time)? {
                    let (finer, finer_legs) = self.refined_tour(prepared, &ticks, &covered_stops, &mut stats)?;
                    (refined, legs, is_shortened) = (Some(finer), finer_legs, false);
                }
            }
            let (rests_on_cover, prepared) = (rests_on_cover(&legs), refined.as_ref().unwrap_or(prepared));
            if !is_exact(&prepared.frame, &ticks, &legs) {
                return Ok(None);
            }
            let (found, setback) = match &legs {
                Ok(legs) => {
                    let found = Found { prepared, trip: &ticks, legs, is_shortened, covered_stops: &covered_stops };
                    (Some(stats.time("route", || finish(found))?), None)
                }
                Err(miss) => (None, Some(Box::new(self.setback(&prepared.frame, trip, &ticks, miss)?))),
            };
            Ok(Some(Answer { found, solver: Solver::Zone, rests_on_cover, is_shortened: false, stats, setback }))
        })
    }

    /// The places and times of `trip`, if nothing is wrong with it.
    fn scope(&self, trip: &Trip) -> Result<Scope, QueryError> {
        let Query { start, depart, .. } = trip.query();
        if self.settings().solver == Solver::Wave {
            return Err(QueryError::TripByWave);
        } else if let Some(index) = trip.stops().iter().position(|stop| stop.dwell < Number::ZERO) {
            return Err(QueryError::Dwell { stop: index, dwell: trip.stops()[index].dwell });
        }
        let (stops, goals) = (trip.stops().iter().map(|stop| ("stop", stop.at)), trip.goals().map(|at| ("goal", at)));
        let mut places = Rect::new(start, start);
        for (place, at) in [("start", start)].into_iter().chain(stops).chain(goals) {
            if !at.is_finite() {
                return Err(QueryError::OutOfRange);
            }
            self.check_bounds(place, at)?;
            places = places.hull(Rect::new(at, at));
        }
        let depart = self.departure(depart);
        if !(depart.is_finite() && trip.stops().iter().all(|stop| stop.dwell.is_finite())) {
            return Err(QueryError::OutOfRange);
        }
        // The robot leaves shortly before its deadline, as a rule, and its departure may be left at 0 among dates.
        let time = trip.deadline().unwrap_or(depart);
        Ok(Scope { places, times: Window::new(time, time) })
    }

    /// `None` if the ticks of `frame` are too fine for it. A departure that is too early is moved to the first tick.
    fn trip_ticks(&self, frame: &Frame, trip: &Trip) -> Option<geom::Trip> {
        let (Query { start, goal, depart, stay, .. }, units) = (trip.query(), &frame.units);
        let depart = units.time_ticks(self.departure(depart), Round::Nearest).max(-MAX_TIME);
        let query = geom::Query::new(frame.place(start), frame.place(goal));
        let mut ticks = geom::Trip::from(query.departing(depart).staying(stay.unwrap_or(self.setting().stay())));
        ticks.goals = trip.goals().map(|goal| frame.place(goal)).collect();
        let stop = |stop: &crate::Stop| geom::Stop { at: frame.place(stop.at), dwell: units.ticks_lasting(stop.dwell) };
        ticks.stops = trip.stops().iter().map(stop).collect();
        ticks.arrive_by = trip.deadline().map(|deadline| units.last_tick_by(deadline));
        (depart < MAX_TIME && ticks.stops.iter().all(|stop| stop.dwell < MAX_TIME)).then_some(ticks)
    }

    fn tour(&self, prepared: &Prepared, trip: &geom::Trip, stats: &mut Stats) -> Result<Toured, Error> {
        let tour = prepared.engines.tour(&prepared.job(&self.budget), trip, prepared.queries(), stats)?;
        // Above a speed of 1000, several ticks are written as one time, and the robot must leave at the one that is read back.
        if let (Ok(legs), Some(deadline)) = (&tour.legs, trip.arrive_by)
            && let latest = legs[0].waypoints()[0].time
            && let depart = prepared.frame.units.last_readable_tick(latest)
            && depart < latest
        {
            let mut fixed = trip.clone();
            (fixed.depart, fixed.arrive_by) = (depart, None);
            let earlier = self.tour(prepared, &fixed, stats)?;
            if earlier.legs.as_ref().is_ok_and(|legs| end_of(legs).time <= deadline) {
                return Ok(earlier);
            }
        }
        Ok(tour)
    }

    fn has_an_end_in_cover(&self, frame: &Frame, trip: &geom::Trip, time: Span) -> Result<bool, Error> {
        let leaving = Span::new(trip.depart, trip.arrive_by.unwrap_or(trip.depart));
        Ok(self.is_in_cover(frame, trip.start, leaving)?
            || !self.in_cover(frame, trip.goals.iter().copied(), time)?.is_empty())
    }

    /// Solves `trip` among covers that are refined around its ends and its `covered_stops`.
    ///
    /// The checker knows only the path. So the answer may not rest on what was refined for a goal that it does not end
    /// on, or for a departure that it does not leave at.
    fn refined_tour(
        &self,
        prepared: &Prepared,
        trip: &geom::Trip,
        covered_stops: &[usize],
        stats: &mut Stats,
    ) -> Result<(Prepared, Legs), Error> {
        let start = Waypoint::new(trip.start, if trip.arrive_by.is_some() { -MAX_TIME } else { trip.depart });
        let mut trip = trip.clone();
        loop {
            let places = covered_stops.iter().map(|&index| trip.stops[index].at).chain(trip.goals.iter().copied());
            let refined = self.refined_around(prepared, start, places)?;
            match self.tour(&refined, &trip, stats)?.legs {
                Ok(legs) if trip.goals.len() > 1 => trip.goals = vec![end_of(&legs).at],
                legs => return Ok((refined, legs)),
            }
        }
    }

    /// What `miss` means for the user. A start that is blocked at a fixed departure is an error.
    fn setback(&self, frame: &Frame, trip: &Trip, ticks: &geom::Trip, miss: &Miss) -> Result<Setback, Error> {
        let (Query { start, depart, .. }, Miss { stops_made, ready, .. }) = (trip.query(), *miss);
        let mut blocker = None;
        if let Some(deadline) = ticks.arrive_by {
            let mut walker = Walker::new(frame, &self.budget);
            let met = walker.stand(Waypoint::new(ticks.start, ticks.depart)).err().and_then(|met| met.blocker);
            blocker = met.filter(|blocker| blocker.window.contains(deadline));
            walker.check()?;
        } else {
            self.check_start(frame, start, self.departure(depart))?;
        }
        let (from, next) =
            (trip.stops()[..stops_made].last().map_or(start, |stop| stop.at), trip.stops().get(stops_made));
        let nearest_goal =
            || trip.goals().min_by_key(|&goal| frame.place(goal).distance(frame.place(from))).unwrap_or(from);
        let leg = Query::new(from, next.map_or_else(nearest_goal, |stop| stop.at));
        let kind = match (miss.arrival, blocker, next) {
            (Some(arrival), ..) => SetbackKind::Late { arrival: frame.units.time(arrival) },
            (_, Some(blocker), _) => SetbackKind::StartInside(self.name(frame, blocker.block)),
            (_, _, Some(stop)) if miss.is_dwell_too_long => SetbackKind::Dwell(stop.dwell),
            _ => SetbackKind::NoWay,
        };
        let leg = leg.departing(frame.units.time(ready)).staying(ticks.stay && next.is_none());
        Ok(Setback { stops_made, kind, leg, goals: if next.is_some() { 0 } else { ticks.goals.len() } })
    }
}

fn end_of(legs: &[geom::Path]) -> Waypoint {
    let last = legs[legs.len() - 1].waypoints();
    last[last.len() - 1]
}

/// Whether nothing that lies beyond the range of `frame` can change the answer.
fn is_exact(frame: &Frame, trip: &geom::Trip, legs: &Legs) -> bool {
    match legs {
        Ok(legs) => frame.is_exact_until(end_of(legs).time) && (!trip.stay || frame.is_exact_at(end_of(legs).at)),
        Err(miss) => trip.depart > -MAX_TIME && frame.is_exact_until(miss.arrival.unwrap_or(miss.ready)),
    }
}

/// Whether no obstacle delays the trip at all, so that no finer cover could make it better.
fn is_direct(trip: &geom::Trip, legs: &Legs) -> bool {
    let Ok(legs) = legs else { return false };
    let (mut at, mut time) = (trip.start, legs[0].waypoints()[0].time);
    for stop in &trip.stops {
        (at, time) = (stop.at, time + at.distance(stop.at) + stop.dwell);
    }
    let soonest = trip.goals.iter().map(|&goal| time + at.distance(goal)).min();
    soonest == Some(trip.arrive_by.unwrap_or(end_of(legs).time))
}
