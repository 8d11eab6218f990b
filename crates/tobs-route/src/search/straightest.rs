//! The fewest turns, among the shortest routes that are in time.
//!
//! A breadth-first search by turns: all beams with no turn run through the corridor as far as they can, then each turns
//! left and right, and so on until one holds the end.

use std::iter::successors;

use tobs_geom::{Heading, Path, Point, Rect, Sign, Stopped, Tick};
use tobs_zone::internal::{Passage, Terrain};

use super::beam::Beam;
use super::corridor::{self, Section};
use super::effort::{Effort, Finding};
use super::shortest::RoomId;
use super::stretch::{Stretch, footprint};

/// What a new beam costs, in steps.
const BEAM_STEPS: usize = 8;

/// The end of a list.
const NONE: u32 = u32::MAX;

struct Label<'a> {
    beam: Beam,
    /// The part of its parent that it goes on from.
    source: Rect,
    /// The way into its room; `None` after a turn, and at the start.
    entrance: Option<&'a Passage>,
    room: RoomId,
    parent: u32,
    /// The label before it with the same room and heading.
    older: u32,
    /// Whether one with no more turns covers it.
    is_beaten: bool,
}

struct Search<'a> {
    sections: &'a [Section],
    stretch: &'a Stretch<'a>,
    length: Tick,
    /// In order of turns.
    labels: Vec<Label<'a>>,
    /// The first label that has as many turns as the newest.
    round: usize,
    /// By room and heading.
    newest: Vec<[u32; 4]>,
}

/// Of the routes that are no longer than the known one, that with the fewest turns, if those are fewer than it has.
pub(crate) fn search(terrain: &Terrain, stretch: &Stretch, effort: &mut Effort) -> Result<Finding, Stopped> {
    let Some(sections) = &corridor::find(terrain, stretch, effort)? else { return Ok(Finding::Unknown) };
    let (length, newest) = (stretch.known.distance(), vec![[NONE; 4]; sections.len()]);
    Search { sections, stretch, length, labels: Vec::new(), round: 0, newest }.run(effort)
}

impl<'a> Search<'a> {
    fn run(&mut self, effort: &mut Effort) -> Result<Finding, Stopped> {
        let from = self.stretch.from;
        for (room, _) in (0..).map(RoomId).zip(self.sections).filter(|(_, section)| from.is_in(&section.region)) {
            for heading in Heading::ALL.into_iter().filter(|&heading| from.heading.is_none_or(|only| only == heading)) {
                self.offer(Beam::at(from.waypoint, heading), room, None, NONE, effort);
            }
        }
        for _ in 0..self.stretch.turns(self.stretch.known) {
            let mut next = self.round;
            while let Some(label) = self.labels.get(next) {
                if self.is_last(label) {
                    return Ok(Finding::Better(self.route(label)));
                } else if effort.is_over()? {
                    return Ok(Finding::Unknown);
                }
                self.go_straight(next, effort);
                next += 1;
            }
            for parent in std::mem::replace(&mut self.round, next)..next {
                let Label { beam, room, is_beaten, .. } = self.labels[parent];
                if effort.is_over()? {
                    return Ok(Finding::Unknown);
                } else if !is_beaten {
                    Sign::BOTH
                        .into_iter()
                        .for_each(|sign| self.offer(beam.turned(sign), room, None, parent as u32, effort));
                }
            }
        }
        Ok(Finding::NoBetter)
    }

    fn go_straight(&mut self, parent: usize, effort: &mut Effort) {
        let Label { beam, room, is_beaten: false, .. } = self.labels[parent] else { return };
        let doors = &self.sections[room.0 as usize].doors;
        effort.spent += doors.len();
        for door in doors {
            if let Some(passed) = beam.passing(&door.passage) {
                self.offer(passed, door.to, Some(&door.passage), parent as u32, effort);
            }
        }
    }

    /// Drives `source` on through `room`, and makes a label of it unless it is of no use or beaten.
    fn offer(&mut self, source: Beam, room: RoomId, entrance: Option<&'a Passage>, parent: u32, effort: &mut Effort) {
        let section = &self.sections[room.0 as usize];
        effort.spent += 1 + section.exits.len();
        let Some(beam) = self.useful_part(source.swept(footprint(&section.region)), section) else { return };
        let newest = &mut self.newest[room.0 as usize][beam.heading.index()];
        let mut at = *newest as usize;
        while let Some(rival) = self.labels.get_mut(at) {
            effort.spent += 1;
            if rival.beam.covers(&beam) {
                return;
            }
            rival.is_beaten |= at >= self.round && beam.covers(&rival.beam);
            at = rival.older as usize;
        }
        effort.spent += BEAM_STEPS;
        self.labels.push(Label { beam, source: source.rect, entrance, room, parent, older: *newest, is_beaten: false });
        *newest = self.labels.len() as u32 - 1;
    }

    /// The part of `beam` from which the end may still be reached in time, and within the route's length.
    fn useful_part(&self, beam: Beam, section: &Section) -> Option<Beam> {
        let ways = section.exits.iter().filter_map(|exit| {
            let slack = self.length - beam.corner.distance_to(exit.at) - exit.distance;
            let last = beam.rect.nearest(exit.at);
            let is_in_time = beam.time_at(last) + exit.distance_to(last) <= self.stretch.to.waypoint.time;
            (slack >= 0 && is_in_time)
                .then(|| Rect::new(beam.corner.at, exit.at).grown(Point::new(slack / 2, slack / 2)))
        });
        Some(beam.part(ways.reduce(Rect::hull)?.intersection(beam.rect)?, beam.begins))
    }

    fn is_last(&self, Label { beam, room, .. }: &Label) -> bool {
        let (to, end) = (self.stretch.to, self.stretch.to.waypoint);
        beam.rect.contains(end.at)
            && to.heading.is_none_or(|only| only == beam.heading)
            && beam.corner.distance_to(end.at) <= self.length
            && beam.time_at(end.at) <= end.time
            && to.is_in(&self.sections[room.0 as usize].region)
    }

    /// The route that ends with `last`. Each beam is entered straight behind the point at which it is left.
    fn route(&self, last: &Label) -> Path {
        let mut backward = vec![self.stretch.to.waypoint];
        for label in successors(Some(last), |label| self.labels.get(label.parent as usize)) {
            let (beam, left) = (&label.beam, backward[backward.len() - 1].at);
            let mut entered = label.source.nearest(left);
            let mut before = None;
            if let Some(passage) = label.entrance {
                // A turn comes as late as it can, but the robot must be on its line by the time that it changes cells.
                let depth = (entered[beam.heading.axis] - beam.corner.at[beam.heading.axis]).abs();
                let back = (beam.time_at(entered) - beam.begins).min(depth);
                entered = entered.moved(beam.heading, -back);
                let parent = &self.labels[label.parent as usize].beam;
                let sooner = parent.timed(entered.moved(beam.heading, -1));
                let is_too_late =
                    back < depth && parent.time_at(entered) == passage.open.hi && sooner.time < passage.open.hi;
                before = (is_too_late && beam.is_shut_aside(passage, entered)).then(|| [parent.timed(entered), sooner]);
            }
            backward.extend([beam.timed(left), beam.timed(entered)].into_iter().chain(before.into_iter().flatten()));
        }
        Path::through(backward.into_iter().rev())
    }
}
