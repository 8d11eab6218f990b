//! What a wavelet is worth: a way to the goal, or a patch of the flood.

use tobs_geom::{FOREVER, Heading, Point, Query, Rect, Sign, Tick};

use super::Propagation;
use crate::barriers::Barriers;
use crate::shapes::{Absence, SolidId};
use crate::source::{Front, nearest_on_stretches};
use crate::walls::WallIndex;
use crate::wavelet::Wavelet;
use crate::{Patch, SourceId};

pub(super) struct Goal {
    at: Point,
    stay: bool,
    /// The solid that it lies inside.
    within: Option<SolidId>,
    /// If that is a box which wavelets pass over, the points from which a robot goes straight in.
    gates: Vec<Gate>,
    pub(super) best: Option<Approach>,
}

#[derive(Clone, Copy)]
struct Gate {
    at: Point,
    /// The earliest time at it so far.
    reached: Tick,
}

/// The best way to the goal so far.
#[derive(Clone, Copy)]
pub(crate) struct Approach {
    pub(crate) source: SourceId,
    /// Where a wavelet of that source takes the robot: the goal, or else a gate, where it waits to go straight in.
    pub(crate) to: Point,
    pub(crate) arrival: Tick,
}

impl Goal {
    pub(super) fn of(query: &Query, walls: &WallIndex, barriers: &Barriers) -> Goal {
        let (at, within) = (query.goal, walls.solids.holding(query.goal));
        let passed_over = within.filter(|&solid| !barriers.stops_at(solid)).map(|solid| walls.solids[solid].hull);
        let gate = |hull: Rect, Heading { axis, sign }| Point::on(axis, hull.span(axis).end(sign), at[axis.other()]);
        let gates = passed_over.into_iter().flat_map(|hull| Heading::ALL.map(|heading| gate(hull, heading)));
        let gates = gates.map(|at| Gate { at, reached: FOREVER }).collect();
        Goal { at, stay: query.stay, within, gates, best: None }
    }

    /// Whether no robot can ever be at it, whatever else is in the way.
    pub(super) fn is_hopeless(&self, walls: &WallIndex) -> bool {
        let never_free = |solid| walls.solids.absences(solid).last().is_none_or(|last| !self.allows(last.from, last));
        !walls.arena.contains(self.at) || self.within.is_some_and(never_free)
    }

    /// Whether it counts to be at the goal at `time`, during this absence of the solid around it.
    fn allows(&self, time: Tick, absence: &Absence) -> bool {
        time < absence.until && (!self.stay || absence.until == FOREVER)
    }
}

impl Propagation<'_> {
    /// Whether the robot is to rest for ever on a goal inside `solid`.
    pub(super) fn ends_by_staying_in(&self, solid: SolidId) -> bool {
        self.goal.as_ref().is_some_and(|goal| goal.stay && goal.within == Some(solid))
    }

    /// Notes that `wavelet`, which is outside all solids, may be the earliest somewhere in `rect`.
    #[inline]
    pub(super) fn record(&mut self, wavelet: &Wavelet, rect: Rect, comb: Option<Front>) {
        let Wavelet { slope, offset, .. } = *wavelet;
        let source = wavelet.id.source();
        match &self.goal {
            None => {
                let widest_gap = comb.map_or(0, |comb| self.forest.widest_gap(comb.stretches));
                self.patches.push(Patch { rect, slope, offset, widest_gap, until: FOREVER, source });
            }
            Some(Goal { at, within: None, .. }) if rect.contains(*at) => {
                self.offer(Approach { source, to: *at, arrival: self.time_at(wavelet, comb, *at) });
            }
            Some(Goal { within: None, .. }) => {}
            Some(_) => self.record_at_gates(wavelet, rect, comb),
        }
    }

    fn record_at_gates(&mut self, wavelet: &Wavelet, rect: Rect, comb: Option<Front>) {
        for index in 0..self.goal.as_ref().map_or(0, |goal| goal.gates.len()) {
            let Some(goal @ Goal { within: Some(solid), .. }) = &self.goal else { return };
            let Gate { at: to, reached } = goal.gates[index];
            let Some(time) = rect.contains(to).then(|| self.time_at(wavelet, comb, to)).filter(|&time| time < reached)
            else {
                continue;
            };
            let absences = self.walls.solids.absences(*solid);
            let ahead = &absences[absences.partition_point(|absence| absence.until <= time)..];
            let arrival = ahead.iter().find_map(|absence| {
                Some(time.max(absence.from) + to.distance(goal.at)).filter(|&arrival| goal.allows(arrival, absence))
            });
            self.goal.iter_mut().for_each(|goal| goal.gates[index].reached = time);
            self.offer(Approach { source: wavelet.id.source(), to, arrival: arrival.unwrap_or(FOREVER) });
        }
    }

    /// Notes that the robots of `source`, who are on `from` at `time`, spread over a `cell` of `solid`.
    pub(super) fn record_inside(&mut self, source: SourceId, solid: SolidId, absence: Absence, cell: Rect) {
        let spread = *self.source(source);
        let (from, time) = (spread.reach, spread.from.time);
        if let Some(goal) = &self.goal {
            let arrival = time + from.nearest(goal.at).distance(goal.at);
            if goal.within == Some(solid) && cell.contains(goal.at) && goal.allows(arrival, &absence) {
                self.offer(Approach { source, to: goal.at, arrival });
            }
            return;
        }
        self.patches.extend(Patch::spreading(from, time, cell, absence.until, source));
    }

    #[inline]
    fn time_at(&self, wavelet: &Wavelet, comb: Option<Front>, at: Point) -> Tick {
        let across = if wavelet.slope.x == 0 { at.x } else { at.y };
        let nearest = comb.map_or(across, |Front { stretches, .. }| {
            nearest_on_stretches(stretches.hull, self.forest.gap(stretches, across, Sign::Plus), across)
        });
        wavelet.time_at(at) + (across - nearest).abs()
    }

    fn offer(&mut self, approach: Approach) {
        if let Some(goal) = self.goal.as_mut().filter(|_| approach.arrival < self.deadline) {
            (self.deadline, goal.best) = (approach.arrival, Some(approach));
        }
    }
}
