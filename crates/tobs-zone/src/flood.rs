//! A search with no goal, which ends once no new ground can be reached, however long the schedule goes on.
//!
//! It runs in stages. After each, a relaxed scene tells when the robot can next get onto ground that it has not covered.
//! If never, the flood is done. If only hours later, it skips to shortly before then.

use tobs_geom::{Budget, FOREVER, HORIZON, Point, Rect, Scene, Stopped, Tick, Window};
use tobs_timetable::Timetable;

use crate::cells::Cells;
use crate::clock::Clock;
use crate::floor::{Floor, closed};
use crate::ground::Ground;
use crate::journal::{Front, Journal};
use crate::label::Label;
use crate::relax::{arena, crossing_time, has_long_future, relaxations, round_down};
use crate::search::{End, FIRST_PAUSE, Search};
use crate::stats::Stats;
use crate::task::{Seed, Task};
use crate::unfold::Source;

/// A time without new ground is skipped if it lasts this many leads. A lead is the time that is searched before its end.
const LEADS_A_GAP: Tick = 4;

/// A relaxed flood may make this many labels, and as many as the true one has.
const RELAXED_LABELS: usize = 1 << 16;

/// Every way to get anywhere from one start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flood {
    /// The earliest arrival at a point is the least time of the labels that hold it.
    pub labels: Vec<Label>,
    /// What it cost.
    pub stats: Stats,
}

/// Floods `cells` to the end, and returns true; or stops after the time `not_before` if the schedule is long.
pub(crate) fn begin(
    search: &mut Search,
    task: &Task,
    seeds: &[Seed],
    not_before: impl Fn() -> Tick,
) -> Result<bool, Stopped> {
    search.start(task, seeds);
    let mut max_labels = FIRST_PAUSE;
    while let End::GaveUp = search.resume(&Task { max_labels, ..*task })? {
        if has_long_future(&task.cells.source, search.now(), max_labels) && search.now() > not_before() {
            return Ok(false);
        }
        max_labels *= 2;
    }
    Ok(true)
}

pub(crate) fn flood(cells: &Cells, start: Point, depart: Tick, budget: &Budget) -> Result<Flood, Stopped> {
    let (timetable, trip, mut search) = (&cells.source.timetable, Rect::new(start, start), Search::default());
    let (task, seeds) = (Task::flood(cells, budget), Seed::at(cells, start, depart, budget)?);
    let is_whole = begin(&mut search, &task, &seeds, || depart + crossing_time(timetable, trip) / 2)?;
    let (mut journal, stats) = (Journal::new(usize::MAX, budget), search.stats(cells));
    let front = journal.record(&search, cells, if is_whole { FOREVER } else { search.now() })?;
    drop(search);
    if !is_whole {
        let (arena, half) = (arena(timetable, trip), timetable.base().half_size());
        let area = closed(arena.grown(Point::new(half.x + 1, half.y + 1)), Window::ALWAYS);
        let ground = Ground::new(area.common(cells.floor.tiles().everything()));
        let lead = round_down(crossing_time(timetable, trip) / 4);
        Stages { cells, journal: &mut journal, ground, arena, lead, budget }.run(front, depart)?;
    }
    Ok(Flood { stats: stats.with(journal.stats), labels: journal.labels })
}

/// A flood after its first stage.
struct Stages<'a, 'b> {
    cells: &'a Cells,
    journal: &'a mut Journal<'b>,
    ground: Ground,
    /// A rectangle around the start and all obstacles.
    arena: Rect,
    lead: Tick,
    budget: &'a Budget,
}

impl Stages<'_, '_> {
    fn run(&mut self, mut front: Front, depart: Tick) -> Result<(), Stopped> {
        let (mut since, mut counted) = (depart, 0);
        while !front.is_empty() {
            self.ground.cover(&self.journal.labels[counted..], front.time, self.budget)?;
            counted = self.journal.labels.len();
            let Some((news, relaxed)) = self.next_news(&front)? else { return self.leave_arena(&front) };
            if news > HORIZON {
                return Err(Stopped::Horizon);
            }
            if let Some(later) = self.skip(&relaxed, &front, news)? {
                self.leave_arena(&front)?;
                (since, front) = (later.time, later);
            }
            // Stages grow, so that there are few of them.
            let until = front.time + round_down(self.lead.max((front.time - since) / 2));
            front = self.journal.flood(self.cells, &front, until)?;
        }
        Ok(())
    }

