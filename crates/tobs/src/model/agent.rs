//! Another robot on a grid, whose plan is known.

use std::sync::Arc;

use tobs_geom::internal::{Claim, Stay};
use tobs_geom::{self as geom, FOREVER, TrafficRule, Visit};

use super::{Number, Point, Rect, Window};

/// The route of another robot on a grid. It is there from its first visit, and stays on its last cell for ever.
///
/// A planner keeps it as a path, at 12 bytes a visit. Clones share their memory.
///
/// ```
/// use tobs::{Agent, Obstacle, Planner, Query, Rect, Scene, Size, TrafficRule, Visit};
///
/// // An agent drives down a corridor, and the robot starts on the cell behind it.
/// let arrival = |rule| {
///     let ahead = Agent::new((0..6).map(|step| Visit { x: 1 + step as i32, y: 0, step }), rule);
///     let corridor = Scene::new().with_robot(Size::CELL).with_bounds(Rect::new((-0.5, -0.5), (6.5, 0.5)));
///     let planner = Planner::new(corridor.with_obstacles([Obstacle::agent(ahead)])).unwrap();
///     planner.summary(Query::new((0, 0), (4, 0))).unwrap().summary().unwrap().arrival
/// };
/// assert_eq!([TrafficRule::Classic, TrafficRule::Safe].map(arrival), [4.into(), 5.into()]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "record::AgentRecord", into = "record::AgentRecord"))]
pub struct Agent {
    pub(crate) visits: Arc<Vec<Visit>>,
    rule: TrafficRule,
}

impl Agent {
    /// The agent that makes these visits, whose steps must rise. If it jumps, the cells between are not blocked.
    pub fn new(visits: impl IntoIterator<Item = Visit>, rule: TrafficRule) -> Agent {
        Agent { visits: Arc::new(visits.into_iter().collect()), rule }
    }

    /// Where it goes, and when.
    pub fn visits(&self) -> &[Visit] {
        &self.visits
    }

    /// How near the robot may come to it.
    pub fn rule(&self) -> TrafficRule {
        self.rule
    }

    /// What it blocks, and when: the squares of cells, and under the classic rule the flat edges that it crosses.
    pub fn pieces(&self) -> impl Iterator<Item = (Rect, Window)> {
        let claims = (0..self.visits.len()).flat_map(|index| Stay::at(&self.visits, index).claims(self.rule));
        claims.map(piece)
    }

    /// The piece of the cell on which it stays for ever, unless it has no visits.
    pub(crate) fn last_piece(&self) -> Option<(Rect, Window)> {
        Stay { visit: *self.visits.last()?, next: None }.claims(self.rule).map(piece).next()
    }

    /// The smallest rectangle around its cells, unless it has none.
    pub(super) fn extent(&self) -> Option<Rect> {
        let centres = self.visits.iter().map(|visit| geom::Point::new(visit.x.into(), visit.y.into()));
        let geom::Rect { lo, hi } = centres.map(|at| geom::Rect { lo: at, hi: at }).reduce(geom::Rect::hull)?;
        Some(Rect::new((lo.x, lo.y), (hi.x, hi.y)).grown(Point::new(Number::HALF, Number::HALF)))
    }
}

fn piece(Claim { rect, window }: Claim) -> (Rect, Window) {
    let length = |halves: i64| Number::from_picos(i128::from(halves) * Number::HALF.picos());
    let [min, max] = [rect.lo, rect.hi].map(|corner| Point::new(length(corner.x), length(corner.y)));
    let disappear = (window.disappear != FOREVER).then(|| window.disappear.into());
    (Rect::new(min, max), Window::with_ends(Some(window.appear.into()), disappear))
}

#[cfg(feature = "serde")]
mod record {
    use super::{Agent, TrafficRule, Visit};

    /// An agent with each visit as `[x, y, step]`.
    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct AgentRecord {
        visits: Vec<(i32, i32, u32)>,
        classic: bool,
    }

    impl From<Agent> for AgentRecord {
        fn from(agent: Agent) -> AgentRecord {
            let visits = agent.visits.iter().map(|visit| (visit.x, visit.y, visit.step)).collect();
            AgentRecord { visits, classic: agent.rule == TrafficRule::Classic }
        }
    }

    impl From<AgentRecord> for Agent {
        fn from(AgentRecord { visits, classic }: AgentRecord) -> Agent {
            let rule = if classic { TrafficRule::Classic } else { TrafficRule::Safe };
            Agent::new(visits.into_iter().map(|(x, y, step)| Visit { x, y, step }), rule)
        }
    }
}
