//! One answer, ready to be written.

use tobs::{Itinerary, Number, Path, Point, Summary, Wait, Waypoint};

/// What is written about one question.
///
/// ```
/// use tobs_io::{Format, Record, RowWriter};
///
/// let mut rows = RowWriter::new(Vec::new(), Format::Json, false)?;
/// rows.write(&Record::unreachable("zone", "the goal is sealed off").with_id(Some("job 7")))?;
/// assert!(rows.finish()?.starts_with(br#"{"id": "job 7", "status": "unreachable", "solver": "zone""#));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    pub(super) status: &'static str,
    pub(super) solver: &'a str,
    pub(super) id: Option<&'a str>,
    pub(super) start: Option<Point>,
    pub(super) goal: Option<Point>,
    /// The arrival, the distance and the time waited.
    pub(super) figures: [Option<Number>; 3],
    pub(super) waypoints: &'a [Waypoint],
    pub(super) waits: &'a [Wait],
    pub(super) reason: Option<&'a str>,
    pub(super) nearest: Option<Waypoint>,
    pub(super) rests_on_cover: bool,
    /// Whether it has the entries of a trip, even if they are empty.
    pub(super) is_trip: bool,
    pub(super) itinerary: Option<&'a Itinerary>,
    pub(super) stops_made: Option<usize>,
}

impl<'a> Record<'a> {
    fn new(status: &'static str, solver: &'a str) -> Record<'a> {
        Record {
            status,
            solver,
            id: None,
            start: None,
            goal: None,
            figures: [None; 3],
            waypoints: &[],
            waits: &[],
            reason: None,
            nearest: None,
            rests_on_cover: false,
            is_trip: false,
            itinerary: None,
            stops_made: None,
        }
    }

    /// The goal is reached by `path`.
    pub fn path(solver: &'a str, path: &'a Path) -> Record<'a> {
        Record { waypoints: path.waypoints(), waits: path.waits(), ..Record::summary(solver, path.summary()) }
    }

    /// The goal is reached, and only the figures are known.
    pub fn summary(solver: &'a str, summary: Summary) -> Record<'a> {
        Record { figures: [summary.arrival, summary.distance, summary.waited].map(Some), ..Record::new("ok", solver) }
    }

    /// The goal is reached, and only the time is known.
    pub fn arrival(solver: &'a str, arrival: Number) -> Record<'a> {
        Record { figures: [Some(arrival), None, None], ..Record::new("ok", solver) }
    }

    /// The goal cannot be reached.
    pub fn unreachable(solver: &'a str, reason: &'a str) -> Record<'a> {
        Record { reason: Some(reason), ..Record::new("unreachable", solver) }
    }

    /// The question has a bad start or goal.
    pub fn invalid(solver: &'a str, reason: &'a str) -> Record<'a> {
        Record { reason: Some(reason), ..Record::new("invalid", solver) }
    }

    /// A time or memory limit stopped the search.
    pub fn stopped(solver: &'a str, reason: &'a str) -> Record<'a> {
        Record { reason: Some(reason), ..Record::new("stopped", solver) }
    }

    /// Adds the user's name for the question, if it has one.
    pub fn with_id(self, id: Option<&'a str>) -> Record<'a> {
        Record { id, ..self }
    }

    /// Adds the question's start and goal, which a CSV row repeats.
    pub fn with_trip(self, start: Point, goal: Point) -> Record<'a> {
        Record { start: Some(start), goal: Some(goal), ..self }
    }

    /// Adds the entries of a trip: its departure, its stops and the goal that it ends on. Without an itinerary they are empty.
    pub fn with_itinerary(self, itinerary: Option<&'a Itinerary>) -> Record<'a> {
        Record { is_trip: true, itinerary, ..self }
    }

    /// Adds how many stops the robot can make of a trip that fails, if that is known.
    pub fn with_stops_made(self, stops_made: Option<usize>) -> Record<'a> {
        Record { stops_made, ..self }
    }

    /// Adds the reachable point that is nearest to an unreachable goal, if it is known.
    pub fn with_nearest(self, nearest: Option<Waypoint>) -> Record<'a> {
        Record { nearest, ..self }
    }

    /// Says whether the answer rests on a cover, and so is safe but may not be the earliest.
    pub fn with_cover(self, rests_on_cover: bool) -> Record<'a> {
        Record { rests_on_cover, ..self }
    }
}