    /// A time before which no new ground is reached, and the relaxed scene that shows it; `None` if none ever is.
    fn next_news(&mut self, front: &Front) -> Result<Option<(Tick, Cells)>, Stopped> {
        let mut latest = None;
        for relaxed in relaxations(self.cells, LEADS_A_GAP * self.lead) {
            let Some(news) = self.news_in(&relaxed, front)? else { return Ok(None) };
            if latest.as_ref().is_none_or(|&(known, _)| known < news) {
                latest = Some((news, relaxed));
            }
        }
        Ok(latest)
    }

    fn news_in(&mut self, relaxed: &Cells, front: &Front) -> Result<Option<Tick>, Stopped> {
        let max_labels = RELAXED_LABELS + self.journal.labels.len();
        let (mut task, mut search) = (Task { max_labels, ..Task::flood(relaxed, self.budget) }, Search::default());
        search.start(&task, &self.journal.seeds(relaxed, front)?);
        let (mut news, mut judged) = (None::<Tick>, 0);
        task.deadline = front.time;
        let news = loop {
            let end = search.resume(&task)?;
            for label in search.labels(relaxed).skip(judged) {
                news = news.into_iter().chain(self.ground.first_step_beyond(&label, self.budget)?).min();
                judged += 1;
            }
            match end {
                End::Late if news.is_none_or(|news| news > search.now()) => {
                    task.deadline = (2 * search.now() - front.time + self.lead).min(FOREVER);
                }
                End::Late | End::GaveUp => break Some(news.map_or(search.now(), |news| news.min(search.now()))),
                End::Exhausted | End::Reached { .. } => break news,
            }
        };
        self.journal.stats = self.journal.stats.with(search.stats(relaxed));
        Ok(news)
    }

    /// The true front just before the time `news`, if that can be had without flooding all the time until then.
    ///
    /// A cautious flood goes on from the places where the robot can sit out the time, and a hopeful one from all that the
    /// relaxed scene reaches. The true front lies between theirs, so it is known once they are the same.
    fn skip(&mut self, relaxed: &Cells, front: &Front, news: Tick) -> Result<Option<Front>, Stopped> {
        let (cells, area, recorded, mut lead) = (self.cells, self.ground.area(), self.journal.labels.len(), self.lead);
        while (news - front.time) / LEADS_A_GAP >= lead {
            let (from, until) = (news - lead, news - round_down(lead / 8));
            let hopeful = self.journal.flood(relaxed, front, from)?;
            let hopeful = self.journal.flood(cells, &hopeful, until)?;
            let hoped = self.journal.seeds_within(cells, &hopeful, area)?;
            self.journal.labels.truncate(recorded);

            let cautious = self.journal.shelter(&cells.source, front, from)?;
            let cautious = self.journal.flood(cells, &cautious, until)?;
            if includes(self.journal.seeds_within(cells, &cautious, area)?, &hoped) {
                return Ok(Some(cautious));
            }
            self.journal.labels.truncate(recorded);
            lead *= 2;
        }
        Ok(None)
    }

    /// Adds the ways from `front` to the rest of the plane, where there are no obstacles.
    fn leave_arena(&mut self, front: &Front) -> Result<(), Stopped> {
        let setting = self.cells.source.timetable.base();
        let mut scene = Scene::new().with_bounds(setting.bounds()).with_half_size(setting.half_size());
        scene.add(self.arena, [Window::ALWAYS]);
        let timetable = Timetable::new(scene);
        let outside = Cells::new(Floor::new(&timetable, None, self.budget)?, Source::all(&timetable, Clock::Forward));
        self.journal.flood(&outside, front, FOREVER).map(drop)
    }
}

/// Whether each of `others` lies within one of `seeds`.
fn includes(mut seeds: Vec<Seed>, others: &[Seed]) -> bool {
    seeds.sort_unstable_by_key(|seed| seed.cell.0);
    others.iter().all(|other| {
        let first = seeds.partition_point(|seed| seed.cell.0 < other.cell.0);
        seeds[first..].iter().take_while(|seed| seed.cell == other.cell).any(|seed| seed.zone.covers(&other.zone))
    })
}
