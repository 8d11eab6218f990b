//! One trip, with its stops, its goals and its deadline.

use tobs::{Number, Point, Scene, Stop, Trip};
use tobs_io::{Time, parse_point, parse_stop};

use crate::failure::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct ItineraryArgs {
    /// The start [default: the scene's]
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    pub(crate) from: Option<Point>,
    /// Visit this stop on the way, and rest on it for at least DWELL (repeatable, in order)
    #[arg(long, value_name = "X,Y[,DWELL]", value_parser = parse_stop, allow_hyphen_values = true)]
    via: Vec<Stop>,
    /// The goal; of several, the one that is reached the earliest (repeatable) [default: the scene's]
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    pub(crate) to: Vec<Point>,
    /// Leave as late as possible to arrive by this time, and not before --depart
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub(crate) arrive_by: Option<Time>,
    /// Count only an arrival from which the robot can rest on the goal for ever
    #[arg(long)]
    pub(crate) stay: bool,
}

impl ItineraryArgs {
    /// Whether it asks for no stop, no second goal and no deadline.
    pub(crate) fn is_plain(&self) -> bool {
        self.via.is_empty() && self.to.len() <= 1 && self.arrive_by.is_none()
    }

    /// `scene` with the start, the first goal and the rule for staying that the flags give.
    pub(crate) fn apply(&self, scene: Scene) -> Scene {
        let scene = self.from.into_iter().fold(scene, Scene::with_start);
        let scene = self.to.first().copied().into_iter().fold(scene, Scene::with_goal);
        if self.stay { scene.with_stay(true) } else { scene }
    }

    /// The trip in a `scene` that the flags have been applied to, and that messages call `name`.
    pub(crate) fn trip(&self, scene: &Scene, deadline: Option<Number>, name: &str) -> Result<Trip, Failure> {
        let missing = |what: &str| Err(Failure::input(format!("{name}: the scene has {what}")));
        let trip = match (scene.start(), scene.goal()) {
            (Some(start), Some(goal)) => Trip::new(start, goal),
            (Some(_), None) => return missing("no goal; give --to X,Y"),
            (None, Some(_)) => return missing("no start; give --from X,Y"),
            (None, None) => return missing("no start and no goal; give --from X,Y and --to X,Y"),
        };
        let trip = self.via.iter().fold(trip, |trip, stop| trip.via(stop.at, stop.dwell));
        let trip = self.to.iter().skip(1).copied().fold(trip, Trip::or_to);
        Ok(deadline.into_iter().fold(trip, Trip::arriving_by))
    }
}
