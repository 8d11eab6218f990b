//! The labels, the stops and the releases of a finished search, read from its sources.

use std::collections::{BTreeMap, HashSet};

use tobs_geom::{Budget, Heading, Point, Rect, Span, Stopped, Tick, Waypoint};

use super::records::{Release, Stop};
use super::wavelets::stretches;
use crate::barriers::{Barriers, Boxes};
use crate::propagation::Propagation;
use crate::shadows::{Drag, depth, phase};
use crate::source::{Cause, Kind, Source};

pub(super) fn corners(search: &Propagation) -> Vec<Waypoint> {
    let labelled = search.sources.iter().filter(|source| matches!(source.kind, Kind::Point(Cause::Label(_))));
    labelled.map(|source| source.from).collect()
}

/// A region also ends at the bounds and where a rule cuts it short, so each of its sides is tested for a wall.
pub(super) fn stops(search: &Propagation, budget: &Budget) -> Result<Vec<Stop>, Stopped> {
    let (mut barriers, mut stops) = (Barriers::new(search.walls, Boxes::Entered, budget)?, Vec::new());
    for source @ &Source { from, reach, kind } in &search.sources {
        budget.check(0)?;
        for heading @ Heading { axis, sign } in Heading::ALL {
            let spans = match kind {
                Kind::Point(Cause::Round(_, along)) if along != axis => continue,
                Kind::Beam(_, own) | Kind::Comb(_, own) if own != heading => continue,
                _ if reach.span(axis).end(sign) == from.at[axis] => continue,
                Kind::Point(_) => vec![Span::new(from.at[axis.other()], from.at[axis.other()])],
                Kind::Beam(..) | Kind::Comb(..) => stretches(search, source, axis.other()),
            };
            let (line, phase) = (reach.span(axis).end(sign), phase(from, heading));
            let depth = depth(Point::on(axis, line, 0), heading);
            for span in spans {
                let wall = barriers.stop(&Drag { heading, span, phase, depths: Span::new(depth, depth) }, depth)?;
                stops.extend(wall.and_then(|(_, wall)| wall.span.intersection(span)).map(|contact| Stop {
                    from: Waypoint::new(Point::on(axis, from.at[axis], contact.lo), from.time),
                    contact: Rect::on(axis, Span::new(line, line), contact),
                    time: phase + depth,
                }));
            }
        }
    }
    // A strip has the same ray as the wavelet whose place it takes.
    let mut known = HashSet::new();
    stops.retain(|stop| known.insert((stop.from, stop.contact)));
    Ok(stops)
}

/// In order of time. The search also keeps a release for each line that robots cross within a solid or on its outline.
/// Of those, only the ones at which they have waited for the solid to go count here.
pub(super) fn releases(search: &Propagation, budget: &Budget) -> Result<Vec<Release>, Stopped> {
    let mut crossings = HashSet::new();
    let mut released: BTreeMap<(Tick, usize, Tick), (Heading, Vec<Span>)> = BTreeMap::new();
    for source in &search.sources {
        budget.check(0)?;
        let (id, heading) = match source.kind {
            Kind::Point(_) => continue,
            Kind::Beam(release, heading) => (release, heading),
            Kind::Comb(comb, heading) => (search.combs[comb as usize].release, heading),
        };
        let (line, along) = (source.from.at[heading.axis], source.reach.span(heading.axis));
        let counts = if along.length() == 0 {
            crossings.insert(id.0);
            enters_as_it_goes(search, source, heading)
        } else {
            // A beam that goes on beside a stop wall begins there, and one that leaves a solid follows its crossing.
            along.end(-heading.sign) == line && !crossings.contains(&id.0)
        };
        if counts {
            let (_, spans) = released.entry((source.from.time, heading.index(), line)).or_insert((heading, Vec::new()));
            spans.extend(stretches(search, source, heading.axis.other()));
        }
    }
    let release = |((time, _, line), (heading, spans)): (_, (Heading, _))| {
        let stretches = joined(spans).into_iter().map(|span| Rect::on(heading.axis, Span::new(line, line), span));
        Release { heading, time, stretches: stretches.collect() }
    };
    Ok(released.into_iter().map(release).collect())
}

/// Whether the robots of `source` stand on the outline of a solid, and go in just as it disappears.
fn enters_as_it_goes(search: &Propagation, &Source { from, reach, .. }: &Source, heading: Heading) -> bool {
    let (solids, middle) =
        (&search.walls.solids, Point::new(reach.lo.x.midpoint(reach.hi.x), reach.lo.y.midpoint(reach.hi.y)));
    let entered = solids.holding(middle.moved(heading, 1)).filter(|_| reach.lo != reach.hi);
    let absence = entered.and_then(|solid| solids.absence_at(solid, from.time));
    absence.is_some_and(|absence| absence.from == from.time) && solids.holding(middle).is_none()
}

/// The same parts of a line, in order, with those that meet made one.
fn joined(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by_key(|span| span.lo);
    spans.dedup_by(|next, kept| {
        let meets = next.lo <= kept.hi;
        if meets {
            kept.hi = kept.hi.max(next.hi);
        }
        meets
    });
    spans
}
