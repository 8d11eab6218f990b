//! One search: the main loop of Algorithm 3, and the state that its rules share.

mod front;
mod goal;
mod inside;
mod narrow;
mod pass;
mod point;
mod release;
mod strip;

use std::time::Instant;

use tobs_geom::{Axis, Budget, FOREVER, HORIZON, Heading, Query, Rect, Stopped, Tick, Waypoint};
use tobs_index::{Effort, Forest, PlateId, PointId, RangeMin};

use crate::barriers::{Barriers, Boxes};
use crate::queue::Queue;
use crate::shapes::{DoorId, SideId};
use crate::source::{Cause, Front, Release, Source, Supply};
use crate::walls::WallIndex;
use crate::wavelet::{Quadrant, Wavelet, WaveletId};
use crate::{Patch, SourceId, Stats, Variant};
pub(crate) use goal::Approach;
use goal::Goal;
use inside::{Insides, Opening};
use pass::{Bypasses, Remainder};
use release::Waiting;

/// The budget is checked once in this many steps.
const STEPS_PER_CHECK: u64 = 1024;

#[derive(Clone, Copy)]
enum Event {
    /// A wavelet reaches `end`, which was the first unlabelled one in this part of its region when the event was
    /// queued.
    Hit { wavelet: WaveletId, part: Rect, end: PointId },
    /// A point wavelet reaches the end of its stop wall on `axis`. Its region reaches past that end, as far as `bound`.
    Round { wavelet: WaveletId, end: PointId, axis: Axis, bound: Tick },
    /// A beam reaches its stop segment.
    Landing { beam: SourceId, wall: PlateId },
    /// A wall at which robots wait disappears.
    Release { heading: Heading, wall: PlateId },
    /// The first robot of a strip's remainder comes level with the side that cut that strip.
    Pass(Remainder),
    /// The robots of a source reach a side of a solid that they may go through.
    Arrive { source: SourceId, side: SideId },
    /// A solid with robots on its outline disappears.
    Vanish { opening: Opening },
    /// Robots inside a solid reach a door of their cell.
    Cross { source: SourceId, opening: Opening, door: DoorId },
}

/// What has passed one wall end so far. It fills one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct EndState {
    /// The first of the end's own wavelets, once it is labelled.
    own: Option<WaveletId>,
    /// The wavelet that reached the end first.
    labeller: Option<WaveletId>,
    /// For each quadrant, of the wavelets that hit the end after its labeller, the one that reaches farthest.
    widest_hit: [Option<WaveletId>; 4],
    /// For each quadrant, the last of those wavelets.
    last_hit: [Option<WaveletId>; 4],
    /// For each quadrant, the last wavelet that went round the end. Each reaches farther than the one before.
    last_round: [Option<WaveletId>; 4],
    /// For each way across the wall, or each side at a corner, the last beam that went on past the end. Each reaches farther than the one before.
    last_beam: [Option<WaveletId>; 2],
}

/// The state of one search, and after it has ended, the records from which its paths are traced.
pub(crate) struct Propagation<'a> {
    pub(crate) walls: &'a WallIndex,
    variant: Variant,
    budget: &'a Budget,
    steps: u64,
    goal: Option<Goal>,
    /// The arrival at the goal so far. Nothing from this time on matters.
    deadline: Tick,
    queue: Queue<Event>,
    barriers: Barriers<'a>,
    unlabelled: RangeMin,
    /// All wall ends, labelled or not. It is cloned from the index when a comb first needs it.
    all_ends: Option<RangeMin>,
    range_min_effort: Effort,
    ends: Vec<EndState>,
    waiting: Waiting,
    /// For each source, one bit for each of its wavelets that the Cut rule has replaced by strips.
    cut_quadrants: Vec<u8>,
    bypasses: Bypasses,
    insides: Insides,
    pub(crate) sources: Vec<Source>,
    pub(crate) releases: Vec<Release>,
    pub(crate) supplies: Vec<Supply>,
    pub(crate) combs: Vec<Front>,
    pub(crate) forest: Forest,
    /// Kept only when there is no goal.
    pub(crate) patches: Vec<Patch>,
    pub(crate) stats: Stats,
}

