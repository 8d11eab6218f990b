//! From a chain of labels to a timed path.

use std::mem;

use tobs_geom::{Axis, FOREVER, HORIZON, Heading, Leg, MAX_COORDINATE, Path, Point, Rect, Sign, Waypoint, Zone};

use crate::label::Label;
use crate::portal::{Face, Portal, Side};

/// The path that gets to `goal` at the time of `chain[0]`, given that label and then its ancestors in order.
///
/// Costs O(1) a label. The labels may come from a file: the answer is `None` if they do not fit together.
pub fn trace(chain: &[Label], goal: Point) -> Option<Path> {
    if !(is_legal(goal) && chain.iter().all(is_in_range)) {
        return None;
    }
    let mut walk =
        Walk { here: Waypoint::new(goal, chain.first()?.zone.time_at(goal)), behind: Vec::new(), axis: Axis::X };
    let mut exit = None;
    for (index, label) in chain.iter().enumerate() {
        let entrance = match chain.get(index + 1) {
            Some(parent) => Some(face_passed(parent, label)?),
            None => None,
        };
        walk.cross(label, entrance, exit)?;
        exit = entrance;
    }
    Some(Path::through(walk.behind.into_iter().chain([walk.here]).rev()))
}

fn face_passed(parent: &Label, label: &Label) -> Option<Face> {
    let (from, to) = (&parent.cell, &label.cell);
    let mut portals = Portal::between(from, to, ()).into_iter().flatten();
    portals.find(|portal| portal.open.contains(label.zone.offsets[0]))?.face(from, to)
}

fn is_legal(point: Point) -> bool {
    point.x.unsigned_abs().max(point.y.unsigned_abs()) <= 4 * MAX_COORDINATE as u64
}

/// Whether sums of the label's numbers stay within 64 bits.
fn is_in_range(label: &Label) -> bool {
    let (cell, within) = (label.cell, |value: i64, limit: i64| value.unsigned_abs() <= limit as u64);
    [cell.x.start, cell.x.end, cell.y.start, cell.y.end].iter().all(|&slot| within(slot, 8 * MAX_COORDINATE))
        && [cell.time.start, cell.time.end].iter().all(|&slot| within(slot, 2 * FOREVER))
        && label.zone.offsets.iter().all(|&offset| within(offset, 2 * HORIZON))
}

/// The point of `side` straight behind `target`, if the side is still open when `zone` gets there.
fn straight_through(side: Side, zone: &Zone, target: Point) -> Option<Point> {
    let straight = Point::on(side.axis, side.at, target[side.axis.other()].max(side.across.lo).min(side.across.hi));
    (zone.time_at(straight) <= side.open.hi).then_some(straight)
}

/// Of the points nearest to `target` in the octagon from which `zone` spreads, the one most in line with it on `axis`.
fn nearest_origin(zone: &Zone, target: Point, axis: Axis) -> Point {
    let [begins, e, w, n, s, ..] = zone.offsets;
    let hull = Rect { lo: Point::new(w - begins, s - begins), hi: Point::new(begins - e, begins - n) };
    if !(is_legal(hull.lo) && is_legal(hull.hi)) {
        return target;
    }
    // The point of the hull may lie in a corner that the octagon cuts off.
    let corner = hull.nearest(target);
    let outside = (zone.time_at(corner) - begins).min(hull.span(axis).length());
    let [back, forth] = Sign::BOTH.map(|sign| corner.moved(Heading { axis, sign }, outside));
    if zone.time_at(back) == begins { back } else { forth }
}

/// A path, growing backward from the goal.
struct Walk {
    here: Waypoint,
    behind: Vec<Waypoint>,
    /// The axis of the move that leaves `here`.
    axis: Axis,
}

impl Walk {
    /// Adds the way through the cell of `label`: at most two moves, then a wait in front of what comes next.
    ///
    /// It goes straight on into the rest of the path where it can, so as to turn seldom.
    fn cross(&mut self, label: &Label, entrance: Option<Face>, exit: Option<Face>) -> Option<()> {
        let (zone, target) = (&label.zone, self.here.at);
        let straight = match entrance {
            Some(Face::Side(side)) => straight_through(side, zone, target),
            _ => None,
        };
        let way = |last: Axis, entry: Option<Point>| {
            let entry = entry.unwrap_or_else(|| nearest_origin(zone, target, last));
            let turn = Point::on(last, entry[last], target[last.other()]);
            let begins = label.rect().contains(entry).then(|| zone.time_at(entry))?;
            let [entry, turn, end] = [entry, turn, target].map(|at| Waypoint::new(at, begins + entry.distance(at)));
            let last_move = Leg { from: if turn == end { entry } else { turn }, to: end };
            let shut_out = matches!(exit, Some(Face::Lid(lid)) if lid.shuts_out(last_move));
            (end.time <= self.here.time && !shut_out).then_some([end, turn, entry])
        };
        let (along, across) = (self.axis, self.axis.other());
        let steps = way(along, straight).or_else(|| way(along, None)).or_else(|| way(across, None))?;
        for from in steps {
            if from != self.here {
                self.axis = Leg { from, to: self.here }.heading().map_or(self.axis, |heading| heading.axis);
                self.behind.push(mem::replace(&mut self.here, from));
            }
        }
        Some(())
    }
}
