//! The way through a solid while it is absent: in at its outline, from cell to cell, and out again before it is back.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use tobs_geom::{Heading, Rect, Sign, Span, Stopped, Tick, Waypoint};

use super::{Event, Propagation};
use crate::SourceId;
use crate::envelope::{Envelopes, Visit};
use crate::shadows::depth;
use crate::shapes::{Absence, Beyond, CellId, DoorId, Interior, SideId, SolidId};
use crate::source::{Cause, Kind, Release, ReleaseId, Source, Supply};

/// One absence of one solid.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Opening {
    solid: SolidId,
    absence: Absence,
}

/// The door between two cells during one opening, whichever way it is crossed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Threshold {
    solid: SolidId,
    cells: [CellId; 2],
    opened: Tick,
}

/// A solid that a robot has gone into.
struct Entered {
    interior: Rc<Interior>,
    /// The cells that one wavelet has crossed whole before the solid was back.
    swept: HashSet<CellId>,
    /// By when all of those were.
    swept_by: Tick,
}

/// What a search knows of the solids that it has reached.
pub(super) struct Insides {
    /// Each is made when a robot first goes in.
    interiors: HashMap<SolidId, Entered>,
    interior_bytes: usize,
    /// A robot can wait on an outline for ever, so these hold for all openings.
    outlines: Envelopes<SideId>,
    thresholds: Envelopes<Threshold>,
    /// The solids whose next absence is in the queue, or is of no use.
    awaited: HashSet<SolidId>,
}

impl Insides {
    pub(super) fn new() -> Insides {
        let (outlines, thresholds) = (Envelopes::new(), Envelopes::new());
        Insides { interiors: HashMap::new(), interior_bytes: 0, outlines, thresholds, awaited: HashSet::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.interior_bytes + self.outlines.bytes() + self.thresholds.bytes()
    }
}

/// Robots of `parent` that are on `span` of a line at `time`, and go on square to it along `heading`.
#[derive(Clone, Copy)]
struct Crossing {
    parent: SourceId,
    heading: Heading,
    line: Tick,
    span: Span,
    time: Tick,
}

impl Propagation<'_> {
    fn interior(&mut self, solid: SolidId) -> Rc<Interior> {
        let Insides { interiors, interior_bytes, .. } = &mut self.insides;
        let entered = interiors.entry(solid).or_insert_with(|| {
            let interior = Interior::new(&self.walls.solids, solid, self.walls.arena);
            *interior_bytes += interior.bytes();
            Entered { interior: Rc::new(interior), swept: HashSet::new(), swept_by: Tick::MIN }
        });
        Rc::clone(&entered.interior)
    }

    /// Whether robots that reach the outline of `solid` at `time` may ever go through it by the rules of this file.
    pub(super) fn may_enter(&self, solid: SolidId, time: Tick) -> bool {
        let last = self.walls.solids.absences(solid).last();
        last.is_some_and(|last| time < last.until) && self.barriers.stops_at(solid)
    }

    /// Starts the search from inside `solid`, unless that is there at the time.
    pub(super) fn start_inside(&mut self, start: Waypoint, solid: SolidId) -> Result<(), Stopped> {
        let is_free = |absence: &Absence| absence.from < start.time || !absence.follows_instant;
        let Some(absence) = self.walls.solids.absence_at(solid, start.time).filter(is_free) else { return Ok(()) };
        let Some(cell) = self.interior(solid).cell_at(start.at) else { return Ok(()) };
        let reach = Rect::new(start.at, start.at);
        let source = self.add_source(Source { from: start, reach, kind: Kind::Point(Cause::Start) });
        self.spread(source, Opening { solid, absence }, cell)
    }

    /// The robots of `source` reach `span` of a side from outside.
    pub(super) fn reach_side(&mut self, source: SourceId, side: SideId, span: Span, time: Tick) -> Result<(), Stopped> {
        for span in self.insides.outlines.uncovered(side, span, time) {
            self.stand_on(side, Visit { span, time, source }, None)?;
        }
        Ok(())
    }

    /// Notes robots that are the first on a part of a side. They go in now if the solid is absent, unless they have just
    /// `left` it, and again whenever it disappears.
    fn stand_on(&mut self, side: SideId, visit: Visit, left: Option<Absence>) -> Result<(), Stopped> {
        self.insides.outlines.add(side, visit);
        let solid = self.walls.solids[side].solid;
        if !self.barriers.stops_at(solid) {
            return Ok(());
        }
        if self.insides.awaited.insert(solid) {
            self.await_absence(solid, visit.time);
        }
        let absence = self.walls.solids.absence_at(solid, visit.time).filter(|&absence| Some(absence) != left);
        absence.map_or(Ok(()), |absence| self.enter(Opening { solid, absence }, side, visit))
    }

    fn await_absence(&mut self, solid: SolidId, time: Tick) {
        if let Some(absence) = self.walls.solids.absence_after(solid, time) {
            self.schedule(absence.from, Event::Vanish { opening: Opening { solid, absence } });
        }
    }

    /// A solid disappears: all robots on its outline go in, from as far as they have walked along their side.
    ///
    /// Once every point of it has been reached, that is of no more use.
    pub(super) fn vanish(&mut self, opening: Opening, time: Tick) -> Result<(), Stopped> {
        let is_swept =
            |entered: &Entered| entered.swept.len() == entered.interior.cell_count() && entered.swept_by < time;
        if self.insides.interiors.get(&opening.solid).is_some_and(is_swept) && !self.ends_by_staying_in(opening.solid) {
            return Ok(());
        }
        self.await_absence(opening.solid, time);
        for (id, side) in self.walls.solids.sides_of(opening.solid) {
            self.step()?;
            let mut rest = Some(side.span());
            let visits = self.insides.outlines.visits(id, Tick::MIN).filter_map(|visit| {
                let span = visit.grown_to(time).intersection(rest?)?;
                rest = rest.filter(|rest| span.hi < rest.hi).map(|rest| Span { lo: span.hi, ..rest });
                Some(Visit { span, time, ..*visit })
            });
            for visit in visits.collect::<Vec<_>>() {
                self.enter(opening, id, visit)?;
            }
        }
        Ok(())
    }

