//! Ends a search that would otherwise flood a whole day: there is no way, or the robot must wait for hours.
//!
//! A relaxed scene tells where the long waits are. The true arrival is then caught between two searches that leave out
//! the middle of each wait, and only look at a *lead* of time at either end:
//!
//! - The *cautious* one sits out the wait in places that nothing touches. Its path is legal, so it is an upper bound.
//! - The *hopeful* one starts, shortly before the last wait ends, from all that the relaxed scene reaches by then. That is
//!   a lower bound.
//!
//! If the two agree, the cautious path is a fastest one. If not, the lead is doubled.

use tobs_geom::{Point, Rect, Span, Stopped, Tick, Waypoint};

use crate::cells::Cells;
use crate::journal::{Finding, Front, Journal};
use crate::nooks::Bypassed;
use crate::relax::{crossing_time, has_long_future, relaxations, round_down};
use crate::stats::Stats;
use crate::task::{Aim, Task};
use crate::trace::trace;

/// One attempt may make this many labels for each that the main search has made.
const EFFORT: usize = 8;

/// A wait is long, and so is an obstacle's life, if it lasts this many leads.
const LEADS_A_WAIT: Tick = 4;

/// The attempts to end one search early.
pub(crate) struct Skipper<'a> {
    task: Task<'a>,
    /// Where and when the robot first sets out.
    start: Waypoint,
    /// The goal that it may get to first.
    goal: Point,
    /// The arrival if nothing were in the way but what the main search knew of at first.
    soonest: Tick,
    /// The main search must have got this far before another attempt can tell anything new.
    not_before: Tick,
    /// A search that works near a late goal first may do so for hours without getting any further.
    is_goal_late: bool,
    /// `None` until the first attempt.
    lead: Option<Tick>,
    pub(crate) stats: Stats,
}

impl<'a> Skipper<'a> {
    pub(crate) fn new(task: &Task<'a>, start: Waypoint) -> Skipper<'a> {
        let Aim { ref goal, soonest, .. } = task.aims[0];
        let is_goal_late = task.late_goal.is_some();
        // Nooks are the best places to sit out a wait.
        let task = Task { bypassed: Bypassed::NONE, late_goal: None, ..*task };
        let not_before = soonest + start.at.distance(goal.point) / 2;
        Skipper {
            task,
            start,
            goal: goal.point,
            soonest,
            not_before,
            is_goal_late,
            lead: None,
            stats: Stats::default(),
        }
    }

    /// Tries to settle the query, for a main search that has made `labels` and knows of no arrival before `now`.
    pub(crate) fn attempt(&mut self, now: Tick, labels: usize) -> Result<Finding, Stopped> {
        let (cells, Waypoint { at: start, time: depart }, goal) = (self.task.cells, self.start, self.goal);
        if now < self.not_before && !self.is_goal_late || !has_long_future(&cells.source, now, labels) {
            return Ok(Finding::Unknown);
        }
        let mut journal = Journal::new(labels, self.task.budget);
        journal.entrances = self.task.entrances;
        let mut front = if journal.entrances.is_empty() { Front::start(start, depart) } else { Front::empty(depart) };
        if self.lead.is_some() {
            // A relaxed scene may let the robot through a gate that it truly misses. From a later front, it cannot.
            front = journal.flood(cells, &front, depart + round_down(now - depart).min(now - depart))?;
        }
        let first_lead =
            || (start.distance(goal) / 4).max(crossing_time(&cells.source.timetable, Rect::new(start, goal)) / 32);
        let lead = *self.lead.get_or_insert_with(|| round_down(first_lead()));
        let mut finding = Finding::Unknown;
        for relaxed in relaxations(cells, LEADS_A_WAIT * lead) {
            journal.allowance = EFFORT * labels;
            finding = self.by_way_of(&relaxed, &mut journal, &front, lead)?;
            if !matches!(finding, Finding::Unknown) {
                break;
            }
        }
        self.not_before = self.not_before.max(now + (now - self.soonest) / 2);
        self.stats = self.stats.with(journal.stats);
        Ok(finding)
    }

    /// Tries to settle the query by the waits that `relaxed` shows from `front` on.
    fn by_way_of(
        &mut self,
        relaxed: &Cells,
        journal: &mut Journal,
        front: &Front,
        mut lead: Tick,
    ) -> Result<Finding, Stopped> {
        let (bound, chain) = match journal.seek(&Task { cells: relaxed, ..self.task }, front)? {
            Finding::Way(bound, chain) => (bound, chain),
            no_way => return Ok(no_way),
        };
        let Some(path) = trace(&chain, bound.at) else { return Ok(Finding::Unknown) };
        let stops = path.legs().filter(|leg| leg.length() == 0).map(|leg| Span::new(leg.from.time, leg.to.time));
        let [before, after] = [(front.time, path.waypoints()[0].time.max(front.time)), (path.arrival(), bound.time)]
            .map(|(from, until)| Span::new(from, until));
        let waits: Vec<Span> = [before].into_iter().chain(stops).chain([after]).collect();
        let recorded = journal.labels.len();
        while journal.allowance > 0 {
            let long = waits.iter().filter(|wait| wait.length() / LEADS_A_WAIT >= lead && wait.hi - lead > front.time);
            let gaps: Vec<Span> = long.map(|wait| Span::new(wait.lo.max(front.time) + lead, wait.hi - lead)).collect();
            let Some(last) = gaps.last() else { break };
            let cautious = self.cautious(journal, front, &gaps)?;
            journal.labels.truncate(recorded);
            if matches!(cautious, Finding::Way(arrival, _) if arrival.time == bound.time) {
                return Ok(cautious);
            }
            let hopeful = self.hopeful(relaxed, journal, front, last.hi)?;
            journal.labels.truncate(recorded);
            match (&cautious, hopeful) {
                (_, Finding::NoWay) => return Ok(Finding::NoWay),
                (Finding::Way(at_most, _), Finding::Way(at_least, _)) if at_most.time == at_least.time => {
                    return Ok(cautious);
                }
                _ => lead *= 2,
            }
        }
        Ok(Finding::Unknown)
    }

    /// A legal path that does nothing during `gaps` but wait.
    fn cautious(&self, journal: &mut Journal, front: &Front, gaps: &[Span]) -> Result<Finding, Stopped> {
        let (cells, mut front) = (self.task.cells, front.clone());
        for gap in gaps {
            front = journal.flood(cells, &front, gap.lo)?;
            if front.time < gap.lo {
                return Ok(Finding::Unknown);
            }
            front = journal.shelter(&cells.source, &front, gap.hi)?;
        }
        journal.seek(&self.task, &front)
    }

    /// The arrival of a robot that meets only the obstacles of `relaxed` until the time `until`.
    fn hopeful(&self, relaxed: &Cells, journal: &mut Journal, front: &Front, until: Tick) -> Result<Finding, Stopped> {
        let front = journal.flood(relaxed, front, until)?;
        if front.time < until { Ok(Finding::Unknown) } else { journal.seek(&self.task, &front) }
    }
}