impl<'a> Propagation<'a> {
    /// Moves the wavefront from `start` until it passes the goal of `query`, or with none until nothing is left to happen.
    pub(crate) fn run(
        walls: &'a WallIndex,
        start: Waypoint,
        query: Option<&Query>,
        variant: Variant,
        budget: &'a Budget,
    ) -> Result<Propagation<'a>, Stopped> {
        let clock = Instant::now();
        let barriers = Barriers::new(walls, if query.is_some() { Boxes::PassedOver } else { Boxes::Entered }, budget)?;
        let mut search = Propagation {
            walls,
            variant,
            budget,
            steps: 0,
            goal: query.map(|query| Goal::of(query, walls, &barriers)),
            deadline: FOREVER,
            queue: Queue::new(start.time),
            unlabelled: walls.ends.clone(),
            all_ends: None,
            range_min_effort: Effort::default(),
            ends: vec![EndState::default(); walls.end_kinds.len()],
            waiting: Waiting::new(barriers.counts),
            barriers,
            cut_quadrants: Vec::new(),
            bypasses: Bypasses::default(),
            insides: Insides::new(),
            sources: Vec::new(),
            releases: Vec::new(),
            supplies: Vec::new(),
            combs: Vec::new(),
            forest: Forest::default(),
            patches: Vec::new(),
            stats: Stats::default(),
        };
        search.step()?;
        search.start(start)?;
        search.handle_events()?;
        search.stats.tree_nodes = search.forest.node_count() as u64;
        search.stats.shadow_steps = search.barriers.steps();
        search.stats.range_min_steps = search.range_min_effort.steps();
        search.stats.bytes = search.bytes() as u64;
        search.stats.sweep_time = clock.elapsed();
        Ok(search)
    }

    /// Starts nothing if the start is blocked, or if the goal always is.
    fn start(&mut self, start: Waypoint) -> Result<(), Stopped> {
        if !self.walls.arena.contains(start.at) || self.goal.as_ref().is_some_and(|goal| goal.is_hopeless(self.walls)) {
            return Ok(());
        }
        match self.walls.solids.holding(start.at) {
            Some(solid) => self.start_inside(start, solid),
            None => self.emit(start, Cause::Start, None, [true; 4]).map(drop),
        }
    }

    fn handle_events(&mut self) -> Result<(), Stopped> {
        while let Some((time, event)) = self.queue.pop().filter(|&(time, _)| time < self.deadline) {
            if time > HORIZON {
                return Err(Stopped::Horizon);
            }
            self.step()?;
            self.stats.events += 1;
            match event {
                Event::Hit { wavelet, part, end } => self.hit(wavelet, part, end, time)?,
                Event::Round { wavelet, end, axis, bound } => self.round(wavelet, end, axis, bound, time)?,
                Event::Landing { beam, wall } => self.land(beam, wall)?,
                Event::Release { heading, wall } => self.release(heading, wall, time)?,
                Event::Pass(remainder) => self.pass(remainder)?,
                Event::Arrive { source, side } => self.arrive(source, side, time)?,
                Event::Vanish { opening } => self.vanish(opening, time)?,
                Event::Cross { source, opening, door } => self.cross(source, opening, door, time)?,
            }
        }
        if self.approach().is_some() && self.deadline > HORIZON { Err(Stopped::Horizon) } else { Ok(()) }
    }

    /// Counts one step of bounded work against the budget.
    #[inline]
    fn step(&mut self) -> Result<(), Stopped> {
        if self.steps.is_multiple_of(STEPS_PER_CHECK) {
            self.budget.check(self.bytes())?;
            if self.sources.len() > WaveletId::MAX_SOURCES / 2 {
                return Err(Stopped::Memory);
            }
        }
        self.steps += 1;
        Ok(())
    }

    fn bytes(&self) -> usize {
        let live_sets: usize =
            [&self.walls.ends, &self.unlabelled].into_iter().chain(&self.all_ends).map(RangeMin::own_bytes).sum();
        let indexes = self.walls.bytes() + live_sets;
        let solids = self.bypasses.bytes() + self.insides.bytes();
        let state = self.queue.bytes() + size_of_val(&*self.ends) + self.waiting.bytes() + size_of_val(&*self.patches);
        let history = size_of_val(&*self.sources) + size_of_val(&*self.releases) + size_of_val(&*self.supplies);
        indexes + solids + state + history + size_of_val(&*self.combs) + size_of_val(self.forest.words())
    }

    /// The best way to the goal, if there is one.
    pub(crate) fn approach(&self) -> Option<Approach> {
        self.goal.as_ref()?.best
    }

    #[inline]
    fn schedule(&mut self, time: Tick, event: Event) {
        if time < self.deadline {
            self.queue.push(time, event);
        }
    }

    #[inline]
    fn add_source(&mut self, source: Source) -> SourceId {
        self.sources.push(source);
        SourceId(self.sources.len() as u32 - 1)
    }

    #[inline]
    fn source(&self, id: SourceId) -> &Source {
        &self.sources[id.0 as usize]
    }

    #[inline]
    fn wavelet(&self, id: WaveletId) -> Wavelet {
        Wavelet::of(self.source(id.source()), id)
    }

    /// The only wavelet of a beam or a comb.
    #[inline]
    fn front_wavelet(&self, source: SourceId) -> Wavelet {
        self.wavelet(WaveletId::new(source, Quadrant::ALL[0]))
    }

    #[inline]
    fn end(&mut self, id: PointId) -> &mut EndState {
        &mut self.ends[id.0 as usize]
    }
}
