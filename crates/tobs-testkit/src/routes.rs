//! The least distance and the fewest turns of any route that makes a given arrival, by trying every step of one tick.

use std::collections::BTreeMap;

use tobs_geom::{Heading, Leg, Point, Query, Scene, Tick, Waypoint};

use crate::barrier::barriers;
use crate::copies::Copies;
use crate::referee::{can_rest, follow, free};

/// What routes are ranked by: distance first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// The length of the route.
    pub distance: Tick,
    /// Its quarter turns. Turning back counts as two.
    pub turns: usize,
}

impl Cost {
    /// The cost of a path.
    pub fn of(path: &[Waypoint]) -> Cost {
        let legs = path.windows(2).map(|pair| Leg { from: pair[0], to: pair[1] });
        legs.fold((Cost::default(), None), |(cost, last), leg| (cost.after(last, leg), leg.heading().or(last))).0
    }

    fn after(self, last: Option<Heading>, leg: Leg) -> Cost {
        let turns =
            last.zip(leg.heading()).map_or(0, |(last, next)| usize::from(last != next) + usize::from(last == -next));
        Cost { distance: self.distance + leg.length(), turns: self.turns + turns }
    }
}

/// The best cost for each last heading of the robots that are on some copies of one point.
struct Standing {
    copies: Copies,
    costs: BTreeMap<Option<Heading>, Cost>,
}

/// The least cost of a route that turns and waits on whole ticks, and is on the goal at `arrival`.
///
/// A route that uses fractions of a tick may cost less.
pub fn best(scene: &Scene, query: &Query, arrival: Tick) -> Option<Cost> {
    let barriers = barriers(scene);
    let first =
        Standing { copies: free(&barriers, query.start, 2 * query.depart), costs: [(None, Cost::default())].into() };
    let mut now: BTreeMap<Point, Vec<Standing>> = [(query.start, vec![first])].into();
    for time in query.depart..arrival {
        let mut next: BTreeMap<Point, Vec<Standing>> = BTreeMap::new();
        for (at, standing) in now.iter().flat_map(|(&at, all)| all.iter().map(move |standing| (at, standing))) {
            let steps = Heading::ALL.map(|heading| at.moved(heading, 1)).into_iter().chain([at]);
            for to in steps.filter(|to| time + 1 + to.distance(query.goal) <= arrival) {
                let leg = Leg { from: Waypoint::new(at, time), to: Waypoint::new(to, time + 1) };
                let copies = follow(standing.copies, &barriers, leg);
                if copies != Copies::NONE {
                    record(next.entry(to).or_default(), copies, standing, leg);
                }
            }
        }
        now = next;
    }
    let counts = |end: &&Standing| !query.stay || can_rest(end.copies, &barriers, Waypoint::new(query.goal, arrival));
    now.get(&query.goal)?.iter().filter(counts).flat_map(|end| end.costs.values().copied()).min()
}

/// Adds to `there` the robots of `before`, who are on `copies` after `leg`.
fn record(there: &mut Vec<Standing>, copies: Copies, before: &Standing, leg: Leg) {
    let place = there.iter().position(|standing| standing.copies == copies).unwrap_or_else(|| {
        there.push(Standing { copies, costs: BTreeMap::new() });
        there.len() - 1
    });
    for (&last, cost) in &before.costs {
        let cost = cost.after(last, leg);
        there[place].costs.entry(leg.heading().or(last)).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
    }
}
