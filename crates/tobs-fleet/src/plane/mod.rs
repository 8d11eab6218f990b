//! Fleets in the plane: one robot after another, each among those before it, and then rounds of improvement.

mod dice;
mod first;
mod improve;
mod pilot;
mod route;

use tobs::Number;

use self::pilot::Pilot;
use crate::error::Error;
use crate::fleet::Fleet;
use crate::plan::{Plan, Search};

pub(crate) fn plan(fleet: &Fleet) -> Result<Plan, Error> {
    let pilot = Pilot::new(fleet)?;
    let routes = first::plan(&pilot)?;
    let first_cost = routes.iter().fold(Number::ZERO, |sum, route| sum + route.cost());
    let first_time = fleet.began.elapsed();
    let (best, cut_short) = improve::run(&pilot, routes);
    let search = Search { lower_bound: pilot.lower_bound, first_time, first_cost, rounds: best.rounds, cut_short };
    Ok(fleet.finish(best.routes.iter().map(|route| route.course.clone()), None, search))
}
