//! Where the cells and steps of agents lie in some units, so that their routes can stay paths.

use tobs_geom::{MAX_COORDINATE, MAX_TIME};
use tobs_timetable::internal::Ruler;

use crate::exact::Round;
use crate::units::Units;
use crate::{Agent, Number, Point};

/// The user's cells and steps in `units`, if they are whole ticks, and cell (0, 0) and step 0 are within the range.
pub(crate) fn ruler(units: &Units) -> Option<Ruler> {
    let origin = units.point_ticks(Point::default(), Round::Nearest);
    let half = units.length_ticks(Number::HALF.picos(), Round::Nearest).try_into().ok()?;
    let exact_time = |time: Number| {
        let [down, up] = [Round::Down, Round::Up].map(|round| units.time_ticks(time, round));
        (down == up && down.abs() < MAX_TIME).then_some(down)
    };
    let (epoch, next) = (exact_time(Number::ZERO)?, exact_time(Number::ONE)?);
    let is_exact = units.point(origin) == Point::default() && units.length(half) == Number::HALF;
    is_exact.then_some(Ruler { origin, half, epoch, step: next - epoch })
}

/// Whether all of a valid `agent` is within the range of ticks.
pub(crate) fn is_in_range(agent: &Agent, ruler: Ruler) -> bool {
    let farthest = agent.visits().iter().map(|visit| visit.x.unsigned_abs().max(visit.y.unsigned_abs())).max();
    let halves = 2 * i128::from(farthest.unwrap_or(0)) + 1;
    let steps = i128::from(agent.visits().last().map_or(0, |last| last.step)) + 1;
    i128::from(ruler.origin.x.abs().max(ruler.origin.y.abs())) + halves * i128::from(ruler.half)
        < i128::from(MAX_COORDINATE)
        && i128::from(ruler.epoch.abs()) + steps * i128::from(ruler.step) < i128::from(MAX_TIME)
}