    /// The Enter rule: robots on a side go into each cell behind them.
    fn enter(&mut self, opening: Opening, side: SideId, Visit { span, time, source }: Visit) -> Result<(), Stopped> {
        let interior = self.interior(opening.solid);
        for door in interior.entrances(side, span).map(|door| interior[door]) {
            let Some(span) = span.intersection(door.span()) else { continue };
            let (heading, line) = (-door.heading, door.rect.lo[door.heading.axis]);
            let (_, source) = self.add_crossing(Crossing { parent: source, heading, line, span, time });
            self.spread(source, opening, door.cell)?;
        }
        Ok(())
    }

    /// A source whose `reach` is just the segment on which its robots stand. They are traced as a beam is.
    fn add_crossing(&mut self, Crossing { parent, heading, line, span, time }: Crossing) -> (ReleaseId, SourceId) {
        let supply = self.supplies.len() as u32;
        self.supplies.push(Supply { from: span.lo, source: parent });
        let release = Release { heading, line, time, supplies: supply..supply + 1 };
        let (from, reach) = (release.leaving(span.lo), Rect::on(heading.axis, Span::new(line, line), span));
        self.releases.push(release);
        let release = ReleaseId(self.releases.len() as u32 - 1);
        (release, self.add_source(Source { from, reach, kind: Kind::Beam(release, heading) }))
    }

    /// The robots of `source` spread over `cell`, and get to each of its doors that they can reach in time.
    fn spread(&mut self, source: SourceId, opening: Opening, cell: CellId) -> Result<(), Stopped> {
        self.stats.inside_wavelets += 1;
        let (interior, Source { from, reach, kind }) = (self.interior(opening.solid), *self.source(source));
        self.record_inside(source, opening.solid, opening.absence, interior[cell].rect);
        let corners = interior[cell].rect.corners();
        let done = corners.into_iter().fold(from.time, |done, at| done.max(from.time + reach.nearest(at).distance(at)));
        if let Some(entered) = self.insides.interiors.get_mut(&opening.solid)
            && done < opening.absence.until
            && entered.swept.insert(cell)
        {
            entered.swept_by = entered.swept_by.max(done);
        }
        for id in interior.doors_of(cell) {
            self.step()?;
            let door = &interior[id];
            let nearest = door.rect.nearest(from.at);
            let time = from.time + reach.nearest(nearest).distance(nearest);
            let is_way_back = matches!(kind, Kind::Beam(_, heading) if heading == -door.heading)
                && door.rect.intersection(reach) == Some(reach)
                && reach.lo != reach.hi;
            if time <= opening.absence.until - self.walls.solids.lead && !is_way_back {
                self.schedule(time, Event::Cross { source, opening, door: id });
            }
        }
        Ok(())
    }

    /// The Cross rule: robots get to a door, and go through wherever they are the first.
    pub(super) fn cross(
        &mut self,
        parent: SourceId,
        opening: Opening,
        door: DoorId,
        time: Tick,
    ) -> Result<(), Stopped> {
        let (door, from) = (self.interior(opening.solid)[door], self.source(parent).reach);
        let (heading, line) = (door.heading, door.rect.lo[door.heading.axis]);
        let span = Rect::new(door.rect.nearest(from.lo), door.rect.nearest(from.hi)).span(heading.axis.other());
        let crossing = |span| Crossing { parent, heading, line, span, time };
        match door.beyond {
            Beyond::Cell(next) => {
                let cells = [door.cell.min(next), door.cell.max(next)];
                let threshold = Threshold { solid: opening.solid, cells, opened: opening.absence.from };
                for span in self.insides.thresholds.uncovered(threshold, span, time) {
                    let (_, source) = self.add_crossing(crossing(span));
                    self.insides.thresholds.add(threshold, Visit { span, time, source });
                    self.spread(source, opening, next)?;
                }
            }
            Beyond::Side(side) => {
                for span in self.insides.outlines.uncovered(side, span, time) {
                    let (release, source) = self.add_crossing(crossing(span));
                    self.stand_on(side, Visit { span, time, source }, Some(opening.absence))?;
                    self.leave(opening.solid, release, span)?;
                }
            }
        }
        Ok(())
    }

    /// The Leave rule: robots that have come out on `span` of a side go on as a beam, with a point source at each end.
    fn leave(&mut self, solid: SolidId, id: ReleaseId, span: Span) -> Result<(), Stopped> {
        let release = self.releases[id.0 as usize].clone();
        let is_point = span.length() == 0;
        for sign in Sign::BOTH.into_iter().take(if is_point { 1 } else { 2 }) {
            let mut open = [true; 4];
            // To come back through a box that wavelets pass over, the robot needs a ray at its side.
            open[(-release.heading).index()] = !self.barriers.stops_at(solid);
            open[Heading { axis: release.heading.axis.other(), sign: -sign }.index()] = is_point;
            self.emit(release.leaving(span.end(sign)), Cause::Flank(id), None, open)?;
        }
        if !is_point {
            self.start_beam(id, span, depth(release.leaving(0).at, release.heading))?;
        }
        Ok(())
    }
}
