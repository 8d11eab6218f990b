//! From the user's query to a solver, and back.

use tobs_geom::{self as geom, FOREVER, Span, Waypoint};
use tobs_route::internal::Walker;

use super::{Planner, Prepared, Scope};
use crate::exact::Round;
use crate::frame::Frame;
use crate::present::{present, summarize};
use crate::units::is_visible;
use crate::{Answer, Error, Number, Path, Point, Query, QueryError, Rect, Summary, Window};

impl Planner {
    /// The earliest arrival, and a path that makes it.
    ///
    /// Among equally fast paths it prefers the shortest, then that with the fewest turns, and waits
    /// in front of what is waited for.
    pub fn fastest(&self, query: Query) -> Result<Answer<Path>, Error> {
        self.solve(query, |prepared, query, mut answer| {
            let (ground, name) = (prepared.ground_of(&answer), |key| Ok(self.shared.roster.name(key)));
            let route = |path| present(path, query.stay, &prepared.frame.units, &ground, name, &self.budget);
            let path = answer.stats.time("route", || answer.found.as_ref().map(route).transpose())?;
            Ok(Some(answer.with(path)))
        })
    }

    /// The figures of the path that [`Planner::fastest`] gives, without the cost of choosing its turns and naming its waits.
    pub fn summary(&self, query: Query) -> Result<Answer<Summary>, Error> {
        self.solve(query, |prepared, query, mut answer| {
            let ground = prepared.ground_of(&answer);
            let route = |path| summarize(path, query.stay, &prepared.frame.units, &ground, &self.budget);
            let summary = answer.stats.time("route", || answer.found.as_ref().map(route).transpose())?;
            Ok(Some(answer.with(summary)))
        })
    }

    /// Solves `query` in the finest units in which its answer is exact, and for which `finish` gives a result.
    pub(super) fn solve<T>(
        &self,
        query: Query,
        finish: impl Fn(&Prepared, &geom::Query, Answer<geom::Path>) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        self.with_ticks(query, |prepared, &ticks| {
            let frame = &prepared.frame;
            let mut answer = prepared.solve(&ticks, &self.budget)?;
            let start = Waypoint::new(ticks.start, ticks.depart);
            let refined =
                self.is_hindered_by_cover(frame, &ticks, &answer)?.then(|| self.refined(prepared, start, ticks.goal));
            let refined = refined.transpose()?;
            if let Some(refined) = &refined {
                let first_try = std::mem::replace(&mut answer, refined.solve(&ticks, &self.budget)?);
                answer.stats.add(&first_try.stats);
            }
            let prepared = refined.as_ref().unwrap_or(prepared);
            let frame = &prepared.frame;
            match &answer.found {
                Some(path) if !frame.is_exact_until(path.arrival()) => return Ok(None),
                Some(_) if ticks.stay && !frame.is_exact_at(ticks.goal) => return Ok(None),
                Some(_) => {}
                None => self.check_start(frame, query.start, self.departure(query.depart))?,
            }
            finish(prepared, &ticks, answer)
        })
    }

    /// Runs `attempt` on `query` in ticks: in the finest units, and in coarser ones for as long as it gives `None`.
    pub(super) fn with_ticks<T>(
        &self,
        query: Query,
        attempt: impl Fn(&Prepared, &geom::Query) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        self.check_bounds("start", query.start)?;
        self.check_bounds("goal", query.goal)?;
        let depart = self.departure(query.depart);
        let scope = Scope { places: Rect::new(query.start, query.goal), times: Window::new(depart, depart) };
        self.in_finest_units(scope, |prepared| {
            let frame = &prepared.frame;
            let ticks = geom::Query::new(frame.place(query.start), frame.place(query.goal))
                .departing(frame.units.time_ticks(depart, Round::Nearest))
                .staying(query.stay.unwrap_or(self.setting().stay()));
            attempt(prepared, &ticks)
        })
    }

    /// Whether `answer` may be late or missing because the start or the goal lies in a cover.
    fn is_hindered_by_cover(
        &self,
        frame: &Frame,
        query: &geom::Query,
        answer: &Answer<geom::Path>,
    ) -> Result<bool, Error> {
        let until = answer.found.as_ref().filter(|_| !query.stay).map_or(FOREVER, geom::Path::arrival);
        let at_goal = Span::new(query.depart + query.start.distance(query.goal), until);
        Ok(answer.rests_on_cover
            && (self.is_in_cover(frame, query.start, Span::new(query.depart, query.depart))?
                || self.is_in_cover(frame, query.goal, at_goal)?))
    }

    /// The given departure, or else the scene's.
    pub(crate) fn departure(&self, given: Option<Number>) -> Number {
        given.or(self.setting().depart()).unwrap_or_default()
    }

    /// Fails if the robot is not within the bounds when its centre is at `at`, which is the named `place`.
    pub(crate) fn check_bounds(&self, place: &'static str, at: Point) -> Result<(), QueryError> {
        let Some(bounds) = self.setting().bounds().filter(|_| at.is_finite()) else { return Ok(()) };
        let robot = self.setting().footprint();
        let allowed = bounds.grown(Point::new(-robot.width * Number::HALF, -robot.height * Number::HALF));
        let nearest = Rect::new(allowed.min(), allowed.max()).nearest(at);
        if is_visible(nearest.x - at.x) || is_visible(nearest.y - at.y) {
            return Err(QueryError::beyond(allowed, self.setting().clearance(), place, at));
        }
        Ok(())
    }

    /// Fails if the robot is inside an obstacle at departure.
    pub(crate) fn check_start(&self, frame: &Frame, start: Point, depart: Number) -> Result<(), Error> {
        let first = Waypoint::new(frame.place(start), frame.units.time_ticks(depart, Round::Nearest));
        let mut walker = Walker::new(frame, &self.budget);
        let blocker = walker.stand(first).err().and_then(|collision| collision.blocker);
        walker.check()?;
        blocker.map_or(Ok(()), |blocker| {
            let (obstacle, clearance) = (self.name(frame, blocker.block), self.setting().clearance());
            Err(Error::Query(if clearance > Number::ZERO {
                QueryError::StartTooNear { start, depart, obstacle, clearance }
            } else {
                QueryError::StartInside { start, depart, obstacle }
            }))
        })
    }
}
