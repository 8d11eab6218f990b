//! A question with stops, several goals or a deadline.

use std::iter;

use super::{Number, Point, Query};

/// A [`Query`] with stops on the way, further goals, a deadline, or any mix of these.
///
/// ```
/// use tobs::{Obstacle, Planner, Scene, Trip};
///
/// let planner = Planner::new(Scene::new().with_obstacles([Obstacle::wall((-20, 2), (20, 2)).during(0, 7)]))?;
/// let trip = Trip::new((0, 0), (9, 9)).via((0, 4), 30).or_to((3, 4)).arriving_by(100);
///
/// let answer = planner.fastest_trip(&trip)?;
/// let itinerary = answer.path().expect("there is time enough").itinerary();
/// assert_eq!((itinerary.depart, itinerary.goal), (63.into(), (3, 4).into()));
/// assert_eq!((itinerary.stops[0].from, itinerary.stops[0].until), (67.into(), 97.into()));
/// # Ok::<(), tobs::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Trip {
    query: Query,
    stops: Vec<Stop>,
    other_goals: Vec<Point>,
    arrive_by: Option<Number>,
}

/// A place to visit on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stop {
    /// Where the robot's centre is to be.
    pub at: Point,
    /// The least time that it rests there.
    pub dwell: Number,
}

impl Stop {
    /// A rest at `at` for at least `dwell`.
    pub fn new(at: impl Into<Point>, dwell: impl Into<Number>) -> Stop {
        Stop { at: at.into(), dwell: dwell.into() }
    }
}

impl Trip {
    /// The trip from `start` to `goal`, with the scene's departure and its rule for staying.
    pub fn new(start: impl Into<Point>, goal: impl Into<Point>) -> Trip {
        Query::new(start, goal).into()
    }

    /// Adds a stop after those so far, on which the robot rests for at least `dwell`.
    #[must_use]
    pub fn via(mut self, at: impl Into<Point>, dwell: impl Into<Number>) -> Trip {
        self.stops.push(Stop::new(at, dwell));
        self
    }

    /// Adds a goal. The trip ends on whichever is the earliest.
    #[must_use]
    pub fn or_to(mut self, goal: impl Into<Point>) -> Trip {
        self.other_goals.push(goal.into());
        self
    }

    /// Sets when the robot leaves; with a deadline, the earliest that it may.
    #[must_use]
    pub fn departing(self, depart: impl Into<Number>) -> Trip {
        Trip { query: self.query.departing(depart), ..self }
    }

    /// Asks for the latest departure that ends the trip by `deadline`. The robot is not in the scene until it leaves.
    #[must_use]
    pub fn arriving_by(self, deadline: impl Into<Number>) -> Trip {
        Trip { arrive_by: Some(deadline.into()), ..self }
    }

    /// Sets whether the robot must be able to rest on its goal for ever.
    #[must_use]
    pub fn staying(self, stay: bool) -> Trip {
        Trip { query: self.query.staying(stay), ..self }
    }

    /// Its start, its first goal, its departure and its rule for staying.
    pub fn query(&self) -> Query {
        self.query
    }

    /// Its stops, in order.
    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    /// Its goals. There is at least one.
    pub fn goals(&self) -> impl Iterator<Item = Point> + Clone {
        iter::once(self.query.goal).chain(self.other_goals.iter().copied())
    }

    /// Its deadline, if it has one.
    pub fn deadline(&self) -> Option<Number> {
        self.arrive_by
    }

    /// Whether [`Trip::query`] is all there is to it.
    pub fn is_plain(&self) -> bool {
        self.stops.is_empty() && self.other_goals.is_empty() && self.arrive_by.is_none()
    }
}

impl From<Query> for Trip {
    fn from(query: Query) -> Trip {
        Trip { query, stops: Vec::new(), other_goals: Vec::new(), arrive_by: None }
    }
}
